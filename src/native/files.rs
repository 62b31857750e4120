//! Files as the command line names them: a path on the real disk, a built-in level's name, or `-`
//! for standard input.

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use super::disk::Disk;
use crate::explain::lesson::Lesson;
use crate::format::{Document, FileError, campaign, code};
use crate::game::Level;
use crate::store::{self, Files, MAX_BYTES, PackEntry, ReadError};
use crate::words::{brief, nearest};

pub(crate) fn disk() -> Files {
    Files::new(Arc::new(Disk))
}

pub(crate) fn is_read_only(path: &Path) -> bool {
    super::disk::check_replaceable(path).is_err()
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Whether the argument is a code, or a link or other text that holds one, and not a file's name.
pub(crate) fn is_code(argument: &Path) -> bool {
    code::is_in(&argument.to_string_lossy()) && !argument.exists()
}

/// The size of an ordinary file.
pub(crate) fn size(path: &Path) -> Option<u64> {
    disk().size(path).filter(|_| !is_standard_input(path))
}

/// One attack or level, which may come as a code.
pub(crate) fn read(path: &Path) -> Result<Document, FileError> {
    read_text(path)?.unpacked_alone()
}

/// As [`read`], but codes may hold several.
pub(crate) fn read_all(path: &Path) -> Result<Vec<Document>, FileError> {
    read_text(path)?.unpacked()
}

/// With any codes left as they are.
pub(crate) fn read_text(path: &Path) -> Result<Document, FileError> {
    if is_code(path) {
        return Ok(Document::new("<code>", path.to_string_lossy()));
    }
    Document::of_bytes(&name_in_errors(path), read_bytes(path)?)
}

fn name_in_errors(path: &Path) -> String {
    if is_standard_input(path) {
        "<stdin>".into()
    } else {
        path.to_string_lossy().into()
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, FileError> {
    static IS_SPENT: AtomicBool = AtomicBool::new(false);
    let refuse = |reason: &str| FileError::new(&name_in_errors(path), reason, "");
    let read = if !is_standard_input(path) {
        disk().read_bytes(path)
    } else if IS_SPENT.swap(true, Relaxed) {
        return Err(refuse(
            "`-` is given twice, and standard input can be read only once",
        ));
    } else {
        read_standard_input()
    };
    read.map_err(|error| refuse(&error.to_string()))
}

fn read_standard_input() -> Result<Vec<u8>, ReadError> {
    let mut bytes = Vec::new();
    let read = io::stdin().take(MAX_BYTES + 1).read_to_end(&mut bytes);
    read.map_err(|error| ReadError::Storage(error.into()))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(ReadError::TooLarge { limit: MAX_BYTES });
    }
    Ok(bytes)
}

/// Writes everything, and waits where a terminal or pipe that was left non-blocking is full.
pub(crate) fn write_patiently(out: &mut impl Write, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match retry(|| out.write(bytes))? {
            0 => return Err(io::ErrorKind::WriteZero.into()),
            count => bytes = &bytes[count..],
        }
    }
    retry(|| out.flush())
}

fn retry<T>(mut step: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    use io::ErrorKind::{Interrupted, WouldBlock};
    loop {
        match step() {
            Err(error) if matches!(error.kind(), WouldBlock | Interrupted) => {
                std::thread::sleep(Duration::from_millis(2));
            }
            result => return result,
        }
    }
}

/// A built-in level's name means that level, even beside a file or folder of the same name.
pub(crate) fn is_built_in(wanted: &Path) -> bool {
    campaign::names()
        .iter()
        .any(|name| wanted.as_os_str() == name.as_str())
}

pub(crate) fn is_pack(wanted: &Path) -> bool {
    wanted.is_dir() && !is_built_in(wanted)
}

/// Whether the argument stands for a file or a code, and not for a built-in level's name, right or wrong.
pub(crate) fn is_document(wanted: &Path) -> bool {
    let looks_so = is_standard_input(wanted) || wanted.exists() || wanted.extension().is_some();
    !is_built_in(wanted) && (looks_so || is_code(wanted))
}

/// A built-in level by its name, or else a level file.
pub(crate) fn find_level(wanted: &Path) -> Result<Level, FileError> {
    let name = wanted.to_string_lossy();
    if let Some(level) = campaign::find(&name) {
        return Ok(level);
    }
    if is_document(wanted) {
        return read(wanted)?.level();
    }
    let names = campaign::names();
    let help = match nearest(&name, names.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None => "`turncoat check` lists the built-in levels".into(),
    };
    let reason = "there is no built-in level of this name, and no such file";
    Err(FileError::new(&brief(&name, 200), reason, &help))
}

/// A built-in lesson by its name, or a file that holds one. `None` for anything else.
pub(crate) fn find_lesson(wanted: &Path) -> Option<Result<Lesson, FileError>> {
    if let Some(lesson) = campaign::lesson(&wanted.to_string_lossy()) {
        return Some(Ok(lesson));
    }
    // A pipe can be read only once, and that is for the reader of levels to do.
    let is_file = wanted.is_file() && !is_built_in(wanted) && !is_standard_input(wanted);
    Some(is_file.then(|| disk().lesson_at(wanted))??.lesson())
}

/// One level, or those of a pack. There is always an entry.
pub(crate) fn find_levels(wanted: &Path) -> Vec<PackEntry> {
    if is_pack(wanted) {
        return disk().pack(wanted);
    } else if is_document(wanted) {
        return PackEntry::all_in(wanted, read_all(wanted));
    }
    vec![PackEntry {
        path: wanted.into(),
        level: find_level(wanted),
    }]
}

/// What a level that has no `name` is known by. Standard input gives it none.
pub(crate) fn name_of_file(path: &Path) -> String {
    if is_standard_input(path) || is_code(path) {
        String::new()
    } else {
        store::name_of_file(path)
    }
}
