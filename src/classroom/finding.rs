//! Takes the attacks out of one thing that was handed in: a file, a text box, or a student's archive.

use std::io::Cursor;

use super::archive::{Archive, ArchiveError, Entry};
use super::batch::{Scheduling, TooHeavy};
use super::download::{Body, Item, Origin, lies_in_litter};
use super::html;
use crate::format::{Document, FileError, Kind, code};
use crate::game::{Attack, WrittenLevel};
use crate::store::{Files, HEAD, MAX_BYTES, Role};

/// The most archives that may lie one inside another, the site's own among them.
const MAX_DEPTH: usize = 4;
/// The most files, and the most bytes read, in a student's archive and all those inside it.
const MAX_OWN_FILES: usize = 10_000;
const MAX_OWN_BYTES: u64 = 256 << 20;
/// The most attacks that one text is split into.
const MAX_ATTACKS: usize = 1_000;

/// Why a file was not read for attacks.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Unread {
    #[error("is an archive that {0}")]
    Archive(ArchiveError),
    #[error("is a file that {0}")]
    File(ArchiveError),
    #[error("is a document; any attack in it is not marked")]
    Document(FileError),
    #[error("holds no attack")]
    Other,
}

impl Unread {
    /// Whether the file is at fault, and not just of a kind that is never read.
    pub(crate) fn is_fault(&self) -> bool {
        !matches!(
            self,
            Self::Archive(ArchiveError::NotZip) | Self::Document(_) | Self::Other
        )
    }
}

pub(super) enum Found<'a> {
    /// It is well written, but may still be impossible.
    Attack(&'a Document, Box<Attack<WrittenLevel>>),
    /// With the name of its level, if that much can be read.
    Broken(FileError, Option<String>),
    Unread(Unread),
}

/// A search of one item. Each attack is handed on as it is found, so only one is in memory.
pub(super) struct Finder<'a> {
    files: &'a Files,
    scheduling: Scheduling,
    take: &'a mut dyn FnMut(&Origin, Found) -> Result<(), TooHeavy>,
    files_left: usize,
    bytes_left: u64,
}

/// Where the bytes of a file are.
#[derive(Clone, Copy)]
enum Source<'a> {
    Stored(&'a std::path::Path),
    Zipped(&'a Archive, &'a Entry),
}

impl<'a> Finder<'a> {
    pub(super) fn search(
        files: &'a Files,
        item: &Item,
        scheduling: Scheduling,
        take: &'a mut dyn FnMut(&Origin, Found) -> Result<(), TooHeavy>,
    ) -> Result<(), TooHeavy> {
        let mut finder = Self {
            files,
            scheduling,
            take,
            files_left: MAX_OWN_FILES,
            bytes_left: MAX_OWN_BYTES,
        };
        let origin = &item.origin;
        match &item.body {
            Body::Named(path) => finder.file(origin, Source::Stored(path), Role::Ron, 0),
            Body::File(path) => {
                finder.file(origin, Source::Stored(path), Role::of(origin.name()), 1)
            }
            Body::Zipped(archive, entry) => finder.entry(origin, archive, entry, 1),
            Body::Text(document) => {
                scheduling.admit_bytes(Some(document.text.len() as u64))?;
                finder.text(origin, document.clone(), true)
            }
            Body::Unreadable(error) => finder.broken(origin, error.clone()),
        }
    }

    fn unread(&mut self, origin: &Origin, why: Unread) -> Result<(), TooHeavy> {
        (self.take)(origin, Found::Unread(why))
    }

    fn broken(&mut self, origin: &Origin, error: FileError) -> Result<(), TooHeavy> {
        (self.take)(origin, Found::Broken(error, None))
    }

    fn entry(
        &mut self,
        origin: &Origin,
        archive: &Archive,
        entry: &Entry,
        depth: usize,
    ) -> Result<(), TooHeavy> {
        if entry.is_link {
            return self.unread(origin, Unread::Other);
        }
        let role = Role::of(origin.name());
        self.file(origin, Source::Zipped(archive, entry), role, depth)
    }

