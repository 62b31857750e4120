//! Values, packets and counts in plain words.

use crate::grid::{Grid, Place, Side};
use crate::protocol::{PacketCode, Value};

/// Lies are quoted in full up to this many characters.
const QUOTED: usize = 20;

/// "the truth", or a lie's own words in quotes.
pub(crate) fn value_words(value: &Value) -> String {
    let Value::Lie(words) = value else { return "the truth".into() };
    let is_code = |letter: char| {
        letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let shown: String =
        words.chars().map(|letter| if is_code(letter) { '?' } else { letter }).take(QUOTED).collect();
    match (shown.is_empty(), words.chars().count() > QUOTED) {
        (true, _) => "the lie".into(),
        (false, true) => format!("\"{shown}...\""),
        (false, false) => format!("\"{shown}\""),
    }
}

/// The neighbour in whose name a packet reaches `block` from `side`: on a district's side, a district.
pub(crate) fn speaker(grid: Grid, block: Place, side: Side) -> Place {
    grid.sibling(block, side).unwrap_or_else(|| speaker(grid, grid.parent(block), side))
}

/// "claim" or "vouch for (1, 0)", for a packet that reaches `block` from `side`.
pub(crate) fn packet_words(grid: Grid, block: Place, side: Side, packet: PacketCode) -> String {
    let centre = packet.as_local(side.opposite()).0.centre();
    let centre = centre.and_then(|offset| speaker(grid, block, side).pos.offset(offset));
    centre.map_or("claim".into(), |centre| format!("vouch for {centre}"))
}

/// "a", "a and b", "a, b and c".
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

pub(crate) fn capital(text: impl ToString) -> String {
    let mut text = text.to_string();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    text
}

/// "1 node", "9,997 nodes".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    let ending = match (count, noun.ends_with("ch")) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{} {noun}{ending}", grouped(count))
}

pub(crate) fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}
