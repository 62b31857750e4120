//! Whether a level is a puzzle: luck must not win it, nor the plainest script, and gold must be
//! within reach by hand (`docs/levels.md`).

mod guess;
mod luck;
mod plain;
mod report;

#[cfg(test)]
mod campaign_tests;
#[cfg(test)]
mod tests;

pub(crate) use report::{Appraisal, PlainScript};
