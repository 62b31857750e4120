//! Small helpers on places: random picks, the symmetries of a square, and cutting a rectangle.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::grid::{Pos, Rect};

pub(crate) fn pick<T: Copy>(rng: &mut ChaCha8Rng, items: &[T]) -> T {
    items[rng.random_range(0..items.len() as u32) as usize]
}

pub(crate) fn inside(rng: &mut ChaCha8Rng, rect: Rect) -> Pos {
    Pos::new(
        rng.random_range(rect.from.row..=rect.to.row),
        rng.random_range(rect.from.col..=rect.to.col),
    )
}

impl Rect {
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

/// One of the eight symmetries of `square`, chosen by the three low bits of `symmetry`.
pub(crate) fn mirrored(square: Rect, symmetry: u32, at: Pos) -> Pos {
    let Rect { from, to } = square;
    let mut offsets = [at.row - from.row, at.col - from.col];
    if symmetry & 4 != 0 {
        offsets.reverse();
    }
    let along = |bit: u32, first: u32, last: u32, offset: u32| match symmetry & bit {
        0 => first + offset,
        _ => last - offset,
    };
    let [down, right] = offsets;
    Pos::new(
        along(1, from.row, to.row, down),
        along(2, from.col, to.col, right),
    )
}
