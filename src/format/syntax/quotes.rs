//! Finds where quoted text ends, whichever quotes a keyboard or a word processor gave it, and gives
//! it RON's own.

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

/// Whether `after` starts as what follows a value does: with a comma, a closing bracket or a comment.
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

/// For text that opens with `"`. A curly quote closes it only where the next straight one cannot.
fn straight(rest: &str) -> Option<usize> {
    let end = unescaped(rest)
        .find(|&(_, letter)| letter == '"')
        .map(|(end, _)| end);
    match end {
        Some(end) if ends_a_value(&rest[end..]) || rest[end..].starts_with(is_blank) => Some(end),
        _ => first_ending_a_value(&rest[..end.unwrap_or(rest.len())], &DOUBLE[1..]).or(end),
    }
}

/// For text that opens with any other double quote, and may hold quotations. Languages differ in
/// which quote opens, so a quote is taken to open a quotation if it stands before a word.
fn curly(rest: &str, opener: char) -> Option<usize> {
    let mut depth = 0_usize;
    let mut before = opener;
    for (end, letter) in unescaped(rest) {
        if DOUBLE.contains(&letter) {
            let after = &rest[end..];
            let is_before_word = letter == opener || runs_on(after);
            // Testing for a quote first spares a run of them the slow look-up in Unicode's tables.
            let is_after_word = !DOUBLE.contains(&before) && before.is_alphanumeric();
            if is_before_word && !is_after_word && !ends_a_value(after) {
                depth += 1;
            } else if depth == 0 && (letter != '"' || ends_a_value(after)) {
                return Some(end);
            } else {
                depth = depth.saturating_sub(1);
            }
        }
        before = letter;
    }
    None
}

/// Adds the text that starts `rest` to `out`, as RON writes it. `None` if no well-closed text does.
pub(super) fn push_strict(rest: &str, out: &mut String) -> Option<()> {
    if !starts_text(rest) {
        return None;
    }
    let end = length(rest).filter(|&end| !runs_on(&rest[end..]))?;
    if is_raw(rest) {
        out.push_str(&rest[..end]);
        return Some(());
    }
    let mut letters = rest[..end].chars();
    letters.next();
    letters.next_back();
    out.push('"');
    while let Some(letter) = letters.next() {
        match letter {
            '"' => out.push_str("\\\""),
            '\\' => match letters.next() {
                Some(quote) if DOUBLE.contains(&quote) => out.push_str("\\\""),
                Some(quote) if SINGLE.contains(&quote) => out.push('\''),
                escaped => out.extend([letter].into_iter().chain(escaped)),
            },
            _ => out.push(letter),
        }
    }
    out.push('"');
    Some(())
}
