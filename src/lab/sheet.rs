//! A table of results, for people and for CSV.

use super::figures::{percent, real};
use crate::words::figure;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Datum {
    Count(u128),
    Real(f64),
    /// From 0 to 1.
    Share(f64),
    Flag(bool),
    Blank,
}

impl Datum {
    pub(super) fn count(number: impl Into<u128>) -> Self {
        Self::Count(number.into())
    }

    /// With every digit, for other programs.
    pub(crate) fn exact(self) -> String {
        match self {
            Self::Count(number) => number.to_string(),
            Self::Real(number) | Self::Share(number) => format!("{number:?}"),
            Self::Flag(flag) => flag.to_string(),
            Self::Blank => String::new(),
        }
    }

    fn readable(self) -> String {
        match self {
            Self::Count(number @ ..=1_000_000_000_000_000_000) => figure(number),
            Self::Count(number) => real(number as f64),
            Self::Real(number) => real(number),
            Self::Share(share) => percent(share),
            Self::Flag(flag) => if flag { "yes" } else { "no" }.into(),
            Self::Blank => "-".into(),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Sheet {
    /// Each column's CSV key, and its heading for people. With no heading it is for CSV alone.
    pub(crate) columns: &'static [(&'static str, &'static str)],
    pub(crate) rows: Vec<Vec<Datum>>,
}

impl Sheet {
    /// The headings and then the rows, aligned to the right.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut lines = vec![Vec::new(); 1 + self.rows.len()];
        for (at, (_, heading)) in self
            .columns
            .iter()
            .enumerate()
            .filter(|(_, column)| !column.1.is_empty())
        {
            let data = self.rows.iter().map(|row| row[at].readable());
            let cells: Vec<String> = std::iter::once(heading.to_string()).chain(data).collect();
            let width = cells.iter().map(String::len).max().unwrap_or(0);
            for (line, cell) in lines.iter_mut().zip(cells) {
                line.push(format!("{cell:>width$}"));
            }
        }
        lines.iter().map(|cells| cells.join("  ")).collect()
    }
}
