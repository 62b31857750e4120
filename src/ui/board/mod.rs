//! Paints a scene's board into the terminal, and moves a cursor over it.
//!
//! A screen fills a [`Board`](crate::scene::Board), and its [`Viewport`] paints it. The viewport keeps
//! the [`Lattice`] that says where each member went, for the mouse.

mod diagram;
mod lattice;
mod links;
mod marks;
mod members;
mod paint;
mod rulers;
mod viewport;
mod zoom;

pub(crate) use diagram::Illustration;
pub(crate) use lattice::{Hit, Lattice};
pub(crate) use viewport::Viewport;
