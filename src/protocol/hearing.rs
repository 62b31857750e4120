//! Names for the parts of a run, and how the tiers interlock (rules 6 to 8).
//!
//! A [`Hearing`] is one packet arriving somewhere, and a [`Broadcast`] is one topic spreading in one
//! block. A block hears a packet by a *ballot*: each of its members on that side broadcasts a vote.
//! So every packet is part of a broadcast, and every vote *serves* a hearing one tier up.

use super::{Forged, PacketCode, Rules, Slot, TopicCode};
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
    /// For a vote, the hearing that it counts towards, and its lane.
    pub(crate) fn serves(self, grid: Grid) -> Option<(Hearing, u32)> {
        let (side, lane, packet) = self.topic.as_vote(grid.n)?;
        Some((
            Hearing {
                at: self.block,
                side,
                packet,
            },
            lane,
        ))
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

    /// The hearing of what `sender`, a member, says in `slot`.
    pub(crate) fn hearing(self, grid: Grid, sender: Place, slot: Slot) -> Hearing {
        let at = grid
            .neighbour(sender, slot.side())
            .expect("the slot is open");
        Hearing {
            at,
            side: slot.side().opposite(),
            packet: PacketCode::local(slot, self.topic),
        }
    }

    /// For a vote, the `Cross` on which its author would cast it (rule 7).
    pub(crate) fn crossing(self, rules: &Rules) -> Option<Hearing> {
        let (hearing, lane) = self.serves(rules.grid)?;
        Some(hearing.by_voter(rules.grid, lane))
    }
}

impl Hearing {
    /// The hearings, by real nodes, of a traitor's packets.
    pub(crate) fn of_forged(grid: Grid, forged: Forged) -> Vec<Self> {
        let sender = Place::node(forged.sender());
        match forged {
            Forged::Local { topic, slots, .. } => {
                let broadcast = Broadcast {
                    block: grid.parent(sender),
                    topic,
                };
                slots
                    .iter()
                    .map(|slot| broadcast.hearing(grid, sender, slot))
                    .collect()
            }
            Forged::Cross { side, packet, .. } => {
                let at = grid
                    .neighbour(sender, side)
                    .expect("a Cross has a receiver");
                vec![Self {
                    at,
                    side: side.opposite(),
                    packet,
                }]
            }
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
        Some(Place::new(
            own.at.tier,
            own.sender(grid).pos.offset(own.slot(grid)?.centre()?)?,
        ))
    }

    /// The broadcast that the packet is about. A `Cross` starts the vote of its lane.
    pub(crate) fn broadcast(self, grid: Grid) -> Broadcast {
        let block = grid.parent(self.at);
        match grid.sibling(self.at, self.side) {
            Some(_) => Broadcast {
                block,
                topic: self.packet.as_local(self.side.opposite()).1,
            },
            None => Self { at: block, ..self }.vote(grid, grid.cell(self.at).lane(self.side)),
        }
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
