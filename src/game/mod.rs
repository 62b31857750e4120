//! Levels, the player's plan, and its score. Nothing here touches a file or a terminal.

mod appraisal;
mod edit;
mod invalid;
mod level;
mod score;
mod script;
pub(crate) mod worst;

#[cfg(test)]
pub(crate) mod test_plans;
#[cfg(test)]
mod tests;

pub(crate) use appraisal::{Appraisal, PlainScript};
pub(crate) use edit::{Change, History, Laying, Library, NewArrow};
pub(crate) use invalid::{Invalid, PathStep};
pub(crate) use level::{
    Budget, Cue, Defence, Faults, Goal, Level, Measure, Par, Task, WrittenLevel,
};
pub(crate) use score::{Attack, Category, Medal, Records, Seen, Verdict, audit, audit_monitored};
pub(crate) use script::{
    Choices, Drawn, Line, MAX_TRAITORS, Order, Origin, Placement, Plan, Recipe, Stuff, Turn, Usage,
    Verb,
};

/// The version of the attack and level formats that this game writes.
pub(crate) const FORMAT_VERSION: u32 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
