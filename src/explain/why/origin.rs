//! The steps that tell how a node came to accept a value. Each tier has up to four: what convinced the
//! node, the way that the claim came, the vouch that got it believed at first, and where it began.

use super::walk::Walk;
use crate::engine::Stopped;
use crate::explain::cause::{Leg, Start};

use crate::explain::{Arrow, Ballot, Diagram};
use crate::grid::{Place, Pos};
use crate::protocol::{Fact, Forged, TopicCode};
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
        let sentence = format!(
            "Its border {}s vote on what comes in: {} said a {} had come, and {} suffice.",
            Place::noun(ballot.block.tier - 1),
            plural(ballot.count.total(node).into(), "vote"),
            ballot.packet,
            rules.quorum
        );
        self.say_of_ballot(ballot, node, sentence);
    }

    /// The claim that convinced the node, unless it came straight from the first speaker.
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
        let vouches = vouching.iter().flat_map(|vouching| &vouching.hops);
        self.say(last.0.to(), diagram.with(vouches), sentence);
    }

    /// The claims from the first speaker to the node.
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
            .with(spoken.iter().map(|(hop, _)| hop))
            .lighting([leg.trace.member(leg.node)]);
        self.say(leg.speaker(), diagram, sentence);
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
        let is_forged_packet = first.forged && giver.tier == 0;
        let mut member = first.from;
        let how = if is_forged_packet {
            format!("traitor {} forged a vouch", giver.pos)
        } else if first.forged {
            member = first.to();
            format!("votes forged in {} vouched", trace.place(member))
        } else if vouching.is_by_turned(trace) {
            format!("{giver}, which traitors had turned, vouched")
        } else {
            format!("{}, fooled already, vouched", self.name(giver))
        };
        let diagram = self
            .when_convinced(leg, claim.1)
            .with([&claim.0])
            .with(&vouching.hops);
        let sentence = format!("A claim needs a vouch, and {how} for {speaker}.");
        let step = self.say(member, diagram, sentence);
        step.forged = is_forged_packet.then(|| trace.forged_packet(first));
    }

    fn beginning(&mut self, leg: &Leg) {
        let trace = &leg.trace;
        let speaker = trace.place(leg.speaker());
        let matter = self.matter(trace);
        let first = leg.claims.first().map(|(hop, _)| hop);
        let mut diagram = Diagram::of_trace(self.probe, trace, 0);
        let sentence = match leg.start {
            Start::Packet(_) => {
                diagram = diagram.with(first);
                let all = if trace.topic == TopicCode::SOURCE {
                    "It all".into()
                } else {
                    format!("So {}", self.probe.value.words())
                };
                format!(
                    "{all} began here: traitor {} claimed {matter}.",
                    speaker.pos
                )
            }
            Start::Votes => {
                diagram = self.when_convinced(leg, leg.claims[0].1).with(first);
                format!(
                    "Traitors inside {speaker} duped it into hearing {matter}, which it passed on."
                )
            }
            Start::Source if speaker.tier == 0 => {
                format!("{speaker} is the source, and spoke first.")
            }
            Start::Source => format!("{speaker} holds the source, and speaks in its name."),
            Start::Misled => {
                format!("{speaker} voted in good faith, on a packet that nobody had sent.")
            }
            Start::Smuggled(_) => {
                format!("{speaker} voted in good faith, on a packet from over the border.")
            }
        };
        let step = self.say(leg.speaker(), diagram, sentence);
        match leg.start {
            Start::Packet(forged) => step.forged = Some(forged),
            Start::Smuggled(cross) => self.smuggling(cross),
            _ => {}
        }
    }

    fn smuggling(&mut self, cross: Forged) {
        let Forged::Cross { by, side, .. } = cross else {
            unreachable!("only a Cross is smuggled")
        };
        let grid = self.probe.rules.grid;
        let from = grid.cell(Place::node(by));
        let mut home = Diagram::of_block(self.probe, grid.holder(by, 1));
        home.arrows.push(Arrow::forged(from, side, None));
        let sentence =
            format!("It all began with this packet: traitor {by} sent it over the border.");
        self.say(from, home, sentence).forged = Some(cross);
    }
}
