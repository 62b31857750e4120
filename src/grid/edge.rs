//! Sets of the real links that cross one side of a block.

use std::sync::Arc;

/// Some of the real links between the paper's `Border(p)` and `Border(q)`: the lanes that are in it
/// whole, and an edge of the same kind for each lane that is in it in part.
///
/// Each set of links is written in one way only, so equal edges compare and hash alike.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    whole: u16,
    /// Sorted by lane, and never empty.
    parts: Option<Arc<[(u32, Edge)]>>,
}

impl Edge {
    pub(crate) const NONE: Self = Self {
        whole: 0,
        parts: None,
    };
    /// Every link, at any tier and for any N. A single node has only this edge and none.
    pub(crate) const WHOLE: Self = Self {
        whole: u16::MAX,
        parts: None,
    };

    /// The `whole` lanes, a bit for each, and the shares of other lanes in rising order.
    pub(crate) fn new(
        n: u32,
        mut whole: u16,
        shares: impl IntoIterator<Item = (u32, Self)>,
    ) -> Self {
        let mut parts = Vec::new();
        for (lane, share) in shares {
            if share == Self::WHOLE {
                whole |= 1 << lane;
            } else if !share.is_none() {
                parts.push((lane, share));
            }
        }
        if whole == Self::WHOLE.lanes(n) {
            return Self::WHOLE;
        }
        Self {
            whole,
            parts: (!parts.is_empty()).then(|| parts.into()),
        }
    }

    pub(crate) fn is_none(&self) -> bool {
        *self == Self::NONE
    }

    /// The lanes that are in it whole, a bit for each. For a cluster, that is the edge.
    pub(crate) fn lanes(&self, n: u32) -> u16 {
        self.whole & ((1 << n) - 1)
    }

    fn parts(&self) -> &[(u32, Self)] {
        self.parts.as_deref().unwrap_or_default()
    }

    /// The edge of the member at `lane`.
    pub(crate) fn part(&self, lane: u32) -> &Self {
        if self.whole >> lane & 1 == 1 {
            return &Self::WHOLE;
        }
        self.parts()
            .iter()
            .find(|(at, _)| *at == lane)
            .map_or(&Self::NONE, |(_, part)| part)
    }

    /// Whether it takes in a quorum of lanes, where a lane counts if the same is true of it. A block
    /// with no traitors hears a packet exactly when it comes over such an edge.
    #[inline]
    pub(crate) fn has_quorum(&self, quorum: u32) -> bool {
        let lacking = quorum.saturating_sub(self.whole.count_ones());
        lacking == 0 || self.parts.is_some() && self.ragged_lanes_with(quorum) >= lacking
    }

    fn ragged_lanes_with(&self, quorum: u32) -> u32 {
        self.parts()
            .iter()
            .filter(|(_, part)| part.has_quorum(quorum))
            .count() as u32
    }
}
