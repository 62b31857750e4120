//! Lessons: short scenes that the player works by hand (`docs/lessons.md`).
//!
//! A file gives the words and the moves, in [`written`]. [`play`] makes each move on the engine and
//! keeps what it shows as a [`Lesson`]. So a lesson cannot show a packet that nobody sent, nor give
//! an answer that the protocol does not.

mod ballot;
mod error;
mod play;
mod played;
mod rival;
mod rumour;
mod written;

#[cfg(test)]
mod tests;

pub(crate) use played::{Gesture, Lesson, Step};
pub(crate) use written::WrittenLesson;
