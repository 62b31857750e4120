//! Packets as small integers, and the check that they are well-formed.
//!
//! A code means something only on its own link, so it has no room for a packet that does not
//! belong there: encoding is the well-formedness check.

use rustc_hash::FxHashMap;

use super::{IllFormed, NoSuchLane, Packet, Rules, Slot, Slots, Topic};
use crate::grid::{Cell, Place, Pos, Side};

/// A topic within one block. Codes are dense, so they index tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TopicCode(pub(super) u32);

/// A packet on one link. A `Cross` has the code of the packet inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct PacketCode(pub(super) u32);

impl TopicCode {
    pub(crate) const SOURCE: Self = Self(0);

    pub(crate) fn vote(n: u32, side: Side, lane: u32, packet: PacketCode) -> Self {
        Self(1 + (packet.0 * 4 + side as u32) * n + lane)
    }

    pub(crate) fn as_vote(self, n: u32) -> Option<(Side, u32, PacketCode)> {
        let vote = self.0.checked_sub(1)?;
        let channel = vote / n;
        Some((
            Side::ALL[channel as usize % 4],
            vote % n,
            PacketCode(channel / 4),
        ))
    }
}

impl PacketCode {
    /// A claim or vouch, on a link inside a block.
    pub(crate) fn local(slot: Slot, topic: TopicCode) -> Self {
        Self(topic.0 * Slot::PER_SIDE + slot.kind())
    }

    /// The inverse of [`PacketCode::local`], for a packet sent towards `side`.
    pub(crate) fn as_local(self, side: Side) -> (Slot, TopicCode) {
        (
            Slot::new(side, self.0 % Slot::PER_SIDE),
            TopicCode(self.0 / Slot::PER_SIDE),
        )
    }
}

/// Well-formed packets that one traitor puts on its own links.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Forged {
    Local {
        by: Pos,
        topic: TopicCode,
        slots: Slots,
    },
    Cross {
        by: Pos,
        side: Side,
        packet: PacketCode,
    },
}

impl Forged {
    pub(crate) fn sender(&self) -> Pos {
        let (Self::Local { by, .. } | Self::Cross { by, .. }) = self;
        *by
    }

    /// How many packets it stands for.
    pub(crate) fn count(&self) -> u64 {
        match self {
            Self::Local { slots, .. } => slots.count().into(),
            Self::Cross { .. } => 1,
        }
    }
}

impl Rules {
    /// The claims and vouches that `place` may send about any topic.
    pub(crate) fn slots(&self, place: Place) -> Slots {
        self.slots_of(self.grid.cell(place))
    }

    /// The member of a block, whose members are of `tier`, that is the author of `topic`.
    pub(crate) fn author(&self, tier: u32, topic: TopicCode) -> Cell {
        match topic.as_vote(self.grid.n) {
            Some((side, lane, _)) => Cell::on_side(self.grid.n, side, lane),
            None => self.grid.cell(self.source_at(tier)),
        }
    }

    /// The single packet `packet`, as the real node `by` forges it towards `side`.
    pub(crate) fn forged(&self, by: Pos, side: Side, packet: PacketCode) -> Forged {
        if self.grid.sibling(Place::node(by), side).is_none() {
            return Forged::Cross { by, side, packet };
        }
        let (slot, topic) = packet.as_local(side);
        Forged::Local {
            by,
            topic,
            slots: Slots::of(slot),
        }
    }

    /// Encodes the packet that `sender` sends towards `side`, or says why it is ill-formed.
    pub(crate) fn encode(
        &self,
        sender: Place,
        side: Side,
        packet: &Packet,
    ) -> Result<PacketCode, IllFormed> {
        let grid = self.grid;
        let Some(receiver) = grid.neighbour(sender, side) else {
            return Err(IllFormed::NoReceiver { sender, side });
        };
        let block = grid.parent(sender);
        let leaves = grid.parent(receiver) != block;
        let (slot, topic) = match packet {
            Packet::Cross(inner) if leaves => return self.encode(block, side, inner),
            Packet::Cross(_) => {
                return Err(IllFormed::CrossStaysInside {
                    grid,
                    sender,
                    side,
                    receiver,
                });
            }
            _ if leaves => {
                return Err(IllFormed::NeedsCross {
                    sender,
                    side,
                    block,
                });
            }
            Packet::Claim(topic) => (Slot::claim(side), topic),
            Packet::Vouch(..) if !self.zones => return Err(IllFormed::VouchWithoutZones),
            &Packet::Vouch(centre, ref topic) => {
                let names = |slot: &Slot| {
                    slot.centre().and_then(|at| sender.pos.offset(at)) == Some(centre)
                };
                let slot = self.slots(sender).towards(side).iter().find(names);
                let off_ring = IllFormed::VouchOffItsRing {
                    centre,
                    sender,
                    receiver,
                };
                (slot.ok_or(off_ring)?, topic)
            }
        };
        Ok(PacketCode::local(slot, self.encode_topic(block, topic)?))
    }

    /// Encodes the packet that `block` hears from `side`, or says why it is ill-formed.
    pub(crate) fn encode_incoming(
        &self,
        block: Place,
        side: Side,
        packet: &Packet,
    ) -> Result<PacketCode, IllFormed> {
        match self.grid.neighbour(block, side) {
            Some(sender) => self.encode(sender, side.opposite(), packet),
            None => Err(IllFormed::NoSender { block, side }),
        }
    }

