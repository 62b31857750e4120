//! Positions, sides and rectangles on a grid of any tier.

use std::fmt;

use serde::{Deserialize, Serialize};

/// `(row, column)` from the top left, on the whole grid of some tier.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
#[serde(from = "(u32, u32)", into = "(u32, u32)")]
pub(crate) struct Pos {
    pub(crate) row: u32,
    pub(crate) col: u32,
}

impl Pos {
    pub(crate) const fn new(row: u32, col: u32) -> Self {
        Self { row, col }
    }

    /// `None` above the first row or left of the first column.
    pub(crate) fn offset(self, (down, right): (i32, i32)) -> Option<Self> {
        Some(Self::new(
            self.row.checked_add_signed(down)?,
            self.col.checked_add_signed(right)?,
        ))
    }

    pub(crate) fn offset_to(self, other: Self) -> (i32, i32) {
        (
            other.row.wrapping_sub(self.row) as i32,
            other.col.wrapping_sub(self.col) as i32,
        )
    }

    /// Neighbours, diagonals included.
    pub(crate) fn touches(self, other: Self) -> bool {
        self.row
            .abs_diff(other.row)
            .max(self.col.abs_diff(other.col))
            == 1
    }

    pub(crate) fn distance(self, other: Self) -> u32 {
        self.row.abs_diff(other.row) + self.col.abs_diff(other.col)
    }
}

impl From<(u32, u32)> for Pos {
    fn from((row, col): (u32, u32)) -> Self {
        Self { row, col }
    }
}

impl From<Pos> for (u32, u32) {
    fn from(pos: Pos) -> Self {
        (pos.row, pos.col)
    }
}

impl fmt::Display for Pos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.row, self.col)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Side {
    North,
    East,
    South,
    West,
}

impl Side {
    /// Clockwise, in the order of `side as usize`.
    pub(crate) const ALL: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];

    pub(crate) const fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The two sides at right angles to this one.
    pub(crate) const fn flanks(self) -> [Self; 2] {
        match self {
            Self::North | Self::South => [Self::West, Self::East],
            Self::East | Self::West => [Self::North, Self::South],
        }
    }

    pub(crate) const fn offset(self) -> (i32, i32) {
        [(-1, 0), (0, 1), (1, 0), (0, -1)][self as usize]
    }
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// A rectangle with both corners included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Rect {
    pub(crate) from: Pos,
    pub(crate) to: Pos,
}

impl Rect {
    /// The rectangle with these two opposite corners, whichever they are.
    pub(crate) fn spanning(a: Pos, b: Pos) -> Self {
        Self {
            from: Pos::new(a.row.min(b.row), a.col.min(b.col)),
            to: Pos::new(a.row.max(b.row), a.col.max(b.col)),
        }
    }

    pub(crate) fn square(from: Pos, side: u32) -> Self {
        Self {
            from,
            to: Pos::new(from.row + side - 1, from.col + side - 1),
        }
    }

    pub(crate) fn contains(self, pos: Pos) -> bool {
        (self.from.row..=self.to.row).contains(&pos.row)
            && (self.from.col..=self.to.col).contains(&pos.col)
    }

    pub(crate) fn overlap(self, other: Self) -> Option<Self> {
        let from = Pos::new(
            self.from.row.max(other.from.row),
            self.from.col.max(other.from.col),
        );
        let to = Pos::new(self.to.row.min(other.to.row), self.to.col.min(other.to.col));
        (from.row <= to.row && from.col <= to.col).then_some(Self { from, to })
    }

    /// The smallest rectangle that holds both.
    pub(crate) fn joined(self, other: Self) -> Self {
        Self {
            from: Self::spanning(self.from, other.from).from,
            to: Self::spanning(self.to, other.to).to,
        }
    }

    pub(crate) fn area(self) -> u64 {
        u64::from(self.to.row - self.from.row + 1) * u64::from(self.to.col - self.from.col + 1)
    }

    pub(crate) fn centre(self) -> Pos {
        Pos::new(
            self.from.row.midpoint(self.to.row),
            self.from.col.midpoint(self.to.col),
        )
    }

    /// In row order.
    pub(crate) fn positions(self) -> impl Iterator<Item = Pos> {
        (self.from.row..=self.to.row)
            .flat_map(move |row| (self.from.col..=self.to.col).map(move |col| Pos::new(row, col)))
    }

    /// What is left without `hole`: the parts above it, left, right and below.
    pub(crate) fn minus(self, hole: Self) -> Vec<Self> {
        let Some(Self { from, to }) = self.overlap(hole) else {
            return vec![self];
        };
        let (top, left) = self.from.into();
        let (bottom, right) = self.to.into();
        let part = |from: (u32, u32), to: (u32, u32)| Self::spanning(from.into(), to.into());
        let parts = [
            (top < from.row).then(|| part((top, left), (from.row - 1, right))),
            (left < from.col).then(|| part((from.row, left), (to.row, from.col - 1))),
            (to.col < right).then(|| part((from.row, to.col + 1), (to.row, right))),
            (to.row < bottom).then(|| part((to.row + 1, left), (bottom, right))),
        ];
        parts.into_iter().flatten().collect()
    }
}

impl fmt::Display for Rect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.from == self.to {
            self.from.fmt(f)
        } else {
            write!(f, "{} to {}", self.from, self.to)
        }
    }
}
