//! RON in and out, diagnostics and saves.

pub(crate) mod campaign;
mod diagnostic;
mod home;
mod layout;
mod read;
mod rewrite;
mod save;
mod sniff;
mod syntax;
mod text;

#[cfg(test)]
mod tests;

pub(crate) use diagnostic::FileError;
pub(crate) use home::{Draft, Home};
pub(crate) use layout::to_ron;
pub(crate) use read::{Source, find_level};
pub(crate) use rewrite::rewrite_level;
pub(crate) use save::{file_stem, overwrite, save, set_aside, unused_path, write_patiently};
pub(crate) use text::is_standard_input;
