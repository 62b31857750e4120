//! The paper's claims, each checked by computation.
//!
//! A study computes its figures and describes them as a [`Study`]: sentences, a [`Sheet`] and a
//! [`Plot`]. The command line, the game and the exports only draw those. Its serialised form is the
//! output of `--json`, so field names are promised.

pub(crate) mod census;
pub(crate) mod cost;
pub(crate) mod figures;
pub(crate) mod hierarchy;
mod limits;
pub(crate) mod plot;
pub(crate) mod random;
pub(crate) mod reliable;
mod rivals;
mod sheet;
mod standings;
pub(crate) mod worst;

pub(crate) use limits::{MAX_K, MAX_PLAYABLE_K, MAX_TRIALS, Refusal, check_attack};
pub(crate) use plot::Plot;
pub(crate) use sheet::{Datum, Sheet};

use crate::grid::Grid;

/// The side of the paper's clusters.
pub(crate) const N: u32 = 10;

pub(crate) fn paper_grid(k: u32) -> Grid {
    Grid { n: N, k }
}

pub(crate) trait Study {
    /// What was found, the main point first.
    fn findings(&self) -> Vec<String>;

    fn sheet(&self) -> Sheet;

    fn plot(&self) -> Plot;
}
