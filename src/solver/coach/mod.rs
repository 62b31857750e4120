//! Help with the player's own plan: trimming it, and hints.

mod choices;
mod nudge;
mod steps;
mod trim;

pub(crate) use nudge::nudge;
#[cfg(test)]
pub(super) use trim::keeps;
pub(crate) use trim::trim;
