//! The paper's macro-node, G(p): a block that stands for one node of the tier above. This is the
//! hypothesis of the induction. The base case meets it, and the step assumes it of its members.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::engine::forgery::{ForgedBallot, Interned};
use crate::engine::monitor::Monitor;
use crate::grid::{Cell, CellSet, Edge, NodeSet, Side};
use crate::protocol::Rules;

/// The answers that a block has worked out so far.
pub(super) type Memo<K, V> = RefCell<FxHashMap<K, V>>;

/// What every part of one run consults.
#[derive(Clone, Copy)]
pub(super) struct RunContext<'a> {
    pub(super) rules: &'a Rules,
    /// Once it is stopped, any answer may be incomplete.
    pub(super) monitor: &'a Monitor,
}

/// A dirty block, as its neighbours see it. Which packet is meant makes no difference to it, beyond
/// what is forged for that packet.
pub(super) trait MacroNode {
    /// The paper's macro-channel (section 2.4): the real nodes that receive a packet from `side`,
    /// when correct nodes send it over `edge`.
    fn hear(
        &self,
        run: RunContext,
        side: Side,
        edge: &Edge,
        forged: Option<&Interned<ForgedBallot>>,
    ) -> NodeSet;

    /// False if no flood can make it hear a packet that no correct node has sent.
    fn may_hear_unprompted(&self, rules: &Rules) -> bool;
}

/// The dirty ones among N x N blocks: those that hold a traitor, or that a traitor sends to. The
/// others are clean, and each acts as a single correct node.
#[derive(Clone)]
pub(super) struct DirtyBlocks<M> {
    cells: CellSet,
    blocks: Vec<(Cell, M)>,
    /// For each dirty cell, its place in `blocks`.
    index: [u8; Cell::COUNT],
}

impl<M> FromIterator<(Cell, M)> for DirtyBlocks<M> {
    fn from_iter<I: IntoIterator<Item = (Cell, M)>>(blocks: I) -> Self {
        let mut dirty = Self {
            cells: CellSet::EMPTY,
            blocks: Vec::from_iter(blocks),
            index: [0; Cell::COUNT],
        };
        for (at, (cell, _)) in dirty.blocks.iter().enumerate() {
            dirty.cells.insert(*cell);
            dirty.index[cell.index()] = at as u8;
        }
        dirty
    }
}

impl<M> DirtyBlocks<M> {
    pub(super) fn cells(&self) -> CellSet {
        self.cells
    }

    pub(super) fn blocks(&self) -> &[(Cell, M)] {
        &self.blocks
    }

    /// The place of a dirty cell in [`DirtyBlocks::blocks`].
    pub(super) fn index(&self, cell: Cell) -> usize {
        self.index[cell.index()].into()
    }

    pub(super) fn get(&self, cell: Cell) -> Option<&M> {
        self.cells
            .has(cell)
            .then(|| &self.blocks[self.index(cell)].1)
    }

    pub(super) fn get_or_insert_with(&mut self, cell: Cell, new: impl FnOnce() -> M) -> &mut M {
        if !self.cells.has(cell) {
            self.cells.insert(cell);
            self.index[cell.index()] = self.blocks.len() as u8;
            self.blocks.push((cell, new()));
        }
        let at = self.index(cell);
        &mut self.blocks[at].1
    }
}

/// In a clean block every vote reaches everyone, so all of it hears a packet or none of it.
pub(super) fn clean_block_hears(rules: &Rules, edge: &Edge) -> NodeSet {
    if edge.has_quorum(rules.quorum) {
        NodeSet::everything(rules.grid.n)
    } else {
        NodeSet::default()
    }
}
