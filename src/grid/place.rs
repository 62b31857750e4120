//! The tiers, and a place in one: nodes in clusters in districts in provinces.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Pos;

/// The tiers that have a name. Another would also need wider packet codes.
pub(super) const TIERS: u32 = 4;

/// A node (tier 0), cluster (1), district (2) or province (3). Above the nodes it is a *block*: the
/// paper's macro-node G(p) of the tier below. The place of tier k is the whole grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(from = "Named", into = "Named")]
pub(crate) struct Place {
    pub(crate) tier: u32,
    pub(crate) pos: Pos,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Place")]
enum Named {
    Node(u32, u32),
    Cluster(u32, u32),
    District(u32, u32),
    Province(u32, u32),
}

impl From<Named> for Place {
    fn from(named: Named) -> Self {
        match named {
            Named::Node(row, col) => Self::new(0, Pos::new(row, col)),
            Named::Cluster(row, col) => Self::new(1, Pos::new(row, col)),
            Named::District(row, col) => Self::new(2, Pos::new(row, col)),
            Named::Province(row, col) => Self::new(3, Pos::new(row, col)),
        }
    }
}

impl From<Place> for Named {
    fn from(Place { tier, pos }: Place) -> Self {
        let names: [_; TIERS as usize] =
            [Self::Node, Self::Cluster, Self::District, Self::Province];
        names[tier.min(TIERS - 1) as usize](pos.row, pos.col)
    }
}

impl Place {
    pub(crate) const fn new(tier: u32, pos: Pos) -> Self {
        Self { tier, pos }
    }

    pub(crate) const fn node(pos: Pos) -> Self {
        Self::new(0, pos)
    }

    pub(crate) fn noun(tier: u32) -> &'static str {
        let nouns: [_; TIERS as usize] = ["node", "cluster", "district", "province"];
        nouns.get(tier as usize).unwrap_or(&"grid")
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Self::noun(self.tier), self.pos)
    }
}
