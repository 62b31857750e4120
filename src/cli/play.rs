//! `turncoat`, `turncoat play` and `turncoat replay`: the ways into the game.

use std::path::PathBuf;

use super::{Failure, Status};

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
    Err(String::from("the screen is not built yet").into())
}

impl Play {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        menu()
    }
}

impl Replay {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        menu()
    }
}
