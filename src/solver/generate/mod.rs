//! Levels from a seed or a date.

mod challenge;
mod daily;
mod kinds;
mod puzzles;

pub(crate) use challenge::challenge;
pub(crate) use daily::{daily, seed_of};
pub(crate) use kinds::Kind;
