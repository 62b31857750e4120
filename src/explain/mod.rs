//! Looks inside a run: playback, close-ups and explanations, all recomputed on demand.
//!
//! One topic in one block depends on nothing but who starts it and what traitors put in, so any
//! part of a run can be replayed alone, as a [`Trace`]. `docs/explanations.md` gives the argument.

mod ballot;
mod cause;
mod close_up;
mod diagram;
mod exchange;
pub(crate) mod film;
mod inspect;
mod probe;
pub(crate) mod promise;
mod replay;
mod ripple;
mod sights;
mod timeline;
mod trace;
mod why;
pub(crate) mod words;

#[cfg(test)]
mod tests;

pub(crate) use ballot::{Ballot, Lane};
pub(crate) use close_up::{Aim, CloseUp, Show};
pub(crate) use diagram::{Arrow, Diagram, Tally};
pub(crate) use inspect::inspect;
pub(crate) use sights::{Sight, Subject};
pub(crate) use timeline::Timeline;
pub(crate) use trace::{Hop, Trace};
pub(crate) use why::{lines, why_reliable};
