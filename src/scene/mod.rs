//! What a board, a map or a plot shows, for the screen and the exports to draw.
//!
//! A [`Board`] is one block with its members and links. A [`map`] is the whole grid as pixels. A
//! [`plot`] is a chart in character cells. Their colours are named by role, as [`Ink`]s, and each
//! [`Sign`] on them is named in a [`Legend`]. Nothing here knows of a terminal or a file format.

pub(crate) mod board;
mod colour;
mod comparison;
mod legend;
mod lesson;
pub(crate) mod map;
mod marks;
pub(crate) mod plot;
mod staircase;
mod text;

#[cfg(test)]
mod tests;

pub(crate) use board::Board;
pub(crate) use colour::{Colours, Ink, Palette, Rgb, Tone, blend};
pub(crate) use comparison::{Comparison, Panel};
pub(crate) use legend::{Entry, Legend, Sign};
pub(crate) use lesson::LessonPicture;
pub(crate) use marks::{Mark, level_marks};
pub(crate) use staircase::Staircase;
pub(crate) use text::wrap;
