//! What the player writes: traitors and their lines, and what those stand for.

#![allow(dead_code, unused_imports)]

mod choices;
mod compile;
mod fit;
mod fold;
mod line;
pub(super) mod plan;
mod recipe;
mod sentence;
mod shaper;
mod stage;
mod unfold;
mod whereabouts;

#[cfg(test)]
mod tests;

pub(crate) use choices::Choices;
pub(crate) use line::{Line, Order, Stuff, Turn, Use, Verb};
pub(crate) use plan::Plan;
pub(crate) use recipe::{Arrow, Recipe, Shape, Symmetry, Usage, Votes, Written as WrittenRecipe};
pub(super) use sentence::lane_words;
pub(crate) use stage::{MAX_TRAITORS, Stage};
pub(super) use stage::{off_the_grid, post};
