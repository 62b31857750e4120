//! `Rel_CZP` (section 3): a reliable node set for the Control Zone Protocol on one N x N grid.
//!
//! The paper takes this function from earlier work, and needs only that its result be reliable. The
//! one here is reliable by construction, and gives the table in the proof of Theorem 3.

use super::reliable_node_set::Service;
use crate::grid::CellSet;

/// Removes the node with the most conflicts, the first in row order on a tie, until none is left.
pub(super) fn rel_czp(service: &Service) -> CellSet {
    let conflicts = service.conflicts();
    // For each binary digit, the nodes whose count of conflicts has it, so that all count down at once.
    let mut digits = [CellSet::EMPTY; 7];
    let count = |digits: &mut [CellSet; 7], mut nodes: CellSet, up: bool| {
        for digit in digits {
            let carry = if up { nodes & *digit } else { nodes - *digit };
            *digit = (*digit | nodes) - (*digit & nodes);
            nodes = carry;
        }
    };
    service
        .correct
        .cells()
        .for_each(|node| count(&mut digits, conflicts[node.index()], true));
    let mut set = service.correct;
    while digits.iter().any(|&digit| !(digit & set).is_empty()) {
        let narrow = |most: CellSet, &digit: &CellSet| {
            if (most & digit).is_empty() {
                most
            } else {
                most & digit
            }
        };
        let worst = digits
            .iter()
            .rev()
            .fold(set, narrow)
            .cells()
            .next()
            .expect("someone has a conflict");
        set = set - CellSet::of(worst);
        count(&mut digits, conflicts[worst.index()] & set, false);
    }
    set
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::grid::Cell;

    #[test]
    fn counting_all_conflicts_at_once_matches_counting_them_node_by_node() {
        let mut rng = ChaCha8Rng::seed_from_u64(4);
        for _ in 0..100 {
            let n = rng.random_range(3..=10);
            let density = rng.random_range(0.0..0.15);
            let service = Service::of(
                n,
                CellSet::whole(n)
                    .cells()
                    .filter(|_| rng.random_bool(density))
                    .collect(),
            );
            let serves = |a: Cell, b: Cell| {
                service.reached[b.index()].has(a) && !service.deceived[b.index()].has(a)
            };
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
            assert_eq!(rel_czp(&service), set.into_iter().collect());
        }
    }
}
