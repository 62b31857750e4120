//! The shots that follow a lie from the traitors' cluster up to the top tier, and their captions.

use super::footage;
use super::shot::Take;
use crate::engine::Stopped;
use crate::explain::cause::{Leg, Start};
use crate::explain::probe::Probe;
use crate::grid::{Grid, NodeSet, Place, Pos};
use crate::protocol::{Fact, TopicCode};
use crate::words::{capital, plural};

/// The rounds shown of a spread among the blocks of the top tier. The whole grid shows the rest.
const ROUNDS_AT_THE_TOP: u32 = 3;

/// How the lie of `probe` came to `node`, which believes it.
pub(super) fn takes(probe: &Probe, node: Pos) -> Result<Vec<Take>, Stopped> {
    let grid = probe.rules.grid;
    let mut takes = Vec::new();
    // What has been said in full once is not said again on the tier above.
    let mut has_shown_pair = false;
    let mut has_shown_ballot = false;
    for leg in Leg::all(probe, node)?.iter().rev() {
        let is_top = leg.trace.block == grid.top() && grid.k > 1;
        let rounds = if is_top { ROUNDS_AT_THE_TOP } else { u32::MAX };
        // Among nodes the film starts with the first believer, or it would hide the trick.
        let earlier = leg.earlier(probe).filter(|_| leg.trace.block.tier == 1);
        let start = earlier.as_ref().unwrap_or(leg);
        let diagrams = footage::spread(probe, start, rounds);
        takes.push(Take {
            caption: capital(spread_caption(probe, start, &mut has_shown_pair)),
            diagrams,
        });
        if let Some((ballot, lane)) = &leg.ballot {
            let diagrams = footage::fill(probe, ballot, leg.node, *lane);
            let votes = diagrams
                .last()
                .and_then(|(last, _)| last.tally.as_ref())
                .map_or(0, |tally| tally.count());
            let noun = Place::noun(ballot.block.tier);
            let s = if votes == 1 { "s" } else { "" };
            let part = part_of(grid, &ballot.count.hearers(), ballot.block);
            let turn = format!(
                "{} of {} turn{s}{part}",
                plural(votes.into(), "vote"),
                grid.n
            );
            let caption = if has_shown_ballot {
                format!("{turn} the {noun}.")
            } else {
                format!("A {noun} believes what its border votes for: {turn} it.")
            };
            has_shown_ballot = true;
            takes.push(Take { caption, diagrams });
        }
    }
    Ok(takes)
}

/// Words to put before the name of `place`, if `nodes` are not most of it.
fn part_of(grid: Grid, nodes: &NodeSet, place: Place) -> &'static str {
    if nodes.is_most_of(grid, place.tier) {
        ""
    } else {
        " part of"
    }
}

fn spread_caption(probe: &Probe, leg: &Leg, has_shown_pair: &mut bool) -> String {
    let trace = &leg.trace;
    let is_vote = leg.trace.topic != TopicCode::SOURCE;
    let speaker = trace.place(leg.speaker());
    let matter = if is_vote {
        "a forged vote".into()
    } else {
        probe.value.words()
    };
    // `None` if the speaker made no claim, and `Some(None)` if its claim needed no vouch.
    let vouching = leg
        .spoken()
        .first()
        .map(|&claim| leg.vouching(probe, claim));
    let mut pair = |two: String| {
        let caption = if !is_vote {
            format!("Two {two} touch: one claims {matter}, the other vouches.")
        } else if *has_shown_pair {
            format!("Two {two} that touch act as traitors: the same trick, one tier up.")
        } else {
            format!(
                "Two {two} that touch can forge a border vote: one claims it, the other vouches."
            )
        };
        *has_shown_pair = true;
        caption
    };
    match (leg.start, vouching) {
        (Start::Smuggled(_), _) => {
            "A traitor lies over the border, and an honest node votes on its word.".into()
        }
        (Start::Misled, _) => format!("So {speaker} casts its vote, in good faith."),
        (_, None) => {
            let believers = trace.holders(leg.speaker(), Fact::ACCEPTED, u32::MAX);
            let part = part_of(probe.rules.grid, &believers, speaker);
            format!("So{part} {speaker} believes {matter}.")
        }
        (Start::Source, _) => format!("{speaker} holds the source, and speaks in its name."),
        (Start::Packet(_), _) if leg.speaker() == trace.author => {
            "A traitor on the border casts its own vote for the lie.".into()
        }
        (Start::Packet(_), Some(None)) => {
            format!("A traitor claims {matter}, and here a claim is enough.")
        }
        (Start::Packet(_), Some(Some(vouch))) if vouch.first().forged => pair("traitors".into()),
        (Start::Packet(_), _) => format!("A traitor claims {matter}, and a fooled node vouches."),
        (Start::Votes, Some(None)) => {
            format!("{speaker} claims {matter}, and here a claim is enough.")
        }
        (Start::Votes, Some(Some(vouch))) if vouch.is_by_turned(trace) => {
            pair(format!("turned {}s", Place::noun(speaker.tier)))
        }
        (Start::Votes, _) => format!("{speaker} claims {matter}, and a vouch comes round it too."),
    }
}
