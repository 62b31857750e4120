//! Geometry: positions, sides, tiers, and sets of nodes. Nothing here knows the protocol.

mod cell;
mod edge;
mod network;
mod node_set;
mod place;
mod position;
mod subsets;

pub(crate) use cell::{Cell, CellSet};
pub(crate) use edge::Edge;
pub(crate) use network::Grid;
pub(crate) use node_set::{NodeSet, SetAddress};
pub(crate) use place::Place;
pub(crate) use position::{Pos, Rect, Side};
pub(crate) use subsets::subsets;
