//! Traitors that a level draws at random, the same ones on every machine.

use std::sync::OnceLock;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::grid::{Grid, Pos};

/// The cap that the system has put on this process's memory, and the clusters with a traitor that fit in it.
static MEMORY: OnceLock<(u64, u64)> = OnceLock::new();

/// Each node but the source comes as a traitor with probability `rate`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Faults {
    pub(crate) rate: f64,
    pub(crate) seed: u64,
}

impl Faults {
    /// From now on a level is refused if its faults would not fit in `bytes`, since running out of
    /// memory ends the process at once.
    #[cfg(unix)]
    pub(crate) fn limit_memory(bytes: u64, only_scores: bool) {
        // Play has a film and a score under way at once.
        let bytes_a_cluster = if only_scores { 2_000 } else { 8_000 };
        MEMORY.get_or_init(|| (bytes, bytes / bytes_a_cluster));
    }

    /// The cap on memory, if these faults need more.
    pub(super) fn passed_cap(self, grid: Grid) -> Option<u64> {
        let traitors = (self.rate * grid.nodes() as f64) as u64;
        let clusters = traitors.min(grid.nodes() / u64::from(grid.n).pow(2));
        let &(cap, fitting) = MEMORY.get()?;
        (clusters > fitting).then_some(cap)
    }

    /// Draws the length of each run of correct nodes, bit by bit, so the cost goes by the traitors
    /// and not by the grid. It only multiplies, since `ln` differs between machines.
    pub(super) fn draw(self, grid: Grid) -> Vec<Pos> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        // Enough doublings to leap over the grid. Stored draws up to G_3 were made with 21.
        let doublings = (grid.nodes().ilog2() as usize + 1).max(21);
        let all_correct: Vec<f64> =
            std::iter::successors(Some(1.0 - self.rate), |odds| Some(odds * odds))
                .take(doublings)
                .collect();
        let mut drawn = Vec::new();
        let mut next = 0;
        loop {
            let luck: f64 = rng.random();
            let mut odds: f64 = 1.0;
            for (power, run) in all_correct.iter().enumerate().rev() {
                if odds * run > luck {
                    odds *= run;
                    next += 1 << power;
                }
            }
            if u64::from(next) >= grid.nodes() {
                return drawn;
            }
            drawn.push(Pos::new(next / grid.side(), next % grid.side()));
            next += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stored levels rely on these draws, so they must never move.
    #[test]
    fn the_draw_of_random_faults_is_pinned() {
        let summary = |(n, k, rate, seed)| {
            let drawn = Faults { rate, seed }.draw(Grid { n, k });
            let mix = |sum: u64, node: &Pos| {
                sum.wrapping_mul(1_000_003) ^ u64::from(node.row << 16 | node.col)
            };
            (drawn.len(), drawn.iter().fold(0, mix))
        };
        let draws = [
            (10, 1, 0.1, 1),
            (10, 2, 0.01, 2),
            (4, 3, 1.0, 3),
            (10, 3, 0.05, 4),
            (10, 3, 2e-6, 5),
            (10, 3, 0.0, 6),
        ];
        let pinned = [
            (9, 13911916360623435451),
            (79, 17428391159685855434),
            (4096, 2358714469750374400),
            (50066, 4807267800311233510),
            (2, 52495042548484),
            (0, 0),
        ];
        assert_eq!(draws.map(summary), pinned);
    }

    #[test]
    fn rare_faults_on_g4_come_at_their_rate() {
        let drawn = |rate, seed| Faults { rate, seed }.draw(Grid { n: 10, k: 4 }).len();
        assert_eq!(drawn(0.0, 1), 0);
        // One in each draw on average, so 1,000 give or take 32.
        assert!((900..1100).contains(&(0..1000).map(|seed| drawn(1e-8, seed)).sum::<usize>()));
    }
}
