//! A level: the grid, the limits and the goals that a plan is played against.

mod arrests;
mod definition;
mod faults;
mod frontier;
mod goal;
mod plans;
mod points;
mod task;
pub(super) mod terms;
mod validate;
mod written;

pub(super) use definition::Pars;
pub(crate) use definition::{Cue, Level, Par};
pub(crate) use faults::Faults;
pub(crate) use frontier::{Point, Price};
pub(crate) use goal::{Goal, Measure};
pub(crate) use points::Points;
pub(crate) use task::{Budget, Defence, Task};
pub(crate) use written::WrittenLevel;
