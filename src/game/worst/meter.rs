//! Counts the work of a search in *units*, each about a microsecond's worth on a laptop.
//!
//! The prices follow from the question alone, never from a clock or from what other searches have left
//! in a cache, so a search stops at the same place on every machine.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;

use super::profile::Family;

/// Beyond this many families, their classes are no longer all remembered.
const FAMILIES: usize = 200_000;

#[derive(Default)]
pub(super) struct Meter {
    units: Cell<u64>,
    classed: RefCell<FxHashSet<Family>>,
}

/// One run of the engine on a grid of so many `tiers`.
pub(super) fn price_of_run(tiers: u32, traitors: usize) -> u64 {
    let traitors = traitors as u64;
    match tiers {
        0 | 1 => traitors / 4,
        _ => u64::from(tiers - 1) * 3 * (1 + traitors),
    }
}

impl Meter {
    pub(super) fn charge(&self, units: u64) {
        self.units.set(self.units.get() + units);
    }

    /// Putting `patterns` into classes is dear the first time, and then only the copying is paid for.
    pub(super) fn charge_classes(&self, family: Family, patterns: usize) {
        let mut classed = self.classed.borrow_mut();
        if classed.len() == FAMILIES {
            classed.clear();
        }
        let patterns = patterns as u64;
        let first_time = if classed.insert(family) {
            10 * patterns
        } else {
            0
        };
        self.charge(first_time + patterns / 100);
    }

    /// The units since the last call.
    pub(super) fn take(&self) -> u64 {
        self.units.take()
    }
}
