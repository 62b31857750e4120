//! How commands print and end. Nothing here panics on a closed pipe, as `println!` would.

use std::fmt::Display;
use std::io;

use crate::files::{FileError, write_patiently};
use crate::words::plain;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    /// Won or lost.
    Done = 0,
    CheckFailed = 1,
    Unusable = 2,
}

#[derive(Debug)]
pub(crate) enum Failure {
    File(FileError),
    /// Unusable arguments, or anything else that one sentence explains.
    Refused(String),
    /// The reader has had enough, as `head` does.
    ClosedPipe,
}

impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::File(error)
    }
}

impl From<String> for Failure {
    fn from(reason: String) -> Self {
        Self::Refused(reason)
    }
}

impl Failure {
    pub(crate) fn report(self) -> Status {
        match self {
            Self::File(error) => note(error),
            Self::Refused(reason) => note(format_args!("error: {}", plain(&reason))),
            Self::ClosedPipe => return Status::Done,
        }
        Status::Unusable
    }
}

/// To standard output, as it is.
pub(crate) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    write_patiently(&mut io::stdout().lock(), bytes.as_ref()).map_err(|error| match error.kind() {
        io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Refused(format!("cannot write the output: {error}")),
    })
}

/// A line to standard error. If that is closed, there is nobody left to tell.
pub(crate) fn note(message: impl Display) {
    let _ = write_patiently(&mut io::stderr().lock(), format!("{message}\n").as_bytes());
}

/// One row of CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it.
pub(crate) fn csv_row(cells: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<u8> {
    let harmless = |cell: &str| match cell.trim_start().starts_with(['=', '+', '-', '@'])
        && cell.parse::<f64>().is_err()
    {
        true => format!("'{}", plain(cell)),
        false => plain(cell),
    };
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells.into_iter().map(|cell| harmless(cell.as_ref()))).expect("memory takes any row");
    writer.into_inner().expect("memory takes any row")
}
