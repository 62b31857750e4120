//! A site's own sheet of marks: Moodle's grading worksheet, or Canvas's gradebook.
//!
//! Headings are in the site's language, so the columns are known by what they hold as well.

use std::collections::HashSet;

use unicode_normalization::UnicodeNormalization;

use super::table::{Table, TableError};
use crate::words::{brief, listed, plain};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum SheetError {
    #[error(transparent)]
    Table(#[from] TableError),
    #[error(
        "it has no column of students' IDs: Moodle's grading worksheet has `Identifier`, and Canvas's gradebook has `ID`"
    )]
    NoIds,
    #[error(
        "it has no column for an assignment, headed as `Name (123)`; make the assignment, and export it again"
    )]
    NoAssignment,
    #[error("the marks could go in {}", headings(.0))]
    WhichColumn(Vec<String>),
    #[error("it has no one column named `{}`; it has {}", plain(.0), headings(.1))]
    NoSuchColumn(String, Vec<String>),
    #[error("the assignment is graded on a scale, and not in points")]
    Scale,
    #[error(
        "none of its IDs is in the download; the two must come from the same assignment, and Canvas's must not be anonymous"
    )]
    NobodyMatches,
}

impl SheetError {
    /// Whether naming a column would mend it.
    pub(crate) fn wants_column(&self) -> bool {
        matches!(self, Self::WhichColumn(_) | Self::NoSuchColumn(..))
    }
}

