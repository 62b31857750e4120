//! Looks inside a run: the board's survey, the film and explanations, all recomputed on demand.
//!
//! One topic in one block depends on nothing but who starts it and what traitors put in, so any
//! part of a run can be replayed alone, as a [`Trace`]. `docs/explanations.md` gives the argument.

mod advice;
mod ballot;
mod cause;
mod diagram;
mod exchange;
pub(crate) mod film;
mod lanes;
mod probe;
pub(crate) mod promise;
mod replay;
mod schedule;
mod survey;
mod timeline;
mod trace;
mod why;
pub(crate) mod words;

#[cfg(test)]
mod tests;

pub(crate) use advice::Adviser;
pub(crate) use ballot::{Ballot, Lane};
pub(crate) use diagram::{Arrow, Diagram, Tally};
pub(crate) use lanes::Lanes;
pub(crate) use survey::{Count, Survey};
pub(crate) use timeline::Timeline;
pub(crate) use trace::{Hop, Trace};
pub(crate) use why::{lines, why_reliable};
