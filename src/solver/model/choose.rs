//! Ways to choose among places: at random, or by symmetry.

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
    let mut row = at.row - square.from.row;
    let mut col = at.col - square.from.col;
    if symmetry & 4 != 0 {
        (row, col) = (col, row);
    }
    Pos::new(
        if symmetry & 1 == 0 {
            square.from.row + row
        } else {
            square.to.row - row
        },
        if symmetry & 2 == 0 {
            square.from.col + col
        } else {
            square.to.col - col
        },
    )
}
