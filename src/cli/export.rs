//! `turncoat export`.

use std::path::PathBuf;

use super::progress::watched;
use super::{Failure, Status};
use crate::export::Format;
use crate::files::{self, Source};

/// Draw an attack's outcome as PNG or SVG, or record its broadcast as an asciinema cast
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat export attack.ron map.png
  turncoat export attack.ron map.svg
  turncoat export attack.ron replay.cast && asciinema play replay.cast")]
pub(crate) struct Args {
    /// An attack file
    attack: PathBuf,
    /// The file to write. Its ending chooses the format: .png, .svg or .cast
    out: PathBuf,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let ending = self.out.extension().unwrap_or_default();
        let format = Format::ALL.into_iter().find(|format| ending.eq_ignore_ascii_case(format.extension()));
        let format = format.ok_or_else(|| {
            format!(
                "cannot tell what to write to {}: its name must end in .png, .svg or .cast",
                self.out.display()
            )
        })?;
        let source = Source::read(&self.attack)?;
        let attack = source.attack()?;
        let adversary = attack.plan.adversary(&attack.level).map_err(|fault| source.blame(&fault))?;
        let bytes =
            watched(None, || "exporting".into(), |watch| format.render(&attack.level, &adversary, watch));
        files::save(&self.out, bytes.map_err(|_| String::from("stopped, with nothing written"))?)?;
        Ok(Status::Done)
    }
}
