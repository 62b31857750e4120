//! A level: the grid, the limits and the goals that a plan is played against.

mod definition;
pub(super) mod goal;
mod proofs;
mod staging;
mod validate;

#[cfg(test)]
pub(super) use definition::Pars;
pub(crate) use definition::{Budget, Cue, Defence, Faults, Level, Par};
pub(crate) use goal::{Goal, Measure};
