//! Names for the parts of a run, and how the tiers interlock (rules 6 to 8).
//!
//! A [`Hearing`] is one packet arriving somewhere, and a [`Broadcast`] is one topic spreading in one
//! block. A block hears a packet by a *ballot*: each of its members on that side broadcasts a vote.
//! So every packet is part of a broadcast, and every vote *serves* a hearing one tier up.

use super::{Forged, PacketCode, Rules, Slot, Slots, TopicCode};
use crate::grid::{Cell, Grid, Place, Side};

/// One topic among the members of one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Broadcast {
    pub(crate) block: Place,
    pub(crate) topic: TopicCode,
}

/// One packet arriving at a node or a block, over one of its sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Hearing {
    pub(crate) at: Place,
    pub(crate) side: Side,
    pub(crate) packet: PacketCode,
}

impl Broadcast {
    /// The source's word among the members of `block`, which holds the source.
    pub(crate) fn source(block: Place) -> Self {
        let topic = TopicCode::SOURCE;
        Self { block, topic }
    }

    /// For a vote, the hearing that it counts towards, and its lane.
    pub(crate) fn serves(self, grid: Grid) -> Option<(Hearing, u32)> {
        let (side, lane, packet) = self.topic.as_vote(grid.n)?;
        let at = self.block;
        Some((Hearing { at, side, packet }, lane))
    }

    /// The broadcast one tier up that this one is a part of.
    pub(crate) fn above(self, grid: Grid) -> Option<Self> {
        match self.serves(grid) {
            Some((hearing, _)) => Some(hearing.broadcast(grid)),
            None => (self.block.tier < grid.k).then(|| Self {
                block: grid.parent(self.block),
                ..self
            }),
        }
    }

    pub(crate) fn author(self, rules: &Rules) -> Place {
        rules
            .grid
            .child(self.block, rules.author(self.block.tier - 1, self.topic))
    }

    /// The hearings of all that `sender`, a member, says in `slots`.
    pub(crate) fn hearings(self, grid: Grid, sender: Place, slots: Slots) -> Vec<Hearing> {
        let hearing = |slot| self.hearing(grid, sender, slot);
        slots.iter().map(hearing).collect()
    }

    /// The hearing of what `sender`, a member, says in `slot`.
    pub(crate) fn hearing(self, grid: Grid, sender: Place, slot: Slot) -> Hearing {
        Hearing::sent(
            grid,
            sender,
            slot.side(),
            PacketCode::local(slot, self.topic),
        )
    }

    /// For a vote, the `Cross` on which its author would cast it (rule 7).
    pub(crate) fn crossing(self, rules: &Rules) -> Option<Hearing> {
        let (hearing, lane) = self.serves(rules.grid)?;
        Some(hearing.by_voter(rules.grid, lane))
    }
}

impl Hearing {
    /// The `packet` that `sender` sends towards `side`, as its receiver hears it.
    pub(crate) fn sent(grid: Grid, sender: Place, side: Side, packet: PacketCode) -> Self {
        let at = grid.neighbour(sender, side).expect("the link exists");
        let side = side.opposite();
        Self { at, side, packet }
    }

    /// Every well-formed packet that can reach `at` over `side`, a claim first.
    pub(crate) fn all(rules: &Rules, at: Place, side: Side) -> impl Iterator<Item = Self> {
        let sender = rules.grid.neighbour(at, side);
        let packets = sender.map_or_else(Vec::new, |sender| rules.packets(sender, side.opposite()));
        packets
            .into_iter()
            .map(move |packet| Self { at, side, packet })
    }

    /// The hearings, by real nodes, of a traitor's packets.
    pub(crate) fn of_forged(grid: Grid, forged: Forged) -> Vec<Self> {
        let sender = Place::node(forged.sender());
        match forged {
            Forged::Local { topic, slots, .. } => {
                let block = grid.parent(sender);
                Broadcast { block, topic }.hearings(grid, sender, slots)
            }
            Forged::Cross { side, packet, .. } => vec![Self::sent(grid, sender, side, packet)],
        }
    }

