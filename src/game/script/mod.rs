//! What the player writes: traitors and their lines, and what those stand for.

mod choices;
mod compile;
mod drawn;
mod fit;
mod fold;
mod line;
mod placement;
pub(super) mod plan;
mod recipe;
mod sentence;
mod shaper;
mod unfold;
mod whereabouts;

#[cfg(test)]
mod tests;

pub(crate) use choices::Choices;
pub(crate) use drawn::{Drawn, Origin};
pub(super) use fit::Fitter;
pub(crate) use line::{Line, Order, Stuff, Turn, Verb};
pub(crate) use placement::{MAX_TRAITORS, Placement};
pub(super) use placement::{off_the_grid, post};
pub(crate) use plan::Plan;
pub(crate) use recipe::{
    Arrow, Pose, Recipe, Shape, Symmetry, Usage, Votes, Written as WrittenRecipe,
};
