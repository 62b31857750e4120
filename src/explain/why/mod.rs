//! Answers "why?" about one node with a [`Chain`]: a few short steps on each tier, from the node down
//! to the cause.
//!
//! [`fate`] picks the question. [`origin`] tells how a node came to believe. [`obstacle`] and
//! [`shortfall`] tell why it did not, and call on each other as the answer goes down the tiers.
//! [`standing`] tells why the theory counts a node as reliable, or not.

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
