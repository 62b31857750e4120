//! `turncoat theorem table`: every place for one traitor, and for two, in a cluster.

use serde::Serialize;

use super::args::Side;
use super::show::{Output, drawn, findings};
use crate::cli::Failure;
use crate::lab::Study;
use crate::lab::census::{Pair, Pairs, Singles};

/// Try every place for one traitor, and for two, in a cluster
///
/// Gives the table in the proof of Theorem 3, and its alpha.
#[derive(clap::Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  turncoat theorem table
  turncoat theorem table --svg one-traitor.svg
  turncoat theorem table --n 8
  turncoat theorem table --pairs --csv"
)]
pub(super) struct Args {
    /// List all the pairs, and give them the CSV and the SVG
    #[arg(long)]
    pairs: bool,
    #[command(flatten)]
    side: Side,
    #[command(flatten)]
    output: Output,
}

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    singles: &'a Singles,
    pairs: &'a Pairs,
    #[serde(skip_serializing_if = "Option::is_none")]
    pair_placements: Option<&'a [Pair]>,
}

impl Args {
    pub(super) fn run(self) -> Result<(), Failure> {
        let singles = &Singles::of_side(self.side.n);
        let pairs = &Pairs::of_side(self.side.n);
        let json = Json {
            singles,
            pairs,
            pair_placements: self.pairs.then_some(&pairs.placements),
        };
        if self.pairs {
            return self.output.show(pairs, &json, || {
                vec![findings(pairs), pairs.sheet().lines()]
            });
        }
        let text = || {
            vec![
                findings(singles),
                drawn(&singles.plot()),
                findings(pairs),
                drawn(&pairs.plot()),
            ]
        };
        self.output.show(singles, &json, text)
    }
}
