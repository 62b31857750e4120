//! `turncoat run`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use rayon::prelude::*;

use super::output::{note, print};
use super::report::{Format, Scored};
use super::{Failure, Status};
use crate::engine::Watch;
use crate::engine::literal::{self, Delivery};
use crate::files::{self, FileError, Source};
use crate::game::{Level, Seen, Verdict};

/// Files scored side by side before their rows are printed, in order.
const BATCH: usize = 128;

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
    /// Attack files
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
    #[arg(long, value_enum, default_value = "folded", help = "Both give the same end state")]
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

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        if self.seed.is_some() && self.engine == Engine::Folded {
            note("note: --seed orders the literal engine's packets; the folded engine has none to order");
        }
        let level = self.level.as_deref().map(files::find_level).transpose()?;
        let (format, mut status) = (self.format(), Status::Done);
        print(format.header())?;
        for batch in self.attacks.chunks(BATCH) {
            let row = |path: &PathBuf| {
                let scored = self.score(path, level.as_ref());
                (format.row(path, scored.as_ref()), scored.err())
            };
            let rows: Vec<_> = match (batch, self.engine) {
                // The literal engine may take half a gigabyte, so it runs alone.
                ([_], _) | (_, Engine::Literal) => batch.iter().map(row).collect(),
                _ => batch.par_iter().map(row).collect(),
            };
            let mut text = Vec::new();
            for (row, error) in rows {
                text.extend(row);
                status = error.map_or(status, |error| Failure::File(error).report());
            }
            print(text)?;
        }
        Ok(status)
    }

    fn format(&self) -> Format {
        let name_width = self.attacks.iter().map(|path| Format::name_width(path)).max().unwrap_or(0);
        match self {
            Self { json: true, .. } => Format::Json,
            Self { csv: true, .. } => Format::Csv,
            Self { map: true, .. } => Format::Map,
            _ if self.attacks.len() == 1 => Format::Verdict,
            _ => Format::Table { name_width },
        }
    }

    fn score(&self, path: &Path, set_level: Option<&Level>) -> Result<Scored, FileError> {
        let source = Source::read(path)?;
        let attack = source.unchecked_attack()?;
        if set_level.is_none() {
            attack.level.validate().map_err(|fault| source.blame(&fault.within("level")))?;
        }
        let (level, plan) = (set_level.unwrap_or(&attack.level), &attack.plan);
        let adversary = plan.adversary(level).map_err(|fault| source.blame(&fault))?;
        let (verdict, delivered) = match self.engine {
            Engine::Folded => {
                (Watch::unstopped(|watch| Verdict::watched(level, plan, adversary, watch)), None)
            }
            Engine::Literal => {
                let run = literal::run(
                    &level.rules(),
                    &adversary,
                    self.seed.map_or(Delivery::Fixed, Delivery::Random),
                )
                .map_err(|error| {
                    FileError::new(&source.name, &error.to_string(), "leave out --engine literal")
                })?;
                (
                    Watch::unstopped(|watch| Verdict::of_outcome(level, plan, adversary, run.outcome, watch)),
                    Some(run.delivered),
                )
            }
        };
        let stale = set_level.is_none() && attack.outcome.is_some_and(|seen| seen != Seen::of(&verdict));
        if stale {
            note(format_args!(
                "note: the outcome saved in {} differs from the recomputed one, which counts",
                crate::words::plain(&source.name)
            ));
        }
        Ok(Scored { heading: level.heading(), verdict, delivered })
    }
}
