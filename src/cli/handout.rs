//! `turncoat handout`: a level or a pack without its answers, for students.

use std::path::{Path, PathBuf};

use super::output::{note, print, shown};
use super::{Failure, Status};
use crate::format;
use crate::game::{Level, audit};
use crate::native::files;
use crate::store::PackEntry;
use crate::words::plural;

/// Print a level without its solution, par plans and hints, for students to play
///
/// The par figures stay, and the file's comments go. A pack, which is a folder of levels, is written to
/// another folder: by default its own name followed by -handout.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat handout my-level.ron > homework.ron
  turncoat handout the-pair --hints
  turncoat handout my-pack --out for-students")]
pub(crate) struct Args {
    /// A built-in level, a level file, or a folder of levels
    level: PathBuf,
    /// Keep the hints
    #[arg(long)]
    hints: bool,
    /// Write to this file, or for a pack to this folder
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        if files::is_pack(&self.level) {
            return self.hand_out_pack();
        }
        let text = self.handout(files::find_level(&self.level)?, &self.level);
        match self
            .out
            .as_ref()
            .filter(|out| !files::is_standard_input(out))
        {
            Some(out) => {
                check_replaceable(out, &self.level)?;
                files::disk().save(out, text.as_bytes())?;
            }
            None => print(text)?,
        }
        Ok(Status::Done)
    }

    /// Attacks are matched to their level by its name, so a handout always has one.
    fn handout(&self, level: Level, path: &Path) -> String {
        for problem in audit(&level) {
            note(format_args!(
                "warning: {} does not pass `check`: {problem}",
                shown(path)
            ));
        }
        let name = if level.name.is_empty() {
            files::name_of_file(path)
        } else {
            level.name.clone()
        };
        let hints = if self.hints {
            level.hints.clone()
        } else {
            Vec::new()
        };
        format::to_ron(
            "Level",
            &Level {
                name,
                hints,
                ..level.without_answers()
            },
        )
    }

    /// Nothing is written unless all can be, since a pack with a level missing would look whole.
    fn hand_out_pack(&self) -> Result<Status, Failure> {
        let out = self.pack_folder()?;
        let mut handouts = Vec::new();
        let mut status = Status::Done;
        for PackEntry { path, level } in files::disk().pack(&self.level) {
            let target = out.join(
                path.strip_prefix(&self.level)
                    .expect("it was found in there"),
            );
            let level = level.map_err(Failure::File);
            match level.and_then(|level| check_replaceable(&target, &path).map(|()| level)) {
                Ok(level) => handouts.push((target, self.handout(level, &path))),
                Err(failure) => status = failure.report(),
            }
        }
        if status != Status::Done {
            return Err(Failure::PackNotWritten);
        }
        for (target, text) in &handouts {
            files::disk().save(target, text.as_bytes())?;
        }
        note(format_args!(
            "wrote {} to {}",
            plural(handouts.len() as u64, "level"),
            shown(&out)
        ));
        let is_stale = |entry: &PackEntry| handouts.iter().all(|(target, _)| *target != entry.path);
        for PackEntry { path, .. } in files::disk().pack(&out).into_iter().filter(is_stale) {
            note(format_args!(
                "warning: {} was there before, and is not from this pack",
                shown(&path)
            ));
        }
        Ok(Status::Done)
    }

    fn pack_folder(&self) -> Result<PathBuf, Failure> {
        let real = self.level.canonicalize().map_err(|error| Failure::Path {
            path: self.level.clone(),
            error,
        })?;
        let out = self.out.clone().unwrap_or_else(|| {
            // `.` has no name of its own to add to.
            let named = if self.level.file_name().is_some() {
                &self.level
            } else {
                &real
            };
            let mut name = named.file_name().unwrap_or_default().to_owned();
            name.push("-handout");
            named.with_file_name(name)
        });
        if files::is_standard_input(&out) {
            return Err(Failure::PackToOutput);
        }
        // The folder may not exist yet, so the nearest one above it that does is compared.
        let whole = std::path::absolute(&out).unwrap_or_default();
        let existing = whole
            .ancestors()
            .find_map(|above| above.canonicalize().ok());
        if existing.is_some_and(|above| above.starts_with(&real)) {
            return Err(Failure::InsidePack(out));
        }
        Ok(out)
    }
}

/// A handout replaces an earlier handout, and nothing else.
fn check_replaceable(target: &Path, original: &Path) -> Result<(), Failure> {
    if !target
        .metadata()
        .is_ok_and(|file| file.is_file() && file.len() > 0)
    {
        return Ok(());
    }
    let is_handout = files::read(target).is_ok_and(|source| {
        source.level().is_ok_and(|level| {
            let bare = Level {
                hints: level.hints.clone(),
                ..level.without_answers()
            };
            format::is_as_written(&source.text, "Level", &bare)
        })
    });
    if is_handout && target.canonicalize().ok() != original.canonicalize().ok() {
        Ok(())
    } else {
        Err(Failure::NotAHandout(target.into()))
    }
}
