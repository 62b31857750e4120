//! Sets of real nodes, stored as a tree of blocks. A block that is wholly in a set takes one bit, so
//! the memory that a set needs follows the length of its border and not its area. A set is *ragged*
//! where it holds only a part of some member.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Cell, CellSet, Edge, Grid, Place, Pos, Rect, Side};

/// A set of the real nodes of one block: the members that are in it whole, and a set of the same
/// kind for each member that is in it in part. For a single node, any non-empty set means the node.
///
/// A set does not know its block. Methods that take a [`Grid`] alone are for sets of the whole grid.
#[derive(Clone, Debug, Default)]
pub(crate) struct NodeSet {
    whole: CellSet,
    /// Sorted by cell, never empty, and never under `whole`. Copies of a set share them, so a
    /// thousand lies that reach the same nodes of a district store that district once.
    parts: Option<Arc<Vec<(Cell, NodeSet)>>>,
}

impl From<CellSet> for NodeSet {
    fn from(whole: CellSet) -> Self {
        Self { whole, parts: None }
    }
}

/// A set as the key of a table. Copies of one set are equal, at the cost of comparing an address.
pub(crate) struct SetAddress(NodeSet);

impl SetAddress {
    pub(crate) fn of(set: NodeSet) -> Self {
        Self(set)
    }
}

impl PartialEq for SetAddress {
    fn eq(&self, other: &Self) -> bool {
        self.0.address() == other.0.address()
    }
}

impl Eq for SetAddress {}

impl Hash for SetAddress {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.address().hash(state);
    }
}

impl NodeSet {
    pub(crate) fn everything(n: u32) -> Self {
        CellSet::whole(n).into()
    }

    pub(crate) fn new(whole: CellSet, parts: impl IntoIterator<Item = (Cell, Self)>) -> Self {
        let mut parts: Vec<_> = parts
            .into_iter()
            .filter(|(cell, part)| !part.is_empty() && !whole.has(*cell))
            .collect();
        parts.sort_unstable_by_key(|(cell, _)| *cell);
        Self {
            whole,
            parts: (!parts.is_empty()).then(|| Arc::new(parts)),
        }
    }

    pub(crate) fn of_nodes(grid: Grid, nodes: impl IntoIterator<Item = Pos>) -> Self {
        let mut set = Self::default();
        for node in nodes {
            set.insert(grid, Place::node(node));
        }
        set
    }

    /// Adds every node of `place`.
    pub(crate) fn insert(&mut self, grid: Grid, place: Place) {
        let corner = grid.rect(place).from;
        let mut set = self;
        for tier in (place.tier + 1..grid.k).rev() {
            let cell = grid.cell(grid.holder(corner, tier));
            if set.whole.has(cell) {
                return;
            }
            let found = set.find(cell);
            let parts = Arc::make_mut(set.parts.get_or_insert_default());
            let at = found.unwrap_or_else(|at| {
                parts.insert(at, (cell, Self::default()));
                at
            });
            set = &mut parts[at].1;
        }
        set.fill(CellSet::of(grid.cell(place)));
    }

    fn fill(&mut self, members: CellSet) {
        self.whole |= members;
        if let Some(parts) = self
            .parts
            .as_mut()
            .filter(|parts| parts.iter().any(|(cell, _)| members.has(*cell)))
        {
            Arc::make_mut(parts).retain(|(cell, _)| !members.has(*cell));
            self.parts.take_if(|parts| parts.is_empty());
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.whole.is_empty() && self.parts.is_none()
    }

    /// The members that are wholly in the set. For a cluster, that is the set.
    pub(crate) fn whole(&self) -> CellSet {
        self.whole
    }

    pub(crate) fn parts(&self) -> &[(Cell, Self)] {
        self.parts.as_deref().map_or(&[], Vec::as_slice)
    }

    fn find(&self, cell: Cell) -> Result<usize, usize> {
        self.parts().binary_search_by_key(&cell, |(cell, _)| *cell)
    }

    fn part(&self, cell: Cell) -> Option<&Self> {
        self.find(cell).ok().map(|at| &self.parts()[at].1)
    }

    /// The share of one member.
    pub(crate) fn member(&self, n: u32, cell: Cell) -> Cow<'_, Self> {
        if self.whole.has(cell) {
            return Cow::Owned(Self::everything(n));
        }
        self.part(cell).map_or_else(Cow::default, Cow::Borrowed)
    }

    /// The share of `place` in this set of the whole grid, as a set of that place.
    pub(crate) fn share(&self, grid: Grid, place: Place) -> Self {
        let path = (place.tier..grid.k)
            .rev()
            .map(|tier| grid.cell(grid.ancestor(place, tier)));
        path.fold(self.clone(), |set, cell| {
            set.member(grid.n, cell).into_owned()
        })
    }

