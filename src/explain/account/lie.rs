//! How a lie was first believed, and how far it went from there.

use crate::engine::Stopped;
use crate::explain::cause::{Leg, believed_claim};
use crate::explain::probe::Probe;
use crate::explain::{Ballot, Hop, Lane};
use crate::grid::{Cell, Edge, NodeSet, Place, Pos};
use crate::protocol::Fact;
use crate::words::{capital, listed, plural};

/// `node` is one of the lie's `believers`. If it `is_brief`, it tells only the start.
pub(super) fn story(
    probe: &Probe,
    believers: &NodeSet,
    node: Pos,
    is_brief: bool,
) -> Result<Vec<String>, Stopped> {
    let grid = probe.rules.grid;
    let first = Leg::first_belief(probe, node)?;
    let mut sentences = if first.trace.block.tier == 1 {
        vec![among_nodes(probe, &first)]
    } else {
        among_blocks(probe, &first)?
    };
    if is_brief {
        sentences.truncate(1);
    } else if first.trace.block != grid.top() {
        sentences.push(format!(
            "That was inside the source's own {}, which speaks in the source's name.",
            Place::noun(first.trace.block.tier)
        ));
    } else if grid.k == 1 {
        sentences.push(spread_among_nodes(probe, &first, believers));
    } else {
        sentences.push(spread_among_blocks(&first, believers));
    }
    Ok(sentences)
}

fn among_nodes(probe: &Probe, first: &Leg) -> String {
    let claim = first.claims[0];
    let liar = first.trace.place(claim.0.from).pos;
    let hearer = first.trace.place(claim.0.to());
    let lie = probe.value.words();
    match first.vouching(probe, claim) {
        None => format!("Traitor {liar} claimed {lie} to {hearer}, and here a claim is enough."),
        Some(vouch) => format!(
            "Traitors {liar} and {} touch: one claimed {lie}, the other vouched, and {hearer} believed.",
            first.trace.place(vouch.first().from).pos
        ),
    }
}

fn spread_among_nodes(probe: &Probe, first: &Leg, believers: &NodeSet) -> String {
    let trace = &first.trace;
    let from_traitor = |node: &&Pos| {
        believed_claim(trace, **node).is_some_and(|hop| probe.is_traitor(trace.place(hop.from).pos))
    };
    let all = believers.positions(probe.rules.grid);
    let direct = all.iter().filter(from_traitor).count();
    match (direct, all.len() - direct) {
        (1, 0) => "The lie went no further.".into(),
        (1, rest) => format!("Honest nodes passed it on to {rest} more."),
        (_, 0) => format!("In all, {direct} nodes took a traitor's word."),
        (_, rest) => format!(
            "In all, {direct} nodes took a traitor's word, and passed it on to {rest} more."
        ),
    }
}

/// The ballot that forged the first claim, whose votes those were, and what did for a vouch.
fn among_blocks(probe: &Probe, first: &Leg) -> Result<Vec<String>, Stopped> {
    let rules = probe.rules;
    let grid = rules.grid;
    let claim = first.claims[0];
    let ballot = Ballot::of(
        probe,
        first.trace.hearing(claim.0.from, claim.0.slot),
        &Edge::NONE,
    )?;
    let block = ballot.block;
    let is_counted = |&lane: &usize| !ballot.votes[lane].accepted(u32::MAX).is_empty();
    let counted = Vec::from_iter(ballot.used_lanes().filter(is_counted));
    let hearers = ballot
        .count
        .hearers()
        .minus(grid.n, &probe.traitors.share(grid, block));
    let mut sentences = vec![format!(
        "Traitors got {} into a ballot that needs {}, so {} of {block} heard {} from the {}.",
        plural(counted.len() as u64, "vote"),
        rules.quorum,
        plural(hearers.count_at(grid, block.tier), "node"),
        probe.value.words(),
        ballot.side.to_string().to_lowercase()
    )];
    if block.tier == 1 {
        sentences.push(voters(probe, &ballot, &counted));
    }
    sentences.push(match first.vouching(probe, claim) {
        None if !rules.zones => "Here a claim is enough.".into(),
        None => format!(
            "A claim from the source's {} needs no vouch.",
            Place::noun(block.tier)
        ),
        Some(vouch) => match first.trace.place(vouch.first().to()) {
            place if place == block => "A second ballot forged the vouch.".into(),
            place => format!("A ballot in {place} forged the vouch."),
        },
    });
    Ok(sentences)
}

/// Where the `counted` votes of a cluster's ballot came from.
fn voters(probe: &Probe, ballot: &Ballot, counted: &[usize]) -> String {
    const WAYS: [&str; 3] = [
        "cast by traitors",
        "cast by honest voters who were lied to",
        "forged in honest voters' names",
    ];
    let mut votes = [0; WAYS.len()];
    for &lane in counted {
        let vote = &ballot.votes[lane];
        let way = match ballot.lanes[lane] {
            _ if probe.is_traitor(vote.place(vote.author).pos) => 0,
            Lane::Smuggled => 1,
            _ => 2,
        };
        votes[way] += 1;
    }
    let used = Vec::from_iter(votes.into_iter().zip(WAYS).filter(|(votes, _)| *votes > 0));
    match used[..] {
        [(_, way)] => format!("They were {way}."),
        _ => {
            let parts = used.iter().map(|&(votes, way)| match votes {
                1 if way == WAYS[0] => "1 cast by a traitor".into(),
                _ => format!("{votes} {way}"),
            });
            format!("Of those: {}.", listed(&Vec::from_iter(parts)))
        }
    }
}

fn spread_among_blocks(first: &Leg, believers: &NodeSet) -> String {
    let trace = &first.trace;
    let noun = Place::noun(trace.block.tier - 1);
    let start = first.claims[0].0.to();
    let is_swayed = |&member: &Cell| {
        let is_forged_for_it = |hop: &Hop| hop.forged && hop.heard && hop.to() == member;
        trace.knows(member, Fact::ACCEPTED) && trace.hops.iter().any(is_forged_for_it)
    };
    let others = believers
        .touched()
        .cells()
        .filter(|&member| member != start);
    let (swayed, rest): (Vec<Cell>, Vec<Cell>) = others.partition(is_swayed);
    let more = |count: usize| plural(count as u64, &format!("more {noun}"));
    capital(match (swayed.len(), rest.len()) {
        (0, 0) => format!("no other {noun} was fooled."),
        (0, rest) => format!("the lie was passed on to {}.", more(rest)),
        (swayed, 0) => format!("forged ballots also reached {}.", more(swayed)),
        (swayed, rest) => format!(
            "forged ballots reached {}, and {} had the lie second hand.",
            more(swayed),
            plural(rest as u64, "other")
        ),
    })
}
