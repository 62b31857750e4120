//! Runs a broadcast to its end state, and looks inside the run.
//!
//! [`literal`] delivers every packet and is the referee. [`folded`] reaches the same end state by
//! exact shortcuts. The rest recomputes any part of a run on demand, for playback and explanation.

mod adversary;
pub(crate) mod folded;
pub(crate) mod inside;
pub(crate) mod literal;
mod outcome;
mod watch;

#[cfg(test)]
pub(crate) mod random;
#[cfg(test)]
mod tests;

pub(crate) use adversary::{Adversary, Conduct};
pub(crate) use outcome::{Counts, Fate, Outcome};
pub(crate) use watch::{Stopped, Watch};
