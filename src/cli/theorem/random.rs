//! `turncoat theorem random`: Theorem 3, by sampling grids with random traitors.

use clap::builder::RangedI64ValueParser;

use super::args::{Side, any_k};
use super::show::{Output, drawn, findings, note_if_stopped};
use crate::cli::Failure;
use crate::cli::progress::monitored;
use crate::lab::random::{Experiment, Sweep};
use crate::lab::{MAX_TRIALS, Study};

/// Theorem 3: the reliable share when each node is a traitor by chance
///
/// Samples whole grids from a seed, and gives the mean with a 95% confidence interval, beside the
/// paper's bound H_k. The result does not depend on the number of threads. Ctrl-C gives the trials
/// done so far.
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  turncoat theorem random --k 3 --rate 1e-5 --trials 20000 --seed 1 --json
  turncoat theorem random --k 5
  turncoat theorem random --sweep --k 5 --svg collapse.svg"
)]
pub(super) struct Args {
    /// The grid, 1 to 9: G_k has N^2k nodes
    #[arg(long, short, default_value = "3", value_parser = any_k())]
    k: u32,
    #[command(flatten)]
    side: Side,
    /// The chance that a node is a traitor: 0, or 1e-12 to 1
    #[arg(long, default_value = "1e-5", allow_hyphen_values = true)]
    rate: f64,
    /// Grids to sample [default: 20000, or fewer where they are slow]
    #[arg(long, value_parser = RangedI64ValueParser::<u64>::new().range(1..=MAX_TRIALS as i64))]
    trials: Option<u64>,
    /// The same seed gives the same result
    #[arg(long, default_value = "1")]
    seed: u64,
    /// Try rates from 1e-6 to 0.1 on each grid up to G_k, to find where it collapses
    #[arg(long, conflicts_with = "rate")]
    sweep: bool,
    #[command(flatten)]
    output: Output,
}

impl Args {
    pub(super) fn run(self) -> Result<(), Failure> {
        let message = || "sampling; Ctrl-C gives the results so far".into();
        if self.sweep {
            let sweep = &monitored(None, message, |monitor| {
                Sweep::up_to(self.side.grid(self.k), self.trials, self.seed, monitor)
            })?;
            note_if_stopped(sweep.complete);
            return self.output.show(sweep, sweep, || {
                vec![
                    sweep.sheet().lines(),
                    findings(sweep),
                    sweep.thresholds().lines(),
                    drawn(&sweep.plot()),
                ]
            });
        }
        let experiment = Experiment::on(self.side.grid(self.k), self.rate, self.trials, self.seed)?;
        let sample = monitored(None, message, |monitor| experiment.run(monitor));
        let sample = &sample.map_err(|_| Failure::StoppedSampling)?;
        note_if_stopped(sample.complete);
        self.output.show(sample, sample, || {
            vec![findings(sample), sample.sheet().lines()]
        })
    }
}
