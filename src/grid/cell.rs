//! The members of one N x N block, and sets of them as the bits of an integer.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, Sub};

use super::Side;

/// One more than the largest N: the spare column swallows what a shift pushes over a side.
const STRIDE: u32 = 11;

/// A member of an N x N block. Cells order as rows do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Cell(u8);

impl Cell {
    /// The length of a table indexed by [`Cell::index`].
    pub(crate) const COUNT: usize = 110;

    pub(crate) const fn new(row: u32, col: u32) -> Self {
        Self((row * STRIDE + col) as u8)
    }

    /// The cell on `side` of its block at `lane`.
    pub(crate) fn on_side(n: u32, side: Side, lane: u32) -> Self {
        match side {
            Side::North => Self::new(0, lane),
            Side::East => Self::new(lane, n - 1),
            Side::South => Self::new(n - 1, lane),
            Side::West => Self::new(lane, 0),
        }
    }

    pub(crate) const fn row(self) -> u32 {
        self.0 as u32 / STRIDE
    }

    pub(crate) const fn col(self) -> u32 {
        self.0 as u32 % STRIDE
    }

    pub(crate) const fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn lane(self, side: Side) -> u32 {
        match side {
            Side::North | Side::South => self.col(),
            Side::East | Side::West => self.row(),
        }
    }

    /// The caller knows that the result lies in the block.
    pub(crate) const fn moved(self, (down, right): (i32, i32)) -> Self {
        Self((self.0 as i32 + down * STRIDE as i32 + right) as u8)
    }

    pub(crate) fn checked_move(self, n: u32, (down, right): (i32, i32)) -> Option<Self> {
        let row = self.row().checked_add_signed(down)?;
        let col = self.col().checked_add_signed(right)?;
        (row < n && col < n).then(|| Self::new(row, col))
    }
}

/// A set of cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CellSet(u128);

impl CellSet {
    pub(crate) const EMPTY: Self = Self(0);

    pub(crate) fn whole(n: u32) -> Self {
        const WHOLE: [u128; 11] = {
            let mut sets = [0; 11];
            let mut at = 0;
            while at < 11 * 10 {
                let n = at / 10;
                let row = at % 10;
                if row < n {
                    sets[n] |= ((1 << n) - 1) << (row as u32 * STRIDE);
                }
                at += 1;
            }
            sets
        };
        Self(WHOLE[n as usize])
    }

    /// The cells on `side` of a block: the paper's `Border(p)`, for the neighbour on that side.
    pub(crate) fn side(n: u32, side: Side) -> Self {
        Self::whole(n) - Self::whole(n).shifted(side.opposite().offset())
    }

