//! `turncoat theorem hierarchy` and `cost`: what the tiers buy as the grid grows, and their price.

use super::args::any_k;
use super::show::{Output, note_if_stopped};
use crate::cli::Failure;
use crate::cli::progress::monitored;
use crate::lab::cost::Cost;
use crate::lab::hierarchy::Hierarchy;

/// Why the hierarchy: a flat network against G_k, as both grow
///
/// Two traitors that touch can fool a flat control-zone network. This sets the chance of that against
/// the reliable share of G_k, at one rate of traitors.
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  turncoat theorem hierarchy
  turncoat theorem hierarchy --rate 1e-3 --k 5 --svg hierarchy.svg"
)]
pub(super) struct HierarchyArgs {
    /// The largest grid, 1 to 9
    #[arg(long, short, default_value = "9", value_parser = any_k())]
    k: u32,
    /// The chance that a node is a traitor: 0, or 1e-12 to 1
    #[arg(long, default_value = "1e-5", allow_hyphen_values = true)]
    rate: f64,
    /// The same seed gives the same result
    #[arg(long, default_value = "1")]
    seed: u64,
    #[command(flatten)]
    output: Output,
}

impl HierarchyArgs {
    pub(super) fn run(self) -> Result<(), Failure> {
        let study = monitored(
            None,
            || "sampling".into(),
            |monitor| Hierarchy::run(self.k, self.rate, self.seed, monitor),
        )?;
        note_if_stopped(study.complete);
        self.output.whole(&study)
    }
}

/// Count the packets in one broadcast on each grid
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  turncoat theorem cost
  turncoat theorem cost --k 3 --csv"
)]
pub(super) struct CostArgs {
    /// The largest grid, 1 to 9
    #[arg(long, short, default_value = "9", value_parser = any_k())]
    k: u32,
    #[command(flatten)]
    output: Output,
}

impl CostArgs {
    pub(super) fn run(self) -> Result<(), Failure> {
        self.output.whole(&Cost::up_to(self.k)?)
    }
}
