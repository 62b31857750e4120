//! `turncoat theorem`: a subcommand for each study of the lab.

mod args;
mod growth;
mod proofs;
mod random;
mod show;
mod table;
mod worst;

use super::{Failure, Status};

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
    Reliable(proofs::ReliableArgs),
    Worst(worst::Args),
    Random(random::Args),
    Limit(proofs::LimitArgs),
    Hierarchy(growth::HierarchyArgs),
    Cost(growth::CostArgs),
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let shown = match self.study {
            Command::Table(args) => args.run(),
            Command::Reliable(args) => return args.run(),
            Command::Limit(args) => args.run(),
            Command::Worst(args) => args.run(),
            Command::Random(args) => args.run(),
            Command::Hierarchy(args) => args.run(),
            Command::Cost(args) => args.run(),
        };
        shown.map(|()| Status::Done)
    }
}
