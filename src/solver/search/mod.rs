//! Seeded local search over placements and scripts.

mod best;
mod defender;
mod lineup;
mod placing;
mod polish;
mod prover;
pub(super) mod prune;
mod run;
mod scripter;
pub(super) mod spread;
mod walker;

pub(crate) use best::Found;
pub(super) use run::solve_within;
pub(crate) use run::{SearchOptions, solve};
