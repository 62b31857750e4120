//! Packets as people write them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::grid::{Pos, Side};

/// What a broadcast carries. Values never interact.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Value {
    Truth,
    Lie(Arc<str>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Packet {
    Claim(Topic),
    /// The centre is a position on the whole grid of this packet's tier.
    Vouch(Pos, Topic),
    /// Carries a packet of the next tier up over a cluster's side.
    Cross(Box<Packet>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Topic {
    Source,
    /// "This packet of the next tier up came in over this side, on this lane."
    Vote(Side, u32, Box<Packet>),
}

impl Topic {
    pub(crate) fn vote(side: Side, lane: u32, packet: Packet) -> Self {
        Self::Vote(side, lane, Box::new(packet))
    }
}

impl Value {
    pub(crate) fn words(&self) -> String {
        match self {
            Self::Truth => "the truth".into(),
            Self::Lie(words) => crate::words::quoted(words),
        }
    }
}
