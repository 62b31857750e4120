//! What the board shows while the player plans: how far one broadcast gets in its block, where the
//! forged packets go, and how the ballots on that board stand.

use super::ballot::BallotBox;
use super::exchange::Exchange;
use super::probe::Probe;
use super::{Hop, Lane, Trace};
use crate::engine::{Adversary, Monitor, Stopped};
use crate::grid::{Cell, CellSet, Edge, Grid, Place, Pos, Side};
use crate::protocol::{Broadcast, Fact, Hearing, Rules, Value};

#[derive(Debug)]
pub(crate) struct Survey {
    pub(crate) about: Broadcast,
    pub(crate) value: Value,
    /// Each member that accepted, with the side whose claim it believed. The author has none.
    pub(crate) believers: Vec<(Cell, Option<Side>)>,
    /// Each member that did not accept, with the side of a claim that lacks its vouch.
    pub(crate) doubters: Vec<(Cell, Side)>,
    /// The forged packets, each followed, if it is a vouch, by its way round the ring.
    pub(crate) trails: Vec<Hop>,
    /// The ballot that this broadcast is a vote in, and any other that was asked for.
    pub(crate) counts: Vec<Count>,
}

/// How one ballot stands in the end.
#[derive(Debug)]
pub(crate) struct Count {
    pub(crate) hearing: Hearing,
    pub(crate) lanes: Vec<Lane>,
    /// Each member that runs the protocol, and a bit for each lane whose vote it has accepted.
    pub(crate) counted: Vec<(Cell, u16)>,
}

impl Count {
    /// The links on which the packet of `hearing` is taken to have come from correct nodes.
    ///
    /// None, if forgeries alone make most of the block hear it: once a lie has spread, real packets
    /// come back on every lane, and would hide the votes that began it.
    fn inlet(probe: &Probe, hearing: Hearing) -> Result<Edge, Stopped> {
        let by_forgeries = probe.hear(hearing, &Edge::NONE)?;
        if by_forgeries.is_most_of(probe.rules.grid, hearing.at.tier) {
            Ok(Edge::NONE)
        } else {
            probe.final_edge(hearing)
        }
    }

    fn of(probe: &Probe, hearing: Hearing, edge: &Edge) -> Result<Self, Stopped> {
        let grid = probe.rules.grid;
        let mut lanes = Vec::new();
        for lane in 0..grid.n {
            let inlet = edge.part(lane);
            let started = probe.hear(hearing.by_voter(grid, lane), inlet)?;
            let vote = hearing.vote(grid, lane);
            let is_forged =
                started.is_empty() && !Exchange::new(probe, vote, &started).forgeries()?.is_empty();
            lanes.push(Lane::of(!started.is_empty(), inlet, is_forged));
        }
        let count = BallotBox::at_end(probe, hearing, edge)?;
        let counted = listeners(probe, hearing.at)
            .map(|(member, node)| (member, count.lanes(node)))
            .collect();
        Ok(Self {
            hearing,
            lanes,
            counted,
        })
    }

    /// The ballot of each of `hearings`, on `value`.
    pub(crate) fn of_value(
        rules: &Rules,
        adversary: &Adversary,
        value: &Value,
        hearings: &[Hearing],
        monitor: &Monitor,
    ) -> Result<Vec<Self>, Stopped> {
        let probe = Probe::new(rules, adversary, value, monitor);
        let count = |&hearing: &Hearing| Self::of(&probe, hearing, &Self::inlet(&probe, hearing)?);
        hearings.iter().map(count).collect()
    }

    /// What `member` has counted. A traitor counts nothing.
    pub(crate) fn by(&self, member: Cell) -> Option<u16> {
        let (_, lanes) = self.counted.iter().find(|(other, _)| *other == member)?;
        Some(*lanes)
    }

    /// How many members have counted a quorum.
    #[cfg(test)]
    pub(super) fn hearers(&self, quorum: u32) -> usize {
        let counts = self.counted.iter().map(|(_, lanes)| lanes.count_ones());
        counts.filter(|&votes| votes >= quorum).count()
    }

    /// What most members have counted.
    pub(crate) fn commonest(&self) -> u16 {
        let all = || self.counted.iter().map(|(_, lanes)| *lanes);
        all()
            .max_by_key(|&lanes| (all().filter(|&other| other == lanes).count(), lanes))
            .unwrap_or(0)
    }
}

/// Each member that runs the protocol, with a node near its middle that stands for it.
fn listeners(probe: &Probe, block: Place) -> impl Iterator<Item = (Cell, Pos)> {
    let grid = probe.rules.grid;
    let members = CellSet::whole(grid.n)
        .cells()
        .map(move |cell| (cell, grid.child(block, cell)));
    members
        .filter(|(_, member)| !probe.is_deaf(*member))
        .map(|(cell, member)| (cell, probe.typical_node(member)))
}

