//! Why a file could not be read or kept. None of these stops play.

use std::path::PathBuf;

use crate::platform::StorageError;

/// It reads on from the name of the file.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("cannot read it: {0}")]
    Storage(#[from] StorageError),
    #[error("this is a folder, and a file is wanted here")]
    Folder,
    #[error("the file is larger than the limit of {} MiB", .limit >> 20)]
    TooLarge { limit: u64 },
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("cannot save {}: {cause}", .path.display())]
    NotSaved { path: PathBuf, cause: StorageError },
    /// The save would have replaced a file of another kind.
    #[error("cannot save {}: {clash}. Choose another name", .path.display())]
    Clash { path: PathBuf, clash: String },
    #[error("cannot save in {}: {cause}", .folder.display())]
    Unwritable {
        folder: PathBuf,
        cause: StorageError,
    },
    /// A damaged file has been renamed, so that no save replaces it.
    #[error(
        "{} could not be read ({reason}). It is kept as {}",
        .path.file_name().unwrap_or_default().display(),
        .kept.display()
    )]
    SetAside {
        path: PathBuf,
        reason: String,
        kept: PathBuf,
    },
    /// It may be perfectly sound, so it stays in its place.
    #[error(
        "{} could not be read ({reason}). It is left as it is, and nothing will be saved over it",
        .path.file_name().unwrap_or_default().display()
    )]
    Unreadable { path: PathBuf, reason: String },
    #[error("cannot save: the disk does not answer")]
    #[cfg(not(target_arch = "wasm32"))]
    Stalled,
}

impl StoreError {
    /// Whether another game is all that is in the way.
    pub(crate) fn is_locked(&self) -> bool {
        matches!(
            self,
            Self::Unwritable {
                cause: StorageError::Locked,
                ..
            }
        )
    }
}
