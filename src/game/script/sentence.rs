//! Script lines as people read them.

use super::line::{Line, Order, Stuff, Turn, Use};
use crate::protocol::{Packet, Topic, Value};

fn packet_words(packet: &Packet, value: &Value) -> String {
    match packet {
        Packet::Claim(topic) => format!("a claim of {}", topic_words(topic, value)),
        Packet::Vouch(centre, topic) => format!("a vouch for {centre} on {}", topic_words(topic, value)),
        Packet::Cross(inner) => format!("(over the border) {}", packet_words(inner, value)),
    }
}

fn topic_words(topic: &Topic, value: &Value) -> String {
    match topic {
        Topic::Source => value.words(),
        Topic::Vote(side, lane, packet) => {
            format!("{side} lane {lane}'s vote for {}", packet_words(packet, value))
        }
    }
}

pub(in crate::game) fn lane_words(lanes: &[u32]) -> String {
    let unbroken = lanes.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    match lanes {
        [] => "no lanes".into(),
        [lane] => format!("lane {lane}"),
        [first, .., last] if unbroken => format!("lanes {first}-{last}"),
        _ => format!("lanes {}", lanes.iter().take(10).map(u32::to_string).collect::<Vec<_>>().join(",")),
    }
}

impl Line {
    pub(crate) fn sentence(&self) -> String {
        let on = |lanes: &Option<Vec<u32>>| {
            lanes.as_ref().map_or_else(String::new, |lanes| format!(", on {}", lane_words(lanes)))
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
            Self::By(by, Order::Forge(value, topic)) => format!("{by} forges {}", topic_words(topic, value)),
            Self::By(by, Order::Send(value, side, packet)) => {
                format!("{by} sends {side} {}", packet_words(packet, value))
            }
            Self::Stuff(Stuff { value, at, side, packet, lanes, by }) => {
                let by = by.as_ref().map_or_else(String::new, |by| format!(", by {}", by.recipe.quoted()));
                format!("Stuff {at}: {side} says {}{}{by}", packet_words(packet, value), on(lanes))
            }
            Self::Use(Use { value, at, topic, by }) => {
                let at = at.map_or_else(String::new, |at| format!(" in {at}"));
                format!("Use {}{at} for {}", by.recipe.quoted(), topic_words(topic, value))
            }
            Self::Turn(Turn { value, at, topic, claim, vouch, lanes }) => {
                let claim = claim.map_or_else(String::new, |side| format!(", {side} claims"));
                let vouch = vouch.map_or_else(String::new, |side| format!(", {side} vouches"));
                format!("Turn {at} to {}{claim}{vouch}{}", topic_words(topic, value), on(lanes))
            }
        }
    }
}
