//! Finds the levels that a person names: a built-in one, a file, or a pack, which is a folder of them.

use std::path::{Path, PathBuf};

use super::folder::{Contents, ron_stem};
use crate::format::Document;
use crate::format::FileError;
use crate::format::Kind;
use crate::format::campaign;
use crate::game::Level;
use crate::words::{brief, capital, nearest, plain};

/// A level, or why it cannot be had, with the path or name that it was found by.
pub(crate) struct Entry {
    pub(crate) path: PathBuf,
    pub(crate) level: Result<Level, FileError>,
}

/// A built-in level by its name, or else a level file.
pub(crate) fn find_level(wanted: &Path) -> Result<Level, FileError> {
    let name = wanted.to_string_lossy();
    if let Some(level) = campaign::find(&name) {
        return Ok(level);
    }
    if super::is_standard_input(wanted) || wanted.exists() || wanted.extension().is_some() {
        return Document::read(wanted)?.level();
    }
    let names = campaign::names();
    let help = match nearest(&name, names.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "`turncoat check` lists the built-in levels".into(),
    };
    Err(FileError::new(
        &brief(&name, 200),
        "there is no built-in level of this name, and no such file",
        &help,
    ))
}

/// A built-in level's name means that level, even beside a folder of the same name.
pub(crate) fn is_pack(wanted: &Path) -> bool {
    wanted.is_dir()
        && !campaign::names()
            .iter()
            .any(|name| wanted.as_os_str() == name.as_str())
}

/// One level, or those of a pack. There is always an entry.
pub(crate) fn find_levels(wanted: &Path) -> Vec<Entry> {
    if is_pack(wanted) {
        levels(wanted)
    } else {
        vec![Entry {
            path: wanted.into(),
            level: find_level(wanted),
        }]
    }
}

/// In the order of play. Attacks that are kept beside the levels are passed over.
pub(crate) fn levels(folder: &Path) -> Vec<Entry> {
    let Contents {
        mut files,
        unreadable,
        ..
    } = Contents::of(folder, Kind::Level);
    files.sort_by_cached_key(|path| counting_order(path));
    let read = |path: PathBuf| match Document::read(&path) {
        Ok(source) if source.kind().is_some_and(|kind| kind != Kind::Level) => None,
        source => Some(Entry {
            level: source.and_then(|source| source.level()),
            path,
        }),
    };
    let unreadable = unreadable.into_iter().map(|(path, error)| Entry {
        path,
        level: Err(error),
    });
    let mut entries: Vec<Entry> = files
        .into_iter()
        .filter_map(read)
        .chain(unreadable)
        .collect();
    if entries.is_empty() {
        let help = "a pack is a folder of level files, such as 1-moat.ron";
        let error = FileError::new(
            &folder.to_string_lossy(),
            "this folder holds no levels",
            help,
        );
        entries.push(Entry {
            path: folder.into(),
            level: Err(error),
        });
    }
    entries
}

/// `week-1` is "Week 1".
pub(crate) fn title(folder: &Path) -> String {
    let real = folder.canonicalize().unwrap_or_else(|_| folder.into());
    capital(plain(&real.file_name().unwrap_or_default().to_string_lossy()).replace(['-', '_'], " "))
}

/// What a level that has no `name` is known by.
pub(crate) fn name_of_file(path: &Path) -> String {
    let [name, stem] =
        [path.file_name(), path.file_stem()].map(|part| part.unwrap_or_default().to_string_lossy());
    if super::is_standard_input(path) {
        String::new()
    } else {
        ron_stem(&name).unwrap_or(&stem).into()
    }
}

/// Sorts `2-moat` before `10-keep`, in any letter case.
fn counting_order(path: &Path) -> Vec<u8> {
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
