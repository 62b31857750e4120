//! `turncoat`, `turncoat play` and `turncoat replay`: the ways into the game.

use std::path::PathBuf;

use super::output::note;
use super::{Failure, Status};
use crate::native::{self, files};
use crate::ui::{Opening, Start};
use crate::words::plain;

/// Open a level, a lesson, or a pack of them, in the game
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  turncoat play sandbox-g3\n  turncoat play my-level.ron\n  turncoat play my-pack"
)]
pub(crate) struct Play {
    /// A built-in level's name; a level file, which reloads when it changes; or a folder of levels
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
    play(Start::Title, false)
}

impl Play {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        if files::is_pack(&self.level) {
            // One broken level is shown in its place, and does not keep the others shut.
            let mut levels = files::disk().pack(&self.level);
            let has_lessons = !files::disk().lessons_in(&self.level).is_empty();
            if !has_lessons && levels.iter().all(|entry| entry.level.is_err()) {
                levels.swap_remove(0).level?;
            }
            return play(Start::Pack(self.level), false);
        }
        if let Some(lesson) = files::find_lesson(&self.level) {
            return play(Start::Lesson(lesson?), false);
        }
        let was_piped = files::is_standard_input(&self.level);
        let level = if files::is_document(&self.level) {
            let text = files::read_text(&self.level)?;
            if text.is_code() {
                // A broken code is reported here, and not inside the game.
                text.clone().unpacked()?;
                return play(Start::Code(text), was_piped);
            }
            text.level()?
        } else {
            files::find_level(&self.level)?
        };
        let is_file = !files::is_built_in(&self.level);
        play(
            Start::Play(Box::new(Opening::Level(
                level,
                is_file.then_some(self.level),
            ))),
            was_piped,
        )
    }
}

impl Replay {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let name = if files::is_code(&self.attack) {
            "shared".as_ref()
        } else {
            &*self.attack
        };
        let opening = Opening::replay(files::read(&self.attack)?.attack()?, name);
        play(
            Start::Play(Box::new(opening)),
            files::is_standard_input(&self.attack),
        )
    }
}

fn play(start: Start, was_piped: bool) -> Result<Status, Failure> {
    if let Some(unsaved) = native::run(start, was_piped)? {
        note(format_args!("warning: {}", plain(&unsaved)));
    }
    Ok(Status::Done)
}
