//! What the command line asks the game to open on.

use std::path::PathBuf;

use super::shelves;
use crate::ui::play::Opening;
use crate::ui::screen::Context;

pub(crate) enum Start {
    Title,
    Play(Box<Opening>),
    /// A folder of levels.
    Pack(PathBuf),
}

impl From<Option<Opening>> for Start {
    fn from(opening: Option<Opening>) -> Self {
        opening.map_or(Self::Title, |opening| Self::Play(Box::new(opening)))
    }
}

impl Start {
    /// Over the title screen.
    pub(in crate::ui) fn open(self, cx: &mut Context) {
        match self {
            Self::Title => {}
            Self::Play(opening) => opening.open(cx),
            Self::Pack(folder) => shelves::open_pack(folder, cx),
        }
    }
}
