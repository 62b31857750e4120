//! What a plan achieves on a level, and the records that it sets.

#[cfg(test)]
mod arrest_tests;
mod arrests;
mod attack;
mod audit;
mod authoring;
mod barred;
mod checks;
mod equivalence;
mod records;
mod verdict;

pub(crate) use attack::{Attack, Seen};
pub(crate) use audit::{audit, audit_monitored};
pub(crate) use records::{Category, Medal, Records};
pub(crate) use verdict::Verdict;
