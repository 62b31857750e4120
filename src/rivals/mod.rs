//! The protocols that the paper argues against (section 1, related works), beside its own
//! (`docs/rivals.md`). They are our own small instances of the families that it cites.
//!
//! Each rival is a file with one [`automaton::Automaton`]: what a node does with a message, and an
//! exact way to the end state that passes none. All four run on the flat grid, with no clusters,
//! and against the worst script: every traitor is silent on the truth, and does all it can for a lie.

mod automaton;
mod contender;
mod flat_zones;
mod flooding;
mod local_vote;
mod mesh;
mod scenario;
mod two_paths;

#[cfg(test)]
mod tests;

pub(crate) use contender::Contender;
pub(crate) use scenario::{Scenario, TooLarge};
