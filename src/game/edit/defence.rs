//! Edits to a defence. Each keeps to what the level offers, or says why not.

use super::error::EditError;
use super::traitors::Edit;
use crate::game::{Choices, Defence, Plan};
use crate::grid::{Pos, Rect};

impl Edit<'_> {
    pub(crate) fn with_guard(self, node: Pos) -> Result<Plan, EditError> {
        let choices = &self.plan.choices;
        let most = self.powers().guards;
        if most == 0 {
            Err(EditError::NoGuards)
        } else if self.level.bars(node) {
            Err(EditError::GuardBarred(node))
        } else if node == choices.source.unwrap_or(self.level.source) {
            Err(EditError::GuardOnSource)
        } else if self.level.given_traitors().contains(&node) {
            Err(EditError::GuardOnTraitor)
        } else if choices.guards_used() >= most {
            Err(EditError::OutOfGuards(most))
        } else {
            self.with_choices(choices.with_guard_switched(node))
        }
    }

    pub(crate) fn without_guards(self, area: Rect) -> Result<Plan, EditError> {
        let mut plan = self.plan.clone();
        plan.choices.guards.retain(|&guard| !area.contains(guard));
        if plan.choices == self.plan.choices {
            return Err(EditError::NoGuardThere);
        }
        Ok(plan)
    }

    /// Moves the source to `node`, and takes away a guard that stands there.
    pub(crate) fn with_seat(self, node: Pos) -> Result<Plan, EditError> {
        let seats = self.powers().source.ok_or(EditError::SourceFixed)?;
        if node != self.level.source && !seats.contains(node) {
            return Err(EditError::OutsideSeats(seats));
        }
        let mut choices = self.plan.choices.clone();
        choices.source = (node != self.level.source).then_some(node);
        choices.guards.retain(|&guard| guard != node);
        self.with_choices(choices)
    }

    pub(crate) fn with_quorum(self, lanes: u32) -> Result<Plan, EditError> {
        let most = self.level.n;
        if !self.powers().quorum {
            return Err(EditError::QuorumFixed);
        }
        if !(1..=most).contains(&lanes) {
            return Err(EditError::QuorumOutOfRange { most });
        }
        let mut choices = self.plan.choices.clone();
        choices.quorum = (lanes != self.level.rules().quorum).then_some(lanes);
        self.with_choices(choices)
    }

    /// On a level that is no defence, the player has none.
    fn powers(self) -> Defence {
        self.level.defence().unwrap_or_default()
    }

    fn with_choices(self, choices: Choices) -> Result<Plan, EditError> {
        self.level
            .validate_choices(&choices)
            .map_err(EditError::InvalidChoice)?;
        Ok(Plan {
            choices,
            ..self.plan.clone()
        })
    }
}
