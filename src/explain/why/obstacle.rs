//! The steps that tell why a node did not accept a topic: which claim or vouch it lacked, and where
//! that was held up.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::suspects::nearest_miss;
use super::walk::Walk;
use crate::engine::Stopped;

use crate::explain::{Diagram, Hop, Trace};
use crate::grid::{Cell, CellSet, Place, Pos, Side};
use crate::protocol::{Fact, RING, Slot, TopicCode};
use crate::words::listed;

/// No further question is asked once the chain has this many steps.
const STEP_LIMIT: usize = 12;

/// What a member had of the claim and vouch that it needed from one neighbour, the most last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    VouchOnly,
    NeighbourBelieves,
    Claim,
}

/// A neighbour that a member came near to believing. Of two leads, the greater is the one to ask about.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Lead {
    evidence: Evidence,
    /// The place of the neighbour's claim among the hops. The earliest convinced the member's other nodes.
    arrival: Reverse<usize>,
    /// A node of the member that has the evidence.
    witness: Pos,
    /// Where the neighbour stands from the member.
    side: Side,
    member: Cell,
}

/// Where a vouch that goes one way round its ring towards a member is held up.
enum Gap {
    /// This member has the vouch and the next does not hear it.
    Unheard(Cell, Slot),
    /// In words, and the member that it is, unless it is the block's edge.
    Barrier(String, Option<Cell>),
}

