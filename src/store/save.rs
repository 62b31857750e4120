//! Saves that leave either the old file or the new one, whatever happens.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::format::sniff;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// Writes beside `path`, syncs, and renames. It refuses to replace a file of another kind, since a
/// slip in a command would then cost a level. The error is a sentence for the player.
pub(crate) fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), String> {
    match head(path).and_then(|old| sniff::clash(path, &old, contents.as_ref())) {
        Some(clash) => Err(format!(
            "cannot save {}: {clash}. Choose another name",
            path.display()
        )),
        None => overwrite(path, contents),
    }
}

fn head(path: &Path) -> Option<Vec<u8>> {
    // A pipe is not replaced, and reading it would take what is meant for another.
    let file = std::fs::File::open(path.is_file().then_some(path)?).ok()?;
    let mut head = Vec::new();
    std::io::Read::read_to_end(&mut std::io::Read::take(file, sniff::HEAD), &mut head).ok()?;
    Some(head)
}

/// [`save`], whatever the file held: it is the game's own, or the caller has kept a copy.
pub(crate) fn overwrite(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), String> {
    replace(path, contents.as_ref())
        .map_err(|error| format!("cannot save {}: {}", path.display(), cause(&error)))
}

/// Writes everything, and waits where a terminal or pipe that was left non-blocking is full.
pub(crate) fn write_patiently(out: &mut impl Write, mut bytes: &[u8]) -> io::Result<()> {
    loop {
        match if bytes.is_empty() {
            out.flush().map(|()| None)
        } else {
            out.write(bytes).map(Some)
        } {
            Ok(None) => return Ok(()),
            Ok(Some(0)) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(Some(count)) => bytes = &bytes[count..],
            Err(error)
                if matches!(
                    error.kind(),
                    io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                ) =>
            {
                std::thread::sleep(Duration::from_millis(2));
            }
            Err(error) => return Err(error),
        }
    }
}

/// tempfile adds the name of its temporary file, which would only puzzle the player.
fn cause(error: &io::Error) -> String {
    error
        .to_string()
        .split(" at path ")
        .next()
        .unwrap_or_default()
        .into()
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A pipe or a device is written to, never replaced.
        return fs::write(path, contents);
    }
    let path = target(path)?;
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = beside(folder, old.as_ref())?;
    file.write_all(contents)?;
    sync(file.as_file())?;
    rename(file.into_temp_path(), &path)?;
    // Not every file system can sync a folder, and the new file is whole either way.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// The file at the end of any links, whether or not it is there yet.
fn target(path: &Path) -> io::Result<PathBuf> {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain: Vec<_> = std::iter::successors(Some(path.into()), next)
        .take(MOST_LINKS + 1)
        .collect();
    let last = chain.last().filter(|_| chain.len() <= MOST_LINKS);
    last.cloned()
        .ok_or_else(|| io::Error::other("its links go round in a loop"))
}

/// A new file in `folder`, with the mode and, where that is allowed, the owners of the old one.
#[cfg(unix)]
fn beside(folder: &Path, old: Option<&fs::Metadata>) -> io::Result<tempfile::NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    let mode = old.map_or(PermissionsExt::from_mode(0o666), fs::Metadata::permissions);
    let file = tempfile::Builder::new()
        .prefix(".saving-")
        .permissions(mode)
        .tempfile_in(folder)?;
    if let Some(old) = old {
        let _ = fchown(&file, None, Some(old.gid()));
        let _ = fchown(&file, Some(old.uid()), None);
        // The umask has cut the mode. A file system without modes refuses this, and loses nothing.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    Ok(file)
}

#[cfg(not(unix))]
fn beside(folder: &Path, _old: Option<&fs::Metadata>) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".saving-")
        .tempfile_in(folder)
}

fn sync(file: &fs::File) -> io::Result<()> {
    let synced = file.sync_all();
    // There the standard library asks for a full flush, which network folders refuse.
    #[cfg(target_vendor = "apple")]
    let synced = synced.or_else(|_| Ok(rustix::fs::fsync(file)?));
    synced
}

/// On Windows a virus scanner or an indexer may hold either file for a moment.
fn rename(mut file: tempfile::TempPath, path: &Path) -> io::Result<()> {
    for pause in [10, 50, 200].into_iter().filter(|_| cfg!(windows)) {
        let Err(refused) = file.persist(path) else {
            return Ok(());
        };
        file = refused.path;
        std::thread::sleep(Duration::from_millis(pause));
    }
    Ok(file.persist(path)?)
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

/// Windows takes these names for devices, whatever their ending.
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

/// `stem.extension` in `folder`, numbered if that is taken, or could not be copied to Windows.
pub(crate) fn unused_path(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let stem = portable(stem);
    let name = |number| {
        if number == 1 {
            format!("{stem}.{extension}")
        } else {
            format!("{stem}-{number}.{extension}")
        }
    };
    (1_u64..)
        .map(|number| folder.join(name(number)))
        .find(|path| path.symlink_metadata().is_err())
        .expect("a folder holds only so many files")
}

/// Renames `path` to an unused name ending in `.suffix`, which no list shows and no save replaces.
pub(crate) fn set_aside(path: &Path, suffix: &str) -> io::Result<PathBuf> {
    let kept = unused_path(
        path.parent().unwrap_or(path),
        &path.file_name().unwrap_or_default().to_string_lossy(),
        suffix,
    );
    fs::rename(path, &kept).map(|()| kept)
}
