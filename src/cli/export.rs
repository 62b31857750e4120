//! `turncoat export`.

use std::path::PathBuf;

use super::progress::monitored;
use super::{Failure, Status};
use crate::export::Format;
use crate::game::Verdict;
use crate::native::files;

/// Draw an attack's outcome as PNG or SVG, its film as a GIF, or its broadcast as an asciinema cast
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat export attack.ron map.png
  turncoat export attack.ron map.svg --theme light
  turncoat export attack.ron film.gif
  turncoat export attack.ron replay.cast && asciinema play replay.cast")]
pub(crate) struct Args {
    /// An attack file
    attack: PathBuf,
    /// The file to write. Its ending chooses the format: .png, .svg, .gif or .cast
    out: PathBuf,
    /// The colours
    #[arg(long, default_value = "dark", value_parser = ["dark", "light", "colour-blind"])]
    theme: String,
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let ending = self.out.extension().unwrap_or_default();
        let format = Format::ALL
            .into_iter()
            .find(|format| ending.eq_ignore_ascii_case(format.extension()));
        let format = format.ok_or_else(|| Failure::UnknownFormat(self.out.clone()))?;
        let source = files::read(&self.attack)?;
        let attack = source.attack()?;
        let adversary = attack
            .plan
            .adversary(&attack.level)
            .map_err(|invalid| source.blame(&invalid))?;
        let palette = crate::ui::palette(&self.theme).expect("each of those themes has colours");
        let render = |monitor: &_| {
            let verdict = Verdict::monitored(&attack.level, &attack.plan, adversary, monitor)?;
            format.render(&attack.level, &verdict, &palette, monitor)
        };
        let bytes = monitored(None, || "exporting".into(), render);
        let bytes = bytes.map_err(|_| Failure::StoppedExporting)?;
        files::disk().save(&self.out, &bytes)?;
        Ok(Status::Done)
    }
}