    /// The neighbour that it comes from, or seems to.
    pub(crate) fn sender(self, grid: Grid) -> Place {
        grid.neighbour(self.at, self.side)
            .expect("a hearing has a sender")
    }

    /// The sender's claim or vouch. A `Cross` is neither.
    pub(crate) fn slot(self, grid: Grid) -> Option<Slot> {
        grid.sibling(self.at, self.side)
            .map(|_| self.packet.as_local(self.side.opposite()).0)
    }

    /// The hearing of the packet itself: this one, or for a `Cross` that of the block whose packet it carries.
    pub(crate) fn uncrossed(self, grid: Grid) -> Self {
        self.climb(grid)
            .find(|above| above.slot(grid).is_some())
            .expect("two places are siblings at some tier")
    }

    /// Whom a vouch is for, inside a `Cross` too.
    pub(crate) fn centre(self, grid: Grid) -> Option<Place> {
        let own = self.uncrossed(grid);
        let offset = own.slot(grid)?.centre()?;
        Some(Place::new(
            own.at.tier,
            own.sender(grid).pos.offset(offset)?,
        ))
    }

    /// "claim" or "vouch for (1, 0)", without its topic.
    pub(crate) fn words(self, grid: Grid) -> String {
        match self.centre(grid) {
            Some(centre) => format!("vouch for {}", centre.pos),
            None => "claim".into(),
        }
    }

    /// For a `Cross`, the ballot whose vote it starts, and the lane of that vote.
    pub(crate) fn ballot(self, grid: Grid) -> (Self, u32) {
        let at = grid.parent(self.at);
        (Self { at, ..self }, grid.cell(self.at).lane(self.side))
    }

    /// The broadcast that the packet is about. A `Cross` starts the vote of its lane.
    pub(crate) fn broadcast(self, grid: Grid) -> Broadcast {
        if grid.sibling(self.at, self.side).is_none() {
            let (ballot, lane) = self.ballot(grid);
            return ballot.vote(grid, lane);
        }
        let block = grid.parent(self.at);
        let (_, topic) = self.packet.as_local(self.side.opposite());
        Broadcast { block, topic }
    }

    /// The `Cross` that brings this packet to the block's member on `lane`, who then votes.
    pub(crate) fn by_voter(self, grid: Grid, lane: u32) -> Self {
        let at = grid.child(self.at, Cell::on_side(grid.n, self.side, lane));
        Self { at, ..self }
    }

    /// The vote of one lane on this packet, inside the block that hears it.
    pub(crate) fn vote(self, grid: Grid, lane: u32) -> Broadcast {
        Broadcast {
            block: self.at,
            topic: TopicCode::vote(grid.n, self.side, lane, self.packet),
        }
    }

    /// This hearing, then the one that it serves, and so on up.
    pub(crate) fn climb(self, grid: Grid) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(self), move |below| {
            Some(below.broadcast(grid).serves(grid)?.0)
        })
    }
}

impl Rules {
    /// Every well-formed packet that `sender` can send towards `side`.
    pub(crate) fn packets(&self, sender: Place, side: Side) -> Vec<PacketCode> {
        let block = self.grid.parent(sender);
        if self.grid.neighbour(sender, side).is_none() {
            return Vec::new();
        }
        if self.grid.sibling(sender, side).is_none() {
            return self.packets(block, side);
        }
        let slots = self.slots(sender).towards(side);
        let about = |topic| slots.iter().map(move |slot| PacketCode::local(slot, topic));
        self.topics(block).into_iter().flat_map(about).collect()
    }

    /// Every topic of the members of `block`.
    pub(crate) fn topics(&self, block: Place) -> Vec<TopicCode> {
        let n = self.grid.n;
        let mut topics =
            Vec::from_iter((block == self.source_at(block.tier)).then_some(TopicCode::SOURCE));
        for side in Side::ALL {
            for hearing in Hearing::all(self, block, side) {
                topics.extend((0..n).map(|lane| hearing.vote(self.grid, lane).topic));
            }
        }
        topics
    }
}