/// `start`, then each hop by which a correct member passed that same vouch on.
fn trail(trace: &Trace, start: Hop) -> Vec<Hop> {
    let mut trail = vec![start];
    if start.centre().is_none() {
        return trail;
    }
    let mut next = 0;
    while let Some(&last) = trail.get(next) {
        let follows = |hop: &&Hop| {
            last.heard
                && hop.from == last.to()
                && hop.to() != last.from
                && hop.centre() == start.centre()
        };
        trail.extend(trace.hops_in(last.round + 1).iter().filter(follows));
        next += 1;
    }
    trail
}

impl Survey {
    /// Follows `value` in the broadcast `about`, and counts the ballot `also` as well as its own.
    pub(crate) fn of(
        rules: &Rules,
        adversary: &Adversary,
        (value, about): (&Value, Broadcast),
        also: Option<Hearing>,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let probe = Probe::new(rules, adversary, value, monitor);
        let mut counts = Vec::new();
        let trace = match about.serves(rules.grid) {
            None => probe.source_trace(about.block.tier)?,
            Some((hearing, _)) => {
                let edge = Count::inlet(&probe, hearing)?;
                counts.push(Count::of(&probe, hearing, &edge)?);
                probe.trace(about, &edge)?
            }
        };
        if let Some(hearing) = also.filter(|also| counts.iter().all(|count| count.hearing != *also))
        {
            counts.push(Count::of(&probe, hearing, &Count::inlet(&probe, hearing)?)?);
        }
        let mut believers = Vec::new();
        let mut doubters = Vec::new();
        for (member, node) in listeners(&probe, trace.block) {
            let claimed = || {
                Side::ALL
                    .into_iter()
                    .find(|&side| trace.round_of(node, Fact::claim(side)).is_some())
            };
            match trace.round_of(node, Fact::ACCEPTED) {
                Some(_) => believers.push((member, trace.believed(node))),
                None => doubters.extend(claimed().map(|side| (member, side))),
            }
        }
        let forged = trace.hops_in(1).iter().filter(|hop| hop.forged);
        let mut trails: Vec<Hop> = forged.flat_map(|&hop| trail(&trace, hop)).collect();
        // An author drops all word of its own topic (rule 5).
        for hop in &mut trails {
            hop.heard &= hop.to() != trace.author;
        }
        Ok(Self {
            about,
            value: value.clone(),
            believers,
            doubters,
            trails,
            counts,
        })
    }

    /// Whether anyone hears a forged arrow, if that is known.
    pub(crate) fn heard(&self, grid: Grid, arrow: Hearing) -> Option<bool> {
        let slot = arrow
            .slot(grid)
            .filter(|_| arrow.broadcast(grid) == self.about)?;
        let is_it = |hop: &&Hop| {
            hop.forged && (hop.from, hop.slot) == (grid.cell(arrow.sender(grid)), slot)
        };
        Some(self.trails.iter().find(is_it).is_some_and(|hop| hop.heard))
    }

    pub(crate) fn count(&self, hearing: Hearing) -> Option<&Count> {
        self.counts.iter().find(|count| count.hearing == hearing)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explain::Ballot;
    use crate::explain::tests::attacks;

    #[test]
    fn a_count_is_the_end_of_the_ballot_as_replayed_packet_by_packet() {
        let monitor = Monitor::default();
        let mut kinds = Vec::new();
        for (rules, adversary) in attacks(&[(4, 2, 60), (7, 2, 8), (3, 3, 16)]) {
            let grid = rules.grid;
            let Some(traitor) = adversary.traitors.any_node(grid, grid.top()) else {
                continue;
            };
            let at = grid.holder(traitor, grid.k - 1);
            let top = Broadcast::source(grid.top());
            for (value, _) in adversary.values() {
                let probe = Probe::new(&rules, &adversary, &value, &monitor);
                for side in Side::ALL {
                    let Some(sender) = grid.sibling(at, side) else {
                        continue;
                    };
                    let slots = rules.slots(sender);
                    for slot in slots.towards(side.opposite()).iter() {
                        let hearing = top.hearing(grid, sender, slot);
                        let edge = Count::inlet(&probe, hearing).unwrap();
                        let count = Count::of(&probe, hearing, &edge).unwrap();
                        let ballot = Ballot::of(&probe, hearing, &edge).unwrap();
                        assert_eq!(count.lanes, ballot.lanes, "{rules:?}");
                        for (member, node) in listeners(&probe, at) {
                            let has = |lane: usize| {
                                ballot.votes[lane].learned(node, Fact::ACCEPTED).is_some()
                            };
                            let bit = |lane| u16::from(has(lane)) << lane;
                            let replayed = (0..grid.n as usize).map(bit).sum();
                            assert_eq!(count.by(member), Some(replayed), "{rules:?}");
                            assert_eq!(ballot.count.lanes(node), replayed, "{rules:?}");
                        }
                        kinds.extend(count.lanes);
                    }
                }
            }
        }
        for kind in [
            Lane::Sent,
            Lane::Smuggled,
            Lane::Forged,
            Lane::Lost,
            Lane::Empty,
        ] {
            assert!(kinds.contains(&kind), "no lane was {kind:?}");
        }
    }
}
