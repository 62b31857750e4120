//! Errors in files, shown as a compiler would show them.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::words::{brief, plain};

/// Characters shown before the start of an error, and from it on.
const CONTEXT: [usize; 2] = [24, 46];

const WHOLE_NUMBERS: &str = "positions and counts are whole numbers from 0; a position is (row, column)";

#[derive(Clone, Debug)]
pub(crate) struct FileError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    file: String,
    reason: String,
    help: String,
    excerpt: Option<Excerpt>,
}

#[derive(Clone, Debug)]
struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
}

impl FileError {
    pub(crate) fn new(file: &str, reason: &str, help: &str) -> Self {
        Self(Box::new(Details {
            file: plain(file),
            reason: brief(reason, 300),
            help: brief(help, 300),
            excerpt: None,
        }))
    }

    pub(crate) fn at(mut self, text: &str, span: Range<usize>) -> Self {
        let (before, after) = text.split_at(span.start);
        let lead = before.rsplit('\n').next().unwrap_or_default();
        let (line, column) = (before.matches('\n').count() + 1, lead.chars().count() + 1);
        let lead = match lead.trim_start().char_indices().nth_back(CONTEXT[0]) {
            Some((cut, _)) => format!("...{}", plain(&lead.trim_start()[cut..])),
            None => plain(lead.trim_start()),
        };
        let rest = after.split('\n').next().unwrap_or_default();
        let marked = brief(&rest[..rest.len().min(span.len())], CONTEXT[1]);
        let marked = lead.len()..lead.len() + marked.len();
        self.0.excerpt = Some(Excerpt { line, column, text: lead + &brief(rest, CONTEXT[1]), marked });
        self
    }

    /// Line and column, both from 1.
    pub(crate) fn position(&self) -> Option<(usize, usize)> {
        self.0.excerpt.as_ref().map(|excerpt| (excerpt.line, excerpt.column))
    }

    pub(crate) fn reason(&self) -> &str {
        &self.0.reason
    }

    pub(crate) fn help(&self) -> &str {
        &self.0.help
    }

    /// On one line.
    pub(crate) fn summary(&self) -> String {
        format!("{}: {}", self.origin(), self.0.reason)
    }

    fn origin(&self) -> String {
        self.position()
            .map_or_else(|| self.0.file.clone(), |(line, column)| format!("{}:{line}:{column}", self.0.file))
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The snippet is cut, so its own idea of the column would be wrong: the title gives it.
        let mut report = Group::with_title(Level::ERROR.primary_title(self.summary()));
        if let Some(Excerpt { line, text, marked, .. }) = &self.0.excerpt {
            let marked = text.floor_char_boundary(marked.start)..text.floor_char_boundary(marked.end);
            report = report.element(
                Snippet::source(text).line_start(*line).annotation(AnnotationKind::Primary.span(marked)),
            );
        }
        if !self.0.help.is_empty() {
            report = report.element(Level::HELP.message(&self.0.help));
        }
        f.write_str(Renderer::plain().render(&[report]).trim_end())
    }
}

impl std::error::Error for FileError {}

/// The name that `found` is most likely a slip for.
pub(crate) fn nearest<'a>(found: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let found = brief(found, 60).to_lowercase();
    let likeness = |name: &str| strsim::jaro_winkler(&found, &name.to_lowercase());
    names.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).filter(|name| likeness(name) > 0.72)
}

/// ron's error in a player's words, with a suggestion. `next` is the text at which it stopped.
pub(super) fn syntax(error: &ron::Error, next: &str) -> (String, String) {
    use ron::Error;
    let choose = |found: &str, names: &[&'static str]| match nearest(found, names.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("write one of: {}", names.join(", ")),
    };
    match error {
        Error::NoSuchStructField { expected, found, .. } => {
            (format!("unknown field `{}`", brief(found, 40)), choose(found, expected))
        }
        Error::NoSuchEnumVariant { expected, found, outer } => {
            let kind = outer.as_deref().unwrap_or("name").to_lowercase();
            (format!("unknown {kind} `{}`", brief(found, 40)), choose(found, expected))
        }
        Error::ExpectedDifferentStructName { expected, found } => (
            format!("expected `{expected}`, but found `{}`", brief(found, 40)),
            format!("write `{expected}(`, or just `(`"),
        ),
        Error::MissingStructField { field, .. } => {
            (format!("the field `{field}` is missing"), format!("add `{field}: ...` before this bracket"))
        }
        Error::DuplicateStructField { field, .. } => {
            (format!("the field `{field}` is given twice"), "keep one of them".into())
        }
        Error::ExceededRecursionLimit => (
            "this is nested too deep: packets may nest no deeper than the grid has tiers".into(),
            "the limit is one Vote or Cross inside a packet on G_2, and two on G_3".into(),
        ),
        _ if next.trim().is_empty() || matches!(error, Error::Eof) => (
            format!("the file ends too soon: {}", lowered(error)),
            "it may be cut short, or lack a closing bracket".into(),
        ),
        _ => {
            let help = match (error, next.trim_start_matches([' ', '\n', '\t']).chars().next()) {
                (_, Some('\u{201c}' | '\u{201d}' | '\u{2018}' | '\u{2019}' | '\'')) => {
                    "text goes between straight double quotes: \"like this\""
                }
                (_, Some('\u{a0}')) => "this is a no-break space: retype it as a plain one",
                (_, Some('{')) => "this is RON, not JSON: a struct goes between round brackets",
                (Error::ExpectedMapColon | Error::ExpectedComma, Some('=')) => {
                    "a field is written `name: value`"
                }
                (Error::ExpectedComma, Some('.'))
                | (Error::ExpectedInteger | Error::IntegerOutOfBounds, _) => WHOLE_NUMBERS,
                (Error::ExpectedIdentifier, Some('"')) => {
                    "a name has no quotes, and a lie is written Lie(\"its words\")"
                }
                (Error::ExpectedNamedStructLike("Level"), _) => {
                    "an attack holds its whole level, such as (k: 2, source: (55, 55))"
                }
                (Error::ExpectedNamedStructLike(_), _) => {
                    "this takes fields in round brackets, as in `budget: (traitors: 2)`"
                }
                (Error::InvalidEscape(_), _) => "inside text, a backslash is written twice",
                (_, Some('#')) => "a comment starts with //",
                (Error::ExpectedStringEnd, _) => "a closing quote is missing",
                (Error::ExpectedString, _) => "text goes between double quotes",
                (Error::TrailingCharacters, _) => {
                    "a file holds one thing: remove what follows its closing bracket"
                }
                (Error::InvalidValueForType { .. }, _) => WHOLE_NUMBERS,
                _ => "look for a missing comma or bracket at this place or just before it",
            };
            (lowered(error), help.into())
        }
    }
}

fn lowered(error: &ron::Error) -> String {
    let mut words = brief(&error.to_string(), 160);
    if let Some(first) = words.get_mut(..1) {
        first.make_ascii_lowercase();
    }
    words
}
