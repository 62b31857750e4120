//! Which nodes of one N x N grid conflict, with the work shared between mirror images.
//!
//! Turning or reflecting a placement of traitors turns or reflects its conflicts. (It does not do the
//! same to `Rel_CZP`, whose ties go by row order.) Most blocks that hold any traitors hold one or two,
//! so such placements keep coming back, and only one of the eight images of each is worked out.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::reliable_node_set::{Authors, Service};
use crate::grid::{Cell, CellSet};

/// Larger placements seldom come back. At N = 10 this bounds the table to about 1 MiB for each thread.
const MOST_TRAITORS_REMEMBERED: u32 = 2;

/// For each correct node, the nodes that it conflicts with.
pub(super) fn conflicts(n: u32, traitors: CellSet) -> Authors {
    thread_local! {
        static KNOWN: RefCell<FxHashMap<(u32, CellSet), Box<Authors>>> = RefCell::default();
    }
    if traitors.count() > MOST_TRAITORS_REMEMBERED {
        return Service::of(n, traitors).conflicts();
    }
    let image = |symmetry| {
        traitors
            .cells()
            .map(|cell| mirror(n, symmetry, cell))
            .collect()
    };
    let (least_image, symmetry): (CellSet, u8) = (0..8)
        .map(|symmetry| (image(symmetry), symmetry))
        .min()
        .expect("there are eight images");
    let rows_mirrored_back = |table: &Authors| {
        let mut rows = [CellSet::EMPTY; Cell::COUNT];
        for node in CellSet::whole(n).cells() {
            rows[node.index()] = table[mirror(n, symmetry, node).index()];
        }
        rows
    };
    KNOWN.with_borrow_mut(|known| {
        let of_image = known
            .entry((n, least_image))
            .or_insert_with(|| Box::new(Service::of(n, least_image).conflicts()));
        // Transposing turns the columns into rows. Conflict is mutual, so it need not be undone.
        rows_mirrored_back(&CellSet::transposed(&rows_mirrored_back(of_image)))
    })
}

/// One of the eight symmetries of a square. Its bits flip the rows, flip the columns, and swap the two.
fn mirror(n: u32, symmetry: u8, cell: Cell) -> Cell {
    let flipped = |bit: u8, line: u32| {
        if symmetry & bit == 0 {
            line
        } else {
            n - 1 - line
        }
    };
    let row = flipped(1, cell.row());
    let col = flipped(2, cell.col());
    if symmetry & 4 == 0 {
        Cell::new(row, col)
    } else {
        Cell::new(col, row)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn conflicts_taken_from_a_mirror_image_match_those_worked_out_directly() {
        let mut rng = ChaCha8Rng::seed_from_u64(5);
        for _ in 0..400 {
            let n = rng.random_range(3..=10);
            let traitors: CellSet = (0..rng.random_range(0..=MOST_TRAITORS_REMEMBERED))
                .map(|_| Cell::new(rng.random_range(0..n), rng.random_range(0..n)))
                .collect();
            let direct = Service::of(n, traitors).conflicts();
            assert_eq!(conflicts(n, traitors), direct, "{traitors:?}");
        }
    }
}
