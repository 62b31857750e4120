//! Help with the player's own plan: a *trim* drops its spare packets, and a *nudge* suggests one step.

mod choices;
mod nudge;
mod steps;
mod trim;

pub(crate) use nudge::nudge;
#[cfg(test)]
pub(super) use trim::keeps;
pub(crate) use trim::trim;
