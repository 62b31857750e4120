//! The files that the page's script keeps.
//!
//! No change fails. What the browser will not store stays in memory, and the script tells the player.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::Deserialize;

use super::page::{Alone, Question};
use crate::platform::{FileKind, Lock, Metadata, Storage, StorageError};

pub(super) struct PageStorage;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct About {
    is_folder: bool,
    bytes: u64,
    /// In milliseconds.
    modified: u64,
}

impl Storage for PageStorage {
    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>, StorageError> {
        self.metadata(path)?;
        Ok(Question::Read { path, most }.with(&[]))
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), StorageError> {
        Question::Write { path }.with(contents);
        Ok(())
    }

    fn deliver(&self, path: &Path, contents: &[u8]) -> Result<(), StorageError> {
        Question::Deliver { path }.with(contents);
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<(), StorageError> {
        self.write(to, &self.read(from, u64::MAX)?)?;
        self.remove(from)
    }

    fn remove(&self, path: &Path) -> Result<(), StorageError> {
        self.metadata(path)?;
        Question::Remove { path }.tell();
        Ok(())
    }

    fn list(&self, path: &Path) -> Result<Vec<PathBuf>, StorageError> {
        self.metadata(path)?;
        Ok(Question::List { path }.answer())
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, StorageError> {
        let about: Option<About> = Question::About { path }.answer();
        let about = about.ok_or(StorageError::NotFound("no such file or folder".into()))?;
        Ok(Metadata {
            kind: if about.is_folder {
                FileKind::Folder
            } else {
                FileKind::File
            },
            bytes: about.bytes,
            modified: Some(Duration::from_millis(about.modified)),
        })
    }

    fn check_writable(&self, _folder: &Path) -> Result<(), StorageError> {
        Ok(())
    }

    /// A browser's locks cannot be waited for. This one makes a save read, merge and write in one
    /// step of the page's thread, so only a save by another tab in that same instant could be lost.
    fn try_lock(&self, _path: &Path, _patience: Duration) -> Result<Lock, StorageError> {
        Ok(Box::new(Alone::new()))
    }
}
