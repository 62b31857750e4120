//! Why a command could not do its work, and the statuses that a command can end with.

use std::io;
use std::path::PathBuf;

use crate::classroom::AssignError;
use crate::format::FileError;
use crate::lab::Refusal;
use crate::native::TerminalError;
use crate::store::{BackupError, StoreError};
use crate::words::{figure, plural};

/// The exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// The work was done, whether the attack won or lost.
    Done = 0,
    CheckFailed = 1,
    Unusable = 2,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    File(FileError),
    #[error(transparent)]
    Study(#[from] Refusal),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Backup(#[from] BackupError),
    #[error(transparent)]
    Terminal(#[from] TerminalError),
    /// The reader has had enough, as `head` does. Nothing is said of it.
    #[error("the output was closed")]
    ClosedPipe,
    #[error("cannot write the output: {0}")]
    Output(io::Error),
    #[error("{}: {error}", .path.display())]
    Path { path: PathBuf, error: io::Error },
    #[error("`{above}` has no command `{name}`; --help lists them")]
    NoSuchCommand { above: String, name: String },

    #[error("--keep writes into a level file, and `{}` is {what}", .path.display())]
    CannotKeep { path: PathBuf, what: &'static str },
    #[error("{} is left as it was: {cause}", .path.display())]
    NotRewritten {
        path: PathBuf,
        cause: Box<dyn std::error::Error>,
    },
    #[error(
        "even trimmed, the attack breaks a limit: {limit} (it has {}); without --trim, the search keeps to the limits",
        figure(*.has)
    )]
    OverLimit { limit: String, has: u64 },
    #[error("a frontier is made of winning attacks, and this level {0}")]
    NoFrontier(&'static str),

    #[error("cannot tell what to write to {}: its name must end in .png, .svg, .gif or .cast", .0.display())]
    UnknownFormat(PathBuf),
    #[error("nothing was written")]
    PackNotWritten,
    #[error("a pack cannot be printed; give --out a folder")]
    PackToOutput,
    #[error("{} is inside the pack; give --out a folder outside it", .0.display())]
    InsidePack(PathBuf),
    #[error("{} is not an earlier handout, so it is left as it is", .0.display())]
    NotAHandout(PathBuf),

    #[error(transparent)]
    Assign(AssignError),
    #[error("there are no attacks to mark there")]
    NothingToMark,

    #[error("stopped, with {} unmarked", plural(*.0, "file"))]
    StoppedMarking(u64),
    #[error("stopped before the first trial had ended")]
    StoppedSampling,
    #[error("stopped, with nothing written")]
    StoppedExporting,
    #[error("stopped before the end")]
    StoppedProving,
    #[error("stopped before that budget was reached, so no attack was saved")]
    StoppedBeforeBudget,
}

impl From<AssignError> for Failure {
    fn from(error: AssignError) -> Self {
        match error {
            AssignError::Broken(error) => Self::File(error),
            other => Self::Assign(other),
        }
    }
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::File(error)
    }
}
