//! Finds the files that matter in a folder that came from elsewhere, with all its litter.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::files::Files;
use super::names::ron_stem;
use crate::format::{Document, FileError, Kind};
use crate::platform::{FileKind, StorageError};

/// This much of a file shows what it is, even under a long title.
const HEAD: u64 = 16 << 10;
/// Older copies, the game's own among them.
const BACKUP_ENDINGS: [&str; 8] = [
    "bak",
    "old",
    "orig",
    "swp",
    "tmp",
    "removed",
    "typed",
    "unreadable",
];
const DOCUMENT_ENDINGS: [&str; 6] = ["doc", "docx", "odt", "pages", "pdf", "rtf"];
const ARCHIVE_ENDINGS: [&str; 6] = ["zip", "gz", "tgz", "tar", "7z", "rar"];

/// What a search of a folder found.
#[derive(Default)]
pub(crate) struct Contents {
    /// In the order of their paths.
    pub(crate) files: Vec<PathBuf>,
    /// Folders inside that could not be listed.
    pub(crate) unreadable: Vec<(PathBuf, FileError)>,
    /// Litter too, but it may hold what is sought.
    pub(crate) archives: Vec<PathBuf>,
    /// PDFs, and the files of word processors.
    pub(crate) documents: Vec<PathBuf>,
    /// The number of other things passed over.
    pub(crate) litter: usize,
}

impl Files {
    /// The files at any depth that are named as RON, or that hold a `kind` whatever their name.
    pub(crate) fn search(&self, folder: &Path, kind: Kind) -> Contents {
        let mut search = Search {
            files: self,
            kind,
            waiting: VecDeque::from([folder.to_owned()]),
            seen: HashSet::new(),
            found: Contents::default(),
        };
        while let Some(folder) = search.waiting.pop_front() {
            if let Err(error) = search.visit(&folder) {
                let reason = format!("cannot list this folder: {error}");
                let error = FileError::new(&folder.to_string_lossy(), &reason, "");
                search.found.unreadable.push((folder, error));
            }
        }
        search.found.files.sort();
        search.found
    }
}

struct Search<'a> {
    files: &'a Files,
    kind: Kind,
    /// Folders to visit. Links wait until last, so that a folder is known by its own name.
    waiting: VecDeque<PathBuf>,
    /// The real paths of those visited.
    seen: HashSet<PathBuf>,
    found: Contents,
}

impl Search<'_> {
    fn visit(&mut self, folder: &Path) -> Result<(), StorageError> {
        if self.seen.insert(self.files.storage.real_path(folder)?) {
            let mut paths = self.files.storage.list(folder)?;
            paths.sort();
            for path in paths {
                self.classify(path);
            }
        }
        Ok(())
    }

    fn classify(&mut self, path: PathBuf) {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let is_hidden =
            name.starts_with(['.', '~']) || name.ends_with(['~', '#']) || name == "__macosx";
        let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
        match self.files.kind(&path).filter(|_| !is_hidden) {
            Some(FileKind::Folder) if !self.files.storage.is_link(&path) => {
                self.waiting.push_front(path)
            }
            Some(FileKind::Folder) if !self.leads_up(&path) => self.waiting.push_back(path),
            Some(FileKind::File) if !BACKUP_ENDINGS.contains(&ending) => {
                if ARCHIVE_ENDINGS.contains(&ending) {
                    self.found.archives.push(path);
                } else if ron_stem(&name).is_some() || self.is_sought(&path) {
                    self.found.files.push(path);
                } else if DOCUMENT_ENDINGS.contains(&ending) {
                    self.found.documents.push(path);
                } else {
                    self.found.litter += 1;
                }
            }
            _ => self.found.litter += 1,
        }
    }

    /// Whether a link leads to a folder that it is itself inside.
    fn leads_up(&self, link: &Path) -> bool {
        let real = |path| self.files.storage.real_path(path).ok();
        match (real(link), link.parent().and_then(real)) {
            (Some(target), Some(parent)) => parent.starts_with(target),
            _ => true,
        }
    }

    fn is_sought(&self, path: &Path) -> bool {
        self.files.storage.read(path, HEAD).is_ok_and(|head| {
            Document::decode("", &head).is_ok_and(|document| document.is_plainly(self.kind))
        })
    }
}
