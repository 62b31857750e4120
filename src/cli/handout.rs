//! `turncoat handout`: a level or a pack without its answers, for students.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::class_list::ClassList;
use super::output::{note, print, shown};
use super::progress::monitored;
use super::{Failure, Status};
use crate::classroom::Variants;
use crate::format::{self, FileError};
use crate::game::{Level, Verdict, audit};
use crate::native::files;
use crate::store::{PackEntry, file_stem};
use crate::words::{figure, plain, plural};

/// Print a level without its solution, par plans and hints, for students to play
///
/// The par figures stay, and the file's comments go. A pack, which is a folder of levels, is written to
/// another folder: by default its own name followed by -handout. With --class, that folder has a
/// folder for each student, whose levels are turned or moved so that nobody else's answer wins them.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat handout my-level.ron > homework.ron
  turncoat handout the-pair --hints
  turncoat handout my-pack --out for-students
  turncoat handout my-pack --no-solver --class names.txt --secret \"a few words\"")]
pub(crate) struct Args {
    /// A built-in level, a level file, or a folder of levels
    level: PathBuf,
    /// Keep the hints
    #[arg(long, conflicts_with = "class")]
    hints: bool,
    /// Switch off the solver and the solution in the game
    #[arg(long)]
    no_solver: bool,
    /// Write to this file, or for a pack to this folder
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    #[command(flatten)]
    class: ClassList,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        if let Some(variants) = self.class.variants()? {
            return self.hand_out_variants(&variants);
        } else if files::is_pack(&self.level) {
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
                solver: level.solver && !self.no_solver,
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
        write_pack(&handouts, &out)
    }

    fn hand_out_variants(&self, variants: &Variants) -> Result<Status, Failure> {
        let is_pack = files::is_pack(&self.level);
        let out = match &self.out {
            _ if is_pack => self.pack_folder()?,
            Some(out) if files::is_standard_input(out) => return Err(Failure::PackToOutput),
            Some(out) => out.clone(),
            None => format!("{}-handout", file_stem(&files::name_of_file(&self.level))).into(),
        };
        let folders = student_folders(variants, &out);
        let mut handouts = Vec::new();
        for PackEntry { path, level } in files::find_levels(&self.level) {
            let mut level = level?;
            if level.name.is_empty() {
                level.name = files::name_of_file(&path);
            }
            level.solver &= !self.no_solver;
            let file = match path.strip_prefix(&self.level) {
                Ok(within) if is_pack => within.into(),
                _ => PathBuf::from(format!("{}.ron", file_stem(&level.name))),
            };
            for (folder, variant) in folders.iter().zip(deal(&level, &path, variants)?) {
                let target = folder.join(&file);
                check_replaceable(&target, &path)?;
                handouts.push((target, format::to_ron("Level", &variant)));
            }
        }
        write_pack(&handouts, &out)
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

fn write_pack(handouts: &[(PathBuf, String)], out: &Path) -> Result<Status, Failure> {
    for (target, text) in handouts {
        files::disk().save(target, text.as_bytes())?;
    }
    note(format_args!(
        "wrote {} to {}",
        plural(handouts.len() as u64, "level"),
        shown(out)
    ));
    let targets: HashSet<&PathBuf> = handouts.iter().map(|(target, _)| target).collect();
    let is_stale = |entry: &PackEntry| !targets.contains(&entry.path);
    for PackEntry { path, .. } in files::disk().pack(out).into_iter().filter(is_stale) {
        note(format_args!(
            "warning: {} was there before, and is not from this pack",
            shown(&path)
        ));
    }
    Ok(Status::Done)
}

/// Named after each student, and numbered where two names would give one folder.
fn student_folders(variants: &Variants, out: &Path) -> Vec<PathBuf> {
    let mut taken = HashSet::new();
    let mut folders = Vec::new();
    for member in &variants.class.members {
        let stem = file_stem(&member.label());
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let mut names = std::iter::once(stem.clone()).chain(numbered);
        folders.extend(
            names
                .find(|name| taken.insert(name.clone()))
                .map(|name| out.join(name)),
        );
    }
    folders
}

/// A variant of `level` for each student, with a warning if some must share.
fn deal(level: &Level, path: &Path, variants: &Variants) -> Result<Vec<Level>, Failure> {
    let verdict = level
        .solution
        .as_ref()
        .and_then(|plan| Verdict::of(level, plan).ok());
    if verdict.is_none_or(|verdict| verdict.won() != Some(true)) {
        let reason = "variants are proved by the level's solution, and it has none that wins";
        let help = "`turncoat solve --keep` adds one";
        return Err(FileError::new(&path.to_string_lossy(), reason, help).into());
    }
    let name = plain(&level.name);
    let deal = monitored(
        None,
        || format!("proving variants of {name}"),
        |monitor| variants.deal(level, monitor),
    );
    let deal = deal.map_err(|_| Failure::StoppedExporting)?;
    let students = deal.levels.len();
    if deal.distinct < students {
        let shortage = match deal.distinct {
            0 => "none can be made, so everyone has the original".into(),
            1 => "everyone has the same one".into(),
            some => format!(
                "there are {} for {}, so some share",
                figure(some as u64),
                plural(students as u64, "student")
            ),
        };
        note(format_args!(
            "warning: {name} has too few variants: {shortage}. A goal with a small region, away from the edge, gives more"
        ));
    }
    Ok(deal.levels)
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
