//! What makes the rules of a level valid. The first fault found is the one that is reported.

use super::definition::{Level, Protocol};
use super::faults::Faults;
use super::goal::{Goal, Measure};
use super::task::Task;
use crate::game::PathStep::{Field, Item};
use crate::game::{Cause, Invalid, PathStep, Verb};
use crate::grid::{Grid, NodeSet, Place, Pos, Rect};
use crate::protocol::Rules;
use crate::rivals::Contender;

const MAX_TRAITORS: usize = 500_000;
const MAX_BARRED: usize = 10_000;
const MAX_GOALS: usize = 1_000;

impl Level {
    /// The grid, and all that stands on it. The later checks assume that this one has passed.
    pub(super) fn validate_board(&self) -> Result<(), Invalid> {
        let grid = self.grid();
        let Grid { k, n } = grid;
        if !(1..=Grid::MAX_K).contains(&k) {
            return Err(Cause::Tiers(k).at([Field("k")]));
        }
        if !(3..=10).contains(&n) {
            return Err(Cause::BlockSide(n).at([Field("n")]));
        }
        if let Some(quorum) = self.protocol.quorum
            && !(1..=n).contains(&quorum)
        {
            return Err(Cause::LevelQuorum { quorum, n }.at([Field("protocol"), Field("quorum")]));
        }
        for (field, found, limit) in [
            ("barred", self.barred.len(), MAX_BARRED),
            ("goals", self.goals().len(), MAX_GOALS),
        ] {
            if found > limit {
                return Err(Cause::LongList {
                    field,
                    found,
                    limit,
                }
                .at([Field(field)]));
            }
        }
        check_on_grid(grid, "the source", self.source, &[Field("source")])?;
        if let Some(start) = self.start {
            check_on_grid(grid, "the start", start, &[Field("start")])?;
        }
        for (index, &region) in self.barred.iter().enumerate() {
            check_region(grid, region, &[Field("barred"), Item(index)])?;
        }
        traitor_set(&self.rules(), &self.placed, "placed")?;
        if let Some(faults @ Faults { rate, .. }) = self.faults {
            // A fifth is kept spare, since a draw can come out above its mean.
            let most = (MAX_TRAITORS as f64 * 0.8 / grid.nodes() as f64).min(1.0);
            if !(0.0..=most).contains(&rate) {
                return Err(Cause::FaultRate { rate, most }.at([Field("faults"), Field("rate")]));
            }
            if let Some(cap) = faults.passed_cap(grid) {
                return Err(Cause::FaultsPassMemory { cap }.at([Field("faults"), Field("rate")]));
            }
        }
        for (index, goal) in self.goals().iter().enumerate() {
            check_goal(grid, goal, index)?;
        }
        Ok(())
    }

    /// A rival is run whole, with one lie and no proofs.
    fn validate_rival(&self, rival: Contender) -> Result<(), Invalid> {
        let refuse = |what, path: &[PathStep]| Err(Cause::NotWithRival { what }.at(path));
        if rival.check(self.grid()).is_err() {
            return Err(Cause::RivalGrid(self.grid()).at([Field("rival")]));
        }
        if self.protocol != Protocol::default() {
            return refuse("a weakened protocol", &[Field("protocol")]);
        }
        if self.verbs.as_ref().is_some_and(|verbs| !verbs.is_empty()) {
            return refuse("orders", &[Field("verbs")]);
        }
        if self.is_defence() {
            return refuse("a defence", &[Field("defence")]);
        }
        let is_void =
            |count: Measure| count == Measure::Confused || count.is_theory() && self.is_flat();
        if is_void(self.score) {
            return refuse("that count", &[Field("score")]);
        }
        for (index, goal) in self.goals().iter().enumerate() {
            let path = |field| [Field("goals"), Item(index), Field(field)];
            if goal.callable {
                return refuse("a call", &path("callable"));
            } else if goal.lie.is_some() {
                return refuse("a named lie", &path("lie"));
            } else if is_void(goal.count) {
                return refuse("that count", &path("count"));
            }
        }
        Ok(())
    }

