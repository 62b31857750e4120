//! `turncoat check`.

use std::path::PathBuf;

use rayon::prelude::*;

use super::output::print;
use super::{Failure, Status};
use crate::files::{self, campaign};
use crate::game::{Level, audit};
use crate::tui::unknown_actions;
use crate::words::plain;

/// Validate levels and play their solutions
///
/// Each solution must win, a stored attack must reach each par, and the empty attack must lose.
/// The exit status is 1 if a level fails, and 2 if one cannot be read.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  turncoat check\n  turncoat check my-level.ron")]
pub(crate) struct Args {
    /// Level files or built-in names; by default, all the built-in levels
    #[arg(value_name = "LEVEL")]
    levels: Vec<PathBuf>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let mut status = Status::Done;
        let mut levels: Vec<(String, Level)> = Vec::new();
        for wanted in &self.levels {
            match files::find_level(wanted) {
                Ok(level) => levels.push((plain(&wanted.to_string_lossy()), level)),
                Err(error) => status = Failure::File(error).report(),
            }
        }
        if self.levels.is_empty() {
            levels.extend(
                campaign::levels()
                    .cloned()
                    .chain(campaign::sandboxes())
                    .map(|level| (level.name.clone(), level)),
            );
        }
        let audits: Vec<Vec<String>> =
            levels.par_iter().map(|(_, level)| [audit(level), unknown_actions(level)].concat()).collect();
        for ((name, level), problems) in levels.iter().zip(audits) {
            let mark = if problems.is_empty() { "ok  " } else { "FAIL" };
            print(format!("{mark} {name:<26} {}  {}\n", level.grid(), level.heading()))?;
            for problem in problems {
                print(format!("       {problem}\n"))?;
                status = status.max(Status::CheckFailed);
            }
        }
        Ok(status)
    }
}
