//! Challenges: levels that are generated from a seed or a date.
//!
//! [`table`] lists the kinds, and [`kinds`] has the function that draws each on a [`sketch`].
//! [`challenge`] turns a kind and a seed into a level, and [`pars`] gives it its pars.
//!
//! Players share seeds and keep records under them, so a seed must always give the same level. The
//! order of the random draws, and the work that each search is allowed, must therefore never change.

mod challenge;
mod daily;
mod goals;
mod kinds;
mod pars;
mod sketch;
mod table;

#[cfg(test)]
mod tests;

pub(crate) use daily::{daily, daily_name, seed_of};
pub(crate) use table::{KINDS, Kind};
