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
