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
