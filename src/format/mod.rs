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
#[cfg_attr(not(test), allow(unused_imports))] // BRIDGE: drop this line once the store uses it
pub(crate) use diagnostic::FileErrorKind;
pub(crate) use layout::to_ron;
pub(crate) use read::Document;
pub(crate) use rewrite::rewrite_level;
pub(crate) use syntax::Kind;
pub(crate) use warnings::{level_warnings, lookalike_lies};
