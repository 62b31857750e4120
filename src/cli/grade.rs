//! `turncoat grade`: marks students' attack files against the teacher's levels.

use std::collections::{HashMap, HashSet};
use std::hash::RandomState;
use std::path::{Path, PathBuf};

use super::assigned::AssignedLevels;
use super::batch::{self, Scheduling};
use super::output::{note, print, shown};
use super::progress::monitored;
use super::rows::{self, Figures, Format, Marks, Row};
use super::{Failure, Status};
use crate::engine::Monitor;
use crate::format::{self, FileError, Kind};
use crate::game::{Seen, Verdict};
use crate::native::files;
use crate::store::Contents;
use crate::words::{figure, plain, plural};

/// Mark homework: attack files, and folders of them at any depth
///
/// Each attack is scored against your level of the same name, or else the built-in one, and never
/// against the copy inside it. Other files in the folders are passed over. A broken attack gets a row
/// that says why, the rest are still marked, and the exit status is 2.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat grade homework
  turncoat grade homework --level my-level.ron --csv > marks.csv
  turncoat grade homework --level my-pack --json")]
pub(crate) struct Args {
    /// Attack files, and folders that hold them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A level that you set, or a folder of them; give it any number of times
    #[arg(long = "level", value_name = "LEVEL")]
    levels: Vec<PathBuf>,
    /// One JSON object a line, a line for each attack
    #[arg(long, group = "format")]
    json: bool,
    /// A header, and a row for each attack
    #[arg(long, group = "format")]
    csv: bool,
}

/// A row, and the fingerprint of its plan unless the file is broken. Equal plans have equal
/// fingerprints.
type Marked = (Row, Option<u64>);

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let levels = AssignedLevels::read(&self.levels)?;
        let found = self.find(&levels);
        if found.files.is_empty() && found.unreadable.is_empty() {
            note_unread(&found);
            return Err(Failure::NothingToMark);
        }
        let marking = |monitor: &Monitor| mark_all(&found.files, &levels, monitor);
        let mut rows = monitored(
            None,
            || format!("marking {}", plural(found.files.len() as u64, "file")),
            marking,
        );
        let unmarked = found.files.len() - rows.len();
        let unreadable = found.unreadable.iter();
        rows.extend(unreadable.map(|(path, error)| Row {
            error: Some(error.clone()),
            ..Row::new(path)
        }));
        let format = self.format(&rows);
        let mut text = format.header();
        text.extend(rows.iter().flat_map(|row| format.row(row)));
        print(text)?;
        for remark in rows.iter().flat_map(|row| &row.notes) {
            note(remark);
        }
        note_unread(&found);
        note(summary(&rows, found.litter));
        if unmarked > 0 {
            return Err(Failure::StoppedMarking(unmarked as u64));
        }
        Ok(if rows.iter().any(|row| row.error.is_some()) {
            Status::Unusable
        } else {
            Status::Done
        })
    }

    /// The files to mark. One that is named on the command line is marked whatever it is, and one
    /// found in a folder only if it looks like an attack.
    fn find(&self, levels: &AssignedLevels) -> Contents {
        let mut all = Contents::default();
        for path in &self.paths {
            if files::is_standard_input(path) || !path.is_dir() {
                all.files.push(path.clone());
                continue;
            }
            let found = files::disk().search(path, Kind::Attack);
            all.files.extend(
                found
                    .files
                    .into_iter()
                    .filter(|file| !levels.has_file(file)),
            );
            all.unreadable.extend(found.unreadable);
            all.archives.extend(found.archives);
            all.documents.extend(found.documents);
            all.litter += found.litter;
        }
        sort_documents(&mut all);
        all.files.sort();
        all.files.dedup();
        all
    }

    fn format(&self, rows: &[Row]) -> Format {
        if self.json {
            Format::Json
        } else if self.csv {
            Format::Csv { has_marks: true }
        } else {
            Format::Marks {
                files: rows::width("file", rows.iter().map(|row| &row.file)),
                levels: rows::width("level", rows.iter().flat_map(|row| &row.level)),
                counts: rows::width(
                    "count",
                    rows.iter().flat_map(|row| Some(&row.marks.as_ref()?.count)),
                ),
            }
        }
    }
}

