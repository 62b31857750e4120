//! Puts the marks into a site's own sheet: Moodle's grading worksheet, or Canvas's gradebook.
//!
//! Headings are in the site's language, so the columns are known by what they hold as well.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::gradebook::Gradebook;
use super::table::{Table, TableError};
use crate::words::{brief, listed, plain, plural};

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
enum Site {
    Moodle,
    Canvas,
}

pub(crate) struct Sheet {
    table: Table,
    site: Site,
    ids: usize,
    /// The rows that are students'.
    students: Vec<usize>,
}

pub(crate) struct Filled {
    pub(crate) bytes: Vec<u8>,
    /// Who is on one side only, what else to look into, and lastly what was done.
    pub(crate) notes: Vec<String>,
}

/// The digits with which a text ends.
fn last_digits(text: &str) -> &str {
    &text[text
        .trim_end_matches(|letter: char| letter.is_ascii_digit())
        .len()..]
}

fn number(text: &str) -> Option<f64> {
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

    fn heading(&self, column: usize) -> &str {
        self.table.text(0, column)
    }

    fn headings(&self, columns: &[usize]) -> Vec<String> {
        columns
            .iter()
            .map(|&column| self.heading(column).into())
            .collect()
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.students
            .iter()
            .map(move |&row| self.table.text(row, column))
    }

    fn id(&self, row: usize) -> &str {
        last_digits(self.table.text(row, self.ids))
    }

    /// A student's name, in the parts that the sheet gives. With blind marking there is none.
    fn name(&self, row: usize) -> String {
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

    fn column(&self, wanted: Option<&str>) -> Result<usize, SheetError> {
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
    fn maximum(&self, column: usize) -> Option<&str> {
        let first = *self.students.first()?;
        let cell = match self.site {
            Site::Moodle => Some(self.table.text(first, column + 1)),
            Site::Canvas => (1..first)
                .map(|row| self.table.text(row, column))
                .find(|cell| number(cell).is_some()),
        };
        cell.filter(|cell| number(cell).is_some())
    }

    /// Moodle's column of groups, if the download is by teams. Its IDs may then be the groups' own,
    /// which would match the wrong students.
    fn teams(&self, book: &Gradebook, marks: usize) -> Option<usize> {
        let found_in = |column| {
            let names: HashSet<String> = self
                .cells(column)
                .map(letters)
                .filter(|name| !name.is_empty())
                .collect();
            book.rows
                .iter()
                .filter(|row| names.contains(&letters(&row.student.name)))
                .count()
        };
        let by_name = found_in(self.ids + 1);
        let column = (self.ids + 2..marks).max_by_key(|&column| found_in(column))?;
        (self.site == Site::Moodle && found_in(column) > by_name).then_some(column)
    }

    /// The marks go in the only column that could take them, or in the one `wanted`.
    pub(crate) fn fill(
        &self,
        book: &Gradebook,
        wanted: Option<&str>,
    ) -> Result<Filled, SheetError> {
        let column = self.column(wanted)?;
        if self.heading(column + 1) == "Scale" {
            return Err(SheetError::Scale);
        }
        let teams = self.teams(book, column);
        let mut by_id = HashMap::new();
        let mut by_name = HashMap::new();
        for (index, row) in book.rows.iter().enumerate() {
            by_id.extend(row.student.id.as_deref().map(|id| (id, index)));
            by_name.entry(letters(&row.student.name)).or_insert(index);
        }
        let maximum = self.maximum(column);
        let has_decimal_comma = maximum.is_some_and(|maximum| maximum.contains(','))
            || self.table.separator == b';' && maximum.is_none_or(|maximum| !maximum.contains('.'));
        let mut changes = Vec::new();
        let mut matched = HashSet::new();
        let mut absent = Vec::new();
        for &row in &self.students {
            let mut found = by_id.get(self.id(row)).copied();
            if let Some(teams) = teams {
                let team = letters(self.table.text(row, teams));
                found = found
                    .filter(|&index| letters(&book.rows[index].student.name) == team)
                    .or_else(|| by_name.get(&team).copied());
            }
            if let Some(index) = found {
                let points = book.rows[index].points.to_string();
                changes.push((
                    row,
                    points.replace('.', if has_decimal_comma { "," } else { "." }),
                ));
                matched.insert(index);
            } else {
                let who = format!("{} ({})", self.name(row), self.id(row));
                absent.push(format!(
                    "{} is in the sheet, but handed in nothing",
                    plain(who.trim())
                ));
            }
        }
        let unlisted = book
            .rows
            .iter()
            .enumerate()
            .filter(|(index, _)| !matched.contains(index));
        let mut notes = absent;
        notes.extend(unlisted.map(|(_, row)| {
            format!(
                "{} has {} of {}, but is not in the sheet",
                row.student.label(),
                row.points,
                book.out_of()
            )
        }));
        if changes.is_empty() {
            return Err(SheetError::NobodyMatches);
        }
        if let Some(maximum) =
            maximum.filter(|&maximum| number(maximum) != number(&book.out_of().to_string()))
        {
            notes.push(format!(
                "the site marks this out of {maximum}, but the levels are worth {}; set their `points`, or the site's maximum",
                book.out_of()
            ));
        }
        notes.push(format!(
            "put {} in `{}`",
            plural(changes.len() as u64, "mark"),
            brief(self.heading(column), 60)
        ));
        Ok(Filled {
            bytes: self.table.with_cells(column, &changes),
            notes,
        })
    }
}
