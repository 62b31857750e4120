//! Script lines as people read them.

use super::line::{Line, Order, Stuff, Turn, Use};
use super::placement::Placement;
use crate::grid::Side;
use crate::protocol::{Hearing, Packet, Topic, Value};

fn packet_words(packet: &Packet, value: &Value) -> String {
    match packet {
        Packet::Claim(topic) => format!("a claim of {}", topic_words(topic, value)),
        Packet::Vouch(centre, topic) => {
            format!("a vouch for {centre} on {}", topic_words(topic, value))
        }
        Packet::Cross(inner) => format!("(over the border) {}", packet_words(inner, value)),
    }
}

fn topic_words(topic: &Topic, value: &Value) -> String {
    match topic {
        Topic::Source => value.words(),
        Topic::Vote(side, lane, packet) => {
            format!(
                "{side} lane {lane}'s vote for {}",
                packet_words(packet, value)
            )
        }
    }
}

fn lane_words(lanes: &[u32]) -> String {
    let unbroken = lanes
        .windows(2)
        .all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    match lanes {
        [] => "no lanes".into(),
        [lane] => format!("lane {lane}"),
        [first, .., last] if unbroken => format!("lanes {first}-{last}"),
        _ => format!(
            "lanes {}",
            lanes
                .iter()
                .take(10)
                .map(u32::to_string)
                .collect::<Vec<_>>()
                .join(",")
        ),
    }
}

/// "claim" or "vouch for (1, 0)", without its topic.
fn kind_words(packet: &Packet) -> String {
    match packet {
        Packet::Claim(_) => "claim".into(),
        Packet::Vouch(centre, _) => format!("vouch for {centre}"),
        Packet::Cross(inner) => kind_words(inner),
    }
}

fn arrow(side: Side) -> char {
    ['↑', '→', '↓', '←'][side as usize]
}

impl Placement {
    fn kind_words(&self, hearing: Hearing) -> String {
        kind_words(
            &self
                .rules
                .decode_incoming(hearing.at, hearing.side, hearing.packet),
        )
    }

    /// A packet as its receiver knows it: "a claim from the West".
    pub(crate) fn arrow_words(&self, hearing: Hearing) -> String {
        format!("a {} from the {}", self.kind_words(hearing), hearing.side)
    }

    /// A packet as its sender knows it: "East a claim".
    pub(crate) fn sent_words(&self, hearing: Hearing) -> String {
        let own = hearing.uncrossed(self.rules.grid);
        let name = if own == hearing {
            String::new()
        } else {
            format!(", in the name of {}", own.sender(self.rules.grid))
        };
        format!(
            "{} a {}{name}",
            hearing.side.opposite(),
            self.kind_words(hearing)
        )
    }
}

impl Line {
    /// Short enough for a narrow list. The board shows its topic and its lanes.
    pub(crate) fn summary(&self) -> String {
        let lane = |topic: &Topic| {
            if let Topic::Vote(_, lane, _) = topic {
                format!(", lane {lane}")
            } else {
                String::new()
            }
        };
        match self.switched_on() {
            Self::By(by, Order::Send(_, side, packet)) => {
                let vote = if let Packet::Claim(topic) | Packet::Vouch(_, topic) = packet {
                    lane(topic)
                } else {
                    String::new()
                };
                format!("{by} {} {}{vote}", arrow(*side), kind_words(packet))
            }
            Self::By(by, Order::Forge(_, topic)) => format!("{by} Forge{}", lane(topic)),
            Self::Stuff(Stuff {
                at, side, packet, ..
            }) => {
                format!(
                    "{} {} {}",
                    arrow(side.opposite()),
                    at.pos,
                    kind_words(packet)
                )
            }
            Self::Turn(Turn { at, topic, .. }) => format!("Turn {at}{}", lane(topic)),
            Self::Use(Use { by, topic, .. }) => {
                format!("Use {}{}", by.recipe.quoted(), lane(topic))
            }
            line => line.sentence(),
        }
    }

    pub(crate) fn sentence(&self) -> String {
        let on = |lanes: &Option<Vec<u32>>| {
            lanes
                .as_ref()
                .map_or_else(String::new, |lanes| format!(", on {}", lane_words(lanes)))
        };
        match self {
            Self::Off(line) => line.sentence(),
            Self::By(by, Order::Flood(value)) => format!("{by} floods {}", value.words()),
            Self::By(by, Order::Relay(value)) => {
                format!("{by} relays {} as a correct node would", value.words())
            }
            Self::By(by, Order::Forge(value, Topic::Source)) => {
                format!("{by} forges {} in the source's name", value.words())
            }
            Self::By(by, Order::Forge(value, topic)) => {
                format!("{by} forges {}", topic_words(topic, value))
            }
            Self::By(by, Order::Send(value, side, packet)) => {
                format!("{by} sends {side} {}", packet_words(packet, value))
            }
            Self::Stuff(Stuff {
                value,
                at,
                side,
                packet,
                lanes,
                by,
            }) => {
                let by = by
                    .as_ref()
                    .map_or_else(String::new, |by| format!(", by {}", by.recipe.quoted()));
                format!(
                    "Stuff {at}: {side} says {}{}{by}",
                    packet_words(packet, value),
                    on(lanes)
                )
            }
            Self::Use(Use {
                value,
                at,
                topic,
                by,
            }) => {
                let at = at.map_or_else(String::new, |at| format!(" in {at}"));
                format!(
                    "Use {}{at} for {}",
                    by.recipe.quoted(),
                    topic_words(topic, value)
                )
            }
            Self::Turn(Turn {
                value,
                at,
                topic,
                claim,
                vouch,
                lanes,
            }) => {
                let claim = claim.map_or_else(String::new, |side| format!(", {side} claims"));
                let vouch = vouch.map_or_else(String::new, |side| format!(", {side} vouches"));
                format!(
                    "Turn {at} to {}{claim}{vouch}{}",
                    topic_words(topic, value),
                    on(lanes)
                )
            }
        }
    }
}
