//! How many lanes, the links across the side of a block, still carry the truth between two blocks.
//!
//! A lane between clusters is dead when its sender never gets the truth, or when the traitors keep its
//! voter from being heard by most of its cluster. Further up, a lane is dead when too few of its own work.

use rustc_hash::FxHashMap;

use crate::engine::{Monitor, Stopped};
use crate::grid::{Cell, CellSet, NodeSet, Place, Side};
use crate::protocol::Rules;
use crate::theory::Service;

/// The lanes that silence costs one block.
#[derive(Debug)]
pub(crate) struct Lanes {
    pub(crate) block: Place,
    /// The links between its members that have lost lanes, with the number left in the better direction.
    pub(crate) narrowed: Vec<(Place, Side, u32)>,
}

struct LaneChecker<'a> {
    rules: &'a Rules,
    traitors: &'a NodeSet,
    /// The correct nodes that have the truth to pass on.
    informed: &'a NodeSet,
    /// For each cluster, the nodes whose votes do not spread.
    unheard: FxHashMap<Place, CellSet>,
}

impl LaneChecker<'_> {
    fn is_live(&mut self, block: Place, side: Side, lane: u32) -> bool {
        let grid = self.rules.grid;
        let voter = Cell::on_side(self.rules.grid.n, side, lane);
        let member = grid.child(block, voter);
        if block.tier > 1 {
            return self.working(member, side) >= self.rules.quorum;
        }
        let is_sent = grid
            .neighbour(member, side)
            .is_some_and(|sender| self.informed.contains(grid, sender.pos));
        is_sent && !self.unheard(block).has(voter)
    }

    fn unheard(&mut self, cluster: Place) -> CellSet {
        let n = self.rules.grid.n;
        let traitors = self.traitors.within(self.rules.grid, cluster);
        if traitors.is_empty() || !self.rules.zones {
            return traitors;
        }
        *self.unheard.entry(cluster).or_insert_with(|| {
            let heard_by = CellSet::transposed(&Service::of(n, traitors).reached);
            CellSet::whole(n)
                .cells()
                .filter(|voter| 2 * heard_by[voter.index()].count() <= n * n)
                .collect()
        })
    }

    /// How many lanes into `block` over `side` are live.
    fn working(&mut self, block: Place, side: Side) -> u32 {
        let grid = self.rules.grid;
        let mut ends = [Some(block), grid.neighbour(block, side)]
            .into_iter()
            .flatten();
        if ends.all(|end| self.traitors.share(grid, end).is_empty()) {
            return grid.n;
        }
        let live = (0..grid.n).filter(|&lane| self.is_live(block, side, lane));
        live.count() as u32
    }
}

impl Lanes {
    pub(crate) fn of(
        rules: &Rules,
        traitors: &NodeSet,
        informed: &NodeSet,
        block: Place,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let grid = rules.grid;
        let mut checker = LaneChecker {
            rules,
            traitors,
            informed,
            unheard: FxHashMap::default(),
        };
        let mut narrowed = Vec::new();
        let members = CellSet::whole(grid.n)
            .cells()
            .map(|cell| grid.child(block, cell));
        for member in members.filter(|member| member.tier > 0) {
            monitor.check()?;
            for side in [Side::East, Side::South] {
                let Some(next) = grid.sibling(member, side) else {
                    continue;
                };
                let working = checker
                    .working(member, side)
                    .max(checker.working(next, side.opposite()));
                let has_news = |end| !informed.share(grid, end).is_empty();
                if working < grid.n && (has_news(member) || has_news(next)) {
                    narrowed.push((member, side, working));
                }
            }
        }
        Ok(Self { block, narrowed })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Adversary, test_attacks};
    use crate::explain::Ballot;
    use crate::explain::probe::Probe;
    use crate::grid::{Edge, Grid};
    use crate::protocol::{Hearing, Value};

    #[test]
    fn a_lane_is_live_when_most_of_its_cluster_counts_its_vote() {
        let grid = Grid { n: 6, k: 2 };
        let monitor = Monitor::default();
        let mut dead = 0;
        for seed in 0..30 {
            let (rules, Adversary { traitors, .. }) = test_attacks::attack(grid, seed);
            let Some(&traitor) = traitors.positions(grid).first() else {
                continue;
            };
            let silent = Adversary {
                traitors,
                ..Adversary::default()
            };
            let block = grid.holder(traitor, 1);
            let mut checker = LaneChecker {
                rules: &rules,
                traitors: &silent.traitors,
                informed: &NodeSet::everything(grid.n).minus(grid.n, &silent.traitors),
                unheard: FxHashMap::default(),
            };
            let probe = Probe::new(&rules, &silent, &Value::Truth, &monitor);
            for side in Side::ALL {
                let Some(hearing) = Hearing::all(&rules, block, side).next() else {
                    continue;
                };
                let sender = hearing.sender(grid);
                let correct =
                    NodeSet::everything(grid.n).minus(grid.n, &silent.traitors.share(grid, sender));
                let edge: Edge = correct.edge(grid.n, 1, side.opposite());
                let ballot = Ballot::of(&probe, hearing, &edge).unwrap();
                for (lane, vote) in (0..).zip(ballot.votes) {
                    let is_dead = 2 * vote.accepted(u32::MAX).count_at(grid, 1) <= 36;
                    assert_eq!(
                        !checker.is_live(block, side, lane),
                        is_dead,
                        "seed {seed}, {side} {lane}"
                    );
                    dead += u32::from(is_dead);
                }
            }
        }
        assert!(dead > 20, "only {dead} lanes were dead");
    }
}
