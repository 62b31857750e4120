//! Shows that no attack does better than the best found. The branch and bound for the worst case is in
//! [`crate::game::worst`], since the game itself scores calls and defences by it.

pub(super) mod bounds;
pub(super) mod listing;
pub(super) mod staircase;