impl Walk<'_> {
    /// Why `node` did not accept the value.
    pub(super) fn unreached(&mut self, node: Pos) -> Result<(), Stopped> {
        let rules = self.probe.rules;
        let grid = self.probe.rules.grid;
        let top = Diagram::of_block(self.probe, grid.top());
        let words = self.probe.value.words();
        let holder = |place: Place| grid.cell(grid.holder(grid.rect(place).from, grid.k - 1));
        if node == rules.source {
            let sentence =
                "The source knows what it said, and ignores all that is said in its name.";
            self.say(holder(Place::node(node)), top, sentence);
            return Ok(());
        }
        let traces = (1..=grid.k).rev().map(|tier| self.probe.source_trace(tier));
        let traces: Vec<_> = traces.collect::<Result<_, _>>()?;
        let spoken = traces
            .iter()
            .find(|trace| trace.is_started() || !trace.hops.is_empty());
        if let Some(trace) = spoken.filter(|trace| grid.rect(trace.block).contains(node)) {
            return self.unconvinced(trace, node);
        }
        match (nearest_miss(self.probe, node)?, spoken) {
            (Some(miss), _) if miss.votes > 0 || spoken.is_none() => {
                let ballot = &miss.ballot;
                let sentence = format!(
                    "No claim got that far, though the traitors tried in {}.",
                    ballot.block
                );
                self.say(holder(ballot.block), top, sentence).is_lead_in = true;
                self.count_lanes(ballot, miss.witness);
                self.lost_vote(ballot, miss.witness)
            }
            (_, Some(trace)) => {
                let sentence = format!("{words} never got out of {}.", trace.block);
                self.say(holder(trace.block), top, sentence).is_lead_in = true;
                self.unconvinced(trace, self.probe.typical_node(trace.block))
            }
            (_, None) => {
                let sentence = format!("No claim of {words} was heard by anyone.");
                self.say(holder(Place::node(node)), top, sentence);
                Ok(())
            }
        }
    }

    /// False if this lack of `fact` has been looked into, or the chain is long enough.
    fn is_worth_asking(&mut self, trace: &Trace, node: Pos, fact: Fact) -> bool {
        let question = (trace.place(trace.member(node)), trace.topic, fact);
        let is_new = !self.asked.contains(&question);
        self.asked.push(question);
        is_new && self.steps.len() < STEP_LIMIT
    }

    /// Why `node` did not accept the topic of `trace`.
    pub(super) fn unconvinced(&mut self, trace: &Trace, node: Pos) -> Result<(), Stopped> {
        if !self.is_worth_asking(trace, node, Fact::ACCEPTED) {
            return Ok(());
        }
        let member = trace.member(node);
        let matter = self.matter(trace);
        if member == trace.author {
            return self.unstarted(trace, node);
        }
        let end = self.end_of(trace);
        let place = trace.place(member);
        let Some(lead) = self.nearest_lead(trace, node) else {
            self.out_of_earshot(trace, member);
            return Ok(());
        };
        let Lead { witness, side, .. } = lead;
        let front = lead.member;
        let next = front.moved(side.offset());
        let near = trace.place(front);
        let name = self.name(trace.place(next));
        if front != member {
            let sentence = format!(
                "No neighbour of {place} claimed {matter}: the nearest it came was {}.",
                near.pos
            );
            self.say(member, end.clone().lighting([front]), sentence)
                .is_lead_in = true;
        }
        let brought = |fact| trace.learned(witness, fact).map(|gain| gain.cause);
        if let Some(claim) = brought(Fact::claim(side)) {
            let sentence = format!("{near} heard {name} claim {matter}, but no vouch came.");
            self.say(front, end.with(&claim), sentence);
            return self.unvouched(trace, witness, Fact::vouch_for(side));
        }
        if near.tier == 0 {
            let vouch = brought(Fact::vouch_for(side)).flatten();
            let sentence =
                format!("{near} holds a vouch for {name}, but no claim came from there.");
            self.say(front, end.with(&vouch), sentence);
            return Ok(());
        }
        self.unheard(trace, next, Slot::claim(side.opposite()), witness)
    }

    /// Says why no claim or vouch came anywhere near `member`.
    fn out_of_earshot(&mut self, trace: &Trace, member: Cell) {
        let matter = self.matter(trace);
        let mut diagram = self.end_of(trace);
        let is_claim = |hop: &Hop| hop.heard && hop.centre().is_none() && hop.to() != trace.author;
        let sentence = if trace.is_started() || trace.hops.iter().any(is_claim) {
            let place = trace.place(member);
            format!("Traitors cut {place} off from all who have heard {matter}.")
        } else if trace.hops.is_empty() {
            let block = self.probe.rules.grid.name(trace.block);
            format!("Nobody claimed {matter} inside {block}.")
        } else {
            diagram = diagram.with(trace.hops_in(1));
            format!("No claim of {matter} was heard by anyone who would listen.")
        };
        self.say(member, diagram, sentence);
    }

    /// Searches outwards from `node`, through members that do not believe, for the nearest with a lead.
    /// A vouch alone is the answer only if there is nothing better anywhere.
    fn nearest_lead(&self, trace: &Trace, node: Pos) -> Option<Lead> {
        let n = self.probe.rules.grid.n;
        let start = trace.member(node);
        let mut queue = VecDeque::from([start]);
        let mut seen = CellSet::of(start) | CellSet::of(trace.author);
        let mut vouch_only = None;
        while let Some(member) = queue.pop_front() {
            let mut best = None;
            for side in Side::ALL {
                let Some(next) = member.checked_move(n, side.offset()) else {
                    continue;
                };
                best = best.max(self.lead(trace, node, member, side));
                if !seen.has(next)
                    && !self.probe.is_deaf(trace.place(next))
                    && !trace.knows(next, Fact::ACCEPTED)
                {
                    seen.insert(next);
                    queue.push_back(next);
                }
            }
            if best.is_some_and(|lead| lead.evidence > Evidence::VouchOnly) {
                return best;
            }
            vouch_only = vouch_only.or(best);
        }
        vouch_only
    }

    /// What `member` has from its neighbour on `side`. In the member that holds `node`, only `node` counts.
    fn lead(&self, trace: &Trace, node: Pos, member: Cell, side: Side) -> Option<Lead> {
        let is_own = member == trace.member(node);
        let holder = |fact| {
            if is_own {
                trace.learned(node, fact).map(|_| node)
            } else {
                trace.any_holder(member, fact)
            }
        };
        let (evidence, witness) = if let Some(witness) = holder(Fact::claim(side)) {
            (Evidence::Claim, witness)
        } else if trace.knows(member.moved(side.offset()), Fact::ACCEPTED)
            || trace.knows(member, Fact::claim(side))
        {
            (
                Evidence::NeighbourBelieves,
                self.witness(trace, member, node),
            )
        } else {
            (Evidence::VouchOnly, holder(Fact::vouch_for(side))?)
        };
        let is_claim = |hop: &Hop| hop.to() == member && hop.slot == Slot::claim(side.opposite());
        let arrival = Reverse(trace.hops.iter().position(is_claim).unwrap_or(usize::MAX));
        Some(Lead {
            evidence,
            arrival,
            witness,
            side,
            member,
        })
    }

    /// The node that stands for `member`: `node` if it is one of its own, or else a typical one.
    fn witness(&self, trace: &Trace, member: Cell, node: Pos) -> Pos {
        if member == trace.member(node) {
            node
        } else {
            self.probe.typical_node(trace.place(member))
        }
    }

    /// Why `node` does not hold `vouch`.
    pub(super) fn unvouched(
        &mut self,
        trace: &Trace,
        node: Pos,
        vouch: Fact,
    ) -> Result<(), Stopped> {
        if !self.is_worth_asking(trace, node, vouch) {
            return Ok(());
        }
        let grid = self.probe.rules.grid;
        let member = trace.member(node);
        if member == trace.author {
            return self.unstarted(trace, node);
        }
        let centre = member.moved(RING[vouch.index()]);
        let seat = (vouch.index() + 4) % 8;
        let holds = |at: usize| {
            centre
                .checked_move(grid.n, RING[at])
                .is_some_and(|cell| trace.knows(cell, Fact::vouch((at + 4) % 8)))
        };
        let name = self.name(trace.place(centre));
        let claims =
            |hop: &&Hop| hop.from == centre && hop.centre().is_none() && hop.to() == member;
        let vouches = |hop: &&Hop| hop.centre() == Some(centre);
        let diagram = self
            .end_of(trace)
            .with(trace.hops.iter().find(claims))
            .with(trace.hops.iter().filter(vouches));
        if !(0..8).any(holds) {
            let ring = grid.ring(trace.place(centre)).map(|place| grid.cell(place));
            let sentence =
                format!("A vouch must come from the ring round {name}, and nobody there gave one.");
            self.say(centre, diagram.lighting(ring), sentence);
            return Ok(());
        }
        let mut barriers = Vec::new();
        let mut culprits = Vec::new();
        // Clockwise, and then anticlockwise.
        for turn in [1, 7] {
            match self.gap(trace, centre, seat, turn) {
                Some(Gap::Unheard(from, slot)) => {
                    let to = from.moved(slot.side().offset());
                    return self.unheard(trace, from, slot, self.witness(trace, to, node));
                }
                Some(Gap::Barrier(words, cell)) => {
                    if !barriers.contains(&words) {
                        barriers.push(words);
                    }
                    culprits.extend(cell);
                }
                None => {}
            }
        }
        let sentence = if barriers.is_empty() {
            format!(
                "Other nodes of {} hold that vouch, but not this one.",
                trace.place(member)
            )
        } else {
            format!("Both ways round {name} are cut, by {}.", listed(&barriers))
        };
        self.say(centre, diagram.crossing(culprits), sentence);
        Ok(())
    }

    /// The first gap along the ring of `centre`, going from `RING[seat]` in steps of `turn` eighths.
    fn gap(&self, trace: &Trace, centre: Cell, seat: usize, turn: usize) -> Option<Gap> {
        let grid = self.probe.rules.grid;
        let mut nearer = centre.moved(RING[seat]);
        for at in (1..8).map(|steps| (seat + steps * turn) % 8) {
            let Some(cell) = centre.checked_move(grid.n, RING[at]) else {
                return Some(Gap::Barrier("the edge".into(), None));
            };
            let place = trace.place(cell);
            let vouch = Fact::vouch((at + 4) % 8);
            if trace.knows(cell, vouch) {
                let mut slots = self.probe.rules.slots_of(cell).and(vouch.told_by()).iter();
                return slots
                    .find(|slot| cell.moved(slot.side().offset()) == nearer)
                    .map(|slot| Gap::Unheard(cell, slot));
            }
            if self.probe.is_deaf(place) {
                return Some(Gap::Barrier(self.name(place), Some(cell)));
            }
            if cell == trace.author {
                let author = if trace.topic == TopicCode::SOURCE {
                    "the source"
                } else {
                    "the voter"
                };
                return Some(Gap::Barrier(format!("{author} itself"), Some(cell)));
            }
            nearer = cell;
        }
        None
    }
}
