//! Reading and saving any file, with the game's limits and precautions.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::{ReadError, StoreError};
use super::names::portable;
use crate::format::{Document, FileError, sniff};
use crate::platform::{FileKind, Metadata, Storage, StorageError, Stream};

/// The size of the largest file that is read.
pub(crate) const MAX_BYTES: u64 = 64 << 20;

/// This much of a file shows what it is, even under a long title.
pub(crate) const HEAD: u64 = 16 << 10;

#[derive(Clone)]
pub(crate) struct Files {
    pub(super) storage: Arc<dyn Storage>,
}

impl Files {
    pub(crate) fn new(storage: Arc<dyn Storage>) -> Self {
        Self { storage }
    }

    pub(crate) fn metadata(&self, path: &Path) -> Option<Metadata> {
        self.storage.metadata(path).ok()
    }

    pub(crate) fn kind(&self, path: &Path) -> Option<FileKind> {
        self.metadata(path).map(|about| about.kind)
    }

    pub(crate) fn exists(&self, path: &Path) -> bool {
        self.kind(path).is_some()
    }

    /// Surer than not [`Files::exists`], which is also what a disk that fails to answer gives.
    pub(crate) fn is_absent(&self, path: &Path) -> bool {
        matches!(self.storage.metadata(path), Err(StorageError::NotFound(_)))
    }

    pub(crate) fn is_folder(&self, path: &Path) -> bool {
        self.kind(path) == Some(FileKind::Folder)
    }

    /// The RON files directly inside a folder, the newest first.
    pub(crate) fn ron_files(&self, folder: &Path) -> Vec<PathBuf> {
        let mut paths = self.storage.list(folder).unwrap_or_default();
        paths.retain(|path| {
            // macOS leaves a `._` file beside each file that it copies to another system's disk.
            let is_hidden = path
                .file_name()
                .unwrap_or_default()
                .as_encoded_bytes()
                .starts_with(b".");
            !is_hidden
                && path
                    .extension()
                    .is_some_and(|end| end.eq_ignore_ascii_case("ron"))
        });
        paths.sort_by_cached_key(|path| {
            let modified = self.metadata(path).and_then(|about| about.modified);
            (Reverse(modified), path.clone())
        });
        paths
    }

    /// A file that holds a code is read as what the code holds.
    pub(crate) fn read(&self, path: &Path) -> Result<Document, FileError> {
        self.read_text(path)?.unpacked_alone()
    }

    /// With any codes left as they are.
    pub(crate) fn read_text(&self, path: &Path) -> Result<Document, FileError> {
        let name = path.to_string_lossy();
        match self.read_bytes(path) {
            Ok(bytes) => Document::of_bytes(&name, bytes),
            Err(error) => Err(FileError::new(&name, &error.to_string(), "")),
        }
    }

    /// The size of an ordinary file.
    pub(crate) fn size(&self, path: &Path) -> Option<u64> {
        let about = self.metadata(path)?;
        (about.kind == FileKind::File).then_some(about.bytes)
    }

    /// The start of an ordinary file. Reading a pipe's would take it from its next reader.
    pub(crate) fn head(&self, path: &Path, most: u64) -> Option<Vec<u8>> {
        self.size(path)?;
        self.storage.read(path, most).ok()
    }

    pub(crate) fn open(&self, path: &Path) -> Result<Box<dyn Stream>, ReadError> {
        Ok(self.storage.open(path)?)
    }

    pub(crate) fn read_bytes(&self, path: &Path) -> Result<Vec<u8>, ReadError> {
        let too_large = ReadError::TooLarge { limit: MAX_BYTES };
        let about = self.storage.metadata(path)?;
        if about.kind == FileKind::Folder {
            return Err(ReadError::Folder);
        } else if about.bytes > MAX_BYTES {
            return Err(too_large);
        }
        // Pipes and devices do not know their size.
        let bytes = self.storage.read(path, MAX_BYTES + 1)?;
        if bytes.len() as u64 > MAX_BYTES {
            return Err(too_large);
        }
        Ok(bytes)
    }

    /// Refuses to replace a file of another kind, since a slip in a command would then cost a level.
    pub(crate) fn save(&self, path: &Path, contents: &[u8]) -> Result<(), StoreError> {
        // Reading a pipe would take what is meant for another.
        if self.kind(path) == Some(FileKind::File)
            && let Ok(old) = self.storage.read(path, sniff::HEAD)
            && let Some(clash) = sniff::clash(path, &old, contents)
        {
            return Err(StoreError::Clash {
                path: path.into(),
                clash: clash.to_string(),
            });
        }
        self.overwrite(path, contents)
    }

    /// Saves whatever the file held: it is the game's own, or the caller has kept a copy.
    pub(crate) fn overwrite(&self, path: &Path, contents: &[u8]) -> Result<(), StoreError> {
        let written = self.storage.write(path, contents);
        written.map_err(|cause| StoreError::NotSaved {
            path: path.into(),
            cause,
        })
    }

    /// `stem.extension` in `folder`, numbered if that is taken, or could not be copied to Windows.
    pub(crate) fn unused_path(&self, folder: &Path, stem: &str, extension: &str) -> PathBuf {
        let stem = portable(stem);
        let numbered = (2_u64..).map(|number| format!("{stem}-{number}.{extension}"));
        std::iter::once(format!("{stem}.{extension}"))
            .chain(numbered)
            .map(|name| folder.join(name))
            .find(|path| !self.exists(path) && !self.storage.is_link(path))
            .expect("a folder holds only so many files")
    }

    /// An unused path beside `path`, ending in `.suffix`, which no list shows and no save replaces.
    pub(crate) fn backup_path(&self, path: &Path, suffix: &str) -> PathBuf {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        self.unused_path(path.parent().unwrap_or(path), &name, suffix)
    }

    /// Renames a file to its [`Files::backup_path`], and returns that.
    pub(crate) fn set_aside(&self, path: &Path, suffix: &str) -> Result<PathBuf, StorageError> {
        let kept = self.backup_path(path, suffix);
        self.storage.rename(path, &kept)?;
        Ok(kept)
    }
}
