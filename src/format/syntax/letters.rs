//! Letters as they look, whatever their codes.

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

/// Whether `typed` is `name` in some letter case: `AT_LEAST` and `atLeast` are both `at_least`.
pub(super) fn spells(typed: &str, name: &str) -> bool {
    let folded = |word| {
        visible(word)
            .filter(|&letter| letter != '_')
            .map(|letter| letter.to_ascii_lowercase())
    };
    typed == name || folded(typed).eq(folded(name))
}
