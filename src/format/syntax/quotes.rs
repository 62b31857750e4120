//! Where quoted text ends and what it says, whichever quotes a keyboard or a word processor gave it.

use std::borrow::Cow;

use super::letters::is_blank;

const DOUBLE: [char; 8] = ['"', '“', '”', '„', '‟', '«', '»', '＂'];
const SINGLE: [char; 4] = ['\'', '‘', '’', '‚'];

pub(super) fn starts_text(rest: &str) -> bool {
    rest.starts_with(DOUBLE) || rest.starts_with(SINGLE) || is_raw(rest)
}

fn is_raw(rest: &str) -> bool {
    rest.strip_prefix('r')
        .is_some_and(|rest| rest.trim_start_matches('#').starts_with('"'))
}

/// The length of the text that starts `rest`, with its quotes. `None` if it never closes.
pub(super) fn length(rest: &str) -> Option<usize> {
    match rest.chars().next()? {
        'r' => raw(rest),
        '"' => straight(rest),
        // Any other single quote is an apostrophe.
        opener if SINGLE.contains(&opener) => first_ending_a_value(rest, &SINGLE),
        opener => curly(rest, opener),
    }
}

/// Whether a word follows a closing quote at once, which shows that it closed nothing.
pub(super) fn runs_on(after: &str) -> bool {
    after.starts_with(|letter: char| letter.is_alphanumeric() || letter == '#')
}

fn ends_a_value(after: &str) -> bool {
    let after = after.trim_start_matches(is_blank);
    after.is_empty()
        || after.starts_with([',', ')', ']', '，', '）', '］', '#'])
        || after.starts_with("//")
        || after.starts_with("/*")
}

/// The letters after the opening quote that no backslash escapes, each with the offset of its end.
fn unescaped(rest: &str) -> impl Iterator<Item = (usize, char)> {
    let mut letters = rest.char_indices().skip(1);
    std::iter::from_fn(move || {
        let (at, letter) = letters.next()?;
        if letter == '\\' {
            letters.next();
        }
        Some((at + letter.len_utf8(), letter))
    })
}

fn first_ending_a_value(rest: &str, closers: &[char]) -> Option<usize> {
    let closes =
        |&(end, letter): &(usize, char)| closers.contains(&letter) && ends_a_value(&rest[end..]);
    unescaped(rest).find(closes).map(|(end, _)| end)
}

fn raw(rest: &str) -> Option<usize> {
    let body = rest.find('"')? + 1;
    let closer = format!("\"{}", &rest[1..body - 1]);
    rest[body..]
        .find(&closer)
        .map(|end| body + end + closer.len())
}

/// A curly quote closes it only where the next straight one cannot.
fn straight(rest: &str) -> Option<usize> {
    let end = unescaped(rest)
        .find(|&(_, letter)| letter == '"')
        .map(|(end, _)| end);
    match end {
        Some(end) if ends_a_value(&rest[end..]) || rest[end..].starts_with(is_blank) => Some(end),
        _ => first_ending_a_value(&rest[..end.unwrap_or(rest.len())], &DOUBLE[1..]).or(end),
    }
}

/// Languages differ in which quote opens, so one opens a quotation inside if it stands before a word.
fn curly(rest: &str, opener: char) -> Option<usize> {
    let mut depth = 0_usize;
    let mut before = opener;
    for (end, letter) in unescaped(rest) {
        if DOUBLE.contains(&letter) {
            let may_open = letter == opener || !before.is_alphanumeric() && runs_on(&rest[end..]);
            match depth {
                _ if may_open && !before.is_alphanumeric() && !ends_a_value(&rest[end..]) => {
                    depth += 1
                }
                0 if letter != '"' || ends_a_value(&rest[end..]) => return Some(end),
                _ => depth = depth.saturating_sub(1),
            }
        }
        before = letter;
    }
    None
}

/// What a closed text says. The error is ron's, about an escape.
pub(super) fn contents(token: &str) -> Result<Cow<'_, str>, ron::Error> {
    let decode = |literal: &str| {
        ron::from_str::<String>(literal)
            .map(Cow::Owned)
            .map_err(|error| error.code)
    };
    if is_raw(token) {
        return decode(token);
    }
    let mut letters = token.chars();
    letters.next();
    letters.next_back();
    if !letters.as_str().contains('\\') {
        return Ok(letters.as_str().into());
    }
    let mut literal = String::from('"');
    while let Some(letter) = letters.next() {
        match (letter, (letter == '\\').then(|| letters.next()).flatten()) {
            ('"', _) => literal.push_str("\\\""),
            (_, Some(quote)) if DOUBLE.contains(&quote) => literal.push_str("\\\""),
            (_, Some(quote)) if SINGLE.contains(&quote) => literal.push('\''),
            (_, escaped) => literal.extend([letter].into_iter().chain(escaped)),
        }
    }
    decode(&(literal + "\""))
}
