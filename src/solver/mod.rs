//! Searches for attacks, trims them, gives hints and makes levels (`docs/solver.md`).
//!
//! Local search finds attacks, and a listing of placements against sound bounds proves them best.
//! Every figure comes from the real engine. Work is counted in its runs, never by the clock.

mod challenge;
mod dialect;
mod draft;
mod hope;
mod ignite;
mod judge;
mod nudge;
mod placing;
mod polish;
mod problem;
mod proof;
mod prune;
mod puzzles;
mod scheme;
mod search;
mod sketch;
mod steps;
mod trim;
mod walker;

#[cfg(test)]
mod tests;

pub(crate) use challenge::{challenge, daily};
pub(crate) use nudge::nudge;
pub(crate) use search::solve;
pub(crate) use trim::trim;

use crate::game::{Category, Plan, Verdict};
use crate::grid::Pos;

#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    pub(crate) seed: u64,
    /// The record to go for once the goals are won. With none: the score, and then the fewest packets.
    pub(crate) aim: Option<Category>,
    /// An attack to improve on.
    pub(crate) start: Option<Plan>,
}

#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) plan: Plan,
    pub(crate) verdict: Verdict,
    /// It wins, if there are goals, and it is proved that no attack does better at the aim.
    pub(crate) optimal: bool,
}

/// One small step from the player's plan.
#[derive(Clone, Debug)]
pub(crate) struct Nudge {
    pub(crate) sentence: String,
    /// Where to look.
    pub(crate) at: Option<Pos>,
    /// The plan with the step taken.
    pub(crate) plan: Plan,
}
