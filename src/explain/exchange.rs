//! The members of one block, exchanging packets about one topic. The caller picks the order: it
//! collects what the members have to send, and delivers each packet when it likes.

use super::probe::Probe;
use crate::engine::Stopped;
use crate::grid::{Cell, CellSet, Edge, NodeSet, Side};
use crate::protocol::czp::{self, Copies, Seat};
use crate::protocol::{Broadcast, Fact, Slot, Slots};

/// A claim or vouch on its way from one member to the next.
pub(super) struct InFlight {
    pub(super) from: Cell,
    pub(super) slot: Slot,
    /// The real links on which correct nodes send it: none, for a forgery.
    pub(super) edge: Edge,
    /// The nodes of the receiver that will hear it.
    pub(super) heard: NodeSet,
}

impl InFlight {
    pub(super) fn to(&self) -> Cell {
        self.from.moved(self.slot.side().offset())
    }
}

/// The nodes to which a packet was news, and those that it convinced.
#[derive(Default)]
pub(super) struct Effect {
    pub(super) told: NodeSet,
    pub(super) convinced: NodeSet,
}

pub(super) struct Exchange<'a> {
    probe: &'a Probe<'a>,
    about: Broadcast,
    author: Cell,
    /// The members that are traitors, and do not run the protocol.
    deaf: CellSet,
    copies: Vec<Copies>,
    unsent: [Slots; Cell::COUNT],
}

impl<'a> Exchange<'a> {
    /// The nodes `started` of the author have just broadcast the topic.
    pub(super) fn new(probe: &'a Probe<'a>, about: Broadcast, started: &NodeSet) -> Self {
        let Broadcast { block, topic } = about;
        let author = probe.rules.author(block.tier - 1, topic);

        let mut copies = vec![Copies::default(); Cell::COUNT];
        let mut unsent = [Slots::NONE; Cell::COUNT];
        unsent[author.index()] = czp::broadcast(&mut copies[author.index()], started);
        Self {
            probe,
            about,
            author,
            deaf: probe.deaf(block),
            copies,
            unsent,
        }
    }

    pub(super) fn holders(&self, member: Cell, fact: Fact) -> &NodeSet {
        self.copies[member.index()].holders(fact)
    }

    #[inline(always)]
    fn send(&self, from: Cell, slot: Slot, edge: Edge) -> Result<InFlight, Stopped> {
        let grid = self.probe.rules.grid;
        let to = from.moved(slot.side().offset());
        let heard = if self.about.block.tier > 1 {
            let sender = grid.child(self.about.block, from);
            self.probe
                .hear(self.about.hearing(grid, sender, slot), &edge)?
        } else if self.deaf.has(to) {
            NodeSet::default()
        } else {
            NodeSet::everything(grid.n)
        };
        Ok(InFlight {
            from,
            slot,
            edge,
            heard,
        })
    }

    /// What members hear that no correct node sent: a traitor's packets, or packets made of forged votes.
    pub(super) fn forgeries(&self) -> Result<Vec<InFlight>, Stopped> {
        let rules = self.probe.rules;
        let n = self.probe.rules.grid.n;
        if self.about.block.tier == 1 {
            let forged = self.probe.forgeries(self.about);
            let packets =
                forged.flat_map(|(from, slots)| slots.iter().map(move |slot| (from, slot)));
            return packets
                .map(|(from, slot)| self.send(from, slot, Edge::NONE))
                .collect();
        }
        let mut in_flight = Vec::new();
        for to in (CellSet::whole(n) - CellSet::of(self.author)).cells() {
            if self.probe.is_clean(rules.grid.child(self.about.block, to)) {
                continue;
            }
            for side in Side::ALL {
                let Some(from) = to.checked_move(n, side.offset()) else {
                    continue;
                };
                for slot in rules.slots_of(from).towards(side.opposite()).iter() {
                    let packet = self.send(from, slot, Edge::NONE)?;
                    if !packet.heard.is_empty() {
                        in_flight.push(packet);
                    }
                }
            }
        }
        Ok(in_flight)
    }

    /// Takes all that members have to send.
    pub(super) fn collect(&mut self) -> Result<Vec<InFlight>, Stopped> {
        let n = self.probe.rules.grid.n;
        let tier = self.about.block.tier - 1;
        let waiting = self.unsent.iter().map(|sends| sends.count() as usize);
        let mut in_flight = Vec::with_capacity(waiting.sum());
        for from in CellSet::whole(n).cells() {
            let sends = std::mem::take(&mut self.unsent[from.index()]);
            if sends.is_empty() {
                continue;
            }
            for slot in sends.and(self.probe.rules.slots_of(from)).iter() {
                let edge = self.holders(from, slot.tells()).edge(n, tier, slot.side());
                if !edge.is_none() {
                    in_flight.push(self.send(from, slot, edge)?);
                }
            }
        }
        Ok(in_flight)
    }

    /// Whom a claim would convince, if it were delivered now.
    pub(super) fn would_convince(&self, claim: &InFlight) -> NodeSet {
        let rules = self.probe.rules;
        let to = claim.to();
        if to == self.author {
            return NodeSet::default();
        }
        let open = claim
            .heard
            .minus(rules.grid.n, self.holders(to, Fact::ACCEPTED));
        if !rules.needs_vouch(claim.from, self.author) {
            return open;
        }
        open.intersection(self.holders(to, Fact::vouch_for(claim.slot.side().opposite())))
    }

    #[inline]
    pub(super) fn deliver(&mut self, packet: &InFlight) -> Effect {
        let rules = self.probe.rules;
        let to = packet.to();
        let fact = packet.slot.teaches();
        let told = packet.heard.minus(rules.grid.n, self.holders(to, fact));
        if told.is_empty() || to == self.author {
            return Effect::default();
        }
        let before = self.holders(to, Fact::ACCEPTED).clone();
        let seat = Seat {
            cell: to,
            author: self.author,
        };
        let sends = czp::receive(rules, &mut self.copies[to.index()], seat, fact, &told);
        self.unsent[to.index()] = self.unsent[to.index()].or(sends);
        let accepted = self.holders(to, Fact::ACCEPTED);
        let convinced = accepted.minus(rules.grid.n, &before);
        Effect { told, convinced }
    }
}