    /// Encodes a topic of the members of `block`, or says why it does not exist there.
    pub(crate) fn encode_topic(&self, block: Place, topic: &Topic) -> Result<TopicCode, IllFormed> {
        let grid = self.grid;
        let home = self.source_at(block.tier);
        match *topic {
            Topic::Source if block == home => Ok(TopicCode::SOURCE),
            Topic::Source => Err(IllFormed::SourceElsewhere { home, block }),
            Topic::Vote(..) if block.tier == grid.k => Err(IllFormed::NestedTooDeep { grid }),
            Topic::Vote(side, lane, ref packet) => {
                NoSuchLane::check(lane, grid.n)?;
                let packet = self.encode_incoming(block, side, packet)?;
                Ok(TopicCode::vote(grid.n, side, lane, packet))
            }
        }
    }

    pub(crate) fn decode(&self, sender: Place, side: Side, code: PacketCode) -> Packet {
        let block = self.grid.parent(sender);
        if self.grid.sibling(sender, side).is_none() {
            return Packet::Cross(self.decode(block, side, code).into());
        }
        let (slot, topic) = code.as_local(side);
        let topic = self.decode_topic(block, topic);
        match slot.centre() {
            None => Packet::Claim(topic),
            Some(at) => Packet::Vouch(
                sender.pos.offset(at).expect("a centre lies on the grid"),
                topic,
            ),
        }
    }

    pub(crate) fn decode_incoming(&self, block: Place, side: Side, code: PacketCode) -> Packet {
        let sender = self
            .grid
            .neighbour(block, side)
            .expect("a code belongs to a link that exists");
        self.decode(sender, side.opposite(), code)
    }

    pub(crate) fn decode_topic(&self, block: Place, code: TopicCode) -> Topic {
        match code.as_vote(self.grid.n) {
            None => Topic::Source,
            Some((side, lane, packet)) => {
                Topic::vote(side, lane, self.decode_incoming(block, side, packet))
            }
        }
    }

    /// How many packets a `Flood` by each of `nodes` stands for in all, found without listing them.
    pub(crate) fn floods_size(&self, nodes: &[Pos]) -> u64 {
        let known = &mut FxHashMap::default();
        let mut size = 0;
        for node in nodes.iter().copied().map(Place::node) {
            let slots = self.slots(node);
            let home = self.grid.parent(node);
            size += u64::from(slots.count()) * self.count_topics(home, known);
            for side in Side::ALL {
                if slots.towards(side).is_empty() {
                    size += self.count_packets(home, side, known);
                }
            }
        }
        size
    }

    fn count_packets(&self, sender: Place, side: Side, known: &mut FxHashMap<Place, u64>) -> u64 {
        if self.grid.neighbour(sender, side).is_none() {
            return 0;
        }
        match self.slots(sender).towards(side).count() {
            0 => self.count_packets(self.grid.parent(sender), side, known),
            slots => u64::from(slots) * self.count_topics(self.grid.parent(sender), known),
        }
    }

    fn count_topics(&self, block: Place, known: &mut FxHashMap<Place, u64>) -> u64 {
        if block.tier == self.grid.k {
            return 1;
        }
        if let Some(&topics) = known.get(&block) {
            return topics;
        }
        let heard = |side: Side| {
            Some(self.count_packets(self.grid.neighbour(block, side)?, side.opposite(), known))
        };
        let packets: u64 = Side::ALL.into_iter().filter_map(heard).sum();
        let topics =
            packets * u64::from(self.grid.n) + u64::from(block == self.source_at(block.tier));
        known.insert(block, topics);
        topics
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::Grid;
    use crate::grid::Side::{East, North};

    #[test]
    fn every_listed_packet_is_well_formed_and_counted() {
        let rules = Rules::standard(Grid { n: 3, k: 3 }, Pos::new(10, 4));
        for node in [(0, 0), (8, 9), (10, 5), (13, 13), (26, 17)].map(Pos::from) {
            let sender = Place::node(node);
            let mut listed = 0;
            for side in Side::ALL {
                for code in rules.packets(sender, side) {
                    assert_eq!(
                        rules.encode(sender, side, &rules.decode(sender, side, code)),
                        Ok(code)
                    );
                    listed += 1;
                }
            }
            assert_eq!(rules.floods_size(&[node]), listed);
        }
    }

    #[test]
    fn each_ill_formed_packet_gets_its_own_reason() {
        let rules = Rules::standard(Grid { n: 10, k: 2 }, Pos::new(55, 55));
        let claim = || Packet::Claim(Topic::Source);
        let about = |side, lane, packet| Packet::Claim(Topic::vote(side, lane, packet));
        let vouch = |row, col| Packet::Vouch(Pos::new(row, col), Topic::Source);
        let too_deep = about(East, 0, about(East, 0, claim()));
        for (from, side, packet, reason) in [
            ((0, 5), North, claim(), "no neighbour"),
            (
                (5, 5),
                North,
                Packet::Cross(claim().into()),
                "a Cross must leave",
            ),
            ((10, 5), North, claim(), "only a Cross"),
            ((54, 54), North, vouch(52, 54), "ring of (52, 54)"),
            ((50, 54), East, vouch(49, 54), "ring of (49, 54)"),
            ((5, 5), North, claim(), "exists only in cluster (5, 5)"),
            ((5, 5), North, about(North, 0, claim()), "the grid ends"),
            ((5, 5), North, about(East, 10, claim()), "no lane 10"),
            ((5, 5), North, too_deep, "nested too deep"),
        ] {
            let sender = Place::node(from.into());
            let error = rules.encode(sender, side, &packet).unwrap_err();
            assert!(error.to_string().contains(reason), "{error}");
        }
    }
}
