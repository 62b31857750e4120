//! Why a code cannot be opened.

use crate::format::diagnostic::{FileError, FileErrorKind};
use crate::words::{figure, quoted};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum CodeError {
    #[error("the code is cut short, just after its start")]
    CutAtStart,
    #[error("the code is cut short: its last {} missing", match .0 {
        1 => "character is".into(),
        many => format!("{} characters are", figure(*many as u64)),
    })]
    Cut(usize),
    #[error("the code is mistyped: a character in it is wrong, added or left out")]
    Mistyped,
    #[error("the code is too new: it has version {0}, which is newer than this game")]
    TooNew(u32),
    #[error("the code is too new: this game has no level named {}", quoted(.0))]
    UnknownLevel(String),
    #[error("the code is too large: it unpacks to more than the limit of {} MiB", .0 >> 20)]
    TooLarge(u64),
    #[error("the code is too large: it holds more than {} attacks or levels", figure(*.0 as u64))]
    TooMany(usize),
}

impl CodeError {
    pub(crate) fn in_file(&self, name: &str) -> FileError {
        let (kind, help) = match self {
            Self::CutAtStart | Self::Cut(_) | Self::Mistyped => {
                (FileErrorKind::Syntax, "copy the whole of it again")
            }
            Self::TooNew(_) | Self::UnknownLevel(_) => (FileErrorKind::Newer, "update turncoat"),
            Self::TooLarge(_) | Self::TooMany(_) => (FileErrorKind::Other, ""),
        };
        FileError::of_kind(kind, name, &self.to_string(), help)
    }
}
