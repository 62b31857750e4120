//! Why a node believes what it does: a few short steps on each tier, from the node down to the cause.

mod chain;
mod fate;
pub(crate) mod lines;
mod obstacle;
mod origin;
mod shortfall;
mod standing;
mod suspects;
mod walk;

#[cfg(test)]
mod tests;

pub(crate) use chain::{Chain, WhyStep};
pub(super) use fate::why_value;
pub(crate) use standing::why_reliable;
