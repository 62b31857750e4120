//! The parameters of one broadcast, and all that depends on whether it has control zones.

use super::{Fact, Slots};
use crate::grid::{Cell, Grid, Place, Pos};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rules {
    pub(crate) grid: Grid,
    pub(crate) source: Pos,
    /// Without control zones there are no vouches, and any claim is believed.
    pub(crate) zones: bool,
    /// Lanes that must carry a packet before a cluster hears it.
    pub(crate) quorum: u32,
}

impl Rules {
    /// The paper's protocol: control zones, and a quorum of strictly more than N/2 (macro-channel, step 3).
    pub(crate) fn standard(grid: Grid, source: Pos) -> Self {
        Self {
            grid,
            source,
            zones: true,
            quorum: grid.n / 2 + 1,
        }
    }

    /// The theorems speak of this protocol only.
    pub(crate) fn is_standard(&self) -> bool {
        *self == Self::standard(self.grid, self.source)
    }

    /// Rule 4: whether a claim by `claimant`, about a topic by `author`, is believed only with a vouch.
    #[inline]
    pub(crate) fn needs_vouch<T: PartialEq>(&self, claimant: T, author: T) -> bool {
        self.zones && claimant != author
    }

    /// Whether these members of one block can start a lie in another's name. Where a claim needs a
    /// vouch, that takes two that touch.
    pub(crate) fn can_start_lie(&self, liars: impl IntoIterator<Item = Pos>) -> bool {
        let liars = Vec::from_iter(liars);
        let is_believed = |a: &Pos| !self.zones || liars.iter().any(|b| a.touches(*b));
        liars.iter().any(is_believed)
    }

    /// The claims and vouches that the member at `cell` of any block may send about a topic.
    #[inline]
    pub(crate) fn slots_of(&self, cell: Cell) -> Slots {
        let inside = Slots::inside(cell, self.grid.n);
        if self.zones {
            inside
        } else {
            inside.and(Fact::ACCEPTED.told_by())
        }
    }

    /// The place of `tier` that holds the source.
    pub(crate) fn source_at(&self, tier: u32) -> Place {
        self.grid.holder(self.source, tier)
    }
}
