//! Matches a gradebook's students to the rows of a site's sheet, and puts their marks in.

use std::collections::{HashMap, HashSet};

use super::gradebook::Gradebook;
use super::sheet::{Sheet, SheetError, Site, letters, number};
use crate::words::{brief, plain, plural};

pub(crate) struct Filled {
    pub(crate) bytes: Vec<u8>,
    /// Who is on one side only, what else to look into, and lastly what was done.
    pub(crate) notes: Vec<String>,
}

impl Sheet {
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
