//! The clusters of a district, or the districts of the grid.

use crate::engine::Watch;
use crate::grid::{Board, Cell, Edge, Side};
use crate::protocol::zone::Members;
use crate::protocol::{PacketCode, Rules};

/// A dirty cluster or district, as its neighbours see it.
pub(crate) trait Block: Default {
    type Members: Members;
    const TIER: u32;

    /// Who receives `packet` from `side`, when correct nodes send it over `edge`.
    fn hear(
        &self,
        rules: &Rules,
        side: Side,
        packet: PacketCode,
        edge: &Edge,
        watch: &Watch,
    ) -> Self::Members;

    /// False if the block hears nothing until a correct node sends it something.
    fn is_restless(&self, rules: &Rules) -> bool;

    /// In a clean block every vote reaches everyone, so all of it hears or none of it.
    fn clean_hears(rules: &Rules, edge: &Edge) -> bool;

    fn edge(n: u32, members: &Self::Members, side: Side) -> Edge;

    /// True only if the two sets are equal.
    fn same(a: &Self::Members, b: &Self::Members) -> bool;
}

/// N x N blocks, of which only the dirty ones are stored.
pub(crate) struct Region<B> {
    dirty: Board,
    blocks: Vec<(Cell, B)>,
    /// For each dirty cell, its place in `blocks`.
    index: [u8; Cell::COUNT],
}

impl<B> Default for Region<B> {
    fn default() -> Self {
        Self { dirty: Board::EMPTY, blocks: Vec::new(), index: [0; Cell::COUNT] }
    }
}

impl<B: Block> Region<B> {
    pub(crate) fn dirty(&self) -> Board {
        self.dirty
    }

    pub(crate) fn blocks(&self) -> &[(Cell, B)] {
        &self.blocks
    }

    /// The place of a dirty cell in [`Region::blocks`].
    pub(crate) fn index(&self, cell: Cell) -> usize {
        self.index[cell.index()].into()
    }

    pub(crate) fn get(&self, cell: Cell) -> Option<&B> {
        self.dirty.has(cell).then(|| &self.blocks[self.index(cell)].1)
    }

    /// `cell` must be clean so far.
    pub(crate) fn insert(&mut self, cell: Cell, block: B) {
        self.dirty.insert(cell);
        self.index[cell.index()] = self.blocks.len() as u8;
        self.blocks.push((cell, block));
    }

    pub(crate) fn dirtied(&mut self, cell: Cell) -> &mut B {
        if !self.dirty.has(cell) {
            self.insert(cell, B::default());
        }
        let at = self.index(cell);
        &mut self.blocks[at].1
    }
}
