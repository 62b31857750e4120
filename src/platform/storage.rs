//! The few operations on files from which `store` builds all the rest.
//!
//! Each is one step that succeeds or fails whole, so a wrapper can inject a fault or a kill between
//! any two. None needs real folders or links, so a table from paths to bytes can implement them.

use std::any::Any;
use std::io::{Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Each variant holds the host's own words for the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum StorageError {
    #[error("{0}")]
    NotFound(String),
    /// For want of permission, or because the storage is read-only.
    #[error("{0}")]
    Denied(String),
    #[error("{0}")]
    Full(String),
    #[error("{0}")]
    Other(String),
    #[error("another game has locked the data folder")]
    Locked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    File,
    Folder,
    /// A pipe or a device, which may keep a reader waiting for ever.
    Special,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Metadata {
    pub(crate) kind: FileKind,
    pub(crate) bytes: u64,
    /// When it was last written, from an origin of the host's choice. Only the order means anything.
    pub(crate) modified: Option<Duration>,
}

/// Dropping it lets the lock go.
pub(crate) type Lock = Box<dyn Any>;

/// A file that can be read at any place.
pub(crate) trait Stream: Read + Seek + Send {}

impl<T: Read + Seek + Send> Stream for T {}

pub(crate) trait Storage: Send + Sync {
    /// The file from its start, cut after `most` bytes.
    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>, StorageError>;

    /// For a file of which only parts are wanted, such as an archive.
    fn open(&self, path: &Path) -> Result<Box<dyn Stream>, StorageError> {
        Ok(Box::new(Cursor::new(self.read(path, u32::MAX.into())?)))
    }

    /// Makes or replaces a file, and any folders above it. Whatever happens, either the old contents
    /// or the new are there in full.
    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), StorageError>;

    /// Writes a file that the player asked for, such as an export. A host whose storage the player
    /// cannot reach also offers it as a download.
    fn deliver(&self, path: &Path, contents: &[u8]) -> Result<(), StorageError> {
        self.write(path, contents)
    }

    /// Moves a file, over any that is at `to`.
    fn rename(&self, from: &Path, to: &Path) -> Result<(), StorageError>;

    fn remove(&self, path: &Path) -> Result<(), StorageError>;

    /// The files and folders directly inside `folder`, in any order.
    fn list(&self, folder: &Path) -> Result<Vec<PathBuf>, StorageError>;

    /// For a link, that of what it leads to.
    fn metadata(&self, path: &Path) -> Result<Metadata, StorageError>;

    /// Fails if no file could be written in `folder`. It leaves no file behind.
    fn check_writable(&self, folder: &Path) -> Result<(), StorageError>;

    /// Takes the lock named `path`, which every game on this storage shares. While another holds it,
    /// this fails with [`StorageError::Locked`], after waiting for `patience` if the host can wait.
    fn try_lock(&self, path: &Path, patience: Duration) -> Result<Lock, StorageError>;

    fn is_link(&self, _path: &Path) -> bool {
        false
    }

    /// The one name of a file that links or `..` give several.
    fn real_path(&self, path: &Path) -> Result<PathBuf, StorageError> {
        self.metadata(path).map(|_| path.into())
    }
}
