//! Writes RON as a person would: on one line where it fits, and else a member a line.

use serde::Serialize;

use super::syntax::{Tokens, options};

const WIDTH: usize = 110;

/// Optional values are written without `Some(...)`, which other readers of RON take only if told.
pub(crate) const HEADER: &str = "#![enable(implicit_some)]\n";

/// `value` as a file, under the struct name `name`.
pub(crate) fn to_ron(name: &str, value: &impl Serialize) -> String {
    HEADER.to_owned() + &to_headless_ron(name, value)
}

/// As [`to_ron`], for text that only the game reads.
pub(crate) fn to_headless_ron(name: &str, value: &impl Serialize) -> String {
    lay_out(name, &compact(value), "", true) + "\n"
}

/// Whether `text` is `value` just as the game writes it, or as a release that wrote no header did.
pub(crate) fn is_as_written(text: &str, name: &str, value: &impl Serialize) -> bool {
    text.strip_prefix(HEADER).unwrap_or(text) == to_headless_ron(name, value)
}

/// `value` as RON with no blanks at all.
pub(crate) fn compact(value: &impl Serialize) -> String {
    options()
        .without_recursion_limit()
        .to_string(value)
        .expect("every stored type can be written")
}

/// `lead` and then a [`compact`] value, whose further lines start with `indent`. A whole file
/// (`is_document`) has a line for each field, however short it is.
pub(super) fn lay_out(lead: &str, compact: &str, indent: &str, is_document: bool) -> String {
    let tokens: Vec<&str> = Tokens::new(compact).map(|span| &compact[span]).collect();
    let mut out = String::from(lead);
    // For each open bracket, whether its members stand on their own lines.
    let mut broken: Vec<bool> = Vec::new();
    let new_line = |out: &mut String, broken: &[bool]| {
        out.extend(["\n", indent]);
        out.push_str(&"    ".repeat(broken.iter().filter(|&&broken| broken).count()));
    };
    for (at, &token) in tokens.iter().enumerate() {
        match token {
            "(" | "[" => {
                let column = out.len() - out.rfind('\n').map_or(0, |end| end + 1);
                // Packets and positions have no field names, and read best unbroken.
                let breakable = token == "[" || tokens.get(at + 2) == Some(&":");
                broken.push(
                    breakable
                        && (is_document && at == 0
                            || !fits(&tokens[at..], WIDTH.saturating_sub(column))),
                );
                out.push_str(token);
                if broken.last() == Some(&true) {
                    new_line(&mut out, &broken);
                }
            }
            ")" | "]" => {
                if broken.pop() == Some(true) {
                    out.push(',');
                    new_line(&mut out, &broken);
                }
                out.push_str(token);
            }
            "," if broken.last() == Some(&true) => {
                out.push(',');
                new_line(&mut out, &broken);
            }
            "," | ":" => out.extend([token, " "]),
            _ => push_unescaping_apostrophes(&mut out, token),
        }
    }
    out
}

/// Whether the bracket that opens `tokens` closes within `room` columns. An empty one always fits.
fn fits(tokens: &[&str], room: usize) -> bool {
    let mut width = 0;
    let mut depth = 0;
    for &token in tokens {
        width += token.len() + usize::from(matches!(token, "," | ":"));
        depth += i32::from(matches!(token, "(" | "[")) - i32::from(matches!(token, ")" | "]"));
        if depth == 0 || width > room.max(2) {
            break;
        }
    }
    width <= room.max(2)
}

/// `ron` writes an apostrophe as `\'`, which is needless between double quotes.
fn push_unescaping_apostrophes(out: &mut String, token: &str) {
    let mut letters = token.chars();
    while let Some(letter) = letters.next() {
        let escaped = if letter == '\\' { letters.next() } else { None };
        if escaped != Some('\'') {
            out.push(letter);
        }
        out.extend(escaped);
    }
}
