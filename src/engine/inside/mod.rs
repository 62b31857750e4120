//! Looks inside a run: playback, close-ups and explanations, all recomputed on demand.
//!
//! One topic in one block depends on nothing but who starts it and what traitors put in, so any
//! part of a run can be replayed alone, as a [`Trace`]. `docs/explanations.md` gives the argument.

mod ballot;
mod events;
mod exchange;
mod probe;
mod ripple;
mod timeline;
mod trace;
mod words;

#[cfg(test)]
mod tests;

pub(crate) use events::Event;
pub(crate) use timeline::Timeline;
pub(crate) use trace::{Hop, Trace};