    pub(crate) fn contains(&self, grid: Grid, node: Pos) -> bool {
        self.holds(grid, grid.k, node)
    }

    /// Whether `node` is in this set of the block of `tier` that holds it.
    pub(crate) fn holds(&self, grid: Grid, tier: u32, node: Pos) -> bool {
        if tier == 0 {
            return !self.is_empty();
        }
        let cell = grid.cell(grid.holder(node, tier - 1));
        self.whole.has(cell)
            || self
                .part(cell)
                .is_some_and(|part| part.holds(grid, tier - 1, node))
    }

    /// Each part of this set, with the part that `other` has there.
    fn paired<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (Cell, &'a Self, Option<&'a Self>)> {
        let mut theirs = other.parts();
        self.parts().iter().map(move |(cell, part)| {
            while theirs.first().is_some_and(|(next, _)| next < cell) {
                theirs = &theirs[1..];
            }
            (
                *cell,
                part,
                theirs
                    .first()
                    .filter(|(next, _)| next == cell)
                    .map(|(_, part)| part),
            )
        })
    }

    /// Whether `other` is a subset, as both are written: a part never covers a whole member.
    #[inline]
    pub(crate) fn covers(&self, other: &Self) -> bool {
        (other.whole - self.whole).is_empty()
            && (other.parts.is_none()
                || std::ptr::eq(self.parts(), other.parts())
                || self.covers_parts(other))
    }

    fn covers_parts(&self, other: &Self) -> bool {
        other.paired(self).all(|(cell, part, mine)| {
            mine.map_or_else(|| self.whole.has(cell), |mine| mine.covers(part))
        })
    }

    /// Whether both sets are written alike, which is quicker to tell than [`NodeSet::same`].
    #[inline]
    pub(crate) fn is_written_as(&self, other: &Self) -> bool {
        self.whole == other.whole
            && (self.address() == other.address() || self.has_the_parts_of(other))
    }

    fn has_the_parts_of(&self, other: &Self) -> bool {
        let mine = self.parts();
        let theirs = other.parts();
        mine.len() == theirs.len()
            && mine
                .iter()
                .zip(theirs)
                .all(|(a, b)| a.0 == b.0 && a.1.is_written_as(&b.1))
    }

    fn address(&self) -> (CellSet, usize) {
        (
            self.whole,
            self.parts
                .as_ref()
                .map_or(0, |parts| Arc::as_ptr(parts).addr()),
        )
    }

    /// Adds `other`. True if the set may have grown; false only if it is unchanged.
    #[inline]
    pub(crate) fn absorb(&mut self, other: &Self) -> bool {
        if self.parts.is_some() || other.parts.is_some() {
            return self.absorb_ragged(other);
        }
        let before = self.whole;
        self.whole |= other.whole;
        self.whole != before
    }

    fn absorb_ragged(&mut self, other: &Self) -> bool {
        if self.covers(other) {
            return false;
        }
        if other.covers(self) {
            self.clone_from(other);
            return true;
        }
        self.fill(other.whole);
        let mut at = 0;
        for (cell, part) in other
            .parts()
            .iter()
            .filter(|(cell, _)| !self.whole.has(*cell))
        {
            let parts = self.parts.get_or_insert_default();
            while parts.get(at).is_some_and(|(mine, _)| mine < cell) {
                at += 1;
            }
            match parts.get(at).filter(|(mine, _)| mine == cell) {
                Some((_, own)) if own.covers(part) => {}
                Some(_) => {
                    Arc::make_mut(parts)[at].1.absorb(part);
                }
                None => Arc::make_mut(parts).insert(at, (*cell, part.clone())),
            }
        }
        true
    }

    pub(crate) fn union(&self, other: &Self) -> Self {
        let mut both = self.clone();
        both.absorb(other);
        both
    }

    #[inline]
    pub(crate) fn intersection(&self, other: &Self) -> Self {
        if self.parts.is_none() && other.parts.is_none() {
            (self.whole & other.whole).into()
        } else {
            self.ragged_intersection(other)
        }
    }

    fn ragged_intersection(&self, other: &Self) -> Self {
        if let Some((_, less)) = [(self, other), (other, self)]
            .into_iter()
            .find(|(more, less)| more.covers(less))
        {
            return less.clone();
        }
        let mine = self.paired(other).filter_map(|(cell, part, theirs)| {
            if other.whole.has(cell) {
                Some((cell, part.clone()))
            } else {
                Some((cell, part.intersection(theirs?)))
            }
        });
        let theirs = other
            .parts()
            .iter()
            .filter(|(cell, _)| self.whole.has(*cell))
            .cloned();
        Self::new(self.whole & other.whole, mine.chain(theirs))
    }

