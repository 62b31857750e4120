//! A run as a film. It starts at the traitors, rises a tier with each block that they turn, and ends on
//! the whole grid. Every picture comes from a real order of delivery.
//!
//! A film is a row of *shots*, each a caption over some frames. [`direction`] chooses them, from the
//! way that a lie rose ([`rise`]) or was stopped. [`footage`] makes their diagrams, and [`timing`]
//! gives each frame its time.

mod direction;
mod footage;
mod rise;
mod shot;
mod timing;

#[cfg(test)]
mod tests;

pub(crate) use shot::View;
pub(crate) use timing::{Film, READING_PACE};
