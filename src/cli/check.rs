//! `turncoat check`: tests levels for their authors.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rayon::prelude::*;

use super::output::{note, print};
use super::progress::to_completion;
use super::{Failure, Status, solve, stale};
use crate::engine::{Monitor, Stopped};
use crate::explain::lesson::Lesson;
use crate::format::{self, FileError, campaign};
use crate::game::{Appraisal, Level, PlainScript, audit_monitored};
use crate::native::files;
use crate::store::PackEntry;
use crate::ui::unknown_actions;
use crate::words::{plain, plural, quoted};

/// Validate levels, play their solutions and measure them as puzzles
///
/// Each solution must win, a stored attack must reach each par, and the empty attack must lose.
/// The table gives the share of guesses that win, how the plainest script does from the solution's
/// placement, and the lines of the longest gold plan. Those three only ever give warnings.
/// A lesson is played through: each move must be possible, and each answer right.
/// The exit status is 1 if a level fails, and 2 if one cannot be read.
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  turncoat check\n  turncoat check my-level.ron\n  turncoat check my-pack"
)]
pub(crate) struct Args {
    /// Level files, folders of them, or built-in names; by default, all the built-in levels
    #[arg(value_name = "LEVEL")]
    levels: Vec<PathBuf>,
    /// Also search for T seconds against each record and each frontier, and fail if one is beaten
    #[arg(long, value_name = "T", value_parser = solve::seconds, allow_negative_numbers = true)]
    stale: Option<Duration>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let mut status = Status::Done;
        let mut levels = Vec::<(String, Level)>::new();
        let mut clashes = Vec::new();
        let mut lessons = Vec::new();
        for wanted in &self.levels {
            let found = lessons_at(wanted);
            let has_lessons = !found.is_empty();
            lessons.extend(found);
            if has_lessons && !files::is_pack(wanted) {
                continue;
            }
            let mut names = HashMap::new();
            for PackEntry { path, level } in files::find_levels(wanted) {
                let shown = plain(&path.to_string_lossy());
                match level {
                    Ok(level) => {
                        let name = if level.name.is_empty() {
                            files::name_of_file(&path)
                        } else {
                            level.name.clone()
                        };
                        clashes.push(names.insert(name.clone(), shown.clone()).map(|other| {
                            format!(
                                "{other} is named {} too, so the two would share marks",
                                quoted(&name)
                            )
                        }));
                        levels.push((shown, level));
                    }
                    // A pack of lessons alone is not empty.
                    Err(_) if has_lessons && path == *wanted => {}
                    Err(error) => status = Failure::File(error).report(),
                }
            }
        }
        if self.levels.is_empty() {
            let stops = campaign::route().filter(|stop| !stop.is_level());
            lessons.extend(stops.flat_map(|stop| lessons_at(stop.name().as_ref())));
            let built_in = campaign::levels()
                .chain(campaign::drills())
                .cloned()
                .chain(campaign::sandboxes());
            levels.extend(built_in.map(|level| (level.name.clone(), level)));
        }
        let reports: Vec<Report> = to_completion("checking", |monitor| {
            let report = |(_, level): &(String, Level)| Report::of(level, monitor);
            levels.par_iter().map(report).collect()
        });
        let mut clashes = clashes.into_iter();
        for ((name, level), mut report) in levels.iter().zip(reports) {
            if let Some(time) = self.stale.filter(|_| report.problems.is_empty()) {
                report.problems = stale::beaten(level, time);
                if super::progress::was_interrupted() {
                    return Err(Failure::StoppedProving);
                }
            }
            report.problems.extend(clashes.next().flatten());
            let mark = if report.problems.is_empty() {
                "ok"
            } else {
                "FAIL"
            };
            let figures = report.appraisal.as_ref().map(figures).unwrap_or_default();
            let grid = level.grid().to_string();
            let title = level.heading();
            let row = format!("{mark:<4} {name:<26} {grid:<3}  {title:<24} {figures}");
            print(format!("{}\n", row.trim_end()))?;
            for problem in report.problems {
                print(format!("       {problem}\n"))?;
                status = status.max(Status::CheckFailed);
            }
            for warning in format::level_warnings(level) {
                note(format_args!("warning: {name}: {warning}"));
            }
            let is_asked_for = !self.levels.is_empty();
            for remark in report
                .appraisal
                .iter()
                .flat_map(|appraisal| remarks(level, appraisal, is_asked_for))
            {
                print(format!("       {remark}\n"))?;
            }
        }
        for (path, lesson) in lessons {
            match lesson {
                // Scripts read the bare command's output as the list of levels.
                Ok(lesson) if self.levels.is_empty() => {
                    note(format_args!("{}", lesson_row(&path, &lesson).trim_end()));
                }
                Ok(lesson) => print(lesson_row(&path, &lesson))?,
                Err(error) => status = status.max(Failure::File(error).report()),
            }
        }
        Ok(status)
    }
}

/// The lesson that `wanted` names, or those of a pack, each played through.
fn lessons_at(wanted: &Path) -> Vec<(PathBuf, Result<Lesson, FileError>)> {
    if files::is_pack(wanted) {
        let found = files::disk().lessons_in(wanted).into_iter();
        return found.map(|(path, file)| (path, file.lesson())).collect();
    }
    Vec::from_iter(files::find_lesson(wanted).map(|lesson| (wanted.into(), lesson)))
}

fn lesson_row(path: &Path, lesson: &Lesson) -> String {
    let name = plain(&path.to_string_lossy());
    let grid = lesson.steps[0].level.grid().to_string();
    let title = plain(&lesson.title);
    let steps = plural(lesson.steps.len() as u64, "step");
    format!("ok   {name:<26} {grid:<3}  {title:<24} {steps}\n")
}

struct Report {
    problems: Vec<String>,
    /// Only a sound level is measured.
    appraisal: Option<Appraisal>,
}

impl Report {
    fn of(level: &Level, monitor: &Monitor) -> Result<Self, Stopped> {
        let problems = [audit_monitored(level, monitor)?, unknown_actions(level)].concat();
        Ok(Self {
            appraisal: problems.is_empty().then(|| Appraisal::of(level)).flatten(),
            problems,
        })
    }
}

/// The measures of a level as a puzzle. Each is labelled, since a script would take a line of
/// headings for a level.
fn figures(appraisal: &Appraisal) -> String {
    let plain = match appraisal.plain_script {
        PlainScript::Irrelevant => "-",
        PlainScript::Loses => "loses",
        PlainScript::Wins(_) => "wins",
    };
    let longest = appraisal.gold.iter().map(|(_, lines)| lines).max();
    let luck = appraisal.luck.to_string();
    let gold = longest.map_or("-".into(), usize::to_string);
    format!("luck {luck:>6}  plain {plain:<5}  gold {gold:>2}")
}

/// Warnings that a level is too easy a puzzle. The first chapter is meant to be easy, so only its
/// gold plans are judged. A drill is exempt, and gets its remarks only if it was asked for by name.
fn remarks(level: &Level, appraisal: &Appraisal, is_asked_for: bool) -> Vec<String> {
    let is_drill = campaign::drills().contains(level);
    let label = if is_drill { "drill" } else { "warning" };
    let remarks = if is_drill && !is_asked_for {
        Vec::new()
    } else if campaign::chapters()[0].levels.contains(level) {
        appraisal.gold_warnings()
    } else {
        appraisal.warnings()
    };
    remarks
        .iter()
        .map(|remark| format!("{label}: {remark}"))
        .collect()
}
