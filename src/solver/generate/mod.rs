//! Levels from a seed or a date.

mod challenge;
mod puzzles;

pub(crate) use challenge::{challenge, daily};
