//! `Rel_CZP` (section 3): a reliable node set for the Control Zone Protocol on one N x N grid.
//!
//! The paper takes this function from earlier work, and needs only that its result be reliable. The
//! one here is reliable by construction, and gives the table in the proof of Theorem 3.

use super::conflicts::conflicts;
use crate::grid::{Cell, CellSet};

/// Removes the node with the most conflicts, the first in row order on a tie, until none is left.
pub(super) fn rel_czp(n: u32, traitors: CellSet) -> CellSet {
    let conflicts = conflicts(n, traitors);
    let mut set = CellSet::whole(n) - traitors;
    let mut counts = Counters::default();
    for node in set.cells() {
        counts.increment(conflicts[node.index()]);
    }
    while let Some(worst) = counts.highest(set) {
        set = set - CellSet::of(worst);
        counts.decrement(conflicts[worst.index()] & set);
    }
    set
}

/// A counter for each node, stored as the nodes that have each binary digit, so that many count at once.
#[derive(Default)]
struct Counters([CellSet; 7]);

impl Counters {
    fn increment(&mut self, mut nodes: CellSet) {
        for digit in &mut self.0 {
            let carry = nodes & *digit;
            *digit = (*digit | nodes) - carry;
            nodes = carry;
        }
    }

    fn decrement(&mut self, mut nodes: CellSet) {
        for digit in &mut self.0 {
            let borrow = nodes - *digit;
            *digit = (*digit - nodes) | borrow;
            nodes = borrow;
        }
    }

    /// The first of `nodes` with the highest count, unless that count is 0.
    fn highest(&self, mut nodes: CellSet) -> Option<Cell> {
        let mut is_zero = true;
        for &digit in self.0.iter().rev() {
            if !(nodes & digit).is_empty() {
                nodes &= digit;
                is_zero = false;
            }
        }
        if is_zero { None } else { nodes.cells().next() }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::theory::Service;

    #[test]
    fn counting_all_conflicts_at_once_matches_counting_them_node_by_node() {
        let mut rng = ChaCha8Rng::seed_from_u64(4);
        for _ in 0..100 {
            let n = rng.random_range(3..=10);
            let density = rng.random_range(0.0..0.15);
            let traitors = CellSet::whole(n)
                .cells()
                .filter(|_| rng.random_bool(density))
                .collect();
            let service = Service::of(n, traitors);
            let serves = |a, b| service.serves(a, b);
            let mut set: Vec<Cell> = service.correct.cells().collect();
            loop {
                let conflicts = |a: Cell| {
                    set.iter()
                        .filter(|&&b| a != b && !(serves(a, b) && serves(b, a)))
                        .count()
                };
                match set
                    .iter()
                    .rev()
                    .map(|&node| (conflicts(node), node))
                    .max_by_key(|&(count, _)| count)
                {
                    Some((1.., worst)) => set.retain(|&node| node != worst),
                    _ => break,
                }
            }
            assert_eq!(rel_czp(n, traitors), set.into_iter().collect());
        }
    }
}
