//! `turncoat check`.

use std::collections::HashMap;
use std::path::PathBuf;

use rayon::prelude::*;

use super::output::{note, print};
use super::{Failure, Status};
use crate::files::pack::{self, Entry};
use crate::files::{self, campaign};
use crate::game::{Level, audit};
use crate::tui::unknown_actions;
use crate::words::{plain, quoted};

/// Validate levels and play their solutions
///
/// Each solution must win, a stored attack must reach each par, and the empty attack must lose.
/// The exit status is 1 if a level fails, and 2 if one cannot be read.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  turncoat check\n  turncoat check my-level.ron\n  turncoat check my-pack"
)]
pub(crate) struct Args {
    /// Level files, folders of them, or built-in names; by default, all the built-in levels
    #[arg(value_name = "LEVEL")]
    levels: Vec<PathBuf>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let mut status = Status::Done;
        let (mut levels, mut clashes) = (Vec::<(String, Level)>::new(), Vec::new());
        for wanted in &self.levels {
            let mut names = HashMap::new();
            for Entry { path, level } in pack::find_levels(wanted) {
                let shown = plain(&path.to_string_lossy());
                match level {
                    Ok(level) => {
                        let name = if level.name.is_empty() {
                            pack::name_of_file(&path)
                        } else {
                            level.name.clone()
                        };
                        clashes.push(names.insert(name.clone(), shown.clone()).map(|other| {
                            format!(
                                "{other} is named {} too, so the two would share progress and marks",
                                quoted(&name)
                            )
                        }));
                        levels.push((shown, level));
                    }
                    Err(error) => status = Failure::File(error).report(),
                }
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
        let mut clashes = clashes.into_iter();
        for ((name, level), mut problems) in levels.iter().zip(audits) {
            problems.extend(clashes.next().flatten());
            let mark = if problems.is_empty() { "ok  " } else { "FAIL" };
            print(format!("{mark} {name:<26} {}  {}\n", level.grid(), level.heading()))?;
            for problem in problems {
                print(format!("       {problem}\n"))?;
                status = status.max(Status::CheckFailed);
            }
            files::level_warnings(level)
                .iter()
                .for_each(|warning| note(format_args!("warning: {name}: {warning}")));
        }
        Ok(status)
    }
}
