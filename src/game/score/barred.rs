//! Traitors on barred ground, counted without asking each region about each traitor.

use crate::grid::{Pos, Rect};

/// How many of `traitors` stand in any of `regions`.
pub(super) fn trespassers(regions: &[Rect], mut traitors: Vec<Pos>) -> u64 {
    let Some(last_col) = regions.iter().map(|region| region.to.col).max() else {
        return 0;
    };
    // A region is four signed corners, and those above and left of a node sum to the regions over it.
    let corners = |&Rect { from, to }: &Rect| {
        let below = to.row + 1;
        let beyond = to.col + 1;
        [
            (from.row, from.col, 1),
            (from.row, beyond, -1),
            (below, from.col, -1),
            (below, beyond, 1),
        ]
    };
    let mut corners: Vec<(u32, u32, i32)> = regions.iter().flat_map(corners).collect();
    corners.sort_unstable();
    traitors.sort_unstable();
    let mut corners = corners.into_iter().peekable();
    let mut passed = PrefixSums(vec![0; last_col as usize + 1]);
    let is_barred = |traitor: &Pos| {
        while let Some((_, col, sign)) = corners.next_if(|(row, ..)| *row <= traitor.row) {
            passed.add(col as usize, sign);
        }
        traitor.col <= last_col && passed.up_to(traitor.col as usize) > 0
    };
    traitors.into_iter().filter(is_barred).count() as u64
}

/// A Fenwick tree over the columns.
struct PrefixSums(Vec<i32>);

impl PrefixSums {
    fn add(&mut self, mut col: usize, amount: i32) {
        while let Some(sum) = self.0.get_mut(col) {
            *sum += amount;
            col |= col + 1;
        }
    }

    fn up_to(&self, col: usize) -> i32 {
        std::iter::successors(Some(col), |col| (col & (col + 1)).checked_sub(1))
            .map(|col| self.0[col])
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn summing_the_barred_regions_matches_asking_each() {
        let rng = &mut ChaCha8Rng::seed_from_u64(5);
        let mut anywhere = || Pos::new(rng.random_range(0..20), rng.random_range(0..20));
        for regions in (0..100).map(|case| case % 10) {
            let barred: Vec<Rect> = (0..regions)
                .map(|_| Rect::spanning(anywhere(), anywhere()))
                .collect();
            let traitors: Vec<Pos> = (0..60).map(|_| anywhere()).collect();
            let slow = traitors
                .iter()
                .filter(|&&traitor| barred.iter().any(|region| region.contains(traitor)));
            assert_eq!(trespassers(&barred, traitors.clone()), slow.count() as u64);
        }
    }
}
