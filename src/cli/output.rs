//! Printing, to standard output and standard error. Nothing here panics on a closed pipe, as
//! `println!` would.

use std::fmt::Display;
use std::io;
use std::path::Path;

use super::failure::{Failure, Status};
use crate::native::files::write_patiently;
use crate::words::plain;

impl Failure {
    /// Says what went wrong on standard error, and returns the status that it calls for.
    pub(crate) fn report(self) -> Status {
        match self {
            Self::File(error) => note(error),
            Self::ClosedPipe => return Status::Done,
            other => note(format_args!("error: {}", plain(&other.to_string()))),
        }
        Status::Unusable
    }
}

/// To standard output, as it is.
pub(crate) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    write_patiently(&mut io::stdout().lock(), bytes.as_ref()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Output(error),
    })
}

/// A line to standard error. If that is closed, there is nobody left to tell.
pub(crate) fn note(message: impl Display) {
    let _ = write_patiently(&mut io::stderr().lock(), format!("{message}\n").as_bytes());
}

/// A path as it is safe to print.
pub(crate) fn shown(path: &Path) -> String {
    plain(&path.to_string_lossy())
}

/// One row of CSV whose text stays text, whether a spreadsheet splits it on commas or on semicolons.
pub(crate) fn csv_row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<u8> {
    let cells = cells
        .into_iter()
        .enumerate()
        .map(|(column, cell)| csv_cell(&plain(cell.as_ref()), column == 0));
    (cells.collect::<Vec<_>>().join(",") + "\n").into_bytes()
}

/// What a spreadsheet would run as a formula gets an apostrophe before it. The csv crate cannot be
/// told to quote a cell for a separator other than its own.
fn csv_cell(cell: &str, is_first: bool) -> String {
    const OTHER_SEPARATORS: [char; 2] = [';', '|'];
    let is_formula = |text: &str| {
        text.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '"')
            .starts_with(['=', '+', '-', '@'])
    };
    // Split on another separator, only the first cell starts where its quotes are still obeyed.
    let parts: Vec<&str> = if is_first {
        vec![cell]
    } else {
        cell.split_inclusive(OTHER_SEPARATORS).collect()
    };
    let is_number = cell.parse::<f64>().is_ok_and(f64::is_finite);
    let mut text = String::new();
    for part in parts {
        if is_formula(part) && !is_number {
            text.push('\'');
        }
        text.push_str(part);
    }
    if text.contains([',', '"']) || text.contains(OTHER_SEPARATORS) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