    /// Calls and defences are scored by a proof of the worst case, so they must ask what it can answer.
    pub(super) fn validate_task(&self) -> Result<(), Invalid> {
        self.rival
            .map_or(Ok(()), |rival| self.validate_rival(rival))?;
        let wrong_par = |kept| Err(Cause::WrongPar { kept }.at([Field("par")]));
        let at_goal = |index| move |cause: Cause| cause.at([Field("goals"), Item(index)]);
        match &self.task {
            Task::Defence { limits, powers, .. } => {
                if let Some(seats) = powers.source {
                    check_region(self.grid(), seats, &[Field("defence"), Field("source")])?;
                }
                if self.par.traitors.is_some() {
                    return wrong_par("guards");
                }
                for (index, limit) in limits.iter().enumerate() {
                    check_limit(limit).map_err(at_goal(index))?;
                }
            }
            Task::Sandbox { .. } | Task::Attack { .. } => {
                if self.par.guards.is_some() {
                    return wrong_par("traitors");
                }
                for (index, goal) in self.goals().iter().enumerate() {
                    check_call(goal).map_err(at_goal(index))?;
                }
                if !self.has_calls() {
                    return Ok(());
                }
            }
        }
        // The proof knows two kinds of attacker: one who forges nothing, and one who forges freely.
        if !self.can_forge() {
            Ok(())
        } else if self.budget().packets.is_some() {
            Err(Cause::RationedPackets.at([Field("budget"), Field("packets")]))
        } else if !self.allows(Verb::Send) && !self.allows(Verb::Flood) {
            Err(Cause::WeakVerbs.at([Field("verbs")]))
        } else {
            Ok(())
        }
    }
}

fn check_goal(grid: Grid, goal: &Goal, index: usize) -> Result<(), Invalid> {
    let path = |field| [Field("goals"), Item(index), Field(field)];
    match (goal.at_least, goal.at_most) {
        (None, None) => return Err(Cause::NoBound.at([Field("goals"), Item(index)])),
        (Some(least), Some(most)) if least > most => {
            return Err(Cause::CrossedBounds { least, most }.at(path("at_least")));
        }
        _ => {}
    }
    if goal.lie.is_some() && !goal.count.counts_believers() {
        let measure = format!("{:?}", goal.count);
        return Err(Cause::NeedlessLie { measure }.at(path("lie")));
    }
    match goal.region {
        Some(region) => check_region(grid, region, &path("region")),
        None => Ok(()),
    }
}

fn check_limit(limit: &Goal) -> Result<(), Cause> {
    if limit.at_least.is_some() || limit.callable {
        Err(Cause::NotALimit)
    } else if !limit.has_worst_case() {
        Err(Cause::Unprovable)
    } else {
        Ok(())
    }
}

fn check_call(goal: &Goal) -> Result<(), Cause> {
    if goal.callable && goal.at_most.is_some() {
        Err(Cause::CallableLimit)
    } else if goal.callable && !goal.has_worst_case() {
        Err(Cause::Unprovable)
    } else {
        Ok(())
    }
}

fn check_region(grid: Grid, region: Rect, path: &[PathStep]) -> Result<(), Invalid> {
    for (field, corner) in [("from", region.from), ("to", region.to)] {
        let path = [path, &[Field(field)]].concat();
        check_on_grid(grid, "the corner", corner, &path)?;
    }
    let upright = Rect::spanning(region.from, region.to);
    if region != upright {
        return Err(Cause::SwappedCorners { upright }.at(path));
    }
    Ok(())
}

pub(super) fn check_on_grid(
    grid: Grid,
    what: &'static str,
    node: Pos,
    path: &[PathStep],
) -> Result<(), Invalid> {
    if !grid.bounds().contains(node) {
        return Err(Cause::OffTheGrid { what, node, grid }.at(path));
    }
    Ok(())
}

/// The traitors that a file lists in `field`, if each has a node of its own on which it may stand.
pub(super) fn traitor_set(
    rules: &Rules,
    traitors: &[Pos],
    field: &'static str,
) -> Result<NodeSet, Invalid> {
    let found = traitors.len();
    let limit = MAX_TRAITORS;
    if found > limit {
        return Err(Cause::TooManyTraitors { found, limit }.at([Field(field)]));
    }
    let mut set = NodeSet::default();
    for (index, &traitor) in traitors.iter().enumerate() {
        let path = [Field(field), Item(index), Field("at")];
        check_on_grid(rules.grid, "the traitor", traitor, &path)?;
        if traitor == rules.source {
            return Err(Cause::TraitorOnSource(traitor).at(path));
        }
        if set.contains(rules.grid, traitor) {
            return Err(Cause::TraitorTwice(traitor).at(path));
        }
        set.insert(rules.grid, Place::node(traitor));
    }
    Ok(set)
}
