//! What a proof gives, and how its caller follows it.

use crate::engine::Stopped;
use crate::grid::Pos;

/// The worst case lies between two *ends*: the `count` of an attack, and a proved `ceiling`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WorstCase {
    /// The strongest placement found, without the given traitors.
    pub(crate) traitors: Vec<Pos>,
    /// What it counts, with every traitor silent on the truth and flooding a lie.
    pub(crate) count: u64,
    /// No attack counts more.
    pub(crate) ceiling: u64,
}

pub(crate) trait Observer {
    /// Called for each step of work, which is at most a few runs of the engine.
    fn step(&mut self) -> Result<(), Stopped>;

    /// Called before each step, with the units of work done since the last (see `meter.rs`).
    fn spend(&mut self, _units: u64) -> Result<(), Stopped> {
        Ok(())
    }

    /// Counts up to this are of no interest. It may rise, and never falls.
    fn floor(&self) -> u64 {
        0
    }

    /// Called when either end has moved.
    fn report(&mut self, _: &WorstCase) {}
}

/// Allows a number of steps, so that a search ends the same on every machine.
pub(crate) struct Limit(pub(crate) u64);

impl Observer for Limit {
    fn step(&mut self) -> Result<(), Stopped> {
        self.0 = self.0.checked_sub(1).ok_or(Stopped)?;
        Ok(())
    }
}
