//! The lines of a script: orders to one traitor, verbs for whole blocks, and uses of recipes.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::recipe::{Pose, Usage};
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Packet, Topic, Value};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Order {
    /// One packet, to the neighbour on that side.
    Send(Value, Side, Packet),
    /// Every well-formed packet about the value.
    Flood(Value),
    /// What a correct node would send about the value.
    Relay(Value),
    /// All that a node sends on accepting the topic.
    Forge(Value, Topic),
}

/// Makes a block hear `packet` from `side`, by forging the votes of some lanes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stuff {
    pub(crate) value: Value,
    pub(crate) at: Place,
    pub(crate) side: Side,
    pub(crate) packet: Packet,
    /// By default one more than a quorum, from the middle of the side.
    pub(crate) lanes: Option<Vec<u32>>,
    /// What forges each vote. By default, every packet that the block's traitors can send about it.
    pub(crate) by: Option<Usage>,
}

/// Makes a block accept `topic`, by stuffing a claim and a vouch for the claimant.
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

/// Draws a recipe's arrows among the members of a block, about `topic`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Use {
    pub(crate) value: Value,
    /// By default the whole grid.
    pub(crate) at: Option<Place>,
    pub(crate) topic: Topic,
    pub(crate) by: Usage,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub(crate) enum Line {
    By(Pos, Order),
    Stuff(Stuff),
    Turn(Turn),
    Use(Use),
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
        #[serde(default, skip_serializing_if = "Option::is_none")]
        by: Option<Arc<str>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pose: Option<Pose>,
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
    Use {
        value: Value,
        recipe: Arc<str>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        at: Option<Place>,
        #[serde(default = "source", skip_serializing_if = "is_source")]
        topic: Topic,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pose: Option<Pose>,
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
            Written::Stuff {
                value,
                at,
                side,
                packet,
                lanes,
                by,
                pose,
            } => {
                let by = by.map(|name| Usage::named(name, pose));
                Self::Stuff(Stuff {
                    value,
                    at,
                    side,
                    packet,
                    lanes,
                    by,
                })
            }
            Written::Use {
                value,
                recipe,
                at,
                topic,
                pose,
            } => Self::Use(Use {
                value,
                at,
                topic,
                by: Usage::named(recipe, pose),
            }),
            Written::Turn {
                value,
                at,
                topic,
                claim,
                vouch,
                lanes,
            } => Self::Turn(Turn {
                value,
                at,
                topic,
                claim,
                vouch,
                lanes,
            }),
            Written::Off(line) => line.switched_off(),
        }
    }
}

impl From<Line> for Written {
    fn from(line: Line) -> Self {
        match line {
            Line::By(traitor, order) => Self::By(traitor, order),
            Line::Stuff(Stuff {
                value,
                at,
                side,
                packet,
                lanes,
                by,
            }) => {
                let pose = by.as_ref().and_then(|by| by.pose);
                let by = by.map(|by| by.recipe.name.clone());
                Self::Stuff {
                    value,
                    at,
                    side,
                    packet,
                    lanes,
                    by,
                    pose,
                }
            }
            Line::Use(Use {
                value,
                at,
                topic,
                by,
            }) => Self::Use {
                value,
                recipe: by.recipe.name.clone(),
                at,
                topic,
                pose: by.pose,
            },
            Line::Turn(Turn {
                value,
                at,
                topic,
                claim,
                vouch,
                lanes,
            }) => Self::Turn {
                value,
                at,
                topic,
                claim,
                vouch,
                lanes,
            },
            Line::Off(line) => Self::Off(line),
        }
    }
}

/// The kinds of line that a level can allow or forbid.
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
    pub(crate) const ALL: [Self; 6] = [
        Self::Send,
        Self::Flood,
        Self::Relay,
        Self::Forge,
        Self::Stuff,
        Self::Turn,
    ];
}

impl fmt::Display for Verb {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl Turn {
    /// With the default sides and lanes.
    pub(crate) fn new(value: Value, at: Place, topic: Topic) -> Self {
        Self {
            value,
            at,
            topic,
            claim: None,
            vouch: None,
            lanes: None,
        }
    }
}

impl Line {
    pub(crate) fn is_off(&self) -> bool {
        matches!(self, Self::Off(_))
    }

    /// Whether there are simpler lines that it stands for.
    pub(crate) fn unfolds(&self) -> bool {
        matches!(
            self,
            Self::By(_, Order::Forge(..)) | Self::Stuff(_) | Self::Turn(_) | Self::Use(_)
        )
    }

    pub(crate) fn switched_off(self) -> Self {
        if self.is_off() {
            self
        } else {
            Self::Off(Box::new(self))
        }
    }

    pub(crate) fn switched_on(&self) -> &Self {
        match self {
            Self::Off(line) => line.switched_on(),
            line => line,
        }
    }

    /// The recipe that it uses, whether it is on or off.
    pub(crate) fn usage(&self) -> Option<&Usage> {
        match self {
            Self::Stuff(stuff) => stuff.by.as_ref(),
            Self::Use(using) => Some(&using.by),
            Self::Off(line) => line.usage(),
            Self::By(..) | Self::Turn(_) => None,
        }
    }

    pub(crate) fn usage_mut(&mut self) -> Option<&mut Usage> {
        match self {
            Self::Stuff(stuff) => stuff.by.as_mut(),
            Self::Use(using) => Some(&mut using.by),
            Self::Off(line) => line.usage_mut(),
            Self::By(..) | Self::Turn(_) => None,
        }
    }

    /// What a level must allow. A recipe is only a short way to write `Send`s.
    pub(crate) fn verb(&self) -> Verb {
        match self {
            Self::By(_, Order::Send(..))
            | Self::Use(_)
            | Self::Stuff(Stuff { by: Some(_), .. }) => Verb::Send,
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
                Order::Send(value, ..)
                | Order::Flood(value)
                | Order::Relay(value)
                | Order::Forge(value, _),
            )
            | Self::Stuff(Stuff { value, .. })
            | Self::Use(Use { value, .. })
            | Self::Turn(Turn { value, .. }) => value,
            Self::Off(line) => line.value(),
        }
    }

    pub(crate) fn value_mut(&mut self) -> &mut Value {
        match self {
            Self::By(
                _,
                Order::Send(value, ..)
                | Order::Flood(value)
                | Order::Relay(value)
                | Order::Forge(value, _),
            )
            | Self::Stuff(Stuff { value, .. })
            | Self::Use(Use { value, .. })
            | Self::Turn(Turn { value, .. }) => value,
            Self::Off(line) => line.value_mut(),
        }
    }

    /// The traitor or block that the line is addressed to.
    pub(crate) fn place(&self) -> Place {
        match self {
            Self::By(traitor, _) => Place::node(*traitor),
            Self::Stuff(Stuff { at, .. }) | Self::Turn(Turn { at, .. }) => *at,
            Self::Use(using) => using
                .at
                .unwrap_or(Place::new(using.by.recipe.tier + 1, Pos::default())),
            Self::Off(line) => line.place(),
        }
    }
}