    /// `depth` counts the archives round it, and a folder that stands for the site's.
    fn file(
        &mut self,
        origin: &Origin,
        source: Source,
        role: Role,
        depth: usize,
    ) -> Result<(), TooHeavy> {
        match role {
            Role::Backup => return self.unread(origin, Unread::Other),
            Role::Archive => return self.unread(origin, Unread::Archive(ArchiveError::NotZip)),
            Role::Zip if depth >= MAX_DEPTH => {
                return self.unread(origin, Unread::Archive(ArchiveError::TooDeep(MAX_DEPTH)));
            }
            Role::Document | Role::Other => {
                if let Some(why) = self.reason_to_skip(origin, source, role) {
                    return self.unread(origin, why);
                }
            }
            Role::Zip | Role::Ron => {}
        }
        self.scheduling.admit_bytes(self.size(source))?;
        let name = origin.path.to_string_lossy();
        let bytes = match source {
            Source::Stored(path) => match self.files.read_bytes(path) {
                Ok(bytes) => Ok(bytes),
                Err(error) => {
                    return self.broken(origin, FileError::new(&name, &error.to_string(), ""));
                }
            },
            Source::Zipped(archive, entry) => self.unpack(archive, entry),
        };
        match (bytes, role) {
            (Ok(bytes), Role::Zip) => self.archive(origin, bytes, depth + 1),
            (Ok(bytes), _) => match Document::of_bytes(&name, bytes) {
                Ok(document) => self.text(origin, document, role == Role::Ron),
                Err(error) => self.broken(origin, error),
            },
            (Err(error), Role::Zip) => self.unread(origin, Unread::Archive(error)),
            (Err(error), Role::Ron) => self.broken(
                origin,
                FileError::new(&name, &format!("this file {error}"), ""),
            ),
            (Err(error), _) => self.unread(origin, Unread::File(error)),
        }
    }

    fn size(&self, source: Source) -> Option<u64> {
        match source {
            Source::Stored(path) => self.files.size(path),
            Source::Zipped(_, entry) => Some(entry.bytes),
        }
    }

    /// A file whose name promises nothing is read in full only if it starts as text.
    fn reason_to_skip(&self, origin: &Origin, source: Source, role: Role) -> Option<Unread> {
        let head = match source {
            Source::Stored(path) => self.files.head(path, HEAD),
            Source::Zipped(archive, entry) => match archive.read(entry, HEAD) {
                Ok(head) => Some(head),
                Err(error) => return Some(Unread::File(error)),
            },
        };
        // What cannot be read at all is tried in full, which gives the cause.
        match Document::of_bytes(&origin.path.to_string_lossy(), head?) {
            Err(error) if role == Role::Document => Some(Unread::Document(error)),
            _ if self.size(source) > Some(MAX_BYTES) => {
                Some(Unread::File(ArchiveError::TooLarge(MAX_BYTES)))
            }
            Ok(head) if !head.text.contains('\0') => None,
            _ => Some(Unread::Other),
        }
    }

    /// The size that an archive claims is checked as the file is read.
    fn unpack(&mut self, archive: &Archive, entry: &Entry) -> Result<Vec<u8>, ArchiveError> {
        if entry.bytes > MAX_BYTES {
            return Err(ArchiveError::TooLarge(MAX_BYTES));
        }
        let left = self.bytes_left.checked_sub(entry.bytes);
        self.bytes_left = left.ok_or(ArchiveError::TooLarge(MAX_OWN_BYTES))?;
        let bytes = archive.read(entry, entry.bytes + 1)?;
        if bytes.len() as u64 == entry.bytes {
            Ok(bytes)
        } else {
            Err(ArchiveError::Damaged)
        }
    }

