//! `turncoat run`: scores attack files.

use std::error::Error;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::output::{note, print};
use super::progress::to_completion;
use super::report::in_full;
use super::rows::{self, Figures, Format, Row};
use super::{Failure, Status};
use crate::classroom::batch::{self, Scheduling, TooHeavy};
use crate::engine::literal::{self, Delivery};
use crate::engine::{Adversary, Monitor};
use crate::format::{self, FileError};
use crate::game::worst::Reply;
use crate::game::{Attack, Level, Plan, Seen, Verdict};
use crate::native::files;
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

/// Why the literal engine will not run an attack.
type Refusal = Box<dyn Error + Send + Sync>;

struct Scored {
    name: String,
    heading: String,
    /// The level runs the paper's protocol, unweakened.
    is_standard: bool,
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
        let level = self.level.as_deref().map(files::find_level).transpose()?;
        match self.format() {
            Some(format) => self.print_rows(format, level.as_ref()),
            None => self.print_each(level.as_ref()),
        }
    }

    /// How to print rows. `None` if there are none to print, but a map or one attack's full
    /// verdict.
    fn format(&self) -> Option<Format> {
        let files = rows::width(
            "file",
            self.attacks.iter().map(|path| path.to_string_lossy()),
        );
        if self.json {
            Some(Format::Json)
        } else if self.csv {
            Some(Format::Csv { has_marks: false })
        } else {
            (!self.map && self.attacks.len() > 1).then_some(Format::Table { files })
        }
    }

    fn print_rows(&self, format: Format, level: Option<&Level>) -> Result<Status, Failure> {
        let work = |path: &PathBuf, scheduling: Scheduling| {
            scheduling.admit_bytes(files::size(path))?;
            let mut row = Row::new(path);
            match self
                .score(path, level, scheduling)
                .transpose()
                .ok_or(TooHeavy)?
            {
                Ok(scored) => {
                    row.figures = Some(Figures::of(&scored.verdict, scored.delivered));
                    row.level = Some(scored.name);
                    row.notes = scored.notes;
                }
                Err(error) => row.error = Some(error),
            }
            Ok(row)
        };
        let mut text = format.header();
        let mut status = Status::Done;
        for row in batch::in_order(&self.attacks, &work) {
            text.extend(format.row(&row));
            for remark in &row.notes {
                note(remark);
            }
            if let Some(error) = row.error {
                status = Failure::File(error).report();
            }
            if text.len() >= PRINT_AT {
                print(std::mem::take(&mut text))?;
            }
        }
        print(text).map(|()| status)
    }

    fn print_each(&self, level: Option<&Level>) -> Result<Status, Failure> {
        let mut status = Status::Done;
        for path in &self.attacks {
            let scored = match self.score(path, level, Scheduling::Alone) {
                Ok(scored) => scored.expect("any plan is admitted alone"),
                Err(error) => {
                    status = Failure::File(error).report();
                    continue;
                }
            };
            for remark in &scored.notes {
                note(remark);
            }
            if self.map {
                for band in scored.verdict.outcome.map_bands() {
                    print(band)?;
                }
            } else {
                print(in_full(
                    &scored.heading,
                    &scored.verdict,
                    scored.is_standard,
                    scored.delivered,
                ))?;
            }
        }
        Ok(status)
    }

    /// The verdict on a well-formed plan, and the packets delivered. For a defence, it plays the enemy's reply.
    fn literally(&self, level: &Level, plan: &Plan) -> Result<(Verdict, u64), Refusal> {
        if level.is_defence() {
            let reply = to_completion("proving", |monitor| {
                Reply::to(level, &plan.choices, monitor)
            });
            let (attack, delivered) = self.literally(&reply.level, &reply.plan)?;
            return Ok((attack.of_defence(level, plan, reply), delivered));
        }
        let adversary = plan.adversary(level).expect("the plan is well-formed");
        let delivery = self.seed.map_or(Delivery::Fixed, Delivery::Random);
        let run = |adversary: &Adversary| -> Result<_, Refusal> {
            Ok(match level.rival {
                Some(rival) => rival.literally(&level.scenario(adversary), delivery)?,
                None => literal::run(&level.rules(), adversary, delivery)?,
            })
        };
        let mut delivered = 0;
        let mut judge = |adversary| -> Result<_, Refusal> {
            let played = run(&adversary)?;
            delivered = played.delivered;
            Ok(Monitor::unstopped(|monitor| {
                Verdict::of_outcome(level, plan, adversary, played.outcome, monitor)
            }))
        };
        let outcome = |rest: &Adversary| run(rest).map(|played| played.outcome);
        let verdict = judge(adversary)?.with_worst_arrest(level, plan, (&outcome, false), judge)?;
        Ok((verdict, delivered))
    }

    /// `None` if `scheduling` does not admit the attack.
    fn score(
        &self,
        path: &Path,
        set_level: Option<&Level>,
        scheduling: Scheduling,
    ) -> Result<Option<Scored>, FileError> {
        // The literal engine may take half a gigabyte, whatever the attack.
        if self.engine == Engine::Literal && scheduling != Scheduling::Alone {
            return Ok(None);
        }
        let source = files::read(path)?;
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
        // Only work that is done alone can show its progress.
        let is_quick = level.is_quick_to_score(plan);
        let has_proof = level.is_defence() || !plan.choices.calls.is_empty();
        if scheduling.admit(level, plan).is_err() || has_proof && scheduling != Scheduling::Alone {
            return Ok(None);
        }
        let adversary = plan
            .adversary(level)
            .map_err(|invalid| source.blame(&invalid))?;
        let (verdict, delivered) = match self.engine {
            Engine::Folded => {
                let score = |monitor: &_| Verdict::monitored(level, plan, adversary, monitor);
                if is_quick || scheduling != Scheduling::Alone {
                    (Monitor::unstopped(score), None)
                } else {
                    (
                        to_completion(&format!("scoring {}", plain(&source.name)), score),
                        None,
                    )
                }
            }
            Engine::Literal => {
                let refusal = |reason: Refusal| {
                    FileError::new(
                        &source.name,
                        &reason.to_string(),
                        "leave out --engine literal",
                    )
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
            is_standard: verdict.played(level).rules().is_standard() && !level.is_flat(),
            verdict,
            delivered,
            notes,
        }))
    }
}
