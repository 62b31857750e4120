//! `turncoat`, `turncoat play` and `turncoat replay`: the ways into the game.

use std::path::PathBuf;

use super::output::note;
use super::{Failure, Status};
use crate::files::{self, Source, campaign};
use crate::tui::{self, Opening};
use crate::words::plain;

/// Open a level in the game
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  turncoat play sandbox-g3\n  turncoat play my-level.ron")]
pub(crate) struct Play {
    /// A built-in level's name, or a level file, which reloads when it changes
    level: PathBuf,
}

/// Play a saved attack back, and take it over
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  turncoat replay attack.ron")]
pub(crate) struct Replay {
    /// An attack file; editing makes a copy, and leaves it as it is
    attack: PathBuf,
}

pub(crate) fn menu() -> Result<Status, Failure> {
    play(None, false)
}

impl Play {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let level = files::find_level(&self.level)?;
        let is_file = !campaign::names().iter().any(|name| self.level.as_os_str() == name.as_str());
        let was_piped = files::is_standard_input(&self.level);
        play(Some(Opening::Level(level, (is_file && !was_piped).then_some(self.level))), was_piped)
    }
}

impl Replay {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let opening = Opening::replay(Source::read(&self.attack)?.attack()?, &self.attack);
        play(Some(opening), files::is_standard_input(&self.attack))
    }
}

fn play(opening: Option<Opening>, was_piped: bool) -> Result<Status, Failure> {
    if let Some(unsaved) = tui::run(opening, was_piped)? {
        note(format_args!("warning: {}", plain(&unsaved)));
    }
    Ok(Status::Done)
}
