//! The trade between traitors and packets. A level's *frontier* is the wins that no other beats on
//! both counts.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::game::{Plan, is_default};
use crate::words::plural;

/// What a plan costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Price {
    pub(crate) traitors: u64,
    pub(crate) packets: u64,
}

/// A point of the best frontier known.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Point {
    pub(crate) traitors: u64,
    pub(crate) packets: u64,
    /// No attack at all beats it on one count and matches it on the other.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) proved: bool,
    /// The attack that reaches it, if the solution does not.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) by: Option<Plan>,
}

impl Price {
    /// Whether it is no dearer than `other` on either count.
    pub(crate) fn covers(self, other: Self) -> bool {
        self.traitors <= other.traitors && self.packets <= other.packets
    }

    /// Those of `wins` that no other beats, from the fewest traitors up. Of equals, the first stays.
    pub(crate) fn unbeaten<T>(mut wins: Vec<T>, price: impl Fn(&T) -> Self) -> Vec<T> {
        wins.sort_by_key(&price);
        wins.dedup_by(|next, kept| price(kept).covers(price(next)));
        wins
    }
}

impl fmt::Display for Price {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let traitors = plural(self.traitors, "traitor");
        write!(f, "{traitors}, {}", plural(self.packets, "packet"))
    }
}

impl Point {
    pub(crate) fn price(&self) -> Price {
        Price {
            traitors: self.traitors,
            packets: self.packets,
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn the_unbeaten_are_those_that_no_other_price_covers() {
        let rng = &mut ChaCha8Rng::seed_from_u64(1);
        for count in 0..40 {
            let prices = Vec::from_iter((0..count).map(|_| Price {
                traitors: rng.random_range(0..8),
                packets: rng.random_range(0..8),
            }));
            let mut slow = prices.clone();
            slow.retain(|&own| {
                !prices
                    .iter()
                    .any(|&other| other != own && other.covers(own))
            });
            slow.sort_unstable();
            slow.dedup();
            assert_eq!(Price::unbeaten(prices, |&price| price), slow);
        }
    }
}
