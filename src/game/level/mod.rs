//! A level: the grid, the limits and the goals that a plan is played against.

mod definition;
pub(super) mod goal;
mod proofs;
mod staging;
mod task;
mod validate;
mod written;

#[cfg(test)]
pub(super) use definition::Pars;
pub(crate) use definition::{Cue, Faults, Level, Par};
pub(crate) use goal::{Goal, Measure};
pub(crate) use task::{Budget, Defence, Task};
pub(crate) use written::WrittenLevel;
