//! `turncoat theorem hierarchy` and `cost`: what the tiers buy as the grid grows, and their price.

use super::args::{Side, any_k};
use super::show::{Output, drawn, findings, note_if_stopped};
use crate::cli::Failure;
use crate::cli::progress::monitored;
use crate::lab::Study;
use crate::lab::cost::Cost;
use crate::lab::hierarchy::{Fewest, Hierarchy};

/// Why the hierarchy: the paper's protocol against its four rivals, as the grid grows
///
/// Gives the mean share that each loses to random traitors at one rate, and the fewest traitors that
/// harm nine tenths of the grid.
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  turncoat theorem hierarchy
  turncoat theorem hierarchy --rate 1e-3 --k 5 --svg hierarchy.svg
  turncoat theorem hierarchy --fewest --k 4 --svg fewest.svg"
)]
pub(super) struct HierarchyArgs {
    /// The largest grid, 1 to 9
    #[arg(long, short, default_value = "9", value_parser = any_k())]
    k: u32,
    #[command(flatten)]
    side: Side,
    /// The chance that a node is a traitor: 0, or 1e-12 to 1
    #[arg(long, default_value = "1e-5", allow_hyphen_values = true)]
    rate: f64,
    /// The same seed gives the same result
    #[arg(long, default_value = "1")]
    seed: u64,
    /// Only the fewest traitors, and give them the CSV and the SVG
    #[arg(long)]
    fewest: bool,
    #[command(flatten)]
    output: Output,
}

impl HierarchyArgs {
    pub(super) fn run(self) -> Result<(), Failure> {
        let study = monitored(
            None,
            || "sampling".into(),
            |monitor| Hierarchy::up_to(self.side.grid(self.k), self.rate, self.seed, monitor),
        )?;
        note_if_stopped(study.complete);
        let fewest = &Fewest(&study);
        if self.fewest {
            return self.output.whole(fewest);
        }
        self.output.show(&study, &study, || {
            vec![
                findings(&study),
                study.sheet().lines(),
                drawn(&study.plot()),
                study.losses().lines(),
                findings(fewest),
                fewest.sheet().lines(),
                drawn(&fewest.plot()),
            ]
        })
    }
}

/// Count the packets in one broadcast on each grid, under each protocol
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
    side: Side,
    #[command(flatten)]
    output: Output,
}

impl CostArgs {
    pub(super) fn run(self) -> Result<(), Failure> {
        let cost = &Cost::as_far_as(self.side.grid(self.k))?;
        self.output.show(cost, cost, || {
            vec![
                findings(cost),
                cost.sheet().lines(),
                cost.by_protocol().lines(),
                drawn(&cost.plot()),
            ]
        })
    }
}
