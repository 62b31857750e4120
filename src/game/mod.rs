//! Levels, the player's plan, and its score. Nothing here touches a file or a terminal.

pub(crate) mod advice;
mod attack;
mod audit;
mod authoring;
mod compile;
pub(crate) mod compose;
mod edit;
mod fault;
mod goal;
mod history;
mod level;
mod line;
mod plan;
mod records;
mod sentence;
mod stage;
mod unfold;
mod validate;
mod verdict;
mod whereabouts;
pub(crate) mod why;

#[cfg(test)]
pub(crate) mod random;
#[cfg(test)]
mod tests;

pub(crate) use attack::{Attack, Seen};
pub(crate) use audit::audit;

pub(crate) use edit::Clipping;
pub(crate) use fault::{Fault, Key};
pub(crate) use goal::{Goal, Measure};
pub(crate) use history::History;
pub(crate) use level::{Budget, Cue, Faults, Level, Par};
pub(crate) use line::{Line, Order, Stuff, Turn, Verb};
pub(crate) use plan::Plan;
pub(crate) use records::{Category, Medal, Records};
pub(crate) use stage::{MAX_TRAITORS, Stage};
pub(crate) use verdict::Verdict;

/// The version of the attack and level formats that this game writes.
pub(crate) const FORMAT_VERSION: u32 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
