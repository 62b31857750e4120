//! Copies the built-in levels to where `include_dir` embeds them from. It would embed anything, and
//! the folder may also hold a `.DS_Store`, an editor's swap file, or its lock, which is a dead link.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=levels");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    copy_levels(Path::new("levels"), &out.join("levels"))
}

/// Chapters and levels are named `NUMBER-NAME`, but for the folder `drills`. A level ends in `.ron`.
pub(crate) fn copy_levels(from: &Path, to: &Path) -> io::Result<()> {
    if to.exists() {
        fs::remove_dir_all(to)?;
    }
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let (name, path) = entry.map(|entry| (entry.file_name(), entry.path()))?;
        let text = name.to_string_lossy();
        let stem = text.strip_suffix(".ron").unwrap_or(&text);
        // A file manager names its copies with spaces or brackets.
        let is_plain = stem
            .chars()
            .all(|letter| letter.is_alphanumeric() || "-_".contains(letter));
        let is_numbered = stem.starts_with(|letter: char| letter.is_ascii_digit());
        if !is_plain || !is_numbered && text != "drills" {
            continue;
        } else if path.is_dir() {
            copy_levels(&path, &to.join(&name))?;
        } else if stem != text {
            fs::write(to.join(&name), fs::read(path)?)?;
        }
    }
    Ok(())
}
