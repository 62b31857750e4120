//! RON in and out, diagnostics and saves.

pub(crate) mod campaign;
mod diagnostic;
mod home;
mod layout;
mod read;
mod save;
mod scan;
mod text;

#[cfg(test)]
mod tests;

pub(crate) use diagnostic::{FileError, nearest};
pub(crate) use home::{Draft, Home};
pub(crate) use layout::to_ron;
pub(crate) use read::{Source, find_level};
pub(crate) use save::{file_stem, save, set_aside, unused_path};