    #[inline]
    pub(crate) fn minus(&self, n: u32, other: &Self) -> Self {
        if self.parts.is_none() && other.parts.is_none() {
            (self.whole - other.whole).into()
        } else {
            self.ragged_minus(n, other)
        }
    }

    fn ragged_minus(&self, n: u32, other: &Self) -> Self {
        if !self.meets(other) {
            return self.clone();
        }
        let kept = self
            .paired(other)
            .filter(|(cell, ..)| !other.whole.has(*cell));
        let mine = kept.map(|(cell, part, cut)| {
            (
                cell,
                cut.map_or_else(|| part.clone(), |cut| part.minus(n, cut)),
            )
        });
        let broken = other
            .parts()
            .iter()
            .filter(|(cell, _)| self.whole.has(*cell));
        let left = broken.map(|(cell, cut)| (*cell, Self::everything(n).minus(n, cut)));
        Self::new(self.whole - other.touched(), mine.chain(left))
    }

    fn meets(&self, other: &Self) -> bool {
        let in_both = |(cell, part, theirs): (Cell, &Self, Option<&Self>)| {
            theirs.map_or_else(|| other.whole.has(cell), |theirs| part.meets(theirs))
        };
        !(self.whole & other.touched()).is_empty() || self.paired(other).any(in_both)
    }

    /// One set can be written in several ways, so there is no `PartialEq`.
    pub(crate) fn same(&self, n: u32, other: &Self) -> bool {
        self.minus(n, other).is_empty() && other.minus(n, self).is_empty()
    }

    /// The members with any node in the set.
    pub(crate) fn touched(&self) -> CellSet {
        self.whole | self.parts().iter().map(|(cell, _)| *cell).collect()
    }

    /// The nodes found in at least `quorum` of `sets`.
    pub(crate) fn in_at_least(n: u32, quorum: u32, sets: &[&Self]) -> Self {
        let whole = CellSet::in_at_least(quorum, sets.iter().map(|set| set.whole));
        if sets.iter().all(|set| set.parts.is_none()) {
            return whole.into();
        }
        // Votes mostly reach the same nodes, or none.
        let present = || sets.iter().filter(|set| !set.is_empty());
        if let Some(&first) = present()
            .next()
            .filter(|first| present().all(|set| set.is_written_as(first)))
        {
            return if present().count() >= quorum as usize {
                first.clone()
            } else {
                Self::default()
            };
        }
        let ragged = CellSet::in_at_least(quorum, sets.iter().map(|set| set.touched())) - whole;
        let everything = Self::everything(n);
        let nothing = Self::default();
        let share = |cell| {
            let shares = sets.iter().map(|set| {
                if set.whole.has(cell) {
                    &everything
                } else {
                    set.part(cell).unwrap_or(&nothing)
                }
            });
            Self::in_at_least(n, quorum, &shares.collect::<Vec<_>>())
        };
        Self::new(whole, ragged.cells().map(|cell| (cell, share(cell))))
    }

    /// The links that the nodes of this set of a block of `tier` have across its `side`.
    #[inline]
    pub(crate) fn edge(&self, n: u32, tier: u32, side: Side) -> Edge {
        match tier {
            0 if self.is_empty() => Edge::NONE,
            0 => Edge::WHOLE,
            _ => self.block_edge(n, tier, side),
        }
    }

    fn block_edge(&self, n: u32, tier: u32, side: Side) -> Edge {
        let facing = self
            .parts()
            .iter()
            .filter(|(cell, _)| cell.checked_move(n, side.offset()).is_none());
        let shares = facing.map(|(cell, part)| (cell.lane(side), part.edge(n, tier - 1, side)));
        Edge::new(n, self.whole.lanes(n, side), shares)
    }

    pub(crate) fn count(&self, grid: Grid) -> u64 {
        self.count_at(grid, grid.k)
    }

    /// The size of this set of a block of `tier`.
    pub(crate) fn count_at(&self, grid: Grid, tier: u32) -> u64 {
        if tier == 0 {
            return (!self.is_empty()).into();
        }
        let parts: u64 = self
            .parts()
            .iter()
            .map(|(_, part)| part.count_at(grid, tier - 1))
            .sum();
        u64::from(self.whole.count()) * u64::from(grid.span(tier - 1)).pow(2) + parts
    }

    /// Whether this set of a block of `tier` has more than half of the block's nodes.
    pub(crate) fn is_most_of(&self, grid: Grid, tier: u32) -> bool {
        2 * self.count_at(grid, tier) > u64::from(grid.span(tier)).pow(2)
    }

