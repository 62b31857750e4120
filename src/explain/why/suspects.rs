//! When a lie got nowhere: finds the ballots that the traitors tried to forge, and the one that came
//! nearest to a quorum.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::engine::Stopped;
use crate::explain::Ballot;
use crate::explain::probe::Probe;
use crate::grid::{Edge, Grid, Place, Pos, Side};
use crate::protocol::{Forged, Hearing};

/// How many blocks, and how many ballots in each, are replayed in the search.
const TRIED: usize = 4;

/// A forged ballot that fell short.
pub(super) struct Miss {
    pub(super) ballot: Ballot,
    /// A node that accepted the most votes, and how many.
    pub(super) witness: Pos,
    pub(super) votes: u32,
}

/// The forged ballot near `node` that came closest to a quorum, on the highest tier that has one.
pub(super) fn nearest_miss(probe: &Probe, node: Pos) -> Result<Option<Miss>, Stopped> {
    let grid = probe.rules.grid;
    for tier in (1..grid.k).rev() {
        let mut blocks = Vec::from_iter(targets(probe, tier));
        blocks.sort_by_key(|block| grid.rect(*block).centre().distance(node));
        let mut best: Option<Miss> = None;
        for block in blocks.into_iter().take(TRIED) {
            for hearing in suspects(probe, block).into_iter().take(TRIED) {
                let ballot = Ballot::of(probe, hearing, &Edge::NONE)?;
                let witness = ballot
                    .best_listener(grid)
                    .unwrap_or_else(|| probe.typical_node(block));
                let votes = ballot.count.total(witness);
                let is_miss = votes < probe.rules.quorum && ballot.used_lanes().next().is_some();
                if is_miss && best.as_ref().is_none_or(|best| votes > best.votes) {
                    best = Some(Miss {
                        ballot,
                        witness,
                        votes,
                    });
                }
            }
        }
        if best.is_some() {
            return Ok(best);
        }
    }
    Ok(None)
}

/// The blocks of `tier` whose ballots get any forged or flooded packet.
fn targets(probe: &Probe, tier: u32) -> BTreeSet<Place> {
    let grid = probe.rules.grid;
    let mut blocks = BTreeSet::new();
    for &forged in &probe.conduct.forged {
        blocks.extend(served(grid, forged, tier).map(|hearing| hearing.at));
    }
    for &flooder in &probe.conduct.floods {
        let neighbours = Side::ALL.map(|side| grid.neighbour(Place::node(flooder), side));
        for next in neighbours.into_iter().flatten() {
            blocks.insert(grid.holder(next.pos, tier));
        }
    }
    blocks
}

/// The ballots of `block` that get forged packets, those with the most first. After them come the
/// sides that a flood reaches, with one claim to stand for all the packets of each.
fn suspects(probe: &Probe, block: Place) -> Vec<Hearing> {
    let grid = probe.rules.grid;
    let mut packets = BTreeMap::new();
    for &forged in &probe.conduct.forged {
        if let Some(hearing) = served(grid, forged, block.tier)
            && hearing.at == block
        {
            *packets.entry(hearing).or_insert(0) += forged.count();
        }
    }
    let mut suspects = Vec::from_iter(packets.keys().copied());
    suspects.sort_by_key(|suspect| Reverse(packets[suspect]));
    let inside = |node| grid.rect(block).contains(node);
    for side in Side::ALL {
        let reaches = |&flooder: &Pos| {
            inside(flooder) || flooder.offset(side.opposite().offset()).is_some_and(inside)
        };
        if probe.conduct.floods.iter().any(reaches) {
            let claim = Hearing::all(probe.rules, block, side).next();
            suspects.extend(claim.filter(|claim| !suspects.contains(claim)));
        }
    }
    suspects
}

/// What `forged` tries to make a block of `tier` hear.
fn served(grid: Grid, forged: Forged, tier: u32) -> Option<Hearing> {
    Hearing::of_forged(grid, forged)
        .first()?
        .climb(grid)
        .nth(tier as usize)
}
