//! The level editor: paint on the map, fill in the fields, test, and keep the win as the solution.

mod fields;
mod goals;
mod questions;
mod screen;
mod state;

pub(crate) use screen::Editor;
