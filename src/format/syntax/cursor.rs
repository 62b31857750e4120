//! Where the reader stands in a file, and what it says when it cannot go on from there.

use std::ops::Range;

use super::letters::spells;
use super::mistake::Mistake;
use super::numbers::starts_number;
use super::quotes::starts_text;
use super::tokens::{Tokens, is_name};
use crate::words::{brief, nearest};

const POSITION: &str = "a position is (row, column)";

pub(super) type Names = &'static [&'static str];

/// What a pair of brackets holds. The name is that of a type or a variant, or else empty.
#[derive(Clone, Copy)]
pub(super) enum Shape {
    List,
    Tuple(&'static str, usize),
    Struct(&'static str, Names),
}

impl Shape {
    pub(super) fn brackets(self) -> [&'static str; 2] {
        if matches!(self, Self::List) {
            ["[", "]"]
        } else {
            ["(", ")"]
        }
    }

    fn has_field(self, typed: &str) -> bool {
        matches!(self, Self::Struct(_, fields) if fields.iter().any(|field| spells(typed, field)))
    }

    /// How to write one.
    fn form(self) -> String {
        match self {
            Self::List => "a list goes between square brackets, even a list of one: [...]".into(),
            Self::Tuple("", 2) => POSITION.into(),
            Self::Tuple("", parts) => format!("write {parts} parts between round brackets"),
            Self::Tuple(name, 1) => {
                format!("write {name}(...), with one thing between the brackets")
            }
            Self::Tuple(name, parts) => {
                format!("write {name}(...), with {parts} parts in order and no names")
            }
            Self::Struct("Level", _) => {
                "write a whole level, such as (k: 2, source: (55, 55))".into()
            }
            Self::Struct(_, fields) => {
                let some: Vec<String> = fields
                    .iter()
                    .take(3)
                    .map(|field| format!("{field}: ..."))
                    .collect();
                format!(
                    "write fields by name between round brackets, as in ({})",
                    some.join(", ")
                )
            }
        }
    }
}

pub(super) struct Cursor<'a> {
    /// The token to be read next, which is empty at the end of the file or of its code fence.
    pub(super) next: &'a str,
    pub(super) span: Range<usize>,
    /// The token that was read last.
    pub(super) last: Range<usize>,
    /// The tokens after `next`.
    pub(super) ahead: Tokens<'a>,
    /// The brackets that are open, outermost first, each with its offset.
    pub(super) open: Vec<(Shape, usize)>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(tokens: Tokens<'a>) -> Self {
        let start = tokens.at..tokens.at;
        let mut cursor = Self {
            next: "",
            span: start.clone(),
            last: start,
            ahead: tokens,
            open: Vec::new(),
        };
        cursor.advance();
        cursor
    }

    pub(super) fn advance(&mut self) {
        let token = self
            .ahead
            .next()
            .filter(|span| self.ahead.spelling(span.clone()) != "`");
        let span = token.unwrap_or(self.span.end..self.span.end);
        self.next = self.ahead.spelling(span.clone());
        self.last = std::mem::replace(&mut self.span, span);
    }

    pub(super) fn is_before(&self, mark: &str) -> bool {
        self.ahead.peek() == Some(mark)
    }

    pub(super) fn is_at_field(&self) -> bool {
        is_name(self.next) && self.is_before(":")
    }

    pub(super) fn shape(&self) -> Option<Shape> {
        self.open.last().map(|(shape, _)| *shape)
    }

    pub(super) fn mistake(&self, reason: impl Into<String>, help: impl Into<String>) -> Mistake {
        Mistake::new(self.span.clone(), reason, help)
    }

    /// Gives serde's errors their place. A file that stops in mid-word is cut short, not misspelt.
    pub(super) fn complete(&self, mut mistake: Mistake) -> Mistake {
        let span = mistake.span.get_or_insert(self.last.clone()).clone();
        let is_last = self.next.is_empty() || is_name(self.next) && self.ahead.peek().is_none();
        match self.open.last() {
            Some(_) if span == self.span && is_last => Mistake::new(
                span,
                "the file ends too soon",
                format!("it is cut short, or {}", self.unclosed()),
            ),
            _ => mistake,
        }
    }

    fn unclosed(&self) -> String {
        let Some(&(shape, at)) = self.open.last() else {
            return String::new();
        };
        let before = &self.ahead.text[..at];
        let [opener, closer] = shape.brackets();
        let line = before.matches('\n').count() + 1;
        let column = before
            .rsplit('\n')
            .next()
            .unwrap_or_default()
            .chars()
            .count()
            + 1;
        format!("the `{opener}` at line {line}, column {column} lacks its `{closer}`")
    }

    pub(super) fn expected(&self, wanted: &str, help: impl Into<String>) -> Mistake {
        let help = match self.next {
            "" => return self.mistake("the file ends too soon", "it may be cut short"),
            "{" => "this is RON, not JSON: fields go between round brackets, and their names have no quotes"
                .into(),
            ">" => "remove the `>` that quoting put before each line".into(),
            "\0" => "the file is damaged: it holds zero bytes here".into(),
            "," if self.ahead.spelling(self.last.clone()) == "," => "remove this second comma".into(),
            _ => help.into(),
        };
        self.mistake(
            format!("expected {wanted}, but found `{}`", brief(self.next, 40)),
            help,
        )
    }

    /// At something that does not open a `shape`.
    pub(super) fn not_opened(&self, shape: Shape) -> Mistake {
        match shape {
            Shape::Tuple("", 2) => {
                self.expected("a position", shape.form() + ", in round brackets")
            }
            Shape::Struct(name, _) if is_name(self.next) && self.is_before("(") => self.expected(
                &format!("`{name}`"),
                format!("write `{name}(`, or just `(`"),
            ),
            Shape::Struct(name, _) if self.open.is_empty() => self.expected(
                &format!("`{name}(`"),
                format!("the file should hold {name}(...), with its fields between the brackets"),
            ),
            _ => self.expected(&format!("`{}`", shape.brackets()[0]), shape.form()),
        }
    }

    /// A field of something further out shows that a bracket was left open.
    pub(super) fn left_open(&self) -> Option<Mistake> {
        let ((inner, _), outer) = self.open.split_last()?;
        let is_outer = self.is_at_field()
            && !inner.has_field(self.next)
            && outer.iter().any(|(shape, _)| shape.has_field(self.next));
        let reason = || {
            format!(
                "the field `{}` belongs outside these brackets",
                brief(self.next, 40)
            )
        };
        is_outer.then(|| self.mistake(reason(), format!("move it out, unless {}", self.unclosed())))
    }

    /// After a member, at neither a comma nor the closing bracket.
    pub(super) fn not_parted(&self, shape: Shape) -> Mistake {
        let wanted = format!("a comma or `{}`", shape.brackets()[1]);
        let starts_member = match shape {
            Shape::Struct(..) => self.is_at_field(),
            _ => {
                matches!(self.next, "(" | "[")
                    || is_name(self.next) && !self.is_at_field()
                    || starts_number(self.next)
                    || starts_text(self.next)
            }
        };
        self.left_open().unwrap_or_else(|| match self.next {
            _ if starts_member => self.mistake(
                "a comma is missing before this",
                "put one after what comes before",
            ),
            ")" | "]" | "}" => self.expected(
                &wanted,
                format!("this bracket is one too many, or {}", self.unclosed()),
            ),
            ";" => self.expected(&wanted, "write `,` in place of `;`"),
            _ => self.expected(&wanted, "remove it; a note goes after // or #"),
        })
    }

    /// In a tuple that has too few parts, too many, or names for them.
    pub(super) fn wrong_parts(&self, shape: Shape) -> Mistake {
        let Shape::Tuple(name, parts) = shape else {
            return self.not_parted(shape);
        };
        let what = if name.is_empty() {
            "this".into()
        } else {
            format!("`{name}`")
        };
        let takes = format!(
            "{what} takes {}",
            crate::words::plural(parts as u64, "part")
        );
        self.left_open().unwrap_or_else(|| match self.next {
            ")" => self.mistake(takes + ", and has too few", shape.form()),
            _ if self.is_at_field() => self.mistake(takes + ", with no names", shape.form()),
            "]" | "" => self.not_parted(shape),
            _ => self.mistake(
                takes + ", and more follows",
                format!("{}; or {}", shape.form(), self.unclosed()),
            ),
        })
    }

    /// The name that this word and the next spell, when a space or a hyphen parts them.
    fn split_name(&self, names: Names) -> Option<Mistake> {
        let mut words = std::iter::once(self.span.clone())
            .chain(self.ahead.clone())
            .take(4);
        let mut joined = String::new();
        words.find_map(|span| {
            joined.extend(
                self.ahead.text[span.clone()]
                    .chars()
                    .filter(|&letter| letter != '-'),
            );
            let name = names.iter().find(|name| spells(&joined, name))?;
            let span = self.span.start..span.end;
            let reason = format!(
                "`{}` is one word",
                brief(&self.ahead.text[span.clone()], 40)
            );
            Some(Mistake::new(span, reason, format!("write {name}")))
        })
    }

    fn unknown(&self, noun: &str, names: Names) -> Mistake {
        self.split_name(names).unwrap_or_else(|| {
            let help = match nearest(self.next, names.iter().copied()) {
                Some(name) => format!("did you mean `{name}`?"),
                None => format!("write one of: {}", names.join(", ")),
            };
            self.mistake(format!("unknown {noun} `{}`", brief(self.next, 40)), help)
        })
    }

    pub(super) fn not_a_field(&self, name: &'static str, fields: Names) -> Mistake {
        let shape = Shape::Struct(name, fields);
        let wanted = "the name of a field";
        let is_first = self.ahead.spelling(self.last.clone()) == "(";
        match self.next {
            word if is_name(word) && !self.is_before("(") => self
                .left_open()
                .unwrap_or_else(|| self.unknown("field", fields)),
            word if starts_text(word) && self.is_before(":") => {
                self.expected(wanted, "a name has no quotes")
            }
            word if name == "Traitor" && is_first && (starts_number(word) || word == "(") => {
                let text = Tokens {
                    at: self.span.start,
                    ..self.ahead
                };
                let numbers: Vec<&str> = text
                    .take(4)
                    .map(|span| &self.ahead.text[span])
                    .filter(|word| starts_number(word))
                    .collect();
                let at = if let [row, column] = numbers[..] {
                    format!("{row}, {column}")
                } else {
                    "3, 3".into()
                };
                self.mistake(
                    "a position alone is no traitor",
                    format!("a traitor is (at: ({at}))"),
                )
            }
            _ if is_first => self.expected(wanted, shape.form()),
            _ => self.expected(
                wanted,
                format!(
                    "write one of: {}; or {}",
                    fields.join(", "),
                    self.unclosed()
                ),
            ),
        }
    }

    pub(super) fn not_a_variant(&self, name: &str, variants: Names) -> Mistake {
        let noun = name.to_lowercase();
        let wanted = format!("the name of the {noun}");
        let choice = format!("write one of: {}", variants.join(", "));
        let unquoted = self
            .next
            .trim_matches(|letter: char| !letter.is_alphanumeric());
        match variants.iter().find(|variant| spells(unquoted, variant)) {
            _ if is_name(self.next) => self.unknown(&noun, variants),
            Some(variant) => {
                self.expected(&wanted, format!("a name has no quotes: write {variant}"))
            }
            None if starts_text(self.next) && variants.contains(&"Lie") => self.expected(
                &wanted,
                format!("a lie is written Lie(\"{}\")", brief(unquoted, 40)),
            ),
            None => self.expected(&wanted, choice),
        }
    }

    pub(super) fn not_a_number(&self) -> Mistake {
        let unquoted = self
            .next
            .trim_matches(|letter: char| !letter.is_alphanumeric());
        match self.next {
            "(" | "[" => self.expected("a number", "write the number without these brackets"),
            word if starts_text(word) && starts_number(unquoted) => self.expected(
                "a number",
                format!("a number has no quotes: write {}", brief(unquoted, 40)),
            ),
            _ => self.expected("a number", "write it in digits"),
        }
    }

    pub(super) fn not_text(&self) -> Mistake {
        let words = Tokens {
            at: self.span.start,
            ..self.ahead
        }
        .as_str();
        let is_bare = words.starts_with(|letter: char| letter.is_alphanumeric() || letter == '#');
        let example = if is_bare && !words.contains('\n') {
            brief(words, 40)
        } else {
            "like this".into()
        };
        self.expected(
            "text",
            format!("text goes between double quotes: \"{example}\""),
        )
    }
}
