//! `turncoat backup` and `turncoat restore`: a player's work, out and in as one file.

use std::path::PathBuf;

use super::output::print;
use super::{Failure, Status};
use crate::native::{self, files};
use crate::words::plain;

/// Print your records, unfinished work, recipes, attacks and levels as one file
///
/// `turncoat restore` takes it in, and so does the game in a browser.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  turncoat backup > progress.ron")]
pub(crate) struct Backup {}

/// Add a backup, from this game or the one in a browser, to your work
///
/// Nothing is replaced. The better of two records is kept, and so is unfinished work that is already
/// here. An attack or a level whose name is taken gets a number.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  turncoat backup > progress.ron && turncoat restore progress.ron"
)]
pub(crate) struct Restore {
    /// The file that `turncoat backup` printed, or that the browser saved
    backup: PathBuf,
}

impl Backup {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        print(native::store().backup()?)?;
        Ok(Status::Done)
    }
}

impl Restore {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let restored = native::store().restore(&files::read(&self.backup)?)?;
        print(plain(&restored.to_string()) + "\n")?;
        Ok(if restored.damage.is_empty() {
            Status::Done
        } else {
            Status::Unusable
        })
    }
}
