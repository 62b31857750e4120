//! Splits a file into tokens, and passes over the blanks and comments between them. A token is a
//! quoted *text*, a *word* (a name or a number), or a *mark* of one character.

use std::ops::Range;

use super::letters::{is_blank, is_invisible};
use super::quotes;

/// The tokens of `text` from the offset `at` on, as spans of it.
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

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn rest_of_line(&self) -> &'a str {
        self.rest().split('\n').next().unwrap_or_default()
    }

    /// Also passes over comments, RON's `#![...]` headers and a terminal's colour codes.
    pub(super) fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest().trim_start_matches(is_blank);
            self.at = self.text.len() - rest.len();
            self.at += match rest.as_bytes() {
                [b'/', b'*', ..] => block_comment(rest.as_bytes()),
                [b'#', b'!', b'[', ..] => rest.find(']').map_or(rest.len(), |end| end + 1),
                [b'/', b'/', ..] => self.rest_of_line().len(),
                [b'#', ..] if !is_colour(rest) => self.rest_of_line().len(),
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

    pub(super) fn take_spelling(&mut self) -> Option<&'a str> {
        self.next().map(|span| self.spelling(span))
    }

    /// The next token, but for a text only `"`, since finding its end can take a pass over the file.
    pub(super) fn peek(&self) -> Option<&'a str> {
        let mut tokens = self.clone();
        tokens.skip_blanks();
        if quotes::starts_text(tokens.rest()) {
            return Some("\"");
        }
        tokens.take_spelling()
    }

    /// Moves past the next token if it is a name.
    pub(super) fn take_name(&mut self) -> Option<&'a str> {
        self.skip_blanks();
        is_name(self.rest()).then(|| self.take_spelling())?
    }

    /// Moves past the next token if it is `mark`.
    pub(super) fn take_mark(&mut self, mark: &str) -> bool {
        self.skip_blanks();
        self.peek() == Some(mark) && self.next().is_some()
    }
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        self.skip_blanks();
        let start = self.at;
        let rest = self.rest();
        let word = |from: usize| {
            rest[from..]
                .find(|letter| !is_in_word(letter))
                .map_or(rest.len(), |end| from + end)
        };
        self.at += match rest.chars().next()? {
            '(' | ')' | '[' | ']' | ',' | ':' => 1,
            _ if quotes::starts_text(rest) => quotes::length(rest).unwrap_or(rest.len()),
            // A raw name, such as `r#version`.
            'r' if rest.starts_with("r#") && rest[2..].starts_with(char::is_alphabetic) => word(2),
            // An escaped quote opens no text. If it did, each of many would be followed to the end.
            '\\' if rest.starts_with("\\\"") => 2,
            '#' => word(1),
            first if is_in_word(first) => word(0),
            mark => mark.len_utf8(),
        };
        Some(start..self.at)
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric()
        || matches!(letter, '_' | '.' | '+' | '-' | '\'' | '’')
        || is_invisible(letter)
}

/// Whether `rest` starts like `#1a2b3c,`: a theme's colour that lacks its quotes, and no comment.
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

/// The length of the `/* ... */` that starts `bytes`. Such comments nest.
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
