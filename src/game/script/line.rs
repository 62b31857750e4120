//! The lines of a script: orders to one traitor, and verbs for whole clusters and districts.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::grid::{Place, Pos, Side};
use crate::protocol::{Packet, Topic, Value};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Order {
    Send(Value, Side, Packet),
    Flood(Value),
    Relay(Value),
    /// All that a node sends on accepting the topic.
    Forge(Value, Topic),
}

/// Makes a cluster or district hear `packet` from `side`, by forging the votes of some lanes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stuff {
    pub(crate) value: Value,
    pub(crate) at: Place,
    pub(crate) side: Side,
    pub(crate) packet: Packet,
    /// By default one more than a quorum, from the middle of the side.
    pub(crate) lanes: Option<Vec<u32>>,
}

/// Makes a cluster or district accept `topic`, by stuffing a claim and a vouch for the claimant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn {
    pub(crate) value: Value,
    pub(crate) at: Place,
    pub(crate) topic: Topic,
    /// A side that is left out is the first that will do.
    pub(crate) claim: Option<Side>,
    pub(crate) vouch: Option<Side>,
    pub(crate) lanes: Option<Vec<u32>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub(crate) enum Line {
    By(Pos, Order),
    Stuff(Stuff),
    Turn(Turn),
    /// Kept, but neither checked nor run.
    Off(Box<Line>),
}

/// Spares the writer of a file a second pair of brackets round each verb.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Line", deny_unknown_fields)]
enum Written {
    By(Pos, Order),
    Stuff {
        value: Value,
        at: Place,
        side: Side,
        packet: Packet,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        lanes: Option<Vec<u32>>,
    },
    Turn {
        value: Value,
        at: Place,
        #[serde(default = "source", skip_serializing_if = "is_source")]
        topic: Topic,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        claim: Option<Side>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        vouch: Option<Side>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        lanes: Option<Vec<u32>>,
    },
    Off(Box<Line>),
}

fn source() -> Topic {
    Topic::Source
}

fn is_source(topic: &Topic) -> bool {
    *topic == Topic::Source
}

impl From<Written> for Line {
    fn from(written: Written) -> Self {
        match written {
            Written::By(traitor, order) => Self::By(traitor, order),
            Written::Stuff { value, at, side, packet, lanes } => {
                Self::Stuff(Stuff { value, at, side, packet, lanes })
            }
            Written::Turn { value, at, topic, claim, vouch, lanes } => {
                Self::Turn(Turn { value, at, topic, claim, vouch, lanes })
            }
            Written::Off(line) => line.switched_off(),
        }
    }
}

impl From<Line> for Written {
    fn from(line: Line) -> Self {
        match line {
            Line::By(traitor, order) => Self::By(traitor, order),
            Line::Stuff(Stuff { value, at, side, packet, lanes }) => {
                Self::Stuff { value, at, side, packet, lanes }
            }
            Line::Turn(Turn { value, at, topic, claim, vouch, lanes }) => {
                Self::Turn { value, at, topic, claim, vouch, lanes }
            }
            Line::Off(line) => Self::Off(line),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Verb {
    Send,
    Flood,
    Relay,
    Forge,
    Stuff,
    Turn,
}

impl Verb {
    pub(crate) const ALL: [Self; 6] =
        [Self::Send, Self::Flood, Self::Relay, Self::Forge, Self::Stuff, Self::Turn];
}

impl fmt::Display for Verb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl Turn {
    /// With the default sides and lanes.
    pub(crate) fn new(value: Value, at: Place, topic: Topic) -> Self {
        Self { value, at, topic, claim: None, vouch: None, lanes: None }
    }
}

impl Line {
    pub(crate) fn is_off(&self) -> bool {
        matches!(self, Self::Off(_))
    }

    pub(crate) fn switched_off(self) -> Self {
        if self.is_off() { self } else { Self::Off(Box::new(self)) }
    }

    pub(crate) fn switched_on(&self) -> &Self {
        match self {
            Self::Off(line) => line.switched_on(),
            line => line,
        }
    }

    pub(crate) fn verb(&self) -> Verb {
        match self {
            Self::By(_, Order::Send(..)) => Verb::Send,
            Self::By(_, Order::Flood(_)) => Verb::Flood,
            Self::By(_, Order::Relay(_)) => Verb::Relay,
            Self::By(_, Order::Forge(..)) => Verb::Forge,
            Self::Stuff(_) => Verb::Stuff,
            Self::Turn(_) => Verb::Turn,
            Self::Off(line) => line.verb(),
        }
    }

    pub(crate) fn value(&self) -> &Value {
        match self {
            Self::By(
                _,
                Order::Send(value, ..) | Order::Flood(value) | Order::Relay(value) | Order::Forge(value, _),
            )
            | Self::Stuff(Stuff { value, .. })
            | Self::Turn(Turn { value, .. }) => value,
            Self::Off(line) => line.value(),
        }
    }

    pub(crate) fn value_mut(&mut self) -> &mut Value {
        match self {
            Self::By(
                _,
                Order::Send(value, ..) | Order::Flood(value) | Order::Relay(value) | Order::Forge(value, _),
            )
            | Self::Stuff(Stuff { value, .. })
            | Self::Turn(Turn { value, .. }) => value,
            Self::Off(line) => line.value_mut(),
        }
    }

    /// The traitor, cluster or district that the line is addressed to.
    pub(crate) fn place(&self) -> Place {
        match self {
            Self::By(traitor, _) => Place::node(*traitor),
            Self::Stuff(Stuff { at, .. }) | Self::Turn(Turn { at, .. }) => *at,
            Self::Off(line) => line.place(),
        }
    }
}
