//! Lists the files of a folder that came from elsewhere, with all its litter and links.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};

use super::files::Files;
use crate::format::FileError;
use crate::platform::{FileKind, StorageError};

#[derive(Default)]
pub(crate) struct Listing {
    /// The ordinary files, in the order of their paths.
    pub(crate) files: Vec<PathBuf>,
    /// Folders inside that could not be listed.
    pub(crate) unreadable: Vec<(PathBuf, FileError)>,
    /// The number of other things.
    pub(crate) passed_over: usize,
}

impl Files {
    /// Goes to any depth. `is_litter` is given each name, and whether it is a folder's.
    pub(crate) fn walk(&self, folder: &Path, is_litter: fn(&str, bool) -> bool) -> Listing {
        let mut walk = Walk {
            files: self,
            is_litter,
            waiting: VecDeque::from([folder.to_owned()]),
            seen: HashSet::new(),
            found: Listing::default(),
        };
        while let Some(folder) = walk.waiting.pop_front() {
            if let Err(error) = walk.visit(&folder) {
                let reason = format!("cannot list this folder: {error}");
                let error = FileError::new(&folder.to_string_lossy(), &reason, "");
                walk.found.unreadable.push((folder, error));
            }
        }
        walk.found.files.sort();
        walk.found
    }
}

struct Walk<'a> {
    files: &'a Files,
    is_litter: fn(&str, bool) -> bool,
    /// Folders to visit. Links wait until last, so that a folder is known by its own name.
    waiting: VecDeque<PathBuf>,
    /// The real paths of those visited.
    seen: HashSet<PathBuf>,
    found: Listing,
}

impl Walk<'_> {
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
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_wanted = |&kind: &FileKind| !(self.is_litter)(&name, kind == FileKind::Folder);
        match self.files.kind(&path).filter(is_wanted) {
            Some(FileKind::Folder) if !self.files.storage.is_link(&path) => {
                self.waiting.push_front(path)
            }
            Some(FileKind::Folder) if !self.leads_up(&path) => self.waiting.push_back(path),
            Some(FileKind::File) => self.found.files.push(path),
            _ => self.found.passed_over += 1,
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
}
