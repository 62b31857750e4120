//! Makes folders of files, and runs the binary in them.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::{TempDir, tempdir};

pub(crate) const GAME: &str = env!("CARGO_BIN_EXE_turncoat");

pub(crate) fn write(folder: &Path, name: &str, contents: impl AsRef<[u8]>) {
    fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
    fs::write(folder.join(name), contents).unwrap();
}

/// A new folder with these files, each given by its name and its text.
pub(crate) fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempdir().unwrap();
    for (name, text) in files {
        write(folder.path(), name, text);
    }
    folder
}

/// The exit status, standard output and standard error.
pub(crate) fn finish(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

/// Runs the binary in `folder`. The arguments are split at spaces.
pub(crate) fn turncoat(folder: &TempDir, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(GAME);
    finish(command.args(arguments.split(' ')).current_dir(folder))
}
