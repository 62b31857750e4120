//! `turncoat share`: an attack, a level or a pack as a code.

use std::path::PathBuf;

use super::output::print;
use super::{Failure, Status};
use crate::format::{Kind, code};
use crate::game::{Attack, Level};
use crate::native::files;
use crate::store::{PackEntry, file_stem};

/// Print an attack, a level or a pack as a code, to paste into chat or mail
///
/// A code is accepted wherever a file is: as the argument, inside a link, or anywhere in a file of text
/// or HTML. It can also be pasted into the game. A level is shared without its solution, par plans and
/// hints.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat share attack.ron
  turncoat share my-level.ron --answers")]
pub(crate) struct Args {
    /// An attack file, a level file, a built-in level, or a folder of levels
    file: PathBuf,
    /// Keep a level's solution, par plans and hints
    #[arg(long)]
    answers: bool,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let entries = if files::is_pack(&self.file) || !files::is_document(&self.file) {
            files::find_levels(&self.file)
        } else {
            let documents = files::read_all(&self.file)?;
            if documents[0].kind() != Some(Kind::Level) {
                let attacks = documents.iter().map(|document| document.attack());
                let attacks: Vec<Attack> = attacks.collect::<Result<_, _>>()?;
                return print_code(code::of_attacks(&attacks));
            }
            PackEntry::all_in(&self.file, Ok(documents))
        };
        let mut levels = Vec::new();
        for PackEntry { path, level } in entries {
            let mut level: Level = level?;
            if level.name.is_empty() {
                level.name = files::name_of_file(&path);
            }
            levels.push(if self.answers {
                level
            } else {
                level.for_sharing()
            });
        }
        print_code(if files::is_pack(&self.file) {
            code::of_pack(&file_stem(&files::disk().pack_title(&self.file)), &levels)
        } else {
            code::of_levels(&levels)
        })
    }
}

fn print_code(code: String) -> Result<Status, Failure> {
    print(code + "\n").map(|()| Status::Done)
}
