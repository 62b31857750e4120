//! The packets that traitors forge: as a list, or as a tree whose like branches are stored once.

mod forgeries;
mod nested;
mod pruning;
mod size;
mod tree;

pub(crate) use forgeries::Forgeries;
pub(crate) use nested::{ForgedBallot, ForgedTopic, Interned, Interner};
pub(crate) use tree::Pieces;
pub(super) use tree::Tree;
