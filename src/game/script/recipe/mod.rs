//! Recipes: arrows with the topic left open, so that what was drawn once serves every lane and tier.
//!
//! This is the paper's induction from the adversary's side. A recipe for nodes makes a cluster accept
//! any topic. So it can forge each vote of a ballot, which is one arrow of a recipe for clusters.

mod definition;
mod pose;
mod written;

pub(crate) use definition::{Arrow, Recipe, Route, Usage, Votes};
pub(crate) use pose::{Pose, Symmetry};
pub(crate) use written::Written;
