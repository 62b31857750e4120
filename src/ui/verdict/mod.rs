//! The end of a run, beside its map: won or lost, the records, and the harm against the theorems.

mod layout;
mod map;
mod prose;
mod screen;

#[cfg(test)]
mod tests;

pub(crate) use screen::VerdictScreen;
