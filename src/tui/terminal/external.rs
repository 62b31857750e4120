//! The player's own editor.

use std::io::Write;
use std::process::Command;

use crate::files::Source;

/// The text as the editor left it, even if the editor then failed.
pub(crate) fn edit(text: &str) -> Result<String, String> {
    let chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .find_map(|name| std::env::var(name).ok().filter(|editor| !editor.trim().is_empty()));
    let editor = chosen.unwrap_or_else(|| if cfg!(windows) { "notepad" } else { "vi" }.into());
    let words =
        shlex::split(&editor).filter(|words| !words.is_empty() && !std::path::Path::new(&editor).is_file());
    let words = words.unwrap_or_else(|| vec![editor.clone()]);
    let written =
        tempfile::Builder::new().prefix("script-").suffix(".ron").tempfile().and_then(|mut file| {
            file.write_all(text.as_bytes())?;
            Ok(file.into_temp_path())
        });
    let path = written.map_err(|error| format!("Cannot write a file for the editor: {error}"))?;
    let status = Command::new(&words[0]).args(&words[1..]).arg(&path).status();
    let status =
        status.map_err(|error| format!("Cannot run {editor}: {error}. Set $EDITOR to your editor."))?;
    match Source::read(&path) {
        Ok(edited) if status.success() || edited.text != text => Ok(edited.text),
        Ok(_) => Err(format!("{editor} failed ({status}), and the script is as it was.")),
        Err(error) => Err(error.summary()),
    }
}
