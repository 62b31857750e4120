//! The close-up in words: what this round did, and where it leaves the member under the cursor.

use super::scene::{Scene, State};
use crate::explain::words::{listed, speaker};
use crate::explain::{Ballot, Lane};
use crate::protocol::Rules;
use crate::words::{capital, plural};

pub(crate) fn round(scene: &Scene) -> String {
    let (conversions, noun) = (scene.conversions(), scene.noun());
    let is_ballot = scene.single().is_none();
    if scene.round == 0 {
        return opening(scene);
    }
    if scene.round == scene.rounds() {
        let deed = if is_ballot { "heard the packet, by a quorum of votes" } else { "accepted" };
        return format!(
            "All is quiet. {} of {} {deed}.",
            conversions.len(),
            plural(scene.listeners().count().into(), noun)
        );
    }
    let [claims, vouches] =
        [true, false].map(|is_claim| scene.hops().filter(|hop| hop.centre().is_none() == is_claim).count());
    let packets = [(claims, "claim"), (vouches, "vouch")].into_iter().filter(|(count, _)| *count > 0);
    let packets: Vec<_> = packets.map(|(count, noun)| plural(count as u64, noun)).collect();
    let forged = match scene.hops().filter(|hop| hop.forged).count() {
        0 => String::new(),
        all if all == claims + vouches => if all == 1 { ", forged" } else { ", all forged" }.into(),
        some => format!(", {some} forged"),
    };
    let fresh = conversions.iter().filter(|&&round| round == scene.round).count() as u64;
    let effect = match (fresh, is_ballot) {
        (0, _) => String::new(),
        (1, true) => format!(" 1 {noun} reaches a quorum."),
        (1, false) => format!(" 1 {noun} accepts."),
        (_, true) => format!(" {fresh} {noun}s reach a quorum."),
        (_, false) => format!(" {fresh} {noun}s accept."),
    };
    format!("{} arrive{}{forged}.{effect}", listed(&packets), if claims + vouches == 1 { "s" } else { "" })
}

fn opening(scene: &Scene) -> String {
    let trace = &scene.traces()[0];
    let author = trace.place(trace.author);
    capital(match (scene.ballot(), scene.lane) {
        (None, _) if trace.is_started() && scene.are_nodes() => {
            format!("{author} is the source, and speaks.")
        }
        (None, _) if trace.is_started() => format!("{author} holds the source, and speaks for it."),
        (None, _) if trace.hops.is_empty() => "The source never said this, and nobody here claims it.".into(),
        (None, _) => "The source never said this. Only forged packets can start it.".into(),
        (Some(ballot), None) => arrivals(scene, ballot),
        (Some(ballot), Some(lane)) => match ballot.lanes[lane] {
            Lane::Sent => {
                format!("{author} got the packet on its lane, and tells the others: that is its vote.")
            }
            Lane::Smuggled => format!("{author} got a forged packet, and votes for it in good faith."),
            Lane::Forged => format!("{author} casts no vote. Traitors forge one in its name."),
            Lane::Lost => format!("The packet was sent to {author}, but no vote comes of it."),
            Lane::Empty => format!("Nothing came to {author}, so it has nothing to vote for."),
        },
    })
}

fn arrivals(scene: &Scene, ballot: &Ballot) -> String {
    let sender = speaker(scene.rules.grid, ballot.block, ballot.side);
    let count = |kinds: &[Lane]| ballot.lanes.iter().filter(|lane| kinds.contains(lane)).count() as u64;
    let (sent, forged) = (count(&[Lane::Sent, Lane::Lost]), count(&[Lane::Smuggled, Lane::Forged]));
    let real = match (sent, scene.close_up.ahead_of_real) {
        (0, true) => format!("{sender} has not sent this yet."),
        (0, false) => format!("{sender} never sent this."),
        _ => format!("{sender} sent this on {}.", plural(sent, "lane")),
    };
    match (forged, sent) {
        (0, 0) => real,
        (0, _) => format!("{real} Each lane's voter tells the others."),
        _ => format!("{real} Traitors forge {}.", plural(forged, "lane")),
    }
}

/// The rule of the protocol that this scene shows at work.
pub(crate) fn rule(scene: &Scene) -> String {
    let (noun, Rules { quorum, zones, grid, .. }) = (scene.noun(), *scene.rules);
    match (scene.single(), zones) {
        (None, _) => {
            format!("A packet from outside counts once {quorum} of the {} lanes have voted for it.", grid.n)
        }
        (Some(_), true) => {
            format!("A {noun} believes a neighbour's claim only if a vouch also comes round that neighbour.")
        }
        (Some(_), false) => format!("With no control zones, a {noun} believes any claim."),
    }
}

pub(crate) fn cursor(scene: &Scene, state: State) -> String {
    let (member, quorum) = (scene.cursor(), scene.rules.quorum);
    let trace = scene.single();
    let believed = trace.and_then(|trace| trace.believed(scene.witness(member)));
    let author = trace.filter(|trace| trace.author == member);
    let role = if scene.ballot().is_some() { "the voter" } else { "the source" };
    match (state, author, believed) {
        (State::Traitor, ..) => "A traitor: it sends what its orders say.".into(),
        (State::Split, ..) => "Its nodes disagree: only some are convinced.".into(),
        (_, Some(trace), _) if trace.is_started() => {
            format!("It speaks as {role}, so its word needs no vouch.")
        }
        (_, Some(_), _) => format!("As {role}, it ignores what is said in its name."),
        (State::Unaware, ..) if trace.is_some() => "It has heard no claim.".into(),
        (State::Unaware, ..) => format!("It has no vote, and needs {quorum}."),
        (State::Doubting(side), ..) => {
            format!("It has a claim from the {side}, and waits for a vouch round the ring.")
        }
        (State::Counting(lanes), ..) => format!("It has {lanes} of the {quorum} votes needed."),
        (State::Convinced, _, None) => "It has a quorum, so it takes the packet as real.".into(),
        (State::Convinced, _, Some(side)) => {
            let is_direct = trace.is_some_and(|trace| member.moved(side.offset()) == trace.author);
            let ground =
                if is_direct || !scene.rules.zones { "which needed no vouch" } else { "backed by a vouch" };
            format!("It believed the claim from the {side}, {ground}.")
        }
    }
}
