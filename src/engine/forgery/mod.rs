//! The packets that traitors forge: as a list, or as a tree whose like branches are stored once.

mod census;
mod forgeries;
mod shape;
mod tree;

pub(crate) use forgeries::Forgeries;
pub(crate) use shape::{ForgedBallot, ForgedTopic, Shapes, Shared};
pub(crate) use tree::Pieces;
pub(super) use tree::Tree;
