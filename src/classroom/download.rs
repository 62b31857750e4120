//! Lists what a class handed in: files, folders at any depth, and the site's archive.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::archive::{Archive, ArchiveError, Entry};
use super::site_names::is_litter;
use crate::format::{Document, FileError};
use crate::store::{Files, Role};

/// The most files in a site's archive.
const MAX_FILES: usize = 200_000;

pub(crate) struct Download {
    pub(super) files: Files,
    pub(super) items: Vec<Item>,
    /// How many of the systems' own files and folders were passed over.
    pub(super) litter: usize,
}

/// One thing that was handed in, which has not been read yet.
pub(super) struct Item {
    pub(super) origin: Origin,
    pub(super) body: Body,
}

/// Where a file lies. An archive counts as a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Origin {
    /// As it is shown.
    pub(crate) path: PathBuf,
    /// The path that the teacher gave, and then each name below it.
    pub(super) parts: Vec<String>,
}

pub(super) enum Body {
    /// A file that was named by itself, and so is marked whatever it is.
    Named(PathBuf),
    File(PathBuf),
    Zipped(Arc<Archive>, Entry),
    /// Text that is in no file.
    Text(Document),
    Unreadable(FileError),
}

impl Origin {
    fn given(path: &Path) -> Self {
        Self {
            path: path.into(),
            parts: vec![path.to_string_lossy().into()],
        }
    }

    pub(super) fn join(&self, parts: &[String]) -> Self {
        // Joined as text, since a part such as `C:` would replace the whole of a path.
        let mut path = self.path.clone().into_os_string();
        for part in parts {
            path.push(std::path::MAIN_SEPARATOR_STR);
            path.push(part);
        }
        Self {
            path: path.into(),
            parts: [&self.parts, parts].concat(),
        }
    }

    /// The name at that depth, without any folders that the teacher typed before it.
    pub(super) fn part(&self, depth: usize) -> &str {
        let part = &self.parts[depth];
        let name = Path::new(part).file_name().and_then(|name| name.to_str());
        name.filter(|_| depth == 0).unwrap_or(part)
    }

    /// The file's own name.
    pub(crate) fn name(&self) -> &str {
        self.part(self.parts.len() - 1)
    }
}

/// Whether a file in an archive is litter, or lies in a folder that is.
pub(super) fn lies_in_litter(parts: &[String]) -> bool {
    let mut parts = parts.iter().rev().enumerate();
    parts.any(|(above, part)| is_litter(part, above > 0))
}

impl Download {
    pub(crate) fn new(files: Files) -> Self {
        Self {
            files,
            items: Vec::new(),
            litter: 0,
        }
    }

    /// Adds a file, a folder or an archive. In a folder, the teacher's `own` files are left out.
    pub(crate) fn add(&mut self, path: &Path, is_own: &dyn Fn(&Path) -> bool) {
        let origin = Origin::given(path);
        if self.files.is_folder(path) {
            self.add_folder(path, is_own);
        } else if self.is_zip(path) {
            if let Err(reason) = self.add_zip(&origin) {
                let error = FileError::new(&path.to_string_lossy(), &reason, "");
                self.push(origin, Body::Unreadable(error));
            }
        } else {
            self.push(origin, Body::Named(path.into()));
        }
    }

    /// Adds text that is in no file, under this name.
    pub(crate) fn add_text(&mut self, name: &Path, text: Result<Document, FileError>) {
        let body = text.map_or_else(Body::Unreadable, Body::Text);
        self.push(Origin::given(name), body);
    }

    pub(crate) fn file_count(&self) -> usize {
        self.items.len()
    }

    fn push(&mut self, origin: Origin, body: Body) {
        self.items.push(Item { origin, body });
    }

    /// A word processor's file is a zip too, but its name tells.
    fn is_zip(&self, path: &Path) -> bool {
        let starts_so = || {
            self.files
                .head(path, 4)
                .is_some_and(|head| head == b"PK\x03\x04")
        };
        match Role::of(&path.file_name().unwrap_or_default().to_string_lossy()) {
            Role::Zip => true,
            Role::Other => starts_so(),
            _ => false,
        }
    }

    fn add_zip(&mut self, origin: &Origin) -> Result<(), String> {
        let stream = self
            .files
            .open(&origin.path)
            .map_err(|error| error.to_string())?;
        let refused = |error: ArchiveError| format!("this archive {error}");
        let (archive, entries) = Archive::open(stream, MAX_FILES).map_err(refused)?;
        let archive = Arc::new(archive);
        for entry in entries {
            if lies_in_litter(&entry.parts) {
                self.litter += 1;
            } else {
                let origin = origin.join(&entry.parts);
                self.push(origin, Body::Zipped(archive.clone(), entry));
            }
        }
        Ok(())
    }

    fn add_folder(&mut self, folder: &Path, is_own: &dyn Fn(&Path) -> bool) {
        let listing = self.files.walk(folder, is_litter);
        let origin = |path: &Path| {
            let below = path.strip_prefix(folder).expect("it was found in there");
            let mut origin = Origin::given(folder);
            origin.path = path.into();
            origin
                .parts
                .extend(below.iter().map(|part| part.to_string_lossy().into()));
            origin
        };
        self.litter += listing.passed_over;
        for path in listing.files.into_iter().filter(|path| !is_own(path)) {
            self.push(origin(&path), Body::File(path));
        }
        for (path, error) in listing.unreadable {
            let mut origin = origin(&path);
            // It stands for the files in it.
            origin.parts.push(String::new());
            self.push(origin, Body::Unreadable(error));
        }
    }

    /// Puts the items in the order of their paths, and drops any that was given twice.
    pub(super) fn sort(&mut self) {
        self.items.sort_by(|a, b| a.origin.path.cmp(&b.origin.path));
        self.items.dedup_by(|a, b| {
            // An archive may hold two files of one name.
            let is_twin = match (&a.body, &b.body) {
                (Body::Zipped(one, _), Body::Zipped(other, _)) => Arc::ptr_eq(one, other),
                _ => false,
            };
            a.origin.path == b.origin.path && !is_twin
        });
    }
}
