//! `turncoat theorem`: a subcommand for each study of the lab.

mod growth;
mod random;
mod show;
mod table;
mod worst;

use clap::builder::RangedI64ValueParser;

use super::{Failure, Status};
use crate::lab::{MAX_K, Refusal};

/// Check the paper's claims by computation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat theorem table
  turncoat theorem worst --svg harm.svg
  turncoat theorem random --k 5 --rate 1e-5 --json")]
pub(crate) struct Args {
    #[command(subcommand)]
    study: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Table(table::Args),
    Worst(worst::Args),
    Random(random::Args),
    Hierarchy(growth::HierarchyArgs),
    Cost(growth::CostArgs),
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let shown = match self.study {
            Command::Table(args) => args.run(),
            Command::Worst(args) => args.run(),
            Command::Random(args) => args.run(),
            Command::Hierarchy(args) => args.run(),
            Command::Cost(args) => args.run(),
        };
        shown.map(|()| Status::Done)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal.to_string())
    }
}

/// Reads a signed number, so that a negative one is also told the limits.
fn any_k() -> RangedI64ValueParser<u32> {
    RangedI64ValueParser::new().range(1..=i64::from(MAX_K))
}
