//! The names of files: making safe ones from any text, and reading those that people chose.

use std::path::Path;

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
const ARCHIVE_ENDINGS: [&str; 5] = ["gz", "tgz", "tar", "7z", "rar"];

/// What a file's name says that it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Ron,
    Zip,
    /// Of any kind but zip.
    Archive,
    /// A PDF, or a word processor's file.
    Document,
    Backup,
    Other,
}

impl Role {
    pub(crate) fn of(name: &str) -> Self {
        let name = name.to_lowercase();
        match name.rsplit_once('.').map_or("", |(_, ending)| ending) {
            _ if ron_stem(&name).is_some() => Self::Ron,
            "zip" => Self::Zip,
            ending if ARCHIVE_ENDINGS.contains(&ending) => Self::Archive,
            ending if DOCUMENT_ENDINGS.contains(&ending) => Self::Document,
            ending if BACKUP_ENDINGS.contains(&ending) || name.ends_with(['~', '#']) => {
                Self::Backup
            }
            _ => Self::Other,
        }
    }
}

/// Whether a system or an editor keeps this file or folder for itself.
pub(crate) fn is_hidden(name: &str) -> bool {
    name.starts_with(['.', '~'])
        || name.ends_with(['~', '#'])
        || name.eq_ignore_ascii_case("__macosx")
}

/// Any text as a short file name that is no path.
pub(crate) fn file_stem(text: &str) -> String {
    let lower = text.to_lowercase();
    let words: Vec<&str> = lower
        .split(|letter: char| !letter.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let stem: String = words.join("-").chars().take(48).collect();
    if stem.is_empty() {
        "untitled".into()
    } else {
        stem
    }
}

/// Numbers a name such as `con` or `lpt1`, which Windows takes for a device whatever its ending.
pub(super) fn portable(stem: &str) -> String {
    let (name, rest) = stem.split_at(stem.find('.').unwrap_or(stem.len()));
    let letters: Vec<char> = name.to_lowercase().chars().collect();
    match letters[..] {
        ['c', 'o', 'n'] | ['p', 'r', 'n'] | ['a', 'u', 'x'] | ['n', 'u', 'l'] => {
            format!("{name}-1{rest}")
        }
        ['c', 'o', 'm', port] | ['l', 'p', 't', port] if port.is_numeric() => {
            format!("{name}-1{rest}")
        }
        _ => stem.into(),
    }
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

/// What a level that has no `name` is known by.
pub(crate) fn name_of_file(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    ron_stem(&name).unwrap_or(&stem).into()
}

/// FNV-1a, which no release of Rust can change. It is part of stored names.
pub(super) fn stable_hash(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
