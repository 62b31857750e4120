//! Numbers and untrusted text, as people read them.

mod csv;

pub(crate) use csv::{csv_row, for_excel};

/// With a comma between thousands.
pub(crate) fn figure(number: impl Into<u128>) -> String {
    match number.into() {
        small @ ..1000 => small.to_string(),
        large => format!("{},{:03}", figure(large / 1000), large % 1000),
    }
}

/// "1 node", "9,997 nodes", "2 vouches".
pub(crate) fn plural(number: u64, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", figure(number))
}

/// "a, b and c".
pub(crate) fn listed(items: &[impl ToString]) -> String {
    let items: Vec<String> = items.iter().map(ToString::to_string).collect();
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

pub(crate) fn capital(text: impl ToString) -> String {
    let mut text = text.to_string();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// Text from a file on one line, with nothing in it that a terminal would obey or XML refuse.
pub(crate) fn plain(text: &str) -> String {
    let harmless = |letter: char| match letter {
        '\n' | '\r' | '\t' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '?',
        _ if letter.is_control() => '?',
        _ => letter,
    };
    text.chars().map(harmless).collect()
}

/// [`plain`], and cut short after so many letters.
pub(crate) fn brief(text: &str, letters: usize) -> String {
    match text.char_indices().nth(letters) {
        Some((cut, _)) => plain(&text[..cut]) + "...",
        None => plain(text),
    }
}

/// A lie in quotation marks.
pub(crate) fn quoted(words: &str) -> String {
    format!("\"{}\"", brief(words, 30))
}

/// The name that `found` is most likely a slip for.
pub(crate) fn nearest<'a>(
    found: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let found = brief(found, 60).to_lowercase();
    let similarity = |name: &str| strsim::jaro_winkler(&found, &name.to_lowercase());
    names
        .into_iter()
        .max_by(|a, b| similarity(a).total_cmp(&similarity(b)))
        .filter(|name| similarity(name) > 0.72)
}
