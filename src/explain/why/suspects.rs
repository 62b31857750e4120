//! The packets that the traitors try to make a block hear.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::explain::probe::Probe;
use crate::grid::{Grid, Place, Pos, Side};
use crate::protocol::{Forged, Hearing, PacketCode};

/// The most packets that are listed because a `Send` names them.
const SUSPECT_LIMIT: usize = 16;

/// The packets on whose votes in `block` the traitors spend the most. A flood is stood for by one claim a side.
pub(super) fn suspects(probe: &Probe, block: Place) -> Vec<(Side, PacketCode)> {
    let rules = probe.rules;
    let grid = probe.rules.grid;
    let mut effort = BTreeMap::new();
    for forged in &probe.conduct.forged {
        let hearing = served(grid, *forged, block.tier).filter(|hearing| hearing.at == block);
        if let Some(Hearing { side, packet, .. }) = hearing {
            *effort.entry((side, packet)).or_insert(0) += forged.count();
        }
    }
    let mut suspects = Vec::from_iter(effort.keys().copied());
    suspects.sort_by_key(|suspect| Reverse(effort[suspect]));
    suspects.truncate(SUSPECT_LIMIT);
    for side in Side::ALL {
        let Some(sender) = grid.neighbour(block, side) else {
            continue;
        };
        let reaches = |flooder: &Pos| {
            [Some(*flooder), flooder.offset(side.opposite().offset())]
                .into_iter()
                .flatten()
                .any(|node| grid.rect(block).contains(node))
        };
        if probe.conduct.floods.iter().any(reaches) {
            let claim = (side, rules.packets(sender, side.opposite())[0]);
            suspects.extend((!suspects.contains(&claim)).then_some(claim));
        }
    }
    suspects
}

/// What `forged` tries to make a block of `tier` hear.
pub(super) fn served(grid: Grid, forged: Forged, tier: u32) -> Option<Hearing> {
    Hearing::of_forged(grid, forged)
        .first()?
        .climb(grid)
        .nth(tier as usize)
}
