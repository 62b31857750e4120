//! The start of every edit, and the edits that place, move and remove traitors.

use rustc_hash::FxHashSet;

use super::error::EditError;
use crate::game::script::cost;
use crate::game::{Level, Line, Order, Placement, Plan};
use crate::grid::{Grid, Place, Pos, Rect};
use crate::protocol::{Packet, Topic};

/// A plan on its level. Each method returns a new plan that is well-formed, or says why it refuses.
#[derive(Clone, Copy)]
pub(crate) struct Edit<'a> {
    pub(super) plan: &'a Plan,
    pub(super) level: &'a Level,
}

impl Plan {
    pub(crate) fn edit<'a>(&'a self, level: &'a Level) -> Edit<'a> {
        Edit { plan: self, level }
    }
}

impl Edit<'_> {
    pub(crate) fn with_traitors(self, nodes: &[Pos]) -> Result<Plan, EditError> {
        let own = self.check_room(nodes, None)?;
        if let Some(most) = self.level.budget().traitors
            && !nodes.is_empty()
            && own > most
        {
            return Err(EditError::OverBudget(most));
        }
        let mut plan = self.plan.clone();
        plan.traitors.extend(nodes);
        let stranded = self.stranded()?;
        if !nodes.is_empty() && !stranded.is_empty() {
            revive(
                &self.level.placement(&plan.traitors)?,
                &mut plan.script,
                &stranded,
            );
        }
        Ok(plan)
    }

    /// The lines that are off and could not be on, as the traitors stand. Any other is off by the player's choice.
    fn stranded(self) -> Result<Vec<usize>, EditError> {
        let script = &self.plan.script;
        let mut off = Vec::from_iter((0..script.len()).filter(|&at| script[at].is_off()));
        if !off.is_empty() {
            let placement = self.level.placement(&self.plan.traitors)?;
            off.retain(|&at| cost(&placement, script[at].switched_on()).is_err());
        }
        Ok(off)
    }

    /// Checks that traitors may stand on `nodes` once the one on `leaving` has gone. Returns how
    /// many of their own the player would then have.
    fn check_room(self, nodes: &[Pos], leaving: Option<Pos>) -> Result<u64, EditError> {
        let given = self.level.given_traitors();
        let all = self.plan.traitors.iter().chain(&given).copied();
        let mut taken: FxHashSet<Pos> = all.filter(|&at| Some(at) != leaving).collect();
        for &node in nodes {
            if !self.level.grid().bounds().contains(node) {
                return Err(EditError::OffTheGrid);
            }
            if node == self.level.source {
                return Err(EditError::TraitorOnSource);
            }
            if !taken.insert(node) {
                return Err(EditError::Occupied(node));
            }
            if self.level.bars(node) {
                return Err(EditError::TraitorBarred(node));
            }
        }
        Ok((taken.len() - given.len()) as u64)
    }

    /// Removes the player's traitors in `area`, and their orders.
    pub(crate) fn without_traitors(self, area: Rect) -> Result<Plan, EditError> {
        let leaving: FxHashSet<Pos> = self.own_traitors(area)?.into_iter().collect();
        let mut plan = self.plan.clone();
        plan.traitors.retain(|traitor| !leaving.contains(traitor));
        plan.script
            .retain(|line| line.place().tier > 0 || !leaving.contains(&line.place().pos));
        refit(&self.level.placement(&plan.traitors)?, &mut plan.script);
        Ok(plan)
    }

    /// A traitor takes its orders along. Those that are ill-formed at `to` are switched off, until
    /// a later move makes sense of them again.
    /// The budget is not checked, so that a plan that is over it can still be rearranged.
    pub(crate) fn with_traitor_moved(self, from: Pos, to: Pos) -> Result<Plan, EditError> {
        self.own_traitors(Rect::square(from, 1))?;
        self.check_room(&[to], Some(from))?;
        let mut plan = self.plan.clone();
        for traitor in plan.traitors.iter_mut().filter(|traitor| **traitor == from) {
            *traitor = to;
        }
        let placement = self.level.placement(&plan.traitors)?;
        for line in &mut plan.script {
            if line.place() == Place::node(from) {
                let moved = carried(placement.rules.grid, line, from, to);
                let is_on = !line.is_off() && cost(&placement, &moved).is_ok();
                *line = if is_on { moved } else { moved.switched_off() };
            }
        }
        refit(&placement, &mut plan.script);
        revive(&placement, &mut plan.script, &self.stranded()?);
        Ok(plan)
    }

    /// The traitors in `area` that the player may move. It is an error if there are none.
    pub(crate) fn own_traitors(self, area: Rect) -> Result<Vec<Pos>, EditError> {
        let given = self.level.given_traitors();
        let is_own =
            |traitor: &Pos| area.contains(*traitor) && given.binary_search(traitor).is_err();
        let own: Vec<Pos> = self.plan.traitors.iter().copied().filter(is_own).collect();
        if !own.is_empty() {
            Ok(own)
        } else if given.iter().any(|&traitor| area.contains(traitor)) {
            Err(EditError::GivenTraitor)
        } else {
            Err(EditError::NoTraitorThere)
        }
    }
}

/// `line` as it is if that is well-formed, or else with its recipe in any pose that fits.
fn fitted(placement: &Placement, line: &Line) -> Option<Line> {
    let mut line = line.clone();
    if cost(placement, &line).is_err() {
        line.usage_mut()?.pose = None;
        cost(placement, &line).ok()?;
    }
    Some(line)
}

/// A recipe that has lost a traitor takes another pose, or else its line is switched off.
fn refit(placement: &Placement, script: &mut [Line]) {
    for line in script.iter_mut().filter(|line| line.usage().is_some()) {
        *line = fitted(placement, line).unwrap_or_else(|| line.clone().switched_off());
    }
}

/// Switches on each of the `stranded` lines that now makes sense.
fn revive(placement: &Placement, script: &mut [Line], stranded: &[usize]) {
    for &at in stranded {
        if let Some(line) = fitted(placement, script[at].switched_on()) {
            script[at] = line;
        }
    }
}

/// The order of a traitor that moves, switched on. A node that it names moves as far as the traitor
/// does, and a block as far as the traitor's own block of that tier.
fn carried(grid: Grid, line: &Line, from: Pos, to: Pos) -> Line {
    let shift = |pos: &mut Pos, tier: u32| {
        let [start, end] = [from, to].map(|node| grid.holder(node, tier.min(grid.k)).pos);
        *pos = pos.offset(start.offset_to(end)).unwrap_or(*pos);
    };
    let mut moved = line.switched_on().clone();
    if let Line::By(by, order) = &mut moved {
        *by = to;
        match order {
            Order::Send(_, _, packet) => shift_packet(packet, 0, &shift),
            Order::Forge(_, topic) => shift_topic(topic, 0, &shift),
            Order::Flood(_) | Order::Relay(_) => {}
        }
    }
    moved
}

fn shift_packet(packet: &mut Packet, tier: u32, shift: &impl Fn(&mut Pos, u32)) {
    match packet {
        Packet::Claim(topic) => shift_topic(topic, tier, shift),
        Packet::Vouch(centre, topic) => {
            shift(centre, tier);
            shift_topic(topic, tier, shift);
        }
        Packet::Cross(inner) => shift_packet(inner, tier + 1, shift),
    }
}

fn shift_topic(topic: &mut Topic, tier: u32, shift: &impl Fn(&mut Pos, u32)) {
    if let Topic::Vote(_, _, packet) = topic {
        shift_packet(packet, tier + 1, shift);
    }
}
