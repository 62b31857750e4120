//! The player's data folder: records, unfinished work, saved attacks and their own levels.
//!
//! Each level has its own files, so one damaged file costs one level at most. They are named after
//! the level's *key*, a name that stays the same as levels are added.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::error::StoreError;
use super::files::Files;
use super::names::{file_stem, portable};
use crate::format::to_ron;
use crate::game::{FORMAT_VERSION, Library, Plan, Records};
use crate::platform::{Lock, StorageError};

/// A game holds the lock for one save. One that holds it this long has been suspended.
const LOCK_PATIENCE: Duration = Duration::from_secs(3);

#[derive(Clone)]
pub(crate) struct Store {
    files: Files,
    pub(super) root: PathBuf,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Progress {
    version: u32,
    pub(super) records: Records,
}

/// Work on one level, as the player left it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Draft {
    pub(crate) version: u32,
    pub(crate) plan: Plan,
    /// The solver or the solution had a hand in the plan.
    pub(crate) helped: bool,
    /// The script as text, while it does not parse.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) text: Option<String>,
}

impl Store {
    pub(crate) fn new(files: Files, root: PathBuf) -> Self {
        Self { files, root }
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

    fn recipes(&self) -> PathBuf {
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
    pub(crate) fn lock(&self) -> Result<Option<Lock>, StoreError> {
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

    /// Only a win is ever recorded.
    pub(crate) fn has_records(&self, key: &str) -> bool {
        self.files.exists(&self.file("progress", key))
    }

    pub(crate) fn records(&self, key: &str) -> Result<Records, StoreError> {
        self.records_at(&self.file("progress", key))
    }

    fn records_at(&self, path: &Path) -> Result<Records, StoreError> {
        let progress: Option<Progress> = self.load(path)?;
        Ok(progress
            .map(|progress| progress.records)
            .unwrap_or_default())
    }

    /// Merges `new` with what is stored now, which another game may have changed. If a damaged file
    /// has to be set aside, `new` is saved in its place and the damage is reported.
    pub(crate) fn add_records(&self, key: &str, new: &Records) -> Result<(), StoreError> {
        self.add_records_at(&self.file("progress", key), new)
    }

    pub(super) fn add_records_at(&self, path: &Path, new: &Records) -> Result<(), StoreError> {
        let _lock = self.lock()?;
        let (mut records, outcome) = match self.records_at(path) {
            Ok(records) => (records, Ok(())),
            Err(error @ StoreError::SetAside { .. }) => (Records::default(), Err(error)),
            Err(error) => return Err(error),
        };
        if !records.merge(new).is_empty() {
            let progress = Progress {
                version: FORMAT_VERSION,
                records,
            };
            let text = to_ron("Progress", &progress);
            self.files.overwrite(path, text.as_bytes())?;
        }
        outcome
    }

    pub(crate) fn library(&self) -> Result<Library, StoreError> {
        self.load(&self.recipes()).map(Option::unwrap_or_default)
    }

    /// Changes the library as it is stored now, which another game may have added to.
    pub(crate) fn change_library<T>(
        &self,
        change: impl FnOnce(&mut Library) -> T,
    ) -> Result<(Library, T), StoreError> {
        let _lock = self.lock()?;
        let mut library = self.library()?;
        let result = change(&mut library);
        self.files
            .overwrite(&self.recipes(), to_ron("Library", &library).as_bytes())?;
        Ok((library, result))
    }

    pub(crate) fn has_draft(&self, key: &str) -> bool {
        self.files.exists(&self.file("drafts", key))
    }

    pub(crate) fn draft(&self, key: &str) -> Result<Option<Draft>, StoreError> {
        self.load(&self.file("drafts", key))
    }

    pub(crate) fn save_draft(&self, key: &str, mut draft: Draft) -> Result<(), StoreError> {
        draft.version = FORMAT_VERSION;
        self.files.overwrite(
            &self.file("drafts", key),
            to_ron("Draft", &draft).as_bytes(),
        )
    }

    /// Keeps a draft that no longer fits its level out of the way of the next save, and returns what
    /// to tell the player.
    pub(crate) fn set_draft_aside(&self, key: &str, reason: &str) -> StoreError {
        self.set_aside(&self.file("drafts", key), reason)
    }

    /// A key that is no plain file name gets its hash added, so that two keys never share a file.
    fn file(&self, folder: &str, key: &str) -> PathBuf {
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

    fn load<T: DeserializeOwned>(&self, path: &Path) -> Result<Option<T>, StoreError> {
        if !self.files.exists(path) {
            return Ok(None);
        }
        let parsed = self.files.read(path).and_then(|document| document.parse());
        parsed
            .map(Some)
            .map_err(|error| self.set_aside(path, error.reason()))
    }

    fn set_aside(&self, path: &Path, reason: &str) -> StoreError {
        let path = path.to_owned();
        let reason = reason.to_owned();
        match self.files.set_aside(&path, "unreadable") {
            Ok(kept) => StoreError::SetAside { path, reason, kept },
            Err(_) => StoreError::Unreadable { path, reason },
        }
    }
}

/// A hash that no release of Rust can change, since it is part of the names of stored files.
fn fnv_1a(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    })
}
