//! Script lines as people read them.

use std::fmt::Display;

use super::line::{Line, Order};
use crate::grid::Side;
use crate::protocol::{Hearing, Packet, Rules, Topic, Value};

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
        _ => {
            let first: Vec<String> = lanes.iter().take(10).map(u32::to_string).collect();
            format!("lanes {}", first.join(","))
        }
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

/// A packet as its receiver knows it: "a claim from the West".
pub(crate) fn arrow_words(rules: &Rules, hearing: Hearing) -> String {
    format!("a {} from the {}", hearing.words(rules.grid), hearing.side)
}

/// A packet as its sender knows it: "East a claim".
pub(crate) fn sent_words(rules: &Rules, hearing: Hearing) -> String {
    let own = hearing.uncrossed(rules.grid);
    let named = (own != hearing).then(|| own.sender(rules.grid));
    let in_the_name = optional(", in the name of ", named, "");
    let kind = hearing.words(rules.grid);
    format!("{} a {kind}{in_the_name}", hearing.side.opposite())
}

/// `part` between two texts, or nothing if there is no such part.
fn optional(before: &str, part: Option<impl Display>, after: &str) -> String {
    part.map_or_else(String::new, |part| format!("{before}{part}{after}"))
}

fn lane_of(topic: &Topic) -> String {
    match topic {
        Topic::Vote(_, lane, _) => format!(", lane {lane}"),
        Topic::Source => String::new(),
    }
}

fn on_lanes(lanes: &Option<Vec<u32>>) -> String {
    optional(", on ", lanes.as_deref().map(lane_words), "")
}

impl Line {
    /// Short enough for a narrow list. The board shows its topic and its lanes.
    pub(crate) fn summary(&self) -> String {
        match self.switched_on() {
            Self::By(by, Order::Send(_, side, packet)) => {
                let lane = match packet {
                    Packet::Claim(topic) | Packet::Vouch(_, topic) => lane_of(topic),
                    Packet::Cross(_) => String::new(),
                };
                format!("{by} {} {}{lane}", arrow(*side), kind_words(packet))
            }
            Self::By(by, Order::Forge(_, topic)) => format!("{by} Forge{}", lane_of(topic)),
            Self::Stuff(stuff) => {
                let towards = arrow(stuff.side.opposite());
                format!("{towards} {} {}", stuff.at.pos, kind_words(&stuff.packet))
            }
            Self::Turn(turn) => format!("Turn {}{}", turn.at, lane_of(&turn.topic)),
            Self::Use(using) => {
                format!("Use {}{}", using.by.recipe.quoted(), lane_of(&using.topic))
            }
            line => line.sentence(),
        }
    }

    pub(crate) fn sentence(&self) -> String {
        let value = self.value();
        match self {
            Self::Off(line) => line.sentence(),
            Self::By(by, Order::Flood(_)) => format!("{by} floods {}", value.words()),
            Self::By(by, Order::Relay(_)) => {
                format!("{by} relays {} as a correct node would", value.words())
            }
            Self::By(by, Order::Forge(_, Topic::Source)) => {
                format!("{by} forges {} in the source's name", value.words())
            }
            Self::By(by, Order::Forge(_, topic)) => {
                format!("{by} forges {}", topic_words(topic, value))
            }
            Self::By(by, Order::Send(_, side, packet)) => {
                format!("{by} sends {side} {}", packet_words(packet, value))
            }
            Self::Stuff(stuff) => {
                let packet = packet_words(&stuff.packet, value);
                let on = on_lanes(&stuff.lanes);
                let by = optional(", by ", stuff.by.as_ref().map(|by| by.recipe.quoted()), "");
                format!("Stuff {}: {} says {packet}{on}{by}", stuff.at, stuff.side)
            }
            Self::Use(using) => {
                let at = optional(" in ", using.at, "");
                let topic = topic_words(&using.topic, value);
                format!("Use {}{at} for {topic}", using.by.recipe.quoted())
            }
            Self::Turn(turn) => {
                let topic = topic_words(&turn.topic, value);
                let claim = optional(", ", turn.claim, " claims");
                let vouch = optional(", ", turn.vouch, " vouches");
                let on = on_lanes(&turn.lanes);
                format!("Turn {} to {topic}{claim}{vouch}{on}", turn.at)
            }
        }
    }
}
