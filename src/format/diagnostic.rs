//! Errors in files, shown as a compiler would show them.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::syntax::line_and_column;
use crate::words::{brief, plain};

/// Characters of its line shown before the start of an error, and from there on.
const SHOWN_BEFORE: usize = 24;
const SHOWN_AFTER: usize = 46;

/// What kind of failure a [`FileError`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileErrorKind {
    /// The bytes are not plain text.
    NotText,
    /// There is nothing but blanks and comments.
    Empty,
    /// A later release wrote the file, which may be perfectly sound.
    Newer,
    /// It holds one thing where another is wanted, such as a level for an attack.
    WrongKind,
    Syntax,
    /// It is well written, and says something impossible.
    Meaning,
    /// The fault is not in the contents: the file cannot be opened, say.
    Other,
}

/// Why a file cannot be used, with the place in it if there is one.
#[derive(Clone, Debug)]
pub(crate) struct FileError(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: FileErrorKind,
    file: String,
    reason: String,
    help: String,
    excerpt: Option<Excerpt>,
}

/// The part of a line round an error.
#[derive(Clone, Debug)]
struct Excerpt {
    line: usize,
    column: usize,
    text: String,
    marked: Range<usize>,
}

impl FileError {
    pub(crate) fn new(file: &str, reason: &str, help: &str) -> Self {
        Self::of_kind(FileErrorKind::Other, file, reason, help)
    }

    pub(super) fn of_kind(kind: FileErrorKind, file: &str, reason: &str, help: &str) -> Self {
        Self(Box::new(Details {
            kind,
            file: plain(file),
            reason: brief(reason, 300),
            help: brief(help, 300),
            excerpt: None,
        }))
    }

    /// Points at `span` of the file's `text`.
    pub(crate) fn at(mut self, text: &str, span: Range<usize>) -> Self {
        let (before, after) = text.split_at(span.start);
        let (line, column) = line_and_column(text, span.start);
        let lead = before.rsplit('\n').next().unwrap_or_default().trim_start();
        let lead = match lead.char_indices().nth_back(SHOWN_BEFORE) {
            Some((cut, _)) => format!("...{}", plain(&lead[cut..])),
            None => plain(lead),
        };
        let rest = after.split('\n').next().unwrap_or_default();
        let marked = brief(&rest[..rest.len().min(span.len())], SHOWN_AFTER);
        let marked = lead.len()..lead.len() + marked.len();
        self.0.excerpt = Some(Excerpt {
            line,
            column,
            text: lead + &brief(rest, SHOWN_AFTER),
            marked,
        });
        self
    }

    pub(crate) fn kind(&self) -> FileErrorKind {
        self.0.kind
    }

    /// Line and column, both from 1.
    pub(crate) fn position(&self) -> Option<(usize, usize)> {
        let excerpt = self.0.excerpt.as_ref()?;
        Some((excerpt.line, excerpt.column))
    }

    pub(crate) fn reason(&self) -> &str {
        &self.0.reason
    }

    pub(crate) fn help(&self) -> &str {
        &self.0.help
    }

    /// The reason and the help, on one line.
    pub(crate) fn cause(&self) -> String {
        let Details { reason, help, .. } = &*self.0;
        if help.is_empty() {
            reason.clone()
        } else {
            format!("{reason} ({help})")
        }
    }

    /// All but the snippet, on one line.
    pub(crate) fn summary(&self) -> String {
        format!("{}: {}", self.origin(), self.cause())
    }

    fn origin(&self) -> String {
        self.position().map_or_else(
            || self.0.file.clone(),
            |(line, column)| format!("{}:{line}:{column}", self.0.file),
        )
    }
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The snippet is cut, so its own idea of the column would be wrong: the title gives it.
        let title = format!("{}: {}", self.origin(), self.0.reason);
        let mut report = Group::with_title(Level::ERROR.primary_title(title));
        if let Some(excerpt) = &self.0.excerpt {
            let floor = |at| excerpt.text.floor_char_boundary(at);
            let marked = AnnotationKind::Primary
                .span(floor(excerpt.marked.start)..floor(excerpt.marked.end));
            let snippet = Snippet::source(&excerpt.text).line_start(excerpt.line);
            report = report.element(snippet.annotation(marked));
        }
        if !self.0.help.is_empty() {
            report = report.element(Level::HELP.message(&self.0.help));
        }
        f.write_str(Renderer::plain().render(&[report]).trim_end())
    }
}

impl std::error::Error for FileError {}
