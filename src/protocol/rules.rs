//! The parameters of one broadcast.

use crate::grid::{Grid, Place, Pos};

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

    /// The place of `tier` that holds the source.
    pub(crate) fn source_at(&self, tier: u32) -> Place {
        self.grid.holder(self.source, tier)
    }
}