    pub(crate) const fn of(cell: Cell) -> Self {
        Self(1 << cell.0)
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn has(self, cell: Cell) -> bool {
        self.0 >> cell.0 & 1 == 1
    }

    pub(crate) fn insert(&mut self, cell: Cell) {
        self.0 |= 1 << cell.0;
    }

    pub(crate) fn count(self) -> u32 {
        self.0.count_ones()
    }

    /// Cells pushed over a side linger outside the block: intersect the result with a real set.
    #[inline(always)]
    pub(crate) fn shifted(self, (down, right): (i32, i32)) -> Self {
        let by = down * STRIDE as i32 + right;
        Self(if by >= 0 { self.0 << by } else { self.0 >> -by })
    }

    /// In row order.
    pub(crate) fn cells(self) -> impl Iterator<Item = Cell> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            (rest != 0).then(|| {
                let cell = Cell(rest.trailing_zeros() as u8);
                rest &= rest - 1;
                cell
            })
        })
    }

    /// Unbroken stretches of a row, as their first cell and length.
    pub(crate) fn runs(self) -> impl Iterator<Item = (Cell, u32)> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            (rest != 0).then(|| {
                let first = rest.trailing_zeros();
                let length = (rest >> first).trailing_ones();
                rest &= u128::MAX << (first + length);
                (Cell(first as u8), length)
            })
        })
    }

    /// The cells on `side`, a bit for each lane.
    #[inline]
    pub(crate) fn lanes(self, n: u32, side: Side) -> u16 {
        let row = |row: u32| (self.0 >> (row * STRIDE)) as u16 & 0x3ff;
        // One multiplication gathers five bits that stand STRIDE apart.
        let gather = |bits: u128| {
            const SPACED: u64 = 1 | 1 << 11 | 1 << 22 | 1 << 33 | 1 << 44;
            const GATHER: u64 = 1 | 1 << 10 | 1 << 20 | 1 << 30 | 1 << 40;
            ((bits as u64 & SPACED).wrapping_mul(GATHER) >> 40) as u16 & 0x1f
        };
        let column = |col: u32| gather(self.0 >> col) | gather(self.0 >> (col + 5 * STRIDE)) << 5;
        match side {
            Side::North => row(0),
            Side::East => column(n - 1),
            Side::South => row(n - 1),
            Side::West => column(0),
        }
    }

    /// For each cell, the rows of `table` that hold it.
    pub(crate) fn transposed(table: &[Self; Cell::COUNT]) -> [Self; Cell::COUNT] {
        let mut rows: [u128; 128] =
            std::array::from_fn(|row| table.get(row).map_or(0, |set| set.0));
        // Swaps the two quarters off the diagonal, then does so within each quarter, and so on down.
        fn swap<const HALF: usize>(rows: &mut [u128; 128]) {
            let low = u128::MAX / ((1 << HALF) + 1);
            for square in rows.chunks_exact_mut(2 * HALF) {
                let (upper, lower) = square.split_at_mut(HALF);
                for (upper, lower) in upper.iter_mut().zip(lower) {
                    let differing = (*upper >> HALF ^ *lower) & low;
                    *upper ^= differing << HALF;
                    *lower ^= differing;
                }
            }
        }
        for swap in [
            swap::<64>, swap::<32>, swap::<16>, swap::<8>, swap::<4>, swap::<2>, swap::<1>,
        ] {
            swap(&mut rows);
        }
        std::array::from_fn(|row| Self(rows[row]))
    }

    /// The cells found in at least `quorum` of `sets`, for a quorum of 1 to 10.
    pub(crate) fn in_at_least(quorum: u32, sets: impl IntoIterator<Item = Self>) -> Self {
        // A four-bit counter for each cell, preset so that it overflows on reaching the quorum.
        let mut counter = [0, 1, 2, 3].map(|bit| {
            if (16 - quorum) >> bit & 1 == 1 {
                u128::MAX
            } else {
                0
            }
        });
        let mut reached = 0;
        for Self(mut carry) in sets {
            for digit in &mut counter {
                (*digit, carry) = (*digit ^ carry, *digit & carry);
            }
            reached |= carry;
        }
        Self(reached)
    }
}

impl BitOr for CellSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for CellSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for CellSet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl BitOrAssign for CellSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAndAssign for CellSet {
    fn bitand_assign(&mut self, other: Self) {
        self.0 &= other.0;
    }
}

impl FromIterator<Cell> for CellSet {
    fn from_iter<I: IntoIterator<Item = Cell>>(cells: I) -> Self {
        cells
            .into_iter()
            .fold(Self::EMPTY, |set, cell| set | Self::of(cell))
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn bit_tricks_match_counting_cell_by_cell() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for _ in 0..300 {
            let n = rng.random_range(3..=10);
            let sets: Vec<CellSet> = (0..n)
                .map(|_| CellSet(rng.random()) & CellSet::whole(n))
                .collect();
            let quorum = rng.random_range(1..=n);
            let enough =
                |cell: &Cell| sets.iter().filter(|set| set.has(*cell)).count() >= quorum as usize;
            assert_eq!(
                CellSet::in_at_least(quorum, sets.clone()),
                CellSet::whole(n).cells().filter(enough).collect()
            );
            for side in Side::ALL {
                let lanes =
                    (0..n).map(|lane| u16::from(sets[0].has(Cell::on_side(n, side, lane))) << lane);
                assert_eq!(sets[0].lanes(n, side), lanes.sum::<u16>());
            }
            let from_runs = sets[0]
                .runs()
                .flat_map(|(first, len)| (0..len).map(move |i| first.moved((0, i as i32))));
            assert_eq!(from_runs.collect::<CellSet>(), sets[0]);
        }
    }
}