fn headings(all: &[String]) -> String {
    let quoted: Vec<String> = all
        .iter()
        .map(|one| format!("`{}`", brief(one, 60)))
        .collect();
    listed(&quoted)
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Site {
    Moodle,
    Canvas,
}

pub(crate) struct Sheet {
    pub(super) table: Table,
    pub(super) site: Site,
    pub(super) ids: usize,
    /// The rows that are students'.
    pub(super) students: Vec<usize>,
}

/// The digits with which a text ends.
fn last_digits(text: &str) -> &str {
    &text[text
        .trim_end_matches(|letter: char| letter.is_ascii_digit())
        .len()..]
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok()
}

/// A name's letters alone, since sites drop signs from the names of files.
pub(super) fn letters(name: &str) -> String {
    let letters = name.nfc().filter(|letter| letter.is_alphanumeric());
    letters.flat_map(char::to_lowercase).collect()
}

/// `Homework` for Canvas's `Homework (123)`.
fn assignment(heading: &str) -> Option<&str> {
    let (name, id) = heading.strip_suffix(')')?.rsplit_once('(')?;
    (!id.is_empty() && last_digits(id) == id).then_some(name.trim_end())
}

impl Sheet {
    pub(crate) fn read(bytes: Vec<u8>) -> Result<Self, SheetError> {
        let table = Table::read(bytes)?;
        let headed = |name: &str| {
            table.rows[0]
                .iter()
                .position(|cell| cell.text.eq_ignore_ascii_case(name))
        };
        let ids = headed("Identifier").or_else(|| headed("ID")).unwrap_or(0);
        let has_id = |&row: &usize| !last_digits(table.text(row, ids)).is_empty();
        let students: Vec<usize> = (1..table.rows.len()).filter(has_id).collect();
        let cells = || students.iter().map(|&row| table.text(row, ids));
        let words: HashSet<&str> = cells()
            .map(|id| &id[..id.len() - last_digits(id).len()])
            .collect();
        let site = match Vec::from_iter(words)[..] {
            [""] if headed("ID") == Some(ids) => Site::Canvas,
            // Each is the same word, such as `Participant`, and then a number.
            [word] if !word.is_empty() => Site::Moodle,
            _ if headed("Identifier").is_some() => Site::Moodle,
            _ => return Err(SheetError::NoIds),
        };
        Ok(Self {
            table,
            site,
            ids,
            students,
        })
    }

    pub(super) fn heading(&self, column: usize) -> &str {
        self.table.text(0, column)
    }

    fn headings(&self, columns: &[usize]) -> Vec<String> {
        columns
            .iter()
            .map(|&column| self.heading(column).into())
            .collect()
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.students
            .iter()
            .map(move |&row| self.table.text(row, column))
    }

    pub(super) fn id(&self, row: usize) -> &str {
        last_digits(self.table.text(row, self.ids))
    }

    /// A student's name, in the parts that the sheet gives. With blind marking there is none.
    pub(super) fn name(&self, row: usize) -> String {
        let mut statuses = self.cells(self.ids + 1);
        let first = statuses.next();
        let is_blind = self.heading(self.ids + 1) == "Status"
            || self.students.len() > 1 && statuses.all(|status| Some(status) == first);
        match self.site {
            Site::Moodle if is_blind => String::new(),
            Site::Moodle => self.table.text(row, self.ids + 1).into(),
            Site::Canvas => {
                let parts: Vec<&str> = (0..self.ids)
                    .map(|column| self.table.text(row, column))
                    .collect();
                parts.join(", ")
            }
        }
    }

    /// A plain list of names such as `Team 1` can pass for a column of IDs.
    pub(super) fn has_several_columns(&self) -> bool {
        self.table.rows[0].len() > 1
    }

    /// The ID and the name of each student.
    pub(super) fn class(&self) -> impl Iterator<Item = (&str, String)> {
        self.students
            .iter()
            .map(|&row| (self.id(row), self.name(row)))
    }

    /// The columns that could take the marks. Moodle's comes before that of the maximum grade.
    fn candidates(&self) -> Vec<usize> {
        let all = (0..self.table.rows[0].len()).filter(|&column| column != self.ids);
        let is_maximum = |column| {
            let first = self.cells(column).next().unwrap_or_default();
            number(first).is_some() && self.cells(column).all(|cell| cell == first)
        };
        let holds_marks = |column| {
            self.cells(column)
                .all(|cell| cell.is_empty() || number(cell).is_some())
        };
        let is_named = all.clone().any(|column| self.heading(column) == "Grade");
        let fits = |&column: &usize| match self.site {
            Site::Canvas => assignment(self.heading(column)).is_some(),
            Site::Moodle if is_named => self.heading(column) == "Grade",
            Site::Moodle => holds_marks(column) && is_maximum(column + 1),
        };
        all.filter(fits).collect()
    }

    pub(super) fn column(&self, wanted: Option<&str>) -> Result<usize, SheetError> {
        let candidates = self.candidates();
        let choices = match self.site {
            Site::Canvas if candidates.is_empty() => return Err(SheetError::NoAssignment),
            Site::Moodle if candidates.is_empty() || wanted.is_some() => (0..self.table.rows[0]
                .len())
                .filter(|&column| column != self.ids)
                .collect(),
            _ => candidates.clone(),
        };
        let Some(wanted) = wanted else {
            return match candidates[..] {
                [only] => Ok(only),
                _ => Err(SheetError::WhichColumn(self.headings(&choices))),
            };
        };
        let is_wanted = |name: &str| name.to_lowercase() == wanted.trim().to_lowercase();
        let mut named = choices.iter().copied().filter(|&column| {
            is_wanted(self.heading(column))
                || assignment(self.heading(column)).is_some_and(is_wanted)
        });
        match (named.next(), named.next()) {
            (Some(only), None) => Ok(only),
            _ => Err(SheetError::NoSuchColumn(
                wanted.into(),
                self.headings(&choices),
            )),
        }
    }

    /// What the site takes the assignment to be out of.
    pub(super) fn maximum(&self, column: usize) -> Option<&str> {
        let first = *self.students.first()?;
        let cell = match self.site {
            Site::Moodle => Some(self.table.text(first, column + 1)),
            Site::Canvas => (1..first)
                .map(|row| self.table.text(row, column))
                .find(|cell| number(cell).is_some()),
        };
        cell.filter(|cell| number(cell).is_some())
    }
}
