//! Runs the player's own editor, `$VISUAL` or `$EDITOR`, on a temporary file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::{Duration, Instant};

use super::files;
use crate::format::FileError;

/// An editor that is back this soon with no change may have only opened a window.
const AT_ONCE: Duration = Duration::from_secs(5);

#[derive(Debug, thiserror::Error)]
pub(super) enum EditError {
    #[error("Cannot write a file for the editor: {0}")]
    NoFile(io::Error),
    #[error("Cannot run {editor}: {cause}. Set $EDITOR to your editor.")]
    NotStarted { editor: String, cause: io::Error },
    #[error("{}", .0.summary())]
    Unreadable(FileError),
    #[error("{editor} failed ({status}), and the script is as it was.")]
    Failed { editor: String, status: ExitStatus },
    #[error("Nothing changed.")]
    Unchanged,
    #[error(
        "Nothing changed. If your editor opens a window, make it wait for the window to close, \
         as in EDITOR=\"code --wait\". Its file is left at {}.",
        .0.display()
    )]
    ReturnedAtOnce(PathBuf),
}

/// The text as the editor left it, even if the editor then failed.
pub(super) fn edit(text: &str) -> Result<String, EditError> {
    let set = |name| {
        std::env::var(name)
            .ok()
            .filter(|editor| !editor.trim().is_empty())
    };
    let usual = if cfg!(windows) { "notepad" } else { "vi" };
    let editor = set("VISUAL")
        .or_else(|| set("EDITOR"))
        .unwrap_or_else(|| usual.into());
    let file = tempfile::Builder::new()
        .prefix("script-")
        .suffix(".ron")
        .tempfile();
    let path = file
        .and_then(|mut file| {
            file.write_all(text.as_bytes())
                .map(|()| file.into_temp_path())
        })
        .map_err(EditError::NoFile)?;
    let started = Instant::now();
    let status = match run(&words(&editor, cfg!(windows)), &path) {
        Ok(status) => status,
        Err(cause) => return Err(EditError::NotStarted { editor, cause }),
    };
    let edited = files::read(&path).map_err(EditError::Unreadable)?.text;
    if edited != text {
        Ok(edited)
    } else if !status.success() {
        Err(EditError::Failed { editor, status })
    } else if started.elapsed() > AT_ONCE {
        Err(EditError::Unchanged)
    } else {
        let left = path.to_path_buf();
        // The window may yet open the file, and save into it.
        let _ = path.keep();
        Err(EditError::ReturnedAtOnce(left))
    }
}

fn run(words: &[String], file: &Path) -> io::Result<ExitStatus> {
    let run = |ending| {
        Command::new(words[0].clone() + ending)
            .args(&words[1..])
            .arg(file)
            .status()
    };
    match run("") {
        // The standard library looks only for `.exe`, and `code` is `code.cmd`.
        Err(error) if cfg!(windows) && error.kind() == io::ErrorKind::NotFound => run(".cmd"),
        status => status,
    }
}

/// The program and its arguments. A path with spaces needs no quotes.
fn words(command: &str, is_windows: bool) -> Vec<String> {
    let command = command.trim();
    let split = |text: &str| {
        if is_windows {
            Some(windows_words(text))
        } else {
            shlex::split(text)
        }
    };
    // The program is the shortest start of the command that holds a space and names a file.
    let ends = command
        .match_indices(' ')
        .map(|(at, _)| at)
        .skip(1)
        .chain([command.len()]);
    let words = match ends
        .into_iter()
        .find(|&end| Path::new(&command[..end]).is_file())
    {
        Some(end) => {
            split(&command[end..]).map(|rest| [vec![command[..end].into()], rest].concat())
        }
        None => split(command),
    };
    words
        .filter(|words| !words.is_empty())
        .unwrap_or_else(|| vec![command.into()])
}

/// A backslash is part of a path, and so is an apostrophe inside a word.
fn windows_words(mut text: &str) -> Vec<String> {
    let mut words = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let (rest, end) = if "\"'".contains(first) {
            (&text[1..], first)
        } else {
            (text, ' ')
        };
        let (word, after) = rest.split_once(end).unwrap_or((rest, ""));
        words.push(word.into());
        text = after;
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_editors_path_keeps_its_backslashes_and_its_spaces() {
        assert_eq!(
            words(r"C:\O'Neil\vim.exe  -f", true),
            [r"C:\O'Neil\vim.exe", "-f"]
        );
        assert_eq!(
            words(r#""C:\My Apps\e.exe" --wait"#, true),
            [r"C:\My Apps\e.exe", "--wait"]
        );
        assert_eq!(
            words(r"'C:\My Apps\e.exe' -n", true),
            [r"C:\My Apps\e.exe", "-n"]
        );
        assert_eq!(
            words(r"my\ editor -c 'set nu'", false),
            ["my editor", "-c", "set nu"]
        );
        let file = tempfile::Builder::new()
            .prefix("an editor ")
            .tempfile()
            .unwrap();
        let path = file.path().to_str().unwrap();
        for is_windows in [true, false] {
            assert_eq!(words(path, is_windows), [path]);
            assert_eq!(
                words(&format!("{path} --wait"), is_windows),
                [path, "--wait"]
            );
        }
    }
}
