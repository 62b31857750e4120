//! Just enough of RON's grammar to find things in a file, since ron keeps no positions.

use std::ops::Range;

use crate::game::Key;

/// Strings, words and single marks, without the blanks and comments between them.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    fn skip_blanks(&mut self) {
        loop {
            let rest = self.text[self.at..].trim_start();
            self.at = self.text.len() - rest.len();
            self.at += match rest.as_bytes() {
                [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => block_comment(rest.as_bytes()),
                [b'#', b'!', ..] => rest.find(']').map_or(rest.len(), |end| end + 1),
                _ => return,
            };
        }
    }

    fn word(&mut self) -> Option<&'a str> {
        self.next().map(|span| &self.text[span])
    }

    fn peek(&self) -> Option<&'a str> {
        self.clone().word()
    }

    /// The name of the struct that starts here, if it has one.
    pub(crate) fn name(&self) -> Option<&'a str> {
        self.peek().filter(|word| word.starts_with(char::is_alphabetic))
    }

    /// The members of the struct or list that starts here, each with its field name.
    fn members(&self) -> impl Iterator<Item = (Option<&'a str>, Self)> + use<'a> {
        let mut tokens = self.clone();
        while tokens.peek() == Some("Some") {
            tokens.nth(1);
        }
        if tokens.name().is_some() {
            tokens.next();
        }
        let mut open = matches!(tokens.word(), Some("(" | "["));
        let mut first = true;
        std::iter::from_fn(move || {
            if !std::mem::take(&mut first) {
                open = open && tokens.skip_value() == Some(",");
            }
            if !open || matches!(tokens.peek()?, ")" | "]") {
                return None;
            }
            let mut ahead = tokens.clone();
            let field = ahead.word().filter(|_| ahead.word() == Some(":"));
            if field.is_some() {
                tokens = ahead;
            }
            Some((field, tokens.clone()))
        })
    }

    /// Returns the mark that ends the value.
    fn skip_value(&mut self) -> Option<&'a str> {
        let mut depth = 0_usize;
        loop {
            match self.word()? {
                "(" | "[" | "{" => depth += 1,
                mark @ (")" | "]" | "}" | ",") if depth == 0 => return Some(mark),
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
        }
    }

    pub(crate) fn field(&self, name: &str) -> Option<Self> {
        self.members().find(|(field, _)| *field == Some(name)).map(|(_, value)| value)
    }

    fn items(&self) -> impl Iterator<Item = Self> + use<'a> {
        self.members().map(|(_, value)| value)
    }

    /// The value that starts here.
    pub(crate) fn span(&self) -> Range<usize> {
        let mut tokens = self.clone();
        tokens.skip_blanks();
        let start = tokens.at;
        let end = tokens.skip_value().map_or(self.text.len(), |_| tokens.at - 1);
        start..start + self.text[start..end].trim_end().len()
    }

    /// The deepest part on `path` that is written in the file.
    pub(crate) fn locate(&self, path: &[Key]) -> Range<usize> {
        let step = match path.first() {
            None => None,
            Some(Key::Field(name)) => self.field(name),
            Some(Key::Item(index)) => self.items().nth(*index),
            Some(Key::Line(index)) => {
                let list = |owner: &Self, name| owner.field(name).into_iter().flat_map(|list| list.items());
                list(self, "traitors")
                    .flat_map(|traitor| list(&traitor, "orders"))
                    .chain(list(self, "script"))
                    .nth(*index)
            }
        };
        step.map_or_else(|| self.span(), |inner| inner.locate(&path[1..]))
    }
}

impl Iterator for Tokens<'_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        self.skip_blanks();
        let (start, rest) = (self.at, &self.text[self.at..]);
        let in_word = |letter: char| letter.is_alphanumeric() || "_.+-".contains(letter);
        self.at += match rest.chars().next()? {
            '"' => quoted(rest.as_bytes()),
            'r' if rest[1..].trim_start_matches('#').starts_with('"') => raw_quoted(rest),
            first if in_word(first) => rest.find(|letter| !in_word(letter)).unwrap_or(rest.len()),
            mark => mark.len_utf8(),
        };
        Some(start..self.at)
    }
}

fn quoted(bytes: &[u8]) -> usize {
    let mut at = 1;
    while at < bytes.len() && bytes[at] != b'"' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    bytes.len().min(at + 1)
}

fn raw_quoted(text: &str) -> usize {
    let body = text.find('"').expect("the caller saw it") + 1;
    let close = format!("\"{}", &text[1..body - 1]);
    text[body..].find(&close).map_or(text.len(), |end| body + end + close.len())
}

fn block_comment(bytes: &[u8]) -> usize {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 && at < bytes.len() {
        (at, depth) = match bytes[at..] {
            [b'/', b'*', ..] => (at + 2, depth + 1),
            [b'*', b'/', ..] => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    at
}
