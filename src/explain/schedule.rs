//! Decides when each node accepts one value, in an order of delivery that is easy to watch.
//!
//! Time goes in *beats* of several ticks. At the start of a beat, vouches travel among the members of
//! the top tier as far as they can. Then each member is handed one claim that convinces it, and over
//! the rest of the beat it *fills*: its nodes accept as the votes on that claim reach them.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ballot::BallotBox;
use super::exchange::{Exchange, InFlight};
use super::probe::Probe;
use crate::engine::Stopped;
use crate::engine::folded::Wave;
use crate::grid::{Cell, CellSet, NodeSet, Side};
use crate::protocol::{Broadcast, Fact, Rules};

/// The ticks that a block takes to fill.
const STAGES: u32 = 8;
/// The ticks from one round of claims to the next.
pub(super) const BEAT: u32 = STAGES + 1;

/// Divided by k², the most ballots that one timeline replays. A ballot costs more on a higher tier.
const TRACED_BALLOTS: u32 = 1_200;

/// A member of the top tier fills with believers.
#[derive(Debug)]
pub(super) struct Filling {
    pub(super) member: Cell,
    pub(super) start: u32,
    /// All the member's believers at each tick from `start` on.
    pub(super) stages: Arc<[NodeSet]>,
}

impl Filling {
    fn new(member: Cell, start: u32, stages: Arc<[NodeSet]>) -> Self {
        Self {
            member,
            start,
            stages,
        }
    }
}

/// Makes the fillings of every value of one timeline.
pub(super) struct Scheduler {
    /// How many more blocks with traitors may have their votes replayed. The rest fill in one tick.
    allowance: u32,
    /// The stages of a block with no traitors, by the voter whose vote completes the quorum.
    clean: FxHashMap<Cell, Arc<[NodeSet]>>,
}

impl Scheduler {
    pub(super) fn new(rules: &Rules) -> Self {
        Self {
            allowance: TRACED_BALLOTS / rules.grid.k.pow(2),
            clean: FxHashMap::default(),
        }
    }

    /// In order of time.
    pub(super) fn fillings(&mut self, probe: &Probe) -> Result<Vec<Filling>, Stopped> {
        let grid = probe.rules.grid;
        if probe.source_accepted(grid.k)?.is_empty() {
            return Ok(Vec::new());
        }
        if grid.k == 1 {
            return node_by_node(probe);
        }
        let home = probe.source_trace(grid.k - 1)?;
        let stages = sampled(home.rounds(), |round| home.accepted(round));
        let mut fillings = vec![Filling::new(grid.cell(home.block), 1, stages)];
        let mut exchange = Exchange::new(
            probe,
            Broadcast::source(grid.top()),
            &home.accepted(u32::MAX),
        );
        let mut in_flight = exchange.forgeries()?;
        let mut claims = BTreeMap::new();
        for tick in (1..).map(|beat| beat * BEAT) {
            in_flight.extend(exchange.collect()?);
            while !in_flight.is_empty() {
                for packet in in_flight {
                    let member = packet.to();
                    if packet.slot.centre().is_none() {
                        claims.insert((member, packet.slot.side()), packet);
                    } else if !exchange.deliver(&packet).convinced.is_empty() {
                        let stages = [exchange.holders(member, Fact::ACCEPTED).clone()].into();
                        fillings.push(Filling::new(member, tick, stages));
                    }
                }
                in_flight = exchange.collect()?;
            }
            let known = fillings.len();
            for member in CellSet::whole(grid.n).cells() {
                let converts = |side: Side| {
                    let convinced = exchange.would_convince(claims.get(&(member, side))?);
                    (!convinced.is_empty()).then(|| (convinced.count_at(grid, grid.k - 1), side))
                };
                let Some((_, side)) = Side::ALL.into_iter().filter_map(converts).max() else {
                    continue;
                };
                let claim = claims.remove(&(member, side)).expect("it was just weighed");
                let stages = self.convince(probe, &mut exchange, &claim)?;
                fillings.push(Filling::new(member, tick + 1, stages));
            }
            if fillings.len() == known {
                break;
            }
        }
        Ok(fillings)
    }

