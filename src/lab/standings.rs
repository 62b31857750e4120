//! A cache of `Standing::of`, which says which members of a block are reliable and whether the block
//! is correct. Blocks with one or two faulty members are by far the commonest, and only they are kept.

use std::sync::OnceLock;

use crate::grid::{Cell, CellSet, Grid};
use crate::theory::Standing;

pub(super) struct StandingCache {
    pub(super) n: u32,
    /// The members of a block, in row order.
    pub(super) cells: Vec<Cell>,
    /// By first and last faulty member, for blocks with one or two. Each is computed when first met.
    few: Vec<OnceLock<Standing>>,
}

impl StandingCache {
    pub(super) fn new(n: u32) -> Self {
        Self {
            n,
            cells: CellSet::whole(n).cells().collect(),
            few: vec![OnceLock::new(); Cell::COUNT.pow(2)],
        }
    }

    /// The one cache for blocks of `n` members a side.
    pub(super) fn of_side(n: u32) -> &'static Self {
        const SIDES: usize = Grid::MAX_N as usize + 1;
        static ALL: [OnceLock<StandingCache>; SIDES] = [const { OnceLock::new() }; SIDES];
        ALL[n as usize].get_or_init(|| Self::new(n))
    }

    pub(super) fn paper() -> &'static Self {
        Self::of_side(super::N)
    }

    pub(super) fn of(&self, faulty: CellSet) -> Standing {
        let mut cells = faulty.cells();
        match (cells.next(), cells.next(), cells.next()) {
            (None, ..) => Standing {
                reliable: CellSet::whole(self.n),
                correct: true,
            },
            (Some(first), second, None) => {
                let at = first.index() * Cell::COUNT + second.unwrap_or(first).index();
                *self.few[at].get_or_init(|| Standing::of(self.n, faulty))
            }
            _ => Standing::of(self.n, faulty),
        }
    }

    pub(super) fn single(&self, cell: Cell) -> Standing {
        self.of(CellSet::of(cell))
    }

    pub(super) fn pair(&self, [a, b]: [Cell; 2]) -> Standing {
        self.of(CellSet::of(a) | CellSet::of(b))
    }

    /// Every two members, once.
    pub(super) fn pairs(&self) -> Vec<[Cell; 2]> {
        let with_later =
            |(at, &a): (usize, &Cell)| self.cells[at + 1..].iter().map(move |&b| [a, b]);
        self.cells.iter().enumerate().flat_map(with_later).collect()
    }
}
