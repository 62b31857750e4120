//! Values, packets and counts in plain words.

use crate::protocol::Value;

/// Lies are quoted in full up to this many characters.
const QUOTED: usize = 20;

/// "the truth", or a lie's own words in quotes.
pub(crate) fn value_words(value: &Value) -> String {
    let Value::Lie(words) = value else { return "the truth".into() };
    let shown: String = words.chars().filter(|letter| !letter.is_control()).take(QUOTED).collect();
    match (shown.is_empty(), words.chars().count() > QUOTED) {
        (true, _) => "the lie".into(),
        (false, true) => format!("\"{shown}...\""),
        (false, false) => format!("\"{shown}\""),
    }
}

pub(crate) fn capital(text: impl ToString) -> String {
    let mut text = text.to_string();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// "1 node", "9,997 nodes".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    let ending = match (count, noun.ends_with("ch")) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

pub(crate) fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
