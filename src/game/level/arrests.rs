//! The rule of arrests: whom the defender may remove from a plan, and how many ways can be tried.

use super::definition::Level;
use crate::game::PathStep::Field;
use crate::game::{Cause, Invalid};
use crate::grid::{Pos, subsets};

/// The most ways to make the arrests. Each is a run of the engine.
const MOST_WAYS: u64 = 20_000;
/// The most traitors that all those runs may hold between them.
const MOST_TRAITORS_RUN: u64 = 1_000_000;

impl Level {
    /// Every set of the player's `own` traitors that may be arrested, each in row order. The empty
    /// set comes first.
    pub(crate) fn ways_to_arrest(&self, own: &[Pos]) -> impl Iterator<Item = Vec<Pos>> {
        let most = own.len().min(self.arrests as usize);
        (0..=most).flat_map(|size| subsets(own.to_vec(), size))
    }

    /// Whether every arrest among the player's `own` traitors can be tried, beside so many `given`.
    pub(crate) fn can_try_arrests(&self, own: u64, given: u64) -> bool {
        // A run of a rival visits every node.
        let visits = if self.is_flat() {
            self.grid().nodes() / 200
        } else {
            0
        };
        let mut of_this_size = 1;
        let mut ways = 1;
        (0..own.min(self.arrests.into())).all(|taken| {
            of_this_size = of_this_size * (own - taken) / (taken + 1);
            ways += of_this_size;
            ways <= MOST_WAYS && ways * (own + given + visits) <= MOST_TRAITORS_RUN
        })
    }

    /// "any one of your traitors", or "any 2 of your traitors".
    pub(crate) fn arrestable(&self) -> String {
        match self.arrests {
            1 => "any one of your traitors".into(),
            most => format!("any {most} of your traitors"),
        }
    }

    pub(super) fn validate_arrests(&self) -> Result<(), Invalid> {
        if self.arrests > 0 && (self.is_defence() || self.has_calls()) {
            return Err(Cause::UnprovableArrests.at([Field("arrests")]));
        }
        Ok(())
    }
}