fn mark_all(paths: &[PathBuf], levels: &AssignedLevels, monitor: &Monitor) -> Vec<Row> {
    // With a secret key, nobody can craft a plan that passes for another's.
    let hasher = RandomState::new();
    let work = |path: &Path, scheduling| -> Option<Marked> {
        let mut row = Row::new(path);
        match mark(path, levels, scheduling, &hasher, &mut row) {
            Ok(fingerprint) => Some((row, Some(fingerprint?))),
            Err(error) => {
                row.error = Some(error);
                Some((row, None))
            }
        }
    };
    let mut rows = Vec::<Row>::new();
    let mut first_with = HashMap::new();
    monitor.expect(paths.len() as u64);
    for (mut row, fingerprint) in batch::in_order(paths, &work) {
        if let Some((marks, fingerprint)) = row.marks.as_mut().zip(fingerprint) {
            let first = *first_with
                .entry((row.level.clone(), fingerprint))
                .or_insert(rows.len());
            marks.same_as = rows.get(first).map(|first| first.file.clone());
        }
        rows.push(row);
        monitor.advance(1);
        if monitor.is_stopped() {
            break;
        }
    }
    rows
}

/// Fills `row` in, and returns the plan's fingerprint, or `None` if `scheduling` does not admit the plan.
fn mark(
    path: &Path,
    levels: &AssignedLevels,
    scheduling: Scheduling,
    hasher: &RandomState,
    row: &mut Row,
) -> Result<Option<u64>, FileError> {
    let source = files::read(path)?;
    let attack = source
        .unchecked_attack()
        .inspect_err(|_| row.level = source.level_name())?;
    let level = levels.level_for(&attack.level).map_err(|invalid| {
        row.lacks_level = true;
        source.blame(&invalid)
    })?;
    row.level = Some(level.name.clone());
    if !scheduling.admits(level, &attack.plan) {
        return Ok(None);
    }
    let verdict = Verdict::of(level, &attack.plan).map_err(|invalid| source.blame(&invalid))?;
    let edited = !level.has_rules_of(&attack.level)
        || attack
            .outcome
            .is_some_and(|seen| seen != Seen::of(&verdict));
    row.figures = Some(Figures::of(&verdict, None));
    let (count, measure) = match level.goals().first() {
        Some(goal) => (verdict.checks[0].now, goal.count),
        None => (verdict.score, level.score),
    };
    let count = format!("{} {}", figure(count), measure.words());
    row.marks = Some(Marks {
        edited,
        helped: attack.helped,
        same_as: None,
        count,
    });
    let lookalikes = format::lookalike_lies(level, &attack.plan);
    row.notes
        .extend(lookalikes.map(|warning| format!("warning: {}: {warning}", plain(&source.name))));
    Ok(Some(level.fingerprint(
        &attack.plan.choices,
        &verdict.adversary,
        hasher,
    )))
}

/// Homework may be typed in a word processor. Such a file gets a row if it is all that its folder
/// holds, and is otherwise kept to be named. A PDF is named only if it is all that its folder holds.
fn sort_documents(found: &mut Contents) {
    let with_attacks: HashSet<PathBuf> = found
        .files
        .iter()
        .filter_map(|file| Some(file.parent()?.into()))
        .collect();
    for document in std::mem::take(&mut found.documents) {
        let is_alone = document
            .parent()
            .is_none_or(|folder| !with_attacks.contains(folder));
        let is_pdf = document
            .extension()
            .is_some_and(|ending| ending.eq_ignore_ascii_case("pdf"));
        match (is_pdf, is_alone) {
            (false, true) => found.files.push(document),
            (true, false) => found.litter += 1,
            _ => found.documents.push(document),
        }
    }
}

fn note_unread(found: &Contents) {
    let archives = found
        .archives
        .iter()
        .map(|path| (path, "an archive; unpack it to mark what it holds"));
    let documents = found
        .documents
        .iter()
        .map(|path| (path, "a document; any attack in it is not marked"));
    for (path, what) in archives.chain(documents) {
        note(format_args!("note: {} is {what}", shown(path)));
    }
}

fn summary(rows: &[Row], litter: usize) -> String {
    let count = |result| rows.iter().filter(|row| row.result() == result).count();
    let kinds = [
        (count("won"), "won"),
        (count("lost"), "lost"),
        (count("-"), "with no goals"),
        (count("broken"), "broken"),
        (count("no level"), "for a level that --level did not give"),
    ];
    let kinds = kinds.iter().filter(|(count, _)| *count > 0);
    let kinds: Vec<String> = kinds
        .map(|(count, kind)| format!("{} {kind}", figure(*count as u64)))
        .collect();
    let litter = if litter == 0 {
        String::new()
    } else {
        format!("; passed over {}", plural(litter as u64, "other file"))
    };
    format!(
        "marked {}: {}{litter}",
        plural(rows.len() as u64, "file"),
        kinds.join(", ")
    )
}
