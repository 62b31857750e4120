//! `turncoat challenge`.

use super::{Failure, Status};

/// Not built yet
#[derive(clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        Err(String::from("this command is not built yet").into())
    }
}
