//! Storage as a table from paths to bytes. A folder exists while there is a file under it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use crate::platform::storage::{FileKind, Lock, Metadata, Storage, StorageError};

/// A clone is the same storage.
#[derive(Clone, Default)]
pub(crate) struct MemoryStorage(Arc<Mutex<Table>>);

#[derive(Default)]
struct Table {
    files: BTreeMap<PathBuf, File>,
    locks: BTreeSet<PathBuf>,
    /// Counts the writes, and stands in for the time.
    writes: u64,
    refusal: Option<StorageError>,
}

struct File {
    contents: Vec<u8>,
    written: u64,
}

struct Held(MemoryStorage, PathBuf);

impl Drop for Held {
    fn drop(&mut self) {
        self.0.table().locks.remove(&self.1);
    }
}

fn not_found() -> StorageError {
    StorageError::NotFound("no such file or folder".into())
}

impl MemoryStorage {
    /// From now on every change fails with `error`, or with `None` succeeds again.
    pub(crate) fn refuse_changes(&self, error: Option<StorageError>) {
        self.table().refusal = error;
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.0.lock().expect("nothing panics under the lock")
    }

    fn table_to_change(&self) -> Result<MutexGuard<'_, Table>, StorageError> {
        let table = self.table();
        match &table.refusal {
            Some(error) => Err(error.clone()),
            None => Ok(table),
        }
    }
}

impl Storage for MemoryStorage {
    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>, StorageError> {
        let table = self.table();
        let contents = &table.files.get(path).ok_or_else(not_found)?.contents;
        Ok(contents[..most.min(contents.len() as u64) as usize].to_vec())
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), StorageError> {
        let mut table = self.table_to_change()?;
        table.writes += 1;
        let file = File {
            contents: contents.into(),
            written: table.writes,
        };
        table.files.insert(path.into(), file);
        Ok(())
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<(), StorageError> {
        let mut table = self.table_to_change()?;
        let file = table.files.remove(from).ok_or_else(not_found)?;
        table.files.insert(to.into(), file);
        Ok(())
    }

    fn remove(&self, path: &Path) -> Result<(), StorageError> {
        let removed = self.table_to_change()?.files.remove(path);
        removed.map(drop).ok_or_else(not_found)
    }

    fn list(&self, folder: &Path) -> Result<Vec<PathBuf>, StorageError> {
        let child =
            |path: &PathBuf| Some(folder.join(path.strip_prefix(folder).ok()?.iter().next()?));
        let mut children: Vec<_> = self.table().files.keys().filter_map(child).collect();
        children.dedup();
        if children.is_empty() {
            return Err(not_found());
        }
        Ok(children)
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, StorageError> {
        if let Some(file) = self.table().files.get(path) {
            return Ok(Metadata {
                kind: FileKind::File,
                bytes: file.contents.len() as u64,
                modified: Some(Duration::from_secs(file.written)),
            });
        }
        self.list(path).map(|_| Metadata {
            kind: FileKind::Folder,
            bytes: 0,
            modified: None,
        })
    }

    fn check_writable(&self, _folder: &Path) -> Result<(), StorageError> {
        self.table_to_change().map(drop)
    }

    fn try_lock(&self, path: &Path, _patience: Duration) -> Result<Lock, StorageError> {
        if !self.table().locks.insert(path.into()) {
            return Err(StorageError::Locked);
        }
        Ok(Box::new(Held(self.clone(), path.into())))
    }
}
