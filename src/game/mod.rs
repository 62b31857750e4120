//! Levels, the player's plan, and its score. Nothing here touches a file or a terminal.

mod appraisal;
mod edit;
mod error;
mod level;
mod score;
pub(crate) mod script;
mod vocabulary;
pub(crate) mod worst;

#[cfg(test)]
pub(crate) mod test_plans;
#[cfg(test)]
mod tests;

pub(crate) use appraisal::{Appraisal, PlainScript};
pub(crate) use edit::{
    Bench, Change, EditError, Formation, History, Laying, Library, Moment, NewArrow,
};
pub(crate) use error::{Cause, Invalid, Misfit, PathStep, ScriptError};
pub(crate) use level::{
    Budget, Cue, Defence, Faults, Goal, Level, Measure, Par, Point, Points, Price, Task,
    WrittenLevel,
};
pub(crate) use score::{Attack, Category, Medal, Records, Seen, Verdict, audit, audit_monitored};
pub(crate) use script::{
    Choices, Drawn, Line, Order, Origin, Placement, Plan, Recipe, Stuff, Turn, Usage, Verb,
};
pub(crate) use vocabulary::{Term, Vocabulary};

/// The version of the attack and level formats that this game writes.
pub(crate) const FORMAT_VERSION: u32 = 1;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
