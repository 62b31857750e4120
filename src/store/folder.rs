//! Finds the files that matter in a folder that came from elsewhere, with all its litter.

use std::collections::{HashSet, VecDeque};
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::format::Document;
use crate::format::FileError;
use crate::format::Kind;

/// So much of a file shows what it is, even under a long title.
const HEAD: u64 = 16 << 10;
/// What an editor may put after `.ron` when it saves.
const ADDED_ENDINGS: [&str; 7] = ["txt", "text", "md", "rtf", "doc", "docx", "odt"];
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

impl Contents {
    /// The files at any depth that are named as RON, or that hold a `kind` whatever their name.
    pub(crate) fn of(folder: &Path, kind: Kind) -> Self {
        let mut contents = Self::default();
        let mut seen = HashSet::new();
        // Links wait until last, so that a folder is known by its own name.
        let mut waiting = VecDeque::from([folder.to_owned()]);
        while let Some(folder) = waiting.pop_front() {
            let listed = fs::canonicalize(&folder).and_then(|real| {
                if seen.insert(real) {
                    fs::read_dir(&folder)?
                        .map(|entry| Ok(entry?.path()))
                        .collect()
                } else {
                    Ok(Vec::new())
                }
            });
            let mut paths: Vec<PathBuf> = listed.unwrap_or_else(|error| {
                let reason = format!("cannot list this folder: {error}");
                contents.unreadable.push((
                    folder.clone(),
                    FileError::new(&folder.to_string_lossy(), &reason, ""),
                ));
                Vec::new()
            });
            paths.sort();
            paths
                .into_iter()
                .for_each(|path| contents.sort_in(path, kind, &mut waiting));
        }
        contents.files.sort();
        contents
    }

    fn sort_in(&mut self, path: PathBuf, kind: Kind, waiting: &mut VecDeque<PathBuf>) {
        let name = path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        let is_hidden =
            name.starts_with(['.', '~']) || name.ends_with(['~', '#']) || name == "__macosx";
        let ending = name.rsplit_once('.').map_or("", |(_, ending)| ending);
        // A link that leads nowhere has no metadata, and opening a pipe would wait for ever.
        match fs::metadata(&path).ok().filter(|_| !is_hidden) {
            Some(about) if about.is_dir() && !path.is_symlink() => waiting.push_front(path),
            Some(about) if about.is_dir() && !leads_up(&path) => waiting.push_back(path),
            Some(about) if !about.is_file() || BACKUP_ENDINGS.contains(&ending) => self.litter += 1,
            Some(_) if ARCHIVE_ENDINGS.contains(&ending) => self.archives.push(path),
            Some(_) if ron_stem(&name).is_some() || holds(&path, kind) => self.files.push(path),
            Some(_) if DOCUMENT_ENDINGS.contains(&ending) => self.documents.push(path),
            _ => self.litter += 1,
        }
    }
}

/// Whether a link leads to a folder that it is itself inside.
fn leads_up(link: &Path) -> bool {
    let [target, home] = [Some(link), link.parent()].map(|path| fs::canonicalize(path?).ok());
    target
        .zip(home)
        .is_none_or(|(target, home)| home.starts_with(target))
}

/// `moat` for `moat.ron` and `moat.RON.txt`, and `None` for a name that does not say RON.
pub(super) fn ron_stem(name: &str) -> Option<&str> {
    let (stem, ending) = name.trim_end().rsplit_once('.')?;
    match ending.to_ascii_lowercase().as_str() {
        "ron" => Some(stem),
        ending if ADDED_ENDINGS.contains(&ending) => ron_stem(stem),
        _ => None,
    }
}

fn holds(path: &Path, kind: Kind) -> bool {
    let mut head = Vec::new();
    let read = fs::File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head));
    read.is_ok() && Document::decode("", &head).is_ok_and(|source| source.is_plainly(kind))
}
