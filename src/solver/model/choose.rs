//! Ways to choose among places: at random, by symmetry, or every subset in turn.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::grid::{Pos, Rect};

pub(crate) fn pick<T: Copy>(rng: &mut ChaCha8Rng, items: &[T]) -> T {
    items[rng.random_range(0..items.len() as u32) as usize]
}

pub(crate) fn inside(rng: &mut ChaCha8Rng, rect: Rect) -> Pos {
    Pos::new(rng.random_range(rect.from.row..=rect.to.row), rng.random_range(rect.from.col..=rect.to.col))
}

/// One of the eight symmetries of `square`, chosen by the three low bits of `symmetry`.
pub(crate) fn mirrored(square: Rect, symmetry: u32, at: Pos) -> Pos {
    let (mut row, mut col) = (at.row - square.from.row, at.col - square.from.col);
    if symmetry & 4 != 0 {
        (row, col) = (col, row);
    }
    Pos::new(
        if symmetry & 1 == 0 { square.from.row + row } else { square.to.row - row },
        if symmetry & 2 == 0 { square.from.col + col } else { square.to.col - col },
    )
}

/// Every choice of `size` of `items`, each in rising order.
pub(crate) fn subsets<T: Copy + Ord>(mut items: Vec<T>, size: usize) -> impl Iterator<Item = Vec<T>> {
    items.sort_unstable();
    let count = items.len();
    let next = move |chosen: &Vec<usize>| {
        let last = (0..size).rfind(|&at| chosen[at] + size - at < count)?;
        Some(chosen[..last].iter().copied().chain(chosen[last] + 1..).take(size).collect())
    };
    std::iter::successors((size <= count).then(|| (0..size).collect()), next)
        .map(move |chosen: Vec<usize>| chosen.iter().map(|&at| items[at]).collect())
}
