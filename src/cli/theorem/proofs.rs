//! `turncoat theorem reliable` and `limit`: Theorem 1, and the end of the proof of Theorem 3.

use clap::builder::RangedI64ValueParser;

use super::args::Side;
use super::show::{Output, findings, note_if_stopped};
use crate::cli::progress::monitored;
use crate::cli::{Failure, Status};
use crate::lab::random::Limit;
use crate::lab::reliable::ReliablePairs;
use crate::lab::{MAX_PLAYABLE_K, MAX_TRIALS, Study};

/// Theorem 1: every reliable node hears every other, and no lie in its name
///
/// Draws placements from a seed, and runs the worst script against a broadcast from every reliable
/// node, or on grids of over 1,000 nodes from a sample. With the paper's quorum, a violation would
/// be a bug, and the exit status is then 1.
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  turncoat theorem reliable
  turncoat theorem reliable --k 2 --quorum 1 --json"
)]
pub(super) struct ReliableArgs {
    /// The largest grid, 1 to 4
    #[arg(long, short, default_value = "4", value_parser = RangedI64ValueParser::<u32>::new().range(1..=i64::from(MAX_PLAYABLE_K)))]
    k: u32,
    #[command(flatten)]
    side: Side,
    /// Placements to try on each grid
    #[arg(long, default_value = "100", value_parser = RangedI64ValueParser::<u64>::new().range(1..=MAX_TRIALS as i64))]
    trials: u64,
    /// Lanes that a cluster must hear, to see what the paper's choice is for [default: over N/2]
    #[arg(long)]
    quorum: Option<u32>,
    /// The same seed gives the same result
    #[arg(long, default_value = "1")]
    seed: u64,
    #[command(flatten)]
    output: Output,
}

impl ReliableArgs {
    pub(super) fn run(self) -> Result<Status, Failure> {
        let grid = self.side.grid(self.k);
        let study = &monitored(
            None,
            || "trying sources".into(),
            |monitor| ReliablePairs::run(grid, self.quorum, self.trials, self.seed, monitor),
        )?;
        note_if_stopped(study.complete);
        let text = || vec![findings(study), study.sheet().lines()];
        self.output.show(study, study, text)?;
        let is_broken = study.theorem_applies && study.total.violations > 0;
        Ok(if is_broken {
            Status::CheckFailed
        } else {
            Status::Done
        })
    }
}

/// Theorem 3 as the grid grows without end, and the rate at which tiers stop helping
///
/// Follows the end of the paper's proof step by step, beside the true limit.
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  turncoat theorem limit
  turncoat theorem limit --n 8 --json"
)]
pub(super) struct LimitArgs {
    #[command(flatten)]
    side: Side,
    #[command(flatten)]
    output: Output,
}

impl LimitArgs {
    pub(super) fn run(self) -> Result<(), Failure> {
        self.output.whole(&Limit::of_side(self.side.n))
    }
}
