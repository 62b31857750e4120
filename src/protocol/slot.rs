//! What a node can know and say about one topic. It can know 13 *facts*, and send 20 packets, each of
//! which has a numbered *slot*. Both are small enough for sets of them to be the bits of an integer.

use crate::grid::{Cell, Side};

/// The way round a ring, clockwise from North. Consecutive entries are neighbours.
pub(crate) const RING: [(i32, i32); 8] = [
    (-1, 0),
    (-1, 1),
    (0, 1),
    (1, 1),
    (1, 0),
    (1, -1),
    (0, -1),
    (-1, -1),
];

/// A claim heard from one side, a vouch held for one of the nodes around, or acceptance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Fact(u8);

impl Fact {
    pub(crate) const COUNT: usize = 13;
    pub(crate) const ACCEPTED: Self = Self(12);

    /// The inverse of [`Fact::index`].
    pub(super) const fn at(index: u8) -> Self {
        Self(index)
    }

    pub(crate) const fn claim(from: Side) -> Self {
        Self(8 + from as u8)
    }

    /// The vouch whose centre lies at `RING[direction]` from its holder.
    pub(crate) const fn vouch(direction: usize) -> Self {
        Self(direction as u8)
    }

    pub(crate) const fn vouch_for(neighbour: Side) -> Self {
        Self::vouch(2 * neighbour as usize)
    }

    const fn vouch_at(offset: (i32, i32)) -> Self {
        let mut direction = 0;
        while RING[direction].0 != offset.0 || RING[direction].1 != offset.1 {
            direction += 1;
        }
        Self::vouch(direction)
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) const fn is_vouch(self) -> bool {
        self.0 < 8
    }

    /// The neighbour whose claim this is, or whom this vouches for.
    pub(crate) const fn neighbour(self) -> Option<Side> {
        match self.0 {
            0 | 2 | 4 | 6 => Some(Side::ALL[self.0 as usize / 2]),
            8..12 => Some(Side::ALL[self.0 as usize - 8]),
            _ => None,
        }
    }

    /// The packets by which a node tells of this fact, where the links exist.
    pub(crate) const fn told_by(self) -> Slots {
        const TOLD: [u32; Fact::COUNT] = {
            let mut told = [0; Fact::COUNT];
            let mut slot = 0;
            while slot < Slot::COUNT {
                told[FACTS[slot].0.index()] |= 1 << slot;
                slot += 1;
            }
            told
        };
        Slots(TOLD[self.index()])
    }
}

/// One packet that a node can send about a topic: on each side a claim, and a vouch for each of
/// the four centres whose ring holds both ends of the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Slot(u8);

/// For each slot, the fact that the sender tells and the fact that the receiver learns.
const FACTS: [(Fact, Fact); Slot::COUNT] = {
    let mut facts = [(Fact::ACCEPTED, Fact::ACCEPTED); Slot::COUNT];
    let mut index = 0;
    while index < Slot::COUNT {
        let slot = Slot(index as u8);
        let (down, right) = slot.side().offset();
        facts[index] = match slot.centre() {
            None => (Fact::ACCEPTED, Fact::claim(slot.side().opposite())),
            Some(centre) => (
                Fact::vouch_at(centre),
                Fact::vouch_at((centre.0 - down, centre.1 - right)),
            ),
        };
        index += 1;
    }
    facts
};

impl Slot {
    pub(crate) const PER_SIDE: u32 = 5;
    pub(crate) const COUNT: usize = 20;

    /// `kind` 0 is the claim, and 1 to 4 are the vouches.
    pub(crate) const fn new(side: Side, kind: u32) -> Self {
        Self(side as u8 * Self::PER_SIDE as u8 + kind as u8)
    }

    pub(crate) const fn claim(side: Side) -> Self {
        Self::new(side, 0)
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) const fn side(self) -> Side {
        Side::ALL[self.index() / Self::PER_SIDE as usize]
    }

    pub(crate) const fn kind(self) -> u32 {
        self.0 as u32 % Self::PER_SIDE
    }

    /// Where the centre of a vouch lies from its sender.
    pub(crate) const fn centre(self) -> Option<(i32, i32)> {
        let Some(vouch) = self.kind().checked_sub(1) else {
            return None;
        };
        let beside = self.side().flanks()[vouch as usize % 2].offset();
        let ahead = if vouch < 2 {
            (0, 0)
        } else {
            self.side().offset()
        };
        Some((beside.0 + ahead.0, beside.1 + ahead.1))
    }

    pub(crate) const fn tells(self) -> Fact {
        FACTS[self.index()].0
    }

    pub(crate) const fn teaches(self) -> Fact {
        FACTS[self.index()].1
    }
}

/// A set of slots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Slots(u32);

impl Slots {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self((1 << Slot::COUNT) - 1);

    /// The packets of `cell` whose receiver, and centre if they have one, lie in its N x N block.
    #[inline]
    pub(crate) fn inside(cell: Cell, n: u32) -> Self {
        // For each side, the slots that need another member on that side.
        const NEEDS: [u32; 4] = {
            let mut needs = [0; 4];
            let mut index = 0;
            while index < Slot::COUNT {
                let slot = Slot(index as u8);
                needs[slot.side() as usize] |= 1 << index;
                if slot.kind() > 0 {
                    needs[slot.side().flanks()[(slot.kind() as usize - 1) % 2] as usize] |=
                        1 << index;
                }
                index += 1;
            }
            needs
        };
        let at_side = [
            cell.row() == 0,
            cell.col() == n - 1,
            cell.row() == n - 1,
            cell.col() == 0,
        ];
        let mut inside = Self::ALL.0;
        for (needs, is_at_side) in NEEDS.into_iter().zip(at_side) {
            if is_at_side {
                inside &= !needs;
            }
        }
        Self(inside)
    }

    pub(crate) const fn of(slot: Slot) -> Self {
        Self(1 << slot.0)
    }

    pub(crate) const fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(crate) const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) const fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) const fn has(self, slot: Slot) -> bool {
        self.0 >> slot.0 & 1 == 1
    }

    pub(crate) const fn count(self) -> u32 {
        self.0.count_ones()
    }

    pub(crate) fn towards(self, side: Side) -> Self {
        Self(self.0 & 0b11111 << Slot::claim(side).0)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Slot> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            (rest != 0).then(|| {
                let slot = Slot(rest.trailing_zeros() as u8);
                rest &= rest - 1;
                slot
            })
        })
    }
}
