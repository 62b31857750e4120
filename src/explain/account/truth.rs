//! How the truth got in, and what became of the votes for it where it did not.

use crate::engine::Stopped;
use crate::explain::Diagram;
use crate::explain::cause::Leg;
use crate::explain::probe::Probe;
use crate::grid::{Cell, Place, Pos};
use crate::words::plural;

/// `node` has the truth.
pub(super) fn way_in(probe: &Probe, node: Pos) -> Result<String, Stopped> {
    for tier in (1..=probe.rules.grid.k).rev() {
        let leg = Leg::of_source(probe, tier, node)?;
        let Some(&claim) = leg.claims.last() else {
            continue;
        };
        let hearer = leg.trace.place(claim.0.to());
        let speaker = leg.trace.place(claim.0.from).pos;
        let vouch = leg
            .vouching(probe, claim)
            .and_then(|vouch| vouch.hops.last().copied());
        let vouch = vouch.map_or(String::new(), |hop| {
            format!(
                ", and a vouch came round by {}",
                leg.trace.place(hop.from).pos
            )
        });
        return Ok(format!(
            "The truth still gets through: {hearer} heard it from {speaker}{vouch}."
        ));
    }
    Ok("The source always has the truth.".into())
}

/// The votes that are missing from a cluster's count in `diagram`. With no traitors, none would be.
pub(super) fn lost_votes(probe: &Probe, diagram: &Diagram) -> Option<String> {
    let grid = probe.rules.grid;
    let tally = diagram.tally.as_ref().filter(|_| diagram.block.tier == 1)?;
    let has_traitor = |&lane: &u32| {
        let voter = grid.child(diagram.block, Cell::on_side(grid.n, tally.side, lane));
        let mut ends = [voter].into_iter().chain(grid.neighbour(voter, tally.side));
        ends.any(|end: Place| probe.is_traitor(end.pos))
    };
    let lost = (0..grid.n).filter(|&lane| !tally.lanes[lane as usize].1);
    let (held, others): (Vec<u32>, Vec<u32>) = lost.partition(has_traitor);
    let lanes = plural(held.len() as u64, "lane");
    Some(match (held.len(), others.len()) {
        (0, all) if tally.count() == 0 => format!("Traitors keep all {all} from it."),
        (_, 0) if tally.count() == 0 => format!("Traitors stand on all {lanes}."),
        (0, others) => format!("Traitors keep the other {others} from it."),
        (_, 0) => format!("Traitors stand on the other {lanes}."),
        (_, others) => format!(
            "Traitors stand on {lanes} of that border, and keep {others} more from one node."
        ),
    })
}
