//! What the player writes, and what it stands for.
//!
//! A [`Plan`] is where the traitors stand, and a script of [`Line`]s. A line is an order to one
//! traitor, a *verb* that acts on a whole block, or a use of a [`Recipe`]. Given a [`Placement`],
//! [`compile`] turns a script into what the engines run, [`unfold`] rewrites a line as simpler ones,
//! [`fold`] goes the other way, and [`drawn`] finds the arrows to show. A *board* is the view of one
//! broadcast among the members of one block, and an *arrow* is one forged packet on it.

mod address;
mod choices;
mod compile;
mod drawn;
mod fit;
mod fold;
pub(crate) mod lanes;
mod line;
mod navigate;
mod nest;
mod placement;
pub(super) mod plan;
mod recipe;
mod sentence;
mod unfold;

#[cfg(test)]
mod tests;

pub(crate) use choices::Choices;
pub(crate) use compile::{compile, compile_monitored, cost};
pub(crate) use drawn::{Drawn, Origin, drawn, laid};
pub(super) use fit::Fitter;
pub(crate) use fold::{fold, recipe_of};
pub(crate) use line::{Line, Order, Stuff, Turn, Verb};
pub(crate) use navigate::{broadcast_in, home_of, sendable};
pub(crate) use placement::Placement;
pub(crate) use plan::Plan;
pub(crate) use recipe::{
    Arrow, Pose, Recipe, Route, Symmetry, Usage, Votes, Written as WrittenRecipe,
};
pub(crate) use sentence::{arrow_words, sent_words};
pub(crate) use unfold::{flood_lines, sends, unfold, unfold_flood};
