//! The expected reliable share of any G_k, a tier at a time, with no grid drawn at all.
//!
//! Blocks fail independently, so each tier is one N x N grid whose members are faulty at some rate, and
//! the chance that it is incorrect is the rate of the tier above. All that this needs is the mean
//! standing of a block for each number of faulty members.
//!
//! This is the induction in the proof of Theorem 3. The proof bounds each tier's share by P(mu), from
//! the blocks with at most one traitor. Here every number of traitors counts.

use std::sync::OnceLock;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::first_rate;
use crate::grid::{CellSet, Grid};
use crate::lab::standings::StandingCache;

/// Means over the placements of one number of faulty members.
#[derive(Clone, Copy, Debug, Default)]
struct Mean {
    incorrect: f64,
    /// The share of the other members that `Rel_CZP` leaves out.
    lost: f64,
    /// The same, with all of them lost when the block is incorrect.
    lost_above: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Loss {
    pub(crate) of_all: f64,
    pub(crate) of_correct: f64,
}

pub(crate) struct TierModel {
    /// By the number of faulty members.
    means: Vec<Mean>,
}

impl TierModel {
    pub(crate) const METHOD: &str =
        "\"By tiers\" is exact for blocks with up to two faults, and sampled for blocks with more.";

    pub(crate) fn of_side(n: u32) -> &'static Self {
        const SIDES: usize = Grid::MAX_N as usize + 1;
        static ALL: [OnceLock<TierModel>; SIDES] = [const { OnceLock::new() }; SIDES];
        ALL[n as usize].get_or_init(|| {
            let standings = StandingCache::of_side(n);
            Self::new(standings, |faults| placements(standings, faults))
        })
    }

    /// `placements` gives all the placements of a number of faults, or a fair sample of them.
    pub(super) fn new(
        standings: &StandingCache,
        placements: impl Fn(usize) -> Vec<CellSet> + Sync,
    ) -> Self {
        let members = standings.cells.len();
        let mean = |faults: usize| {
            let sets = placements(faults);
            let others = (members - faults).max(1) as f64;
            let mut mean = Mean::default();
            let weight = 1.0 / sets.len() as f64;
            for standing in sets
                .par_iter()
                .map(|&set| standings.of(set))
                .collect::<Vec<_>>()
            {
                let lost = 1.0 - f64::from(standing.reliable.count()) / others;
                mean.incorrect += if standing.correct { 0.0 } else { weight };
                mean.lost += weight * lost;
                mean.lost_above += weight * if standing.correct { lost } else { 1.0 };
            }
            mean
        };
        Self {
            means: (0..=members).map(mean).collect(),
        }
    }

    /// The expected share of G_k that is outside `Rel_k`. It follows one correct node up the tiers:
    /// at each, the member that holds it is sound, and the other members may be faulty.
    pub(crate) fn loss(&self, k: u32, rate: f64) -> Loss {
        let members = self.means.len() - 1;
        let mut faulty = rate;
        let mut of_correct = 0.0;
        for tier in 1..=k {
            let lost = self.expect(members - 1, faulty, |mean| {
                if tier == k {
                    mean.lost
                } else {
                    mean.lost_above
                }
            });
            of_correct += (1.0 - of_correct) * lost;
            faulty = self.next_rate(faulty);
        }
        Loss {
            of_all: rate + (1.0 - rate) * of_correct,
            of_correct,
        }
    }

    /// The rate at which G_k loses `loss` of all its nodes.
    pub(super) fn rate_for(&self, k: u32, loss: f64) -> f64 {
        first_rate(1e-12, |rate| self.loss(k, rate).of_all >= loss)
    }

    /// The chance that a block is incorrect, when each of its members is faulty at `rate`.
    pub(super) fn next_rate(&self, rate: f64) -> f64 {
        self.expect(self.means.len() - 1, rate, |mean| mean.incorrect)
    }

    /// The mean of `value`, when each of `members` is faulty with probability `rate`.
    fn expect(&self, members: usize, rate: f64, value: impl Fn(&Mean) -> f64) -> f64 {
        let mut ways = 1.0;
        let mut sum = 0.0;
        for (faults, mean) in self.means[..=members].iter().enumerate() {
            let sound = members - faults;
            sum += ways * rate.powi(faults as i32) * (1.0 - rate).powi(sound as i32) * value(mean);
            ways *= sound as f64 / (faults + 1) as f64;
        }
        sum.min(1.0)
    }
}

/// All placements of up to two faults. Of more, a sample that shrinks as they matter less.
fn placements(standings: &StandingCache, faults: usize) -> Vec<CellSet> {
    let mut cells = standings.cells.clone();
    match faults {
        0 => vec![CellSet::EMPTY],
        1 => cells.into_iter().map(CellSet::of).collect(),
        2 => standings
            .pairs()
            .into_iter()
            .map(CellSet::from_iter)
            .collect(),
        _ => {
            let mut rng = ChaCha8Rng::seed_from_u64(faults as u64);
            let draw = |_| {
                cells
                    .partial_shuffle(&mut rng, faults)
                    .0
                    .iter()
                    .copied()
                    .collect()
            };
            (0..(54_000 / faults.pow(3)).max(2)).map(draw).collect()
        }
    }
}
