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

/// What is left of `rect` without `hole`: the parts above it, left, right and below.
pub(crate) fn minus(rect: Rect, hole: Rect) -> Vec<Rect> {
    let Some(Rect { from, to }) = rect.overlap(hole) else {
        return vec![rect];
    };
    let part = |top, left, bottom, right| Rect {
        from: Pos::new(top, left),
        to: Pos::new(bottom, right),
    };
    let parts = [
        (rect.from.row < from.row)
            .then(|| part(rect.from.row, rect.from.col, from.row - 1, rect.to.col)),
        (rect.from.col < from.col).then(|| part(from.row, rect.from.col, to.row, from.col - 1)),
        (to.col < rect.to.col).then(|| part(from.row, to.col + 1, to.row, rect.to.col)),
        (to.row < rect.to.row).then(|| part(to.row + 1, rect.from.col, rect.to.row, rect.to.col)),
    ];
    parts.into_iter().flatten().collect()
}
