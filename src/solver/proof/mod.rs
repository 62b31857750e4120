//! Shows that no attack does better.

pub(super) mod bounds;
pub(super) mod listing;
pub(super) mod staircase;
pub(super) mod worst;
