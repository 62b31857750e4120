//! The player's data folder, and how its own files are read and changed.
//!
//! Each level has its own files, so one damaged file costs one level at most. A damaged file is set
//! aside under another name. One that is only newer, or cannot be read, stays and is never replaced.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::error::{ReadError, StoreError};
use super::files::Files;
use super::names::{file_stem, portable};
use super::outbox::Outbox;
use crate::format::{self, Document, FileErrorKind};
use crate::platform::{FileKind, Lock, StorageError};

/// A game holds the lock for one save. If it takes longer, the save is tried again later.
const LOCK_PATIENCE: Duration = Duration::from_millis(300);

/// A clone is the same game's store.
#[derive(Clone)]
pub(crate) struct Store {
    files: Files,
    pub(super) root: PathBuf,
    pub(super) outbox: Arc<Outbox>,
}

impl Store {
    pub(crate) fn new(files: Files, root: PathBuf) -> Self {
        Self {
            files,
            root,
            outbox: Arc::default(),
        }
    }

    pub(crate) fn files(&self) -> &Files {
        &self.files
    }

    pub(crate) fn attacks(&self) -> PathBuf {
        self.root.join("attacks")
    }

    pub(crate) fn levels(&self) -> PathBuf {
        self.root.join("levels")
    }

    pub(crate) fn exports(&self) -> PathBuf {
        self.root.join("exports")
    }

    pub(crate) fn settings(&self) -> PathBuf {
        self.root.join("settings.ron")
    }

    pub(super) fn recipes(&self) -> PathBuf {
        self.root.join("recipes.ron")
    }

    pub(crate) fn check_writable(&self) -> Result<(), StoreError> {
        let checked = self.files.storage.check_writable(&self.root);
        checked.map_err(|cause| StoreError::Unwritable {
            folder: self.root.clone(),
            cause,
        })
    }

    /// Keeps other games from changing the folder's shared files until it is dropped. Where the
    /// storage has no locks it is `None`, and a merge still keeps all but a simultaneous change.
    pub(super) fn lock(&self) -> Result<Option<Lock>, StoreError> {
        match self
            .files
            .storage
            .try_lock(&self.root.join(".lock"), LOCK_PATIENCE)
        {
            Err(cause @ StorageError::Locked) => Err(StoreError::Unwritable {
                folder: self.root.clone(),
                cause,
            }),
            lock => Ok(lock.ok()),
        }
    }

    /// Saves an attack under a name like `name`, beside any older one, and returns its path.
    pub(crate) fn save_attack(&self, name: &str, text: &str) -> Result<PathBuf, StoreError> {
        self.deliver(&self.attacks(), name, "ron", text.as_bytes())
    }

    /// Saves a picture or a recording in the same way.
    pub(crate) fn export(
        &self,
        name: &str,
        extension: &str,
        contents: &[u8],
    ) -> Result<PathBuf, StoreError> {
        self.deliver(&self.exports(), name, extension, contents)
    }

    fn deliver(
        &self,
        folder: &Path,
        name: &str,
        extension: &str,
        contents: &[u8],
    ) -> Result<PathBuf, StoreError> {
        let path = self.files.unused_path(folder, &file_stem(name), extension);
        match self.files.storage.deliver(&path, contents) {
            Ok(()) => Ok(path),
            Err(cause) => Err(StoreError::NotSaved { path, cause }),
        }
    }

    /// A key that is no plain file name gets its hash added, so that two keys never share a file.
    pub(super) fn file(&self, folder: &str, key: &str) -> PathBuf {
        let stem = file_stem(key);
        // On other systems a level named `aux` already has its files under that name.
        let stem = if cfg!(windows) { portable(&stem) } else { stem };
        let name = if stem == key {
            stem
        } else {
            format!("{stem}.{:08x}", fnv_1a(key))
        };
        self.root.join(folder).join(name + ".ron")
    }

    /// What has gone wrong with stored files since the last call, for the player.
    pub(crate) fn take_warnings(&self) -> Vec<String> {
        self.outbox.take_warnings()
    }

    pub(super) fn or_warn<T>(&self, result: Result<T, StoreError>) -> Option<T> {
        result.map_err(|error| self.outbox.warn(&error)).ok()
    }

    /// `None` if there is no such file, or it was damaged and has been set aside.
    pub(super) fn load<T: DeserializeOwned>(&self, path: &Path) -> Result<Option<T>, StoreError> {
        Ok(self.load_with_text(path)?.map(|(value, _)| value))
    }

    fn load_with_text<T: DeserializeOwned>(
        &self,
        path: &Path,
    ) -> Result<Option<(T, String)>, StoreError> {
        let Some(document) = self.document(path)? else {
            return Ok(None);
        };
        match document.parse() {
            Ok(value) => Ok(Some((value, document.text))),
            Err(error) if error.kind() == FileErrorKind::Newer => {
                Err(unreadable(path, "it is from a newer release of the game"))
            }
            Err(error) => self.set_aside(path, error.reason()).map(|()| None),
        }
    }

    fn document(&self, path: &Path) -> Result<Option<Document>, StoreError> {
        if self.files.kind(path) == Some(FileKind::Special) {
            return Err(unreadable(path, "it is no ordinary file"));
        }
        let damage = match self.files.read_bytes(path) {
            Err(ReadError::Storage(StorageError::NotFound(_))) => return Ok(None),
            Err(ReadError::Storage(cause)) => return Err(unreadable(path, &cause.to_string())),
            Err(error) => error.to_string(),
            Ok(bytes) => match Document::of_bytes(&path.to_string_lossy(), bytes) {
                Ok(document) => return Ok(Some(document)),
                Err(error) => error.reason().into(),
            },
        };
        self.set_aside(path, &damage).map(|()| None)
    }

    fn set_aside(&self, path: &Path, reason: &str) -> Result<(), StoreError> {
        let kept = self.files.set_aside(path, "unreadable");
        self.outbox.warn(&StoreError::SetAside {
            kept: kept.map_err(|_| unreadable(path, reason))?,
            path: path.into(),
            reason: reason.into(),
        });
        Ok(())
    }

    /// Changes what a file holds, and keeps any comments in it. The caller holds the lock.
    pub(super) fn update<T: Default + Serialize + DeserializeOwned>(
        &self,
        path: &Path,
        name: &str,
        change: impl FnOnce(&mut T),
    ) -> Result<(), StoreError> {
        let (mut value, old_text) = self.load_with_text(path)?.unwrap_or_default();
        let before = format::compact(&value);
        change(&mut value);
        if format::compact(&value) == before {
            return Ok(());
        }
        let text = format::keeping_comments(&old_text, &value, format::to_ron(name, &value));
        self.files.overwrite(path, text.as_bytes())
    }
}

fn unreadable(path: &Path, reason: &str) -> StoreError {
    StoreError::Unreadable {
        path: path.into(),
        reason: reason.into(),
    }
}

/// A hash that no release of Rust can change, since it is part of the names of stored files.
fn fnv_1a(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    })
}
