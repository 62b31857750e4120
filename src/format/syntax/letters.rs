//! Compares and counts letters as a person sees them, whatever their codes.

/// Characters that take no room, which web pages and chat windows slip into what is copied from them.
pub(crate) fn is_invisible(letter: char) -> bool {
    matches!(letter,
        '\u{ad}' | '\u{34f}' | '\u{61c}' | '\u{180e}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}' | '\u{fe00}'..='\u{fe0f}' | '\u{feff}')
}

pub(super) fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || is_invisible(letter)
}

/// The letters of a word as they look: an East Asian keyboard types ASCII at double width.
pub(super) fn visible(word: &str) -> impl Iterator<Item = char> {
    word.chars()
        .filter(|&letter| !is_invisible(letter))
        .map(|letter| match letter {
            '！'..='～' => char::from((u32::from(letter) - 0xfee0) as u8),
            _ => letter,
        })
}

/// What all the spellings of a name share: `AT_LEAST`, `atLeast` and `r#at_least` give `atleast`.
pub(super) fn folded(name: &str) -> impl Iterator<Item = char> {
    visible(name.strip_prefix("r#").unwrap_or(name))
        .filter(|&letter| letter != '_')
        .map(|letter| letter.to_ascii_lowercase())
}

/// Whether `typed` is some spelling of `name`.
pub(super) fn spells(typed: &str, name: &str) -> bool {
    typed == name || folded(typed).eq(folded(name))
}

/// Of the offset `at`, both from 1.
pub(crate) fn line_and_column(text: &str, at: usize) -> (usize, usize) {
    let before = &text[..at];
    let lead = before.rsplit('\n').next().unwrap_or_default();
    (before.matches('\n').count() + 1, lead.chars().count() + 1)
}
