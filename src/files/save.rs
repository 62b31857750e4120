//! Saves that leave either the old file or the new one, whatever happens.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Writes beside `path`, syncs, and renames. The error is a sentence for the player.
pub(crate) fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), String> {
    replace(path, contents.as_ref())
        .map_err(|error| format!("cannot save {}: {}", path.display(), cause(&error)))
}

/// tempfile adds the name of its temporary file, which would only puzzle the player.
fn cause(error: &io::Error) -> String {
    error.to_string().split(" at path ").next().unwrap_or_default().into()
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A pipe or a device is written to, never replaced.
        return fs::write(path, contents);
    }
    // A link keeps pointing at the file, which is what gets replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(
        old.map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |old| old.permissions()),
    );
    let mut file = builder.prefix(".saving-").tempfile_in(folder)?;
    file.write_all(contents)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    // Not every file system can sync a folder, and the new file is whole either way.
    let _ = fs::File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// Any text as a short file name that is no path.
pub(crate) fn file_stem(text: &str) -> String {
    let lower = text.to_lowercase();
    let words: Vec<&str> =
        lower.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let stem: String = words.join("-").chars().take(48).collect();
    if stem.is_empty() { "untitled".into() } else { stem }
}

/// `stem.extension` in `folder`, numbered if that is taken.
pub(crate) fn unused_path(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let name = |number| {
        if number == 1 { format!("{stem}.{extension}") } else { format!("{stem}-{number}.{extension}") }
    };
    (1_u64..)
        .map(|number| folder.join(name(number)))
        .find(|path| !path.exists())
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
