//! Drawing, changing and deleting the arrows of one board, in the lines of the script.

use rustc_hash::FxHashSet;

use super::error::EditError;
use super::traitors::Edit;
use crate::game::script::{Drawn, Origin, drawn, home_of, lanes, unfold};
use crate::game::{Line, Order, Placement, Plan, ScriptError, Stuff, Usage, Verb};
use crate::grid::Pos;
use crate::protocol::{Broadcast, Hearing, Value};

/// One arrow to draw. Above the nodes it is a ballot.
#[derive(Clone, Debug)]
pub(crate) struct NewArrow {
    pub(crate) hearing: Hearing,
    pub(crate) lanes: Vec<u32>,
    pub(crate) by: Option<Usage>,
    /// The traitors that its recipe needs placed.
    pub(crate) recruits: Vec<Pos>,
}

/// What one gesture does to a board.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub(crate) value: Value,
    pub(crate) about: Broadcast,
    /// An arrow to delete: all of it, or only these lanes of its ballot.
    pub(crate) erase: Option<(Hearing, Option<Vec<u32>>)>,
    pub(crate) draw: Option<NewArrow>,
}

impl NewArrow {
    pub(crate) fn packet(hearing: Hearing) -> Self {
        Self {
            hearing,
            lanes: Vec::new(),
            by: None,
            recruits: Vec::new(),
        }
    }
}

impl Change {
    pub(super) fn recruits(&self) -> &[Pos] {
        self.draw.as_ref().map_or(&[], |new| &new.recruits)
    }

    fn touches(&self, arrow: &Drawn) -> bool {
        let erased = self.erase.as_ref().map(|(hearing, _)| *hearing);
        [erased, self.draw.as_ref().map(|new| new.hearing)].contains(&Some(arrow.hearing))
    }

    /// Whether `line` is that very arrow, about the value of this change.
    fn is_arrow(&self, placement: &Placement, line: &Line, hearing: Hearing) -> bool {
        !line.is_off()
            && *line.value() == self.value
            && line.place().tier == hearing.at.tier
            && line.hearing(placement) == Ok(Some(hearing))
    }

    /// Takes the lanes that are `gone` from the lines that are `hearing`. With no lanes named, or
    /// none left, the line goes.
    fn erase_from(
        &self,
        placement: &Placement,
        lines: &mut Vec<Line>,
        hearing: Hearing,
        gone: Option<&[u32]>,
    ) {
        let rules = &placement.rules;
        lines.retain_mut(|line| {
            if !self.is_arrow(placement, line, hearing) {
                return true;
            }
            let (Line::Stuff(stuff), Some(gone)) = (line, gone) else {
                return false;
            };
            let mut left = lanes::chosen(rules, stuff.lanes.as_deref()).unwrap_or_default();
            left.retain(|lane| !gone.contains(lane));
            stuff.lanes = lanes::written(rules, left.clone());
            !left.is_empty()
        });
    }

    /// Makes the change to `lines`, in which each arrow that it touches is a line of its own.
    pub(super) fn apply(&self, placement: &Placement, lines: &mut Vec<Line>) {
        let rules = &placement.rules;
        let mut place = None;
        if let Some((hearing, gone)) = &self.erase {
            place = lines
                .iter()
                .position(|line| self.is_arrow(placement, line, *hearing));
            self.erase_from(placement, lines, *hearing, gone.as_deref());
        }
        let Some(new) = &self.draw else { return };
        // A lane is forged in one way, and the lanes that are forged in the same way share a line.
        let mut lanes = new.lanes.clone();
        for (index, line) in lines.iter().enumerate() {
            if let Line::Stuff(stuff) = line
                && stuff.by == new.by
                && self.is_arrow(placement, line, new.hearing)
            {
                lanes.extend(lanes::chosen(rules, stuff.lanes.as_deref()).unwrap_or_default());
                place = Some(index);
            }
        }
        let lanes = lanes::chosen(rules, Some(&lanes)).expect("they are lanes of the board");
        self.erase_from(placement, lines, new.hearing, Some(&lanes));
        let lanes = lanes::written(rules, lanes);
        let line = Line::arrow(rules, new.hearing, &self.value, lanes, new.by.clone());
        lines.insert(place.unwrap_or(usize::MAX).min(lines.len()), line);
    }

