//! RON to and from text, and the errors that point into it.

pub(crate) mod campaign;
pub(crate) mod code;
mod diagnostic;
mod layout;
mod read;
mod rewrite;
pub(crate) mod sniff;
mod syntax;
mod text;
mod warnings;

#[cfg(test)]
mod tests;

pub(crate) use diagnostic::FileError;
pub(crate) use diagnostic::FileErrorKind;
pub(crate) use layout::{HEADER, compact, is_as_written, to_headless_ron, to_ron};
pub(crate) use read::Document;
pub(crate) use rewrite::{comments_in, keeping_comments, rewrite_level};
pub(crate) use syntax::Kind;
pub(crate) use warnings::{level_warnings, lookalike_lies};
