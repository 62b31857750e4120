//! Runs a broadcast to its end state.
//!
//! [`literal`] delivers every packet and is the referee. [`folded`] reaches the same end state by
//! exact shortcuts.

mod adversary;
pub(crate) mod folded;
mod forgery;
pub(crate) mod literal;
mod outcome;
mod watch;

#[cfg(test)]
pub(crate) mod test_attacks;
#[cfg(test)]
mod tests;

pub(crate) use adversary::{Adversary, Conduct};
pub(crate) use forgery::{ForgedBallot, ForgedTopic, Forgeries, Interned, Interner, Pieces};
pub(crate) use outcome::{Counts, Fate, Outcome};
pub(crate) use watch::{Stopped, Watch};
