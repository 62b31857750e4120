//! Packets and lists in plain words.

use crate::grid::{Grid, Place, Side};
use crate::protocol::PacketCode;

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
