//! What kind of thing a file holds, so that a save never replaces one kind with another.

use std::path::Path;

use super::read::Document;
use super::syntax::{Kind, document};

/// How many bytes of a file to look at: enough for the longest title and comments that anyone writes.
pub(crate) const HEAD: u64 = 1 << 16;

/// The kinds that are not RON: how each starts, its extension, and its name.
const PICTURES: [(&[u8], &str, &str); 5] = [
    (b"\x89PNG", "png", "a PNG picture"),
    (b"GIF8", "gif", "a GIF picture"),
    (b"<svg", "svg", "an SVG picture"),
    (b"<?xml", "svg", "an SVG picture"),
    (b"{\"", "cast", "a recording"),
];

/// Why `contents` may not replace the file at `path`, which starts with `old`.
pub(crate) fn clash(path: &Path, old: &[u8], contents: &[u8]) -> Option<String> {
    let (extension, new) = kind(&contents[..contents.len().min(HEAD as usize)])?;
    let is_named_so = path
        .extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension));
    match kind(old) {
        Some((_, old)) => {
            (old != new).then(|| format!("it holds {old}, which {new} would replace"))
        }
        // What is blank, or too damaged to tell, is taken for what its name says.
        None if is_named_so || old.trim_ascii().is_empty() => None,
        None => Some(format!(
            "it holds something else, which {new} would replace"
        )),
    }
}

/// For the kind of file that starts with `head`: its usual extension, and its name in a sentence.
fn kind(head: &[u8]) -> Option<(&'static str, String)> {
    if let Some((_, extension, name)) = PICTURES.iter().find(|(start, ..)| head.starts_with(start))
    {
        return Some((extension, (*name).into()));
    }
    let file = Document::decode("", head).ok()?;
    let name = match file.kind() {
        Some(kind @ (Kind::Attack | Kind::Level)) => kind.noun().into(),
        Some(kind) => format!("{kind:?} data").to_lowercase(),
        None => {
            let mut tokens = document(&file.text).map(|span| &file.text[span]);
            // Another program's RON, or a kind that the game does not read as a whole file.
            let name = tokens
                .next()
                .filter(|&first| first == "(" || tokens.next() == Some("("))?;
            format!("{} data", if name == "(" { "other" } else { name })
        }
    };
    Some(("ron", name))
}
