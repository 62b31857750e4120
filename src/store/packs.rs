//! Packs: folders of level files, which are played in the order of their names.

use std::path::{Path, PathBuf};

use super::files::{Files, HEAD};
use super::names::{Role, is_hidden};
use crate::format::{Document, FileError, Kind};
use crate::game::Level;
use crate::words::{capital, plain};

/// A level, or why it cannot be had, with the path or name that it was found by.
pub(crate) struct PackEntry {
    pub(crate) path: PathBuf,
    pub(crate) level: Result<Level, FileError>,
}

impl PackEntry {
    /// The levels of one file, which has several if it holds the code of a pack.
    pub(crate) fn all_in(path: &Path, documents: Result<Vec<Document>, FileError>) -> Vec<Self> {
        let entry = |level| Self {
            path: path.into(),
            level,
        };
        match documents {
            Ok(documents) => documents.iter().map(Document::level).map(entry).collect(),
            Err(error) => vec![entry(Err(error))],
        }
    }
}

impl Files {
    /// Whether a file is named as RON, or holds a level whatever its name.
    fn could_be_level(&self, path: &Path) -> bool {
        match Role::of(&path.file_name().unwrap_or_default().to_string_lossy()) {
            Role::Ron => true,
            Role::Zip | Role::Archive | Role::Backup => false,
            Role::Document | Role::Other => self.head(path, HEAD).is_some_and(|head| {
                Document::of_bytes("", head).is_ok_and(|document| document.is_plainly(Kind::Level))
            }),
        }
    }

    /// In the order of play. Attacks that are kept beside the levels are passed over. There is always
    /// an entry, if only to say that the folder holds no levels.
    pub(crate) fn pack(&self, folder: &Path) -> Vec<PackEntry> {
        let mut found = self.walk(folder, |name, _| is_hidden(name));
        found.files.retain(|path| self.could_be_level(path));
        found.files.sort_by_cached_key(|path| counting_order(path));
        let mut entries = Vec::new();
        for path in found.files {
            let level = match self.read(&path) {
                Ok(document) if document.kind().is_some_and(|kind| kind != Kind::Level) => continue,
                read => read.and_then(|document| document.level()),
            };
            entries.push(PackEntry { path, level });
        }
        for (path, error) in found.unreadable {
            entries.push(PackEntry {
                path,
                level: Err(error),
            });
        }
        if entries.is_empty() {
            let help = "a pack is a folder of level files, such as 1-moat.ron";
            let error = FileError::new(
                &folder.to_string_lossy(),
                "this folder holds no levels",
                help,
            );
            entries.push(PackEntry {
                path: folder.into(),
                level: Err(error),
            });
        }
        entries
    }

    /// The file at `path`, if it holds a lesson.
    pub(crate) fn lesson_at(&self, path: &Path) -> Option<Document> {
        let head = Document::of_bytes("", self.head(path, HEAD)?).ok()?;
        let is_lesson = head.kind() == Some(Kind::Lesson);
        is_lesson.then(|| self.read(path).ok()).flatten()
    }

    /// The lessons of a pack, in the order of play.
    pub(crate) fn lessons_in(&self, folder: &Path) -> Vec<(PathBuf, Document)> {
        let mut paths = self.walk(folder, |name, _| is_hidden(name)).files;
        paths.retain(|path| self.could_be_level(path));
        paths.sort_by_cached_key(|path| counting_order(path));
        let lesson = |path: PathBuf| self.lesson_at(&path).map(|lesson| (path, lesson));
        paths.into_iter().filter_map(lesson).collect()
    }

    /// The folders directly inside `folder` that are not hidden, by name.
    pub(crate) fn packs_in(&self, folder: &Path) -> Vec<PathBuf> {
        let mut packs = self.storage.list(folder).unwrap_or_default();
        packs.retain(|path| self.is_folder(path) && !self.pack_title(path).starts_with(['.', ' ']));
        packs.sort();
        packs
    }

    /// `week-1` is "Week 1".
    pub(crate) fn pack_title(&self, folder: &Path) -> String {
        let real = self
            .storage
            .real_path(folder)
            .unwrap_or_else(|_| folder.into());
        let name = real.file_name().unwrap_or_default().to_string_lossy();
        capital(plain(&name).replace(['-', '_'], " "))
    }
}

/// Sorts `2-moat` before `10-keep`, in any letter case.
pub(crate) fn counting_order(path: &Path) -> Vec<u8> {
    let name = path.to_string_lossy().to_lowercase();
    let runs = name
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padded = runs.flat_map(|run| {
        let zeros = if run[0].is_ascii_digit() {
            20_usize.saturating_sub(run.len())
        } else {
            0
        };
        std::iter::repeat_n(b'0', zeros).chain(run.iter().copied())
    });
    padded.collect()
}
