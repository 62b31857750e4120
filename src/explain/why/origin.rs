//! How a node came to accept. Each tier has the same steps, where it has them: what the node went by,
//! the way that the word came, the vouch that let it loose, and its beginning.

use super::walk::Walk;
use crate::engine::Stopped;
use crate::explain::cause::{Leg, Start};
use crate::explain::words::packet_words;
use crate::explain::{Arrow, Ballot, Diagram};
use crate::grid::{Place, Pos};
use crate::protocol::{Fact, Forged, Slots, TopicCode};
use crate::words::plural;

impl Walk<'_> {
    /// `node` has accepted the value.
    pub(super) fn origin(&mut self, node: Pos) -> Result<(), Stopped> {
        for leg in Leg::all(self.probe, node)? {
            match &leg.ballot {
                Some((ballot, _)) => self.quorum(ballot, leg.node),
                None => self.last_link(&leg),
            }
            self.way(&leg);
            self.first_vouch(&leg);
            self.beginning(&leg);
        }
        Ok(())
    }

    /// The trace of `leg` as it stood when `node` accepted.
    fn when_convinced(&self, leg: &Leg, node: Pos) -> Diagram {
        let round = leg
            .trace
            .round_of(node, Fact::ACCEPTED)
            .expect("a leg holds only believers");
        Diagram::of_trace(self.probe, &leg.trace, round)
    }

    fn quorum(&mut self, ballot: &Ballot, node: Pos) {
        let rules = self.probe.rules;
        let Ballot {
            block,
            side,
            packet,
            ..
        } = ballot;
        let sentence = format!(
            "Its border {}s vote on what comes in: {} said a {} had come, and {} suffice.",
            Place::noun(block.tier - 1),
            plural(ballot.tally(node, u32::MAX).into(), "false vote"),
            packet_words(rules.grid, *block, *side, *packet),
            rules.quorum
        );
        self.say(
            ballot.votes[0].member(node),
            Diagram::of_ballot(self.probe, ballot, node),
            sentence,
        );
    }

    fn last_link(&mut self, leg: &Leg) {
        let [_, .., last] = *leg.spoken() else { return };
        let place = leg.trace.place(last.0.to());
        let vouching = leg.vouching(self.probe, last);
        let who = match place.tier {
            0 => place.to_string(),
            tier => format!("Its {}, {},", Place::noun(tier), place.pos),
        };
        let sentence = match vouching {
            Some(_) => {
                format!("{who} heard one neighbour claim it, and another vouch for that neighbour.")
            }
            None => format!("{who} heard a neighbour claim it, and here that is enough."),
        };
        let diagram = self.when_convinced(leg, last.1).with([&last.0]);
        self.say(
            last.0.to(),
            diagram.with(vouching.iter().flat_map(|vouching| &vouching.hops)),
            sentence,
        );
    }

    fn way(&mut self, leg: &Leg) {
        let spoken = leg.spoken();
        let speaker = leg.trace.place(leg.speaker());
        let name = self.name(speaker);
        let between = spoken.len().saturating_sub(1) as u64;
        let through = plural(between, Place::noun(speaker.tier));
        let sentence = match (&leg.ballot, spoken.len()) {
            (_, 0) => return,
            (Some(_), _) if leg.speaker() != leg.trace.author => {
                let voter = leg.trace.place(leg.trace.author);
                format!("Take the vote of {voter}: it began not with that voter, but with {name}.")
            }
            (Some(_), _) => format!("Take the vote of {name}, which really did cast it."),
            (None, 1) => format!(
                "{} heard it straight from {name}.",
                leg.trace.place(spoken[0].0.to())
            ),
            (None, _) => {
                format!("The claim came from {name}, passed on in good faith by {through}.")
            }
        };
        let diagram = self
            .when_convinced(leg, leg.node)
            .with(spoken.iter().map(|(hop, _)| hop));
        self.say(
            leg.speaker(),
            diagram.lighting([leg.trace.member(leg.node)]),
            sentence,
        );
    }

    fn first_vouch(&mut self, leg: &Leg) {
        let Some(&claim) = leg.spoken().first() else {
            return;
        };
        let Some(vouching) = leg.vouching(self.probe, claim) else {
            return;
        };
        let trace = &leg.trace;
        let first = vouching.first();
        let speaker = trace.place(leg.speaker()).pos;
        let giver = trace.place(first.from);
        let (member, how) = match (first.forged, giver.tier) {
            (true, 0) => (
                first.from,
                format!("traitor {} forged a vouch for {speaker}", giver.pos),
            ),
            (true, _) => (
                first.to(),
                format!(
                    "votes forged in {} vouched for {speaker}",
                    trace.place(first.to())
                ),
            ),
            (false, _) if vouching.is_by_turned(trace) => (
                first.from,
                format!("{giver}, which traitors had turned, vouched for {speaker}"),
            ),
            (false, _) => (
                first.from,
                format!(
                    "{}, fooled already, vouched for {speaker}",
                    self.name(giver)
                ),
            ),
        };
        let diagram = self
            .when_convinced(leg, claim.1)
            .with([&claim.0])
            .with(&vouching.hops);
        let forged = Forged::Local {
            by: giver.pos,
            topic: trace.topic,
            slots: Slots::of(first.slot),
        };
        self.say(
            member,
            diagram,
            format!("A claim needs a vouch, and {how}."),
        )
        .forged = (first.forged && giver.tier == 0).then_some(forged);
    }

    fn beginning(&mut self, leg: &Leg) {
        let grid = self.probe.rules.grid;
        let trace = &leg.trace;
        let speaker = trace.place(leg.speaker());
        let before = Diagram::of_trace(self.probe, trace, 0);
        let first = leg.claims.first().map(|(hop, _)| hop);
        let (diagram, sentence) = match leg.start {
            Start::Packet(_) => {
                let pos = speaker.pos;
                let matter = self.matter(trace);
                let lie = self.probe.value.words();
                let began = "began with this packet";
                let sentence = if trace.topic == TopicCode::SOURCE {
                    format!("It all {began}: traitor {pos} claimed {lie}.")
                } else {
                    format!("So {lie} {began}: traitor {pos} claimed {matter}.")
                };
                (before.with(first), sentence)
            }
            Start::Votes => {
                let diagram = self.when_convinced(leg, leg.claims[0].1).with(first);
                let matter = self.matter(trace);
                (
                    diagram,
                    format!(
                        "Traitors inside {speaker} duped it into hearing {matter}, which it passed on."
                    ),
                )
            }
            Start::Source if speaker.tier == 0 => {
                (before, format!("{speaker} is the source, and spoke first."))
            }
            Start::Source => (
                before,
                format!("{speaker} holds the source, and speaks in its name."),
            ),
            Start::Misled => (
                before,
                format!("{speaker} voted in good faith, on a packet that nobody had sent."),
            ),
            Start::Smuggled(forged) => {
                let sentence =
                    format!("{speaker} voted in good faith, on a packet from over the border.");
                self.say(leg.speaker(), before, sentence);
                let Forged::Cross { by, side, .. } = forged else {
                    unreachable!("only a Cross is smuggled")
                };
                let from = grid.cell(Place::node(by));
                let mut home = Diagram::of_block(self.probe, grid.holder(by, 1));
                home.arrows.push(Arrow {
                    from,
                    side,
                    centre: None,
                    forged: true,
                    heard: true,
                });
                let sentence =
                    format!("It all began with this packet: traitor {by} sent it over the border.");
                self.say(from, home, sentence).forged = Some(forged);
                return;
            }
        };
        self.say(leg.speaker(), diagram, sentence).forged = if let Start::Packet(forged) = leg.start
        {
            Some(forged)
        } else {
            None
        };
    }
}