    /// Unfolds the recipes that draw on the board, and the verbs whose arrows the change touches.
    fn give_own_lines(
        &self,
        placement: &Placement,
        script: &mut Vec<Line>,
    ) -> Result<(), EditError> {
        let is_shared = |arrow: &Drawn| match arrow.origin {
            Origin::Recipe(..) => true,
            Origin::Verb => self.touches(arrow),
            Origin::Line | Origin::Below => false,
        };
        loop {
            let arrows = drawn(placement, script, &self.value, self.about);
            let Some(Drawn { line, .. }) = arrows.into_iter().find(is_shared) else {
                return Ok(());
            };
            let parts = unfold_towards(placement, &script[line], self.about)?;
            script.splice(line..=line, parts);
        }
    }

    /// Removes the lines on boards below that forge the votes of the erased lanes.
    fn erase_below(&self, placement: &Placement, script: &mut Vec<Line>) {
        let Some((hearing, gone)) = &self.erase else {
            return;
        };
        let is_erased = |arrow: &Drawn| {
            arrow.origin == Origin::Below
                && arrow.hearing == *hearing
                && gone
                    .as_ref()
                    .is_none_or(|gone| gone.contains(&arrow.lanes[0]))
        };
        let arrows = drawn(placement, script, &self.value, self.about).into_iter();
        let erased: FxHashSet<usize> = arrows.filter(is_erased).map(|arrow| arrow.line).collect();
        let lines = std::mem::take(script).into_iter().enumerate();
        script.extend(lines.filter_map(|(index, line)| (!erased.contains(&index)).then_some(line)));
    }

    /// A player first draws a recipe on one vote, which is not enough to win a ballot. This tells
    /// whether `line` is such a sketch, and the change stuffs another ballot of that block by its
    /// recipe. Left in, the sketch would cost packets and do nothing.
    fn outgrows(&self, placement: &Placement, line: &Line) -> bool {
        let (Line::Use(sketch), Some(new)) = (line, &self.draw) else {
            return false;
        };
        let serves = home_of(placement, line).and_then(|home| home.serves(placement.rules.grid));
        sketch.value == self.value
            && new
                .by
                .as_ref()
                .is_some_and(|by| by.recipe == sketch.by.recipe)
            && serves
                .is_some_and(|(ballot, _)| ballot.at == new.hearing.at && ballot != new.hearing)
    }
}

impl Edit<'_> {
    /// Makes the change for this board alone. Where its arrows come from a recipe or a verb, they become its own.
    pub(crate) fn with_change(self, change: &Change) -> Result<Plan, EditError> {
        let mut plan = self.with_traitors(change.recruits())?;
        let placement = self.level.placement(&plan.traitors)?;
        change.give_own_lines(&placement, &mut plan.script)?;
        change.erase_below(&placement, &mut plan.script);
        plan.script.pop_if(|line| change.outgrows(&placement, line));
        change.apply(&placement, &mut plan.script);

        for verb in Verb::ALL {
            let is_use = |line: &&Line| line.verb() == verb;
            let uses = |plan: &Plan| plan.script.iter().filter(is_use).count();
            if !self.level.allows(verb) && uses(&plan) > uses(self.plan) {
                return Err(EditError::ForbiddenVerb(verb));
            }
        }
        Ok(plan)
    }
}

/// `line`, unfolded one step on the way down to `about`. The other lanes of a ballot stay as they are.
fn unfold_towards(
    placement: &Placement,
    line: &Line,
    about: Broadcast,
) -> Result<Vec<Line>, EditError> {
    let rules = &placement.rules;
    match (line, line.hearing(placement)?) {
        (Line::By(_, Order::Flood(_)), _) => Err(EditError::PartOfFlood),
        (Line::Stuff(stuff), Some(hearing)) => {
            let (_, lane) = about
                .ballots_served(rules.grid)
                .find(|(served, _)| *served == hearing)
                .expect("the ballot leads to the board");
            let chosen = lanes::chosen(rules, stuff.lanes.as_deref()).map_err(ScriptError::from)?;
            let (own, rest): (Vec<u32>, _) = chosen.into_iter().partition(|&other| other == lane);
            let on = |lanes| {
                Line::Stuff(Stuff {
                    lanes: lanes::written(rules, lanes),
                    ..stuff.clone()
                })
            };
            let mut lines = Vec::from_iter((!rest.is_empty()).then(|| on(rest)));
            lines.extend(unfold(placement, &on(own))?);
            Ok(lines)
        }
        _ => Ok(unfold(placement, line)?),
    }
}
