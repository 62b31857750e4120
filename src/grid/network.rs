//! Definition 1, the *grid network* G_k (section 2.2), and how it is cut into macro-nodes (section 2.4).

use std::fmt;

use super::place::TIERS;
use super::{Cell, Place, Pos, Rect, Side};

/// G_k: the N^k x N^k grid network of the paper's Definition 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Grid {
    pub(crate) n: u32,
    pub(crate) k: u32,
}

impl Grid {
    /// The paper's N, and the widest block that a [`CellSet`](super::CellSet) holds.
    pub(crate) const MAX_N: u32 = 10;
    /// The most tiers that can be played.
    pub(crate) const MAX_K: u32 = TIERS;

    /// Nodes along one side.
    pub(crate) fn side(self) -> u32 {
        self.span(self.k)
    }

    pub(crate) fn nodes(self) -> u64 {
        u64::from(self.side()).pow(2)
    }

    /// Nodes along one side of a place of `tier`.
    pub(crate) fn span(self, tier: u32) -> u32 {
        self.n.pow(tier)
    }

    pub(crate) fn top(self) -> Place {
        Place::new(self.k, Pos::default())
    }

    pub(crate) fn bounds(self) -> Rect {
        self.rect(self.top())
    }

    pub(crate) fn has(self, place: Place) -> bool {
        place.tier < self.k && place.pos.row.max(place.pos.col) < self.span(self.k - place.tier)
    }

    /// The place of `tier` that holds `node`.
    pub(crate) fn holder(self, node: Pos, tier: u32) -> Place {
        let span = self.span(tier);
        Place::new(tier, Pos::new(node.row / span, node.col / span))
    }

    /// The place of `tier` that holds `place`.
    pub(crate) fn ancestor(self, place: Place, tier: u32) -> Place {
        Place::new(tier, self.holder(place.pos, tier - place.tier).pos)
    }

    pub(crate) fn parent(self, place: Place) -> Place {
        Place::new(
            place.tier + 1,
            Pos::new(place.pos.row / self.n, place.pos.col / self.n),
        )
    }

    /// Where `place` stands in its parent.
    pub(crate) fn cell(self, place: Place) -> Cell {
        Cell::new(place.pos.row % self.n, place.pos.col % self.n)
    }

    pub(crate) fn child(self, block: Place, cell: Cell) -> Place {
        let Pos { row, col } = block.pos;
        Place::new(
            block.tier - 1,
            Pos::new(row * self.n + cell.row(), col * self.n + cell.col()),
        )
    }

    /// Definition 1: neighbours differ by one in their row or their column.
    pub(crate) fn neighbour(self, place: Place, side: Side) -> Option<Place> {
        let next = Place::new(place.tier, place.pos.offset(side.offset())?);
        self.has(next).then_some(next)
    }

    /// The neighbour on `side`, if it has the same parent.
    pub(crate) fn sibling(self, place: Place, side: Side) -> Option<Place> {
        self.neighbour(place, side)
            .filter(|&next| self.parent(next) == self.parent(place))
    }

    /// Whether the link from `place` towards `side` exists, and leaves its parent.
    pub(crate) fn faces_out(self, place: Place, side: Side) -> bool {
        self.sibling(place, side).is_none() && self.neighbour(place, side).is_some()
    }

    /// The up to eight places around `centre` that have the same parent.
    pub(crate) fn ring(self, centre: Place) -> impl Iterator<Item = Place> {
        let block = self.parent(centre);
        let around = (-1..=1).flat_map(|down| (-1..=1).map(move |right| (down, right)));
        around
            .filter(|&offset| offset != (0, 0))
            .filter_map(move |offset| self.cell(centre).checked_move(self.n, offset))
            .map(move |cell| self.child(block, cell))
    }

    /// The real nodes of `place`. For a cluster p = (i, j) that is the macro-node G(p), from (Ni, Nj).
    pub(crate) fn rect(self, place: Place) -> Rect {
        let span = self.span(place.tier);
        Rect::square(Pos::new(place.pos.row * span, place.pos.col * span), span)
    }

    /// A place in words. The top block is "the grid", whatever its tier.
    pub(crate) fn name(self, place: Place) -> String {
        if place.tier == self.k {
            "the grid".into()
        } else {
            place.to_string()
        }
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "G_{}", self.k)
    }
}
