//! Shows that no attack does better. The worst case itself is in [`crate::game::worst`], since
//! calls and defences are scored by it.

pub(super) mod bounds;
pub(super) mod listing;
pub(super) mod staircase;
