//! The end of a run, beside its map: won or lost, the records, and the harm against the theorems.

mod page;
mod screen;
mod staircase;

pub(crate) use screen::VerdictScreen;
