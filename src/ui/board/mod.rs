//! One block and its links, drawn the same way at every tier.
//!
//! A screen fills a [`Drawing`] with what it wants shown. Painting it gives back the [`Lattice`] that
//! says where each member went, for the mouse.

mod diagram;
mod drawing;
mod ground;
mod lattice;
mod legend;
mod links;
mod members;
mod outcome;
mod paint;
mod viewport;
mod zoom;

pub(crate) use diagram::Illustration;
pub(crate) use drawing::{Drawing, LaneSign, Stroke, StrokeKind};
pub(crate) use lattice::{Hit, Lattice};
pub(crate) use links::digit;
pub(crate) use viewport::Viewport;
