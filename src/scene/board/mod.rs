//! One block of the grid, with its members, its links and the packets on them.
//!
//! A board looks the same at every tier: its members are nodes at the lowest, and blocks above it.

mod content;
mod diagram;
mod ground;
mod member;
mod outcome;

pub(crate) use content::{Board, LaneSign, NarrowedLink, Stroke, StrokeKind};
pub(crate) use ground::Ground;
#[cfg(test)]
pub(crate) use member::Role;
pub(crate) use member::{Face, Look, Member, Note, digit};
