//! Searches for attacks, proves them best, gives hints and makes levels (`docs/solver.md`).
//!
//! Each part uses only those before it: [`model`], [`proof`], [`search`], then [`coach`] and
//! [`generate`]. Every figure comes from the real engine.
//!
//! Nothing here reads a clock. *Work* is counted in runs of the engine, so a search with a seed and
//! an allowance of work ends the same on every machine. To set a time limit, stop its `Monitor`.

mod coach;
mod generate;
mod model;
mod proof;
mod search;

#[cfg(test)]
mod tests;

pub(crate) use coach::{nudge, trim};
pub(crate) use generate::{KINDS, Kind, daily, daily_name, seed_of};
pub(crate) use proof::staircase::{Stair, prove_staircases, staircase};
pub(crate) use search::{Found, SearchOptions, frontier, solve};
