//! Runs a broadcast to its end state.
//!
//! [`literal`] delivers every packet and is the referee. [`folded`] reaches the same end state by
//! exact shortcuts.

mod adversary;
pub(crate) mod folded;
mod forgery;
pub(crate) mod literal;
mod monitor;
mod outcome;

#[cfg(test)]
pub(crate) mod test_attacks;
#[cfg(test)]
mod tests;

pub(crate) use adversary::{Adversary, Conduct};
pub(crate) use forgery::{ForgedBallot, ForgedTopic, Forgeries, Interned, Interner, Pieces};
pub(crate) use monitor::{Monitor, Stopped};
pub(crate) use outcome::{Counts, Fate, Outcome};
