//! The end of a run, beside its map: what the plan did, the lesson, par, and the theorems.

mod flow;
mod layout;
mod map;
mod prose;
mod screen;

#[cfg(test)]
mod tests;

pub(crate) use screen::VerdictScreen;
