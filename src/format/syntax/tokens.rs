//! Splits a file into texts, words and marks, and passes over the blanks and comments between them.

use std::ops::Range;

use super::letters::{is_blank, is_invisible};
use super::quotes;

#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && !quotes::starts_text(word)
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub(super) fn skip_blanks(&mut self) {
        loop {
            let rest = self.text[self.at..].trim_start_matches(is_blank);
            self.at = self.text.len() - rest.len();
            let line = || rest.find('\n').unwrap_or(rest.len());
            self.at += match rest.as_bytes() {
                [b'/', b'*', ..] => block_comment(rest.as_bytes()),
                [b'#', b'!', b'[', ..] => rest.find(']').map_or(rest.len(), |end| end + 1),
                [b'/', b'/', ..] => line(),
                [b'#', ..] if !is_colour(rest) => line(),
                [0x1b, b'[', code @ ..] if let Some(length) = style_code(code) => 2 + length,
                _ => return,
            };
        }
    }

    /// The token at `span`, with any mark in its ASCII form.
    pub(super) fn spelling(&self, span: Range<usize>) -> &'a str {
        match &self.text[span] {
            "（" => "(",
            "）" => ")",
            "［" => "[",
            "］" => "]",
            "，" => ",",
            "：" => ":",
            token => token,
        }
    }

    pub(super) fn word(&mut self) -> Option<&'a str> {
        self.next().map(|span| self.spelling(span))
    }

    pub(super) fn peek(&self) -> Option<&'a str> {
        self.clone().word()
    }
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        self.skip_blanks();
        let start = self.at;
        let rest = &self.text[self.at..];
        let in_word = |letter: char| {
            letter.is_alphanumeric() || "_.+-'’".contains(letter) || is_invisible(letter)
        };
        let word = |from: usize| {
            rest[from..]
                .find(|letter| !in_word(letter))
                .map_or(rest.len(), |end| from + end)
        };
        self.at += match rest.chars().next()? {
            _ if quotes::starts_text(rest) => quotes::length(rest).unwrap_or(rest.len()),
            '#' => word(1),
            first if in_word(first) => word(0),
            mark => mark.len_utf8(),
        };
        Some(start..self.at)
    }
}

/// A colour that lacks its quotes is no comment.
fn is_colour(rest: &str) -> bool {
    let bytes = rest.as_bytes();
    bytes.len() > 7
        && bytes[1..7].iter().all(u8::is_ascii_hexdigit)
        && matches!(bytes[7], b',' | b')')
}

/// The length of what follows `ESC [` in a terminal's code for a colour, which a highlighter leaves in its output.
fn style_code(code: &[u8]) -> Option<usize> {
    let figures = code
        .iter()
        .take_while(|byte| matches!(byte, b'0'..=b';'))
        .count();
    (code.get(figures) == Some(&b'm')).then_some(figures + 1)
}

fn block_comment(bytes: &[u8]) -> usize {
    let mut at = 2;
    let mut depth = 1;
    while depth > 0 && at < bytes.len() {
        (at, depth) = match bytes[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}
