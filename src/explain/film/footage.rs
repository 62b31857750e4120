//! The moving pictures of one block. Each diagram comes with its share of the time.

use crate::explain::cause::{Leg, believed_claim, claims_to};
use crate::explain::probe::Probe;
use crate::explain::{Arrow, Ballot, Diagram, Hop, Lane, Tally};
use crate::grid::{CellSet, NodeSet, Pos};
use crate::protocol::Fact;

/// The weight of a frame that brings a new arrow, beside 1 for a round of the spread that follows.
const ARROW: u32 = 6;

/// The frame that tells the most by itself: the arrows that let the word loose, and its first believers.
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

/// The packets that let the word of `leg` loose, one at a time, and then its spread for so many rounds.
pub(super) fn spread(probe: &Probe, leg: &Leg, rounds: u32) -> Vec<(Diagram, u32)> {
    let trace = &leg.trace;
    let first = leg.spoken().first().copied();
    let vouch = first
        .and_then(|claim| leg.vouching(probe, claim))
        .map_or_else(Vec::new, |vouch| vouch.hops);
    let mut key = Vec::from_iter(first.map(|(claim, _)| claim).into_iter().chain(vouch));
    key.sort_by_key(|hop| hop.round);
    let after = |round| Diagram::of_trace(probe, trace, round);
    let start = key.first().map_or(0, |hop| hop.round - 1);
    let mut frames = vec![(after(start), ARROW)];
    for (index, hop) in key.iter().enumerate() {
        frames.push((after(hop.round - 1).with(&key[..=index]), ARROW));
    }
    let loose = key.last().map_or(start, |hop| hop.round);
    let mut before = after(loose.saturating_sub(1));
    for round in loose..=trace.rounds().min(loose.saturating_add(rounds)) {
        let now = after(round);
        let fresh = (now.believers | now.partial) - (before.believers | before.partial);
        let is_deciding = |member| {
            let node = trace
                .holders(member, Fact::ACCEPTED, round)
                .any_node(probe.rules.grid, trace.place(member));
            believed_claim(trace, node?).filter(|hop| !hop.forged && !key.contains(hop))
        };
        let front: Vec<Hop> = fresh
            .cells()
            .filter(|_| round > loose)
            .filter_map(is_deciding)
            .collect();
        if now != before {
            frames.push((
                now.clone().with(&key).with(&front),
                if round == loose { ARROW } else { 1 },
            ));
        }
        before = now;
    }
    frames.push((before.with(&key), 1));
    frames
}

/// The votes of `ballot` run one after another, `first` first, until most of the block has a quorum.
/// Votes never interact, so that is an order of delivery like any other.
pub(super) fn fill(probe: &Probe, ballot: &Ballot, node: Pos, first: usize) -> Vec<(Diagram, u32)> {
    let rules = probe.rules;
    let grid = probe.rules.grid;
    let mut order =
        Vec::from_iter((0..ballot.lanes.len()).filter(|&lane| ballot.lanes[lane] != Lane::Empty));
    order.sort_by_key(|&lane| (!ballot.counts(lane, node, u32::MAX), lane < first));
    let mut frames = Vec::new();
    let mut accepted = Vec::new();
    let everyone = ballot.heard(u32::MAX).count_at(grid, ballot.block.tier);
    for (index, &lane) in order.iter().enumerate() {
        let vote = &ballot.votes[lane];
        accepted.push(vote.accepted(u32::MAX));
        let heard = NodeSet::in_at_least(grid.n, rules.quorum, &Vec::from_iter(&accepted));
        let tally = Tally::of(rules, ballot, node, |lane| order[..=index].contains(&lane));
        let is_full =
            tally.count() >= rules.quorum && 2 * heard.count_at(grid, ballot.block.tier) > everyone;
        let mut diagram = Diagram::of_block(probe, ballot.block)
            .heard_by(grid, &heard)
            .lighting([vote.member(node)]);
        diagram.tally = Some(tally);
        let mut voting = Diagram {
            author: Some(vote.author),
            believers: CellSet::EMPTY,
            ..diagram.clone()
        };
        voting.arrows.extend(
            claims_to(vote, node)
                .0
                .iter()
                .map(|&(hop, _)| Arrow::from(hop)),
        );
        frames.push((voting, 1));
        if is_full || index + 1 == order.len() {
            frames.push((diagram, 1));
            break;
        }
    }
    frames
}
