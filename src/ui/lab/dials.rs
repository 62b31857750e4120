//! What the player can set, and the sliders that set it.

use crate::grid::Pos;
use crate::lab::figures::real;
use crate::lab::random::PAPER_RATE;
use crate::theory::tolerated_traitors;
use crate::words::figure;

const RATES: [f64; 17] = [
    1e-7, 3e-7, 1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 1.5e-3, 2e-3, 3e-3, 5e-3, 0.01, 0.02,
    0.05, 0.1,
];
/// With none, the experiment picks a number that is quick.
const TRIALS: [Option<u64>; 7] = [
    None,
    Some(10),
    Some(100),
    Some(1000),
    Some(20_000),
    Some(100_000),
    Some(1_000_000),
];
const SEEDS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Setup {
    pub(super) k: u32,
    pub(super) budget: u64,
    pub(super) rate: f64,
    pub(super) trials: Option<u64>,
    pub(super) seed: u64,
    /// On a heat map.
    pub(super) cursor: Pos,
    /// The other view of a study that has two: pairs for all first traitors at once, or the fewest traitors.
    pub(super) overview: bool,
}

impl Setup {
    pub(super) fn on(k: u32) -> Self {
        Self {
            k,
            budget: tolerated_traitors(k),
            rate: PAPER_RATE,
            trials: None,
            seed: 1,
            cursor: Pos::new(1, 1),
            overview: false,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Dial {
    /// Up to this k.
    Grid(u32),
    Budget,
    Rate,
    Trials,
    Seed,
}

impl Dial {
    /// Its name, and its value in words.
    pub(super) fn reading(self, setup: &Setup) -> (&'static str, String) {
        match self {
            Self::Grid(_) => ("grid", format!("G_{}", setup.k)),
            Self::Budget => ("traitors", setup.budget.to_string()),
            Self::Rate => ("rate", real(setup.rate)),
            Self::Trials => ("trials", setup.trials.map_or_else(|| "auto".into(), figure)),
            Self::Seed => ("seed", setup.seed.to_string()),
        }
    }

    /// The stop that it is at, and its last stop, both from 0.
    pub(super) fn stops(self, setup: &Setup) -> (usize, usize) {
        let (at, stops) = match self {
            Self::Grid(most) => (setup.k as usize - 1, most as usize),
            Self::Budget => (setup.budget as usize - 1, 1 << setup.k),
            Self::Rate => (
                RATES.partition_point(|&rate| rate < setup.rate),
                RATES.len(),
            ),
            Self::Trials => (
                TRIALS.partition_point(|&trials| trials < setup.trials),
                TRIALS.len(),
            ),
            Self::Seed => (setup.seed as usize - 1, SEEDS),
        };
        (at, stops - 1)
    }

    /// Past the last stop is the last stop.
    pub(super) fn set(self, setup: &mut Setup, stop: usize) {
        let stop = stop.min(self.stops(setup).1);
        match self {
            Self::Grid(_) => setup.k = stop as u32 + 1,
            Self::Budget => setup.budget = stop as u64 + 1,
            Self::Rate => setup.rate = RATES[stop],
            Self::Trials => setup.trials = TRIALS[stop],
            Self::Seed => setup.seed = stop as u64 + 1,
        }
        setup.budget = setup.budget.min(1 << setup.k);
    }
}
