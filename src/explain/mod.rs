//! Looks inside a run, to tell the player what happened and why.
//!
//! The engine keeps only the end state. But one topic in one block depends on nothing except who starts
//! it and what traitors add, so any part of a run can be replayed alone when it is asked about.
//!
//! | Layer | Files |
//! |---|---|
//! | asks the folded engine about one value | [`probe`] |
//! | replays one topic in one block, as a [`Trace`] | [`exchange`], [`replay`], [`trace`] |
//! | counts a block's votes, and follows a belief back to its start | [`ballot`], [`cause`] |
//! | answers for the board | [`survey`], [`lanes`], [`advice`] |
//! | picks what mattered in a run | [`strand`] |
//! | answers after a run | [`timeline`], [`film`], [`account`](mod@account), [`why`], [`promise`] |

mod account;
mod advice;
mod ballot;
mod cause;
mod diagram;
mod exchange;
pub(crate) mod film;
mod lanes;
pub(crate) mod lesson;
mod probe;
pub(crate) mod promise;
mod replay;
mod rival;
mod schedule;
mod strand;
mod survey;
mod timeline;
mod trace;
mod why;
pub(crate) mod words;

#[cfg(test)]
mod tests;

pub(crate) use account::account;
pub(crate) use advice::Adviser;
pub(crate) use ballot::{Ballot, Lane};
pub(crate) use diagram::{Arrow, Diagram, Tally};
pub(crate) use lanes::Lanes;
pub(crate) use rival::why_under;
pub(crate) use survey::{Count, Survey};
pub(crate) use timeline::Timeline;
pub(crate) use trace::{Hop, Trace};
pub(crate) use why::{lines, why_reliable};