    /// Every node, block by block.
    pub(crate) fn positions(&self, grid: Grid) -> Vec<Pos> {
        let mut nodes = Vec::new();
        self.for_each_rect(grid, grid.bounds(), &mut |rect| {
            nodes.extend(rect.positions())
        });
        nodes
    }

    pub(crate) fn count_in(&self, grid: Grid, region: Rect) -> u64 {
        let mut count = 0;
        self.for_each_rect(grid, region, &mut |rect| count += rect.area());
        count
    }

    /// Visits disjoint rectangles that make up the share of the set inside `clip`.
    pub(crate) fn for_each_rect(&self, grid: Grid, clip: Rect, visit: &mut impl FnMut(Rect)) {
        self.rects_of(grid, grid.top(), clip, visit);
    }

    fn rects_of(&self, grid: Grid, block: Place, clip: Rect, visit: &mut impl FnMut(Rect)) {
        if grid.rect(block).overlap(clip).is_none() {
            return;
        }
        let span = grid.span(block.tier - 1);
        for (first, length) in self.whole.runs() {
            let mut run = grid.rect(grid.child(block, first));
            run.to.col += (length - 1) * span;
            if let Some(rect) = run.overlap(clip) {
                visit(rect);
            }
        }
        for (cell, part) in self.parts() {
            part.rects_of(grid, grid.child(block, *cell), clip, visit);
        }
    }

    /// Some node of this set of `block`.
    pub(crate) fn any_node(&self, grid: Grid, block: Place) -> Option<Pos> {
        if block.tier == 0 {
            return (!self.is_empty()).then_some(block.pos);
        }
        match self.whole.cells().next() {
            Some(cell) => Some(grid.rect(grid.child(block, cell)).centre()),
            None => self
                .parts()
                .first()
                .and_then(|(cell, part)| part.any_node(grid, grid.child(block, *cell))),
        }
    }

    /// The members of `block` that are wholly in this set of the whole grid.
    pub(crate) fn within(&self, grid: Grid, block: Place) -> CellSet {
        let corner = grid.rect(block).from;
        let mut set = self;
        for tier in (block.tier..grid.k).rev() {
            let cell = grid.cell(grid.holder(corner, tier));
            match set.part(cell) {
                Some(part) => set = part,
                None if set.whole.has(cell) => return CellSet::whole(grid.n),
                None => return CellSet::EMPTY,
            }
        }
        set.whole
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    const GRID: Grid = Grid { n: 3, k: 3 };

    fn random(rng: &mut ChaCha8Rng) -> (NodeSet, BTreeSet<Pos>) {
        let mut set = NodeSet::default();
        let mut plain = BTreeSet::new();
        for _ in 0..rng.random_range(0..60) {
            let node = Pos::new(rng.random_range(0..27), rng.random_range(0..27));
            let place = GRID.holder(
                node,
                [0, 0, 0, 0, 0, 0, 1, 1, 1, 2][rng.random_range(0..10)],
            );
            set.insert(GRID, place);
            plain.extend(GRID.rect(place).positions());
        }
        (set, plain)
    }

    fn listed(set: &NodeSet) -> BTreeSet<Pos> {
        let mut nodes = BTreeSet::new();
        set.for_each_rect(GRID, GRID.bounds(), &mut |rect| {
            nodes.extend(rect.positions())
        });
        assert_eq!(set.count(GRID), nodes.len() as u64);
        assert!(
            GRID.bounds()
                .positions()
                .all(|node| set.contains(GRID, node) == nodes.contains(&node))
        );
        nodes
    }

    #[test]
    fn the_algebra_matches_plain_sets() {
        let mut rng = ChaCha8Rng::seed_from_u64(2);
        for _ in 0..100 {
            let (a, plain_a) = random(&mut rng);
            let (b, plain_b) = random(&mut rng);
            assert_eq!(listed(&a.union(&b)), &plain_a | &plain_b);
            assert_eq!(listed(&a.intersection(&b)), &plain_a & &plain_b);
            assert_eq!(listed(&a.minus(3, &b)), &plain_a - &plain_b);
            // Sets that share their parts take other paths.
            let less = a.minus(3, &b);
            let more = a.union(&b);
            assert_eq!(listed(&less.union(&a)), plain_a);
            assert_eq!(listed(&more.intersection(&a)), plain_a);
            assert_eq!(listed(&more.minus(3, &less)), plain_b);
            assert_eq!(listed(&a), plain_a, "a copy has changed its original");
            assert!(more.covers(&a) && (!a.covers(&b) || plain_a.is_superset(&plain_b)));
            assert!(a.same(3, &NodeSet::of_nodes(GRID, plain_a)));
        }
    }
}