    /// Delivers `claim`, and returns the stages by which its receiver comes to believe.
    fn convince(
        &mut self,
        probe: &Probe,
        exchange: &mut Exchange,
        claim: &InFlight,
    ) -> Result<Arc<[NodeSet]>, Stopped> {
        let rules = probe.rules;
        let grid = probe.rules.grid;
        let member = claim.to();
        let block = grid.child(grid.top(), member);
        let side = claim.slot.side().opposite();
        // The votes on a claim that some have heard before are already under way.
        let is_new = exchange.holders(member, claim.slot.teaches()).is_empty();
        let before = exchange.holders(member, Fact::ACCEPTED).clone();
        let convinced = exchange.deliver(claim).convinced;
        if probe.is_clean(block) {
            let votes = |lane: &u32| claim.edge.part(*lane).has_quorum(rules.quorum);
            let lane = (0..grid.n)
                .filter(votes)
                .min_by_key(|lane| lane.abs_diff(grid.n / 2))
                .expect("a clean block hears only what was sent");
            let voter = Cell::on_side(grid.n, side, lane);
            return Ok(self
                .clean
                .entry(voter)
                .or_insert_with(|| last_vote(rules, voter))
                .clone());
        }
        if !is_new || self.allowance == 0 {
            return Ok([before.union(&convinced)].into());
        }
        self.allowance -= 1;
        let sender = grid.child(grid.top(), claim.from);
        let hearing = Broadcast::source(grid.top()).hearing(grid, sender, claim.slot);
        let votes = probe.vote_traces(hearing, &claim.edge)?;
        let rounds = votes.iter().map(|vote| vote.rounds()).max().unwrap_or(0);
        Ok(sampled(rounds, |round| {
            let hearers = BallotBox::after(rules, &votes, round).hearers();
            before.union(&hearers.intersection(&convinced))
        }))
    }
}

/// On G_1 the members are nodes, and a tick is a round.
fn node_by_node(probe: &Probe) -> Result<Vec<Filling>, Stopped> {
    let trace = probe.source_trace(1)?;
    let n = probe.rules.grid.n;
    let stages: Arc<[NodeSet]> = [NodeSet::everything(n)].into();
    let filling = |member| {
        let start = trace.round_of(trace.place(member).pos, Fact::ACCEPTED)?;
        Some(Filling::new(member, start, stages.clone()))
    };
    Ok(CellSet::whole(n).cells().filter_map(filling).collect())
}

/// A clean block that is one vote short of a quorum accepts as that vote spreads from `voter`.
fn last_vote(rules: &Rules, voter: Cell) -> Arc<[NodeSet]> {
    let everyone = CellSet::whole(rules.grid.n);
    let mut wave = Wave::new(rules, everyone, CellSet::of(voter), voter);
    let mut steps = vec![wave.speakers()];
    while wave.step() {
        steps.push(wave.speakers());
    }
    sampled(steps.len() as u32 - 1, |step| steps[step as usize].into())
}

/// Evenly spaced moments from the first change of a growing set to its last.
fn sampled(rounds: u32, after: impl Fn(u32) -> NodeSet) -> Arc<[NodeSet]> {
    // Comparing the top two tiers of a set is quick, and finer changes are too small to see.
    let coarse = |set: NodeSet| {
        let parts = Vec::from_iter(set.parts().iter().map(|(_, part)| part.whole()));
        (set.whole(), parts)
    };
    let all: Vec<u32> = (0..=rounds).collect();
    let last = coarse(after(rounds));
    let end = all.partition_point(|&round| coarse(after(round)) != last) as u32;
    let first = all[..end as usize].partition_point(|&round| after(round).is_empty()) as u32;
    (1..=STAGES)
        .map(|stage| after(first + (end - first) * stage / STAGES))
        .collect()
}
