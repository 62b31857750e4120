//! Sets a plan on a level: checks its traitors and choices against the level, and compiles it.

use super::definition::Level;
use super::validate::{check_on_grid, traitor_set};
use crate::engine::Adversary;
use crate::game::PathStep::{Field, Item};
use crate::game::script::compile;
use crate::game::{Cause, Choices, Invalid, Placement, Plan};
use crate::grid::{Place, Pos};

const MAX_GUARDS: usize = 10_000;
/// So many traitors, or lines, are scored in a few milliseconds.
const FEW: usize = 300;

impl Plan {
    pub(crate) fn adversary(&self, level: &Level) -> Result<Adversary, Invalid> {
        level.validate_choices(&self.choices)?;
        compile(&level.placement(&self.traitors)?, &self.script)
    }
}

impl Level {
    /// The player's `traitors` with those that come with the level. The player's list may name one
    /// of the level's, to give it orders.
    pub(crate) fn placement(&self, traitors: &[Pos]) -> Result<Placement, Invalid> {
        let rules = self.rules();
        let mut traitors = traitor_set(&rules, traitors, "traitors")?;
        let given = self.given_traitors();
        for &given in &given {
            traitors.insert(rules.grid, Place::node(given));
        }
        let own = traitors.count(rules.grid) - given.len() as u64;
        if !self.can_try_arrests(own, given.len() as u64) {
            let arrests = self.arrests;
            return Err(Cause::TooManyArrests { arrests, own }.at([Field("traitors")]));
        }
        Ok(Placement { rules, traitors })
    }

    /// Whether `plan` is sure to be scored in a moment: it needs no proof, and there is no crowd.
    pub(crate) fn is_quick_to_score(&self, plan: &Plan) -> bool {
        let drawn = self
            .faults
            .map_or(0.0, |faults| faults.rate * self.grid().nodes() as f64);
        let traitors = plan.traitors.len() + self.placed.len() + drawn as usize;
        let has_proof = self.is_defence() || !plan.choices.calls.is_empty();
        !has_proof && traitors <= FEW && plan.script.len() <= FEW
    }

    /// Refuses choices that mean nothing. Those that only break the level's limits are scored, and lose.
    pub(crate) fn validate_choices(&self, choices: &Choices) -> Result<(), Invalid> {
        let grid = self.grid();
        let goals = self.goals().len();
        for (index, &call) in choices.calls.iter().enumerate() {
            if !(1..=goals).contains(&call) {
                return Err(Cause::NoSuchGoal { call, goals }.at([Field("calls"), Item(index)]));
            }
        }
        if choices.guards.len() > MAX_GUARDS {
            return Err(Cause::TooManyGuards { limit: MAX_GUARDS }.at([Field("guards")]));
        }
        for (index, &guard) in choices.guards.iter().enumerate() {
            check_on_grid(grid, "the guard", guard, &[Field("guards"), Item(index)])?;
        }
        if let Some(quorum) = choices.quorum
            && !(1..=self.n).contains(&quorum)
        {
            return Err(Cause::ChosenQuorum { quorum, n: self.n }.at([Field("quorum")]));
        }
        if let Some(seat) = choices.source {
            check_on_grid(grid, "the source", seat, &[Field("source")])?;
            if self.given_traitors().contains(&seat) {
                return Err(Cause::SeatTaken(seat).at([Field("source")]));
            }
        }
        Ok(())
    }

    /// Whether the stored plans are well formed. Whether they win is for [`crate::game::audit`].
    pub(super) fn validate_answers(&self) -> Result<(), Invalid> {
        let check = |plan: &Plan, field| {
            plan.adversary(self)
                .map_err(|invalid| invalid.within(field))
        };
        if let Some(solution) = &self.solution {
            check(solution, "solution")?;
        }
        for (index, point) in self.frontier.iter().enumerate() {
            if let Some(plan) = &point.by {
                check(plan, "by").map_err(|mut invalid| {
                    invalid.path.insert(0, Item(index));
                    invalid.within("frontier")
                })?;
            }
        }
        for (field, pars) in [("par", &self.par), ("best", &self.best)] {
            for (record, par) in [
                ("nodes", &pars.nodes),
                ("traitors", &pars.traitors),
                ("guards", &pars.guards),
                ("packets", &pars.packets),
            ] {
                if let Some(plan) = par.as_ref().and_then(|par| par.by.as_ref()) {
                    check(plan, "by").map_err(|invalid| invalid.within(record).within(field))?;
                }
            }
        }
        Ok(())
    }
}
