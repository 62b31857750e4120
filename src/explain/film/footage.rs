//! Turns a replay in one block into a row of diagrams. Each comes with a *weight*, which is its share
//! of the shot's time.

use crate::explain::cause::{Leg, believed_claim, claims_to};
use crate::explain::probe::Probe;
use crate::explain::{Ballot, Diagram, Hop, Tally};
use crate::grid::{CellSet, Pos};
use crate::protocol::Fact;

/// The weight of a frame that brings a new arrow, beside 1 for a round of the spread that follows.
const ARROW: u32 = 6;

/// The frame that tells the most by itself: the one with the first claim and vouch, and their believers.
pub(super) fn still(frames: &[(Diagram, u32)]) -> usize {
    frames
        .iter()
        .rposition(|(_, weight)| *weight == ARROW)
        .unwrap_or(frames.len() - 1)
}

/// The arrows of `diagram`, one by one.
pub(super) fn reveal(diagram: &Diagram) -> Vec<(Diagram, u32)> {
    let first = |count: usize| Diagram {
        arrows: diagram.arrows[..count].to_vec(),
        ..diagram.clone()
    };
    (0..=diagram.arrows.len())
        .map(|count| (first(count), 1))
        .collect()
}

/// The first claim of `leg` and its vouch, a hop at a time, and then the spread for so many `rounds`.
pub(super) fn spread(probe: &Probe, leg: &Leg, rounds: u32) -> Vec<(Diagram, u32)> {
    let trace = &leg.trace;
    let first = leg.spoken().first().copied();
    let vouch = first
        .and_then(|claim| leg.vouching(probe, claim))
        .map_or_else(Vec::new, |vouch| vouch.hops);
    let mut opening = Vec::from_iter(first.map(|(claim, _)| claim).into_iter().chain(vouch));
    opening.sort_by_key(|hop| hop.round);
    let after = |round| Diagram::of_trace(probe, trace, round);
    let start = opening.first().map_or(0, |hop| hop.round - 1);
    let mut frames = vec![(after(start), ARROW)];
    for (index, hop) in opening.iter().enumerate() {
        frames.push((after(hop.round - 1).with(&opening[..=index]), ARROW));
    }
    let believed = opening.last().map_or(start, |hop| hop.round);
    let mut before = after(believed.saturating_sub(1));
    for round in believed..=trace.rounds().min(believed.saturating_add(rounds)) {
        let now = after(round);
        let fresh = (now.believers | now.partial) - (before.believers | before.partial);
        let is_deciding = |member| {
            let node = trace
                .holders(member, Fact::ACCEPTED, round)
                .any_node(probe.rules.grid, trace.place(member));
            believed_claim(trace, node?).filter(|hop| !hop.forged && !opening.contains(hop))
        };
        let front: Vec<Hop> = fresh
            .cells()
            .filter(|_| round > believed)
            .filter_map(is_deciding)
            .collect();
        if now != before {
            let weight = if round == believed { ARROW } else { 1 };
            frames.push((now.clone().with(&opening).with(&front), weight));
        }
        before = now;
    }
    frames.push((before.with(&opening), 1));
    frames
}

/// The votes of `ballot` run one after another, `first` first, until most of the block has a quorum.
/// Votes never interact, so that is an order of delivery like any other.
pub(super) fn fill(probe: &Probe, ballot: &Ballot, node: Pos, first: usize) -> Vec<(Diagram, u32)> {
    let rules = probe.rules;
    let grid = probe.rules.grid;
    let mut order = Vec::from_iter(ballot.used_lanes());
    order.sort_by_key(|&lane| (!ballot.count.has(lane, node), lane < first));
    let mut frames = Vec::new();
    let everyone = ballot.count.hearers().count_at(grid, ballot.block.tier);
    for (index, &lane) in order.iter().enumerate() {
        let vote = &ballot.votes[lane];
        let cast = &order[..=index];
        let heard = ballot.count.only(cast).hearers();
        let tally = Tally::of(rules, ballot, node, |lane| cast.contains(&lane));
        let is_full =
            tally.count() >= rules.quorum && 2 * heard.count_at(grid, ballot.block.tier) > everyone;
        let mut diagram = Diagram::of_block(probe, ballot.block)
            .heard_by(grid, &heard)
            .lighting([vote.member(node)]);
        diagram.tally = Some(tally);
        let (claims, _) = claims_to(vote, node);
        let voting = Diagram {
            author: Some(vote.author),
            believers: CellSet::EMPTY,
            ..diagram.clone()
        }
        .with(claims.iter().map(|(hop, _)| hop));
        frames.push((voting, 1));
        if is_full || index + 1 == order.len() {
            frames.push((diagram, 1));
            break;
        }
    }
    frames
}
