//! The ways into the game, and into a level.

use std::path::{Path, PathBuf};

use crate::explain::lesson::Lesson;
use crate::format::{Document, FileError};
use crate::game::{Attack, Level, Plan};
use crate::store::Files;

/// What the host asks the game to open on, above the title screen.
pub(crate) enum Start {
    Title,
    Play(Box<Opening>),
    Lesson(Lesson),
    /// A folder of levels.
    Pack(PathBuf),
    /// Text with a code in it.
    Code(Document),
}

impl From<Option<Opening>> for Start {
    fn from(opening: Option<Opening>) -> Self {
        opening.map_or(Self::Title, |opening| Self::Play(Box::new(opening)))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Opening {
    /// With its file, if it has one, which is reloaded when it changes.
    Level(Level, Option<PathBuf>),
    /// With the name of its file, after which an edited copy is named.
    Replay(Attack, String),
    /// A test of a level that is being edited, from this plan. Nothing is saved.
    Trial(Level, Plan),
}

impl Opening {
    /// A level or an attack, whichever the file is.
    pub(crate) fn of_file(files: &Files, path: &Path) -> Result<Self, FileError> {
        let document = files.read(path)?;
        if document.is_level() {
            Ok(Self::Level(document.level()?, Some(path.into())))
        } else {
            Ok(Self::replay(document.attack()?, path))
        }
    }

    pub(crate) fn replay(attack: Attack, file: &Path) -> Self {
        Self::Replay(attack, stem_of(file))
    }
}

/// A file's name without its extension.
pub(super) fn stem_of(file: &Path) -> String {
    let stem = file.file_stem().unwrap_or_default();
    stem.to_string_lossy().into()
}
