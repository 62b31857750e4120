//! What the player writes: traitors and their lines, and what those stand for.

mod compile;
mod line;
pub(super) mod plan;
mod sentence;
mod stage;
mod unfold;
mod whereabouts;

pub(crate) use line::{Line, Order, Stuff, Turn, Verb};
pub(crate) use plan::Plan;
pub(super) use sentence::lane_words;
pub(crate) use stage::{MAX_TRAITORS, Stage};
pub(super) use stage::{off_the_grid, post};
