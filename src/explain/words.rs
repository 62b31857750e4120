//! Packets, blocks and scores in plain words.

use crate::engine::Counts;
use crate::grid::{Grid, NodeSet, Place, Side};
use crate::protocol::PacketCode;
use crate::words::{figure, plural};

/// The neighbour in whose name a packet reaches `block` from `side`: on a district's side, a district.
pub(crate) fn speaker(grid: Grid, block: Place, side: Side) -> Place {
    grid.sibling(block, side)
        .unwrap_or_else(|| speaker(grid, grid.parent(block), side))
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

/// What each member of `block` is: "a node", or "a cluster, 10 x 10 nodes".
pub(crate) fn members(grid: Grid, block: Place) -> String {
    match block.tier - 1 {
        0 => "a node".into(),
        tier => format!(
            "a {0}, {1} x {1} nodes",
            Place::noun(tier),
            figure(grid.span(tier))
        ),
    }
}

/// Each block from `lowest` up to the grid, with its traitors in words.
pub(crate) fn ladder(grid: Grid, traitors: &NodeSet, lowest: Place) -> Vec<(Place, String)> {
    let rung = |block| {
        (
            block,
            plural(traitors.count_in(grid, grid.rect(block)), "traitor"),
        )
    };
    (lowest.tier..=grid.k)
        .map(|tier| rung(grid.ancestor(lowest, tier)))
        .collect()
}

/// The harm done, in a sentence.
pub(crate) fn score(counts: Counts) -> String {
    let fooled = figure(counts.fooled());
    let starved = figure(counts.starved);
    let traitors = plural(counts.traitors, "traitor");
    let all = figure(counts.harmed() + counts.informed + counts.traitors);
    let s = if counts.traitors == 1 { "s" } else { "" };
    match (counts.fooled(), counts.starved) {
        (0, 0) => {
            format!(
                "Nobody is harmed: all {} correct nodes have the truth alone.",
                figure(counts.informed)
            )
        }
        (0, _) => format!("{traitors} starve{s} {starved} of {all} nodes."),
        (_, 0) => format!("{traitors} fool{s} {fooled} of {all} nodes."),
        _ => format!("{traitors} fool{s} {fooled} of {all} nodes, and starve{s} {starved}."),
    }
}
