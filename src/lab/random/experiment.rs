//! Seeded Monte Carlo of `Rel_k`, at a cost that follows the traitors and not the nodes.

use std::ops::Range;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::loss_counter::LossCounter;
use super::moments::Losses;
use super::sample::Sample;
use crate::engine::{Monitor, Stopped};
use crate::grid::Grid;
use crate::lab::Refusal;
use crate::lab::limits::{check_k, check_rate, check_traitors, check_trials};
use crate::lab::standings::StandingCache;

// Work is counted in traitors drawn. It decides numbers of trials, so it must not come from a clock.
/// A cluster with three traitors or more is in no table, and is worked out afresh.
const CROWDED_CLUSTER_WORK: f64 = 1500.0;
/// The work that a thread takes at a time, and does between checks for a stop.
const CHUNK_WORK: u64 = 1 << 15;
const DEFAULT_WORK: u64 = 20_000_000;
/// For one point among the many of a plot.
const CHEAP_WORK: u64 = 4_000_000;
const DEFAULT_TRIALS: u64 = 20_000;

/// Trials on G_k, each node a traitor with probability `rate`. Every experiment is within the limits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Experiment {
    pub(super) grid: Grid,
    pub(super) rate: f64,
    pub(super) trials: u64,
    pub(super) seed: u64,
}

impl Experiment {
    /// With no number of trials, takes 20,000, or as many as about a second allows.
    pub(crate) fn on(
        grid: Grid,
        rate: f64,
        trials: Option<u64>,
        seed: u64,
    ) -> Result<Self, Refusal> {
        check_k(grid.k)?;
        check_rate(rate)?;
        trials.map_or(Ok(()), check_trials)?;
        check_traitors(grid, rate)?;
        let one = Self {
            grid,
            rate: rate.abs(),
            trials: 1,
            seed,
        };
        Ok(Self {
            trials: trials.unwrap_or((DEFAULT_WORK / one.trial_work()).clamp(2, DEFAULT_TRIALS)),
            ..one
        })
    }

    /// An experiment of a tenth of a second, if that is enough trials to be worth plotting.
    pub(crate) fn if_cheap(grid: Grid, rate: f64, seed: u64) -> Option<Self> {
        let one = Self::on(grid, rate, Some(1), seed).ok()?;
        let trials = (CHEAP_WORK / one.trial_work()).min(DEFAULT_TRIALS);
        (trials >= 10).then_some(Self { trials, ..one })
    }

    /// If stopped, gives the trials done so far, or nothing when there are none.
    pub(crate) fn run(&self, monitor: &Monitor) -> Result<Sample, Stopped> {
        Self::run_all(&[Some(*self)], monitor)
            .pop()
            .flatten()
            .ok_or(Stopped)
    }

    /// Runs each experiment that is `Some`, with one measure of progress for them all.
    pub(crate) fn run_all(experiments: &[Option<Self>], monitor: &Monitor) -> Vec<Option<Sample>> {
        let work = experiments
            .iter()
            .flatten()
            .map(|each| each.trials.saturating_mul(each.trial_work()));
        monitor.expect(work.fold(0, u64::saturating_add));
        let run = |experiment: &Option<Self>| {
            let experiment = (*experiment)?;
            let losses = experiment.losses(StandingCache::of_side(experiment.grid.n), monitor);
            let Self {
                grid, rate, seed, ..
            } = experiment;
            (losses.of_all.count > 0)
                .then(|| Sample::new(grid, rate, experiment.trials, seed, losses))
        };
        experiments.iter().map(run).collect()
    }

    fn trial_work(&self) -> u64 {
        let nodes = self.grid.nodes() as f64;
        let members = f64::from(self.grid.n.pow(2));
        let mean = members * self.rate;
        let crowded = (mean.powi(3) / 6.0).min(1.0) * nodes / members;
        (8.0 + nodes * self.rate + crowded * CROWDED_CLUSTER_WORK) as u64
    }

    /// Each trial has its own stream, and chunks of a fixed size are merged in order, so the threads
    /// decide nothing, not even the rounding.
    pub(super) fn losses(&self, standings: &StandingCache, monitor: &Monitor) -> Losses {
        let size = (CHUNK_WORK / self.trial_work()).max(1);
        let mut firsts = (0..self.trials).step_by(size as usize);
        let mut total = Losses::default();
        loop {
            let batch: Vec<u64> = firsts
                .by_ref()
                .take(4 * rayon::current_num_threads())
                .collect();
            if batch.is_empty() {
                return total;
            }
            let chunk =
                |&first: &u64| self.chunk(first..self.trials.min(first + size), standings, monitor);
            for losses in batch.par_iter().map(chunk).collect::<Vec<_>>() {
                let Ok(losses) = losses else { return total };
                total.of_all.merge(losses.of_all);
                total.of_correct.merge(losses.of_correct);
            }
        }
    }

    fn chunk(
        &self,
        trials: Range<u64>,
        standings: &StandingCache,
        monitor: &Monitor,
    ) -> Result<Losses, Stopped> {
        monitor.check()?;
        let mut counter = LossCounter::new(standings, self.grid.k);
        let mut losses = Losses::default();
        let nodes = counter.nodes();
        let mut unreported = (trials.end - trials.start) * self.trial_work();
        for trial in trials {
            let mut traitors = 0u64;
            for traitor in self.traitors(trial, nodes) {
                counter.add(traitor);
                traitors += 1;
                if traitors.is_multiple_of(CHUNK_WORK) {
                    monitor.check()?;
                    let steps = unreported.min(CHUNK_WORK);
                    monitor.advance(steps);
                    unreported -= steps;
                }
            }
            let lost = counter.finish();
            losses.of_all.add(lost as f64 / nodes as f64);
            losses
                .of_correct
                .add((lost - traitors) as f64 / (nodes as f64 * (1.0 - self.rate)));
        }
        monitor.advance(unreported);
        Ok(losses)
    }

    /// In rising order. The gap to the next traitor is geometric, so correct nodes cost nothing.
    pub(super) fn traitors(&self, trial: u64, nodes: u64) -> impl Iterator<Item = u64> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        rng.set_stream(trial);
        let scale = 1.0 / (-self.rate).ln_1p();
        let mut next = if self.rate > 0.0 { 0 } else { nodes };
        std::iter::from_fn(move || {
            let gap = (1.0 - rng.random::<f64>()).ln() * scale;
            let traitor = next.saturating_add(gap as u64);
            next = traitor.saturating_add(1);
            (traitor < nodes).then_some(traitor)
        })
    }
}
