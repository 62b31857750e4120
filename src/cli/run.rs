//! `turncoat run`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::batch::{self, Company};
use super::output::{note, print};
use super::report::in_full;
use super::rows::{self, Figures, Format, Row};
use super::{Failure, Status};
use crate::engine::Monitor;
use crate::engine::literal::{self, Delivery};
use crate::format::{self, Document, FileError};
use crate::game::worst::Reply;
use crate::game::{Attack, Level, Plan, Seen, Verdict};
use crate::store;
use crate::words::plain;

/// Rows are printed once they fill this many bytes.
const PRINT_AT: usize = 16 << 10;

/// Score attacks, with no terminal needed
///
/// One attack gets its full verdict, and several get a table with a row for each file. A broken file
/// is reported, the rest are still scored, and the exit status is 2.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat run attack.ron
  turncoat run attack.ron --engine literal --seed 7 --json
  turncoat run --level the-pair --csv homework/*.ron")]
pub(crate) struct Args {
    /// Attack files; - is standard input
    #[arg(required = true, value_name = "ATTACK")]
    attacks: Vec<PathBuf>,
    /// One JSON object a line, a line for each attack
    #[arg(long, group = "format")]
    json: bool,
    /// A header, and a row for each attack
    #[arg(long, group = "format")]
    csv: bool,
    /// Only the map: . informed, s starved, t torn, c captive, B traitor
    #[arg(long, group = "format")]
    map: bool,
    #[arg(
        long,
        value_enum,
        default_value = "folded",
        help = "Both give the same end state"
    )]
    engine: Engine,
    /// With the literal engine, deliver in a random order drawn from S
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Score against this built-in level or level file, in place of the embedded one
    #[arg(long)]
    level: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Engine {
    /// By exact shortcuts
    Folded,
    /// Packet by packet
    Literal,
}

struct Scored {
    name: String,
    heading: String,
    verdict: Verdict,
    delivered: Option<u64>,
    /// For standard error.
    notes: Vec<String>,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        if self.seed.is_some() && self.engine == Engine::Folded {
            note(
                "note: --seed orders the literal engine's packets; the folded engine has none to order",
            );
        }
        let level = self.level.as_deref().map(store::find_level).transpose()?;
        match self.format() {
            Some(format) => self.print_rows(format, level.as_ref()),
            None => self.print_each(level.as_ref()),
        }
    }

    /// None for what is no row: a map, or the verdict of one attack.
    fn format(&self) -> Option<Format> {
        let files = rows::width(
            "file",
            self.attacks.iter().map(|path| path.to_string_lossy()),
        );
        match self {
            Self { json: true, .. } => Some(Format::Json),
            Self { csv: true, .. } => Some(Format::Csv { has_marks: false }),
            _ if self.map || self.attacks.len() == 1 => None,
            _ => Some(Format::Table { files }),
        }
    }

    fn print_rows(&self, format: Format, level: Option<&Level>) -> Result<Status, Failure> {
        let work = |path: &Path, company| match self.score(path, level, company).transpose()? {
            Ok(Scored {
                name,
                verdict,
                delivered,
                notes,
                ..
            }) => {
                let figures = Some(Figures::of(&verdict, delivered));
                Some(Row {
                    level: Some(name),
                    figures,
                    notes,
                    ..Row::new(path)
                })
            }
            Err(error) => Some(Row {
                error: Some(error),
                ..Row::new(path)
            }),
        };
        let mut text = format.header();
        let mut status = Status::Done;
        for row in batch::in_order(&self.attacks, &work) {
            text.extend(format.row(&row));
            row.notes.iter().for_each(note);
            status = row
                .error
                .map_or(status, |error| Failure::File(error).report());
            if text.len() >= PRINT_AT {
                print(std::mem::take(&mut text))?;
            }
        }
        print(text).map(|()| status)
    }

    fn print_each(&self, level: Option<&Level>) -> Result<Status, Failure> {
        let mut status = Status::Done;
        for scored in self
            .attacks
            .iter()
            .filter_map(|path| self.score(path, level, Company::Alone).transpose())
        {
            match scored {
                Err(error) => status = Failure::File(error).report(),
                Ok(Scored {
                    heading,
                    verdict,
                    delivered,
                    notes,
                    ..
                }) => {
                    notes.iter().for_each(note);
                    if self.map {
                        verdict.outcome.map_bands().try_for_each(print)?
                    } else {
                        print(in_full(&heading, &verdict, delivered))?
                    }
                }
            }
        }
        Ok(status)
    }

    /// The verdict on a well-formed plan, and the packets delivered. For a defence, it plays the enemy's reply.
    fn literally(&self, level: &Level, plan: &Plan) -> Result<(Verdict, u64), String> {
        if level.is_defence() {
            let reply = Monitor::unstopped(|monitor| Reply::to(level, &plan.choices, monitor));
            let (attack, delivered) = self.literally(&reply.level, &reply.plan)?;
            return Ok((attack.of_defence(level, plan, reply), delivered));
        }
        let adversary = plan.adversary(level).map_err(|invalid| invalid.reason)?;
        let delivery = self.seed.map_or(Delivery::Fixed, Delivery::Random);
        let run = literal::run(&level.rules(), &adversary, delivery)
            .map_err(|error| error.to_string())?;
        let scored =
            |monitor: &Monitor| Verdict::of_outcome(level, plan, adversary, run.outcome, monitor);
        Ok((Monitor::unstopped(scored), run.delivered))
    }

    /// `None` if `company` does not admit the attack.
    fn score(
        &self,
        path: &Path,
        set_level: Option<&Level>,
        company: Company,
    ) -> Result<Option<Scored>, FileError> {
        // The literal engine may take half a gigabyte, whatever the attack.
        if self.engine == Engine::Literal && company != Company::Alone {
            return Ok(None);
        }
        let source = Document::read(path)?;
        let attack = match set_level {
            Some(level) => {
                let Attack {
                    plan,
                    outcome,
                    helped,
                    ..
                } = source.unchecked_attack()?;
                Attack {
                    level: level.clone(),
                    plan,
                    outcome,
                    helped,
                }
            }
            None => source.uncompiled_attack()?,
        };
        let Attack { level, plan, .. } = &attack;
        if !company.admits(level, plan) {
            return Ok(None);
        }
        let adversary = plan
            .adversary(level)
            .map_err(|invalid| source.blame(&invalid))?;
        let (verdict, delivered) = match self.engine {
            Engine::Folded => (
                Monitor::unstopped(|monitor| Verdict::monitored(level, plan, adversary, monitor)),
                None,
            ),
            Engine::Literal => {
                let refusal = |reason: String| {
                    FileError::new(&source.name, &reason, "leave out --engine literal")
                };
                let (verdict, delivered) = self.literally(level, plan).map_err(refusal)?;
                (verdict, Some(delivered))
            }
        };
        let file = plain(&source.name);
        let mut notes = Vec::new();
        if set_level.is_none()
            && attack
                .outcome
                .is_some_and(|seen| seen != Seen::of(&verdict))
        {
            notes.push(format!(
                "note: the outcome saved in {file} differs from the recomputed one, which counts"
            ));
        }
        notes.extend(
            format::lookalike_lies(level, plan)
                .map(|warning| format!("warning: {file}: {warning}")),
        );
        Ok(Some(Scored {
            name: level.name.clone(),
            heading: level.heading(),
            verdict,
            delivered,
            notes,
        }))
    }
}
