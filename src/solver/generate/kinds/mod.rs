//! The functions that draw each kind of challenge, grouped by how the level is won.
//!
//! Each but the [`exercises`] draws a level on a sketch and returns the plan that wins it, or `None`
//! if its random choices made a poor puzzle.

pub(super) mod defences;
pub(super) mod exercises;
pub(super) mod lies;
pub(super) mod reliable_set;
pub(super) mod silence;
