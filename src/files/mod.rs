//! RON in and out, diagnostics and saves.

pub(crate) mod campaign;
mod diagnostic;
mod folder;
mod home;
mod layout;
pub(crate) mod pack;
mod read;
mod rewrite;
mod save;
mod sniff;
mod syntax;
mod text;
mod warnings;

#[cfg(test)]
mod tests;

pub(crate) use diagnostic::FileError;
pub(crate) use folder::Contents;
pub(crate) use home::{Draft, Home};
pub(crate) use layout::to_ron;
pub(crate) use pack::find_level;
pub(crate) use read::Source;
pub(crate) use rewrite::rewrite_level;
pub(crate) use save::{file_stem, overwrite, save, set_aside, unused_path, write_patiently};
pub(crate) use syntax::Kind;
pub(crate) use text::is_standard_input;
pub(crate) use warnings::{level_warnings, lookalike_lies};
