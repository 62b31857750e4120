//! Blocks and scores in plain words.

use crate::engine::Counts;
use crate::grid::{Grid, NodeSet, Place};

use crate::words::{figure, plural};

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
    (lowest.tier..=grid.k)
        .map(|tier| {
            let block = grid.ancestor(lowest, tier);
            let inside = traitors.count_in(grid, grid.rect(block));
            (block, plural(inside, "traitor"))
        })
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
                "All {} honest nodes have the truth alone.",
                figure(counts.informed)
            )
        }
        (0, _) => format!("{traitors} starve{s} {starved} of {all} nodes."),
        (_, 0) => format!("{traitors} fool{s} {fooled} of {all} nodes."),
        _ => format!("{traitors} fool{s} {fooled} of {all} nodes, and starve{s} {starved}."),
    }
}