    fn archive(&mut self, origin: &Origin, bytes: Vec<u8>, depth: usize) -> Result<(), TooHeavy> {
        let (archive, mut entries) =
            match Archive::open(Box::new(Cursor::new(bytes)), self.files_left) {
                Ok(opened) => opened,
                Err(ArchiveError::TooMany(_)) => {
                    return self.unread(
                        origin,
                        Unread::Archive(ArchiveError::TooMany(MAX_OWN_FILES)),
                    );
                }
                Err(error) => return self.unread(origin, Unread::Archive(error)),
            };
        self.files_left -= entries.len();
        entries.retain(|entry| !lies_in_litter(&entry.parts));
        if entries.is_empty() {
            return self.unread(origin, Unread::Other);
        }
        for entry in &entries {
            self.entry(&origin.join(&entry.parts), &archive, entry, depth)?;
        }
        Ok(())
    }

    /// Text that `must` be an attack is broken if it holds none.
    fn text(&mut self, origin: &Origin, file: Document, must: bool) -> Result<(), TooHeavy> {
        let shown = html::is_html(origin.name(), &file.text)
            .then(|| Document::new(&file.name, html::text_of(&file.text)));
        let typed = shown.as_ref().unwrap_or(&file);
        let whole = (must || typed.is_plainly(Kind::Attack)).then(|| typed.unchecked_attack());
        // Nearly every file is one sound attack and nothing else.
        let is_alone = matches!(whole, Some(Ok(_))) && must && shown.is_none();
        // A code may stand in a link's address, which is not among the text that is shown.
        let codes = if is_alone {
            Vec::new()
        } else {
            code::find(&file.name, &file.text)
        };
        let mut has_any = !codes.is_empty();
        match whole {
            Some(Ok(attack)) => {
                has_any = true;
                (self.take)(origin, Found::Attack(typed, Box::new(attack)))?;
            }
            _ => {
                let pieces = split(typed);
                if pieces.len() > 1 {
                    has_any = true;
                    pieces
                        .iter()
                        .try_for_each(|piece| self.attack(origin, piece))?;
                } else if let Some(Err(error)) = whole
                    && (!has_any || !pieces.is_empty())
                {
                    has_any = true;
                    (self.take)(origin, Found::Broken(error, typed.level_name()))?;
                }
            }
        }
        for code in codes {
            match code {
                Ok(documents) => documents
                    .iter()
                    .try_for_each(|one| self.attack(origin, one))?,
                Err(error) => self.broken(origin, error.in_file(&file.name))?,
            }
        }
        if has_any {
            Ok(())
        } else {
            self.unread(origin, Unread::Other)
        }
    }

    fn attack(&mut self, origin: &Origin, document: &Document) -> Result<(), TooHeavy> {
        self.scheduling
            .admit_bytes(Some(document.text.len() as u64))?;
        let found = match document.unchecked_attack() {
            Ok(attack) => Found::Attack(document, Box::new(attack)),
            Err(error) => Found::Broken(error, document.level_name()),
        };
        (self.take)(origin, found)
    }
}

/// Cuts a text before each `Attack(field:`, so that one broken attack spoils no other.
fn split(document: &Document) -> Vec<Document> {
    let lower = document.text.to_ascii_lowercase();
    let opens = |rest: &str| {
        let rest = rest
            .trim_start()
            .strip_prefix('(')
            .unwrap_or_default()
            .trim_start();
        let field = ["version", "level", "traitors"]
            .iter()
            .find_map(|field| rest.strip_prefix(field));
        field.is_some_and(|rest| rest.trim_start().starts_with(':'))
    };
    let starts: Vec<usize> = lower
        .match_indices("attack")
        .filter(|(at, word)| opens(&lower[at + word.len()..]))
        .map(|(at, _)| at)
        .take(MAX_ATTACKS)
        .collect();
    let ends = starts.iter().copied().skip(1).chain([lower.len()]);
    let piece = |(&start, end)| Document::new(&document.name, &document.text[start..end]);
    starts.iter().zip(ends).map(piece).collect()
}
