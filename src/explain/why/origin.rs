//! From something that a node knows, back to the source or to a forged packet.
//!
//! Each move goes to an earlier round of the same trace or down a tier, so the walk always ends.

use super::Walk;
use crate::engine::Stopped;
use crate::explain::words::packet_words;
use crate::explain::{Ballot, Hop, Trace};
use crate::grid::{Edge, Place, Pos, Side};
use crate::protocol::{Fact, Forged, PacketCode, Slots, TopicCode};
use crate::words::plural;

/// The most honest links that one step stands for, at the top tier.
const STRETCH: usize = 6;

/// The way back through one trace.
struct Trail {
    /// The members that accepted, the latest first.
    believers: Vec<Place>,
    /// The node at which the trail ends.
    node: Pos,
    /// The forged packet that this node heard. With none, the node is part of the author.
    forgery: Option<Hop>,
}

impl Trail {
    fn of(trace: &Trace, mut node: Pos, mut fact: Fact) -> Self {
        let mut believers = Vec::new();
        loop {
            let gain = trace.learned(node, fact).expect("the walk follows only what is known");
            if gain.fact == Fact::ACCEPTED {
                believers.push(trace.place(trace.member(node)));
            }
            match gain.cause {
                None => return Self { believers, node, forgery: None },
                Some(hop) if gain.fact == Fact::ACCEPTED => fact = Fact::claim(claimant(hop)),
                Some(hop) if hop.forged => return Self { believers, node, forgery: Some(hop) },
                Some(hop) => {
                    // The sender's latest news is what tipped the balance.
                    fact = hop.slot.tells();
                    let told =
                        |node| Some((trace.round_of(node, fact).filter(|&round| round < hop.round)?, node));
                    let senders = trace.border(hop.from, hop.slot.side()).into_iter().rev().filter_map(told);
                    node = senders.max_by_key(|(round, _)| *round).expect("a real packet has a sender").1;
                }
            }
        }
    }
}

/// The side of the neighbour that was believed, given the packet that made a node accept.
fn claimant(decisive: Hop) -> Side {
    decisive.slot.teaches().neighbour().expect("only a claim or the vouch for a neighbour convinces")
}

impl Walk<'_> {
    /// How `node` came to hold `fact`.
    pub(super) fn origin(&mut self, trace: &Trace, node: Pos, fact: Fact) -> Result<(), Stopped> {
        let Trail { believers, node, forgery } = Trail::of(trace, node, fact);
        self.honest_stretch(trace, &believers);
        match forgery {
            Some(hop) => self.forged(trace, node, hop),
            None => self.started(trace, node),
        }
    }

    fn honest_stretch(&mut self, trace: &Trace, believers: &[Place]) {
        let (rules, matter) = (self.probe.rules, self.matter(trace));
        let mut rest = believers;
        if let ([place, from, ..], true) = (believers, trace.block == rules.grid.top()) {
            let ground = match (rules.zones, *from == trace.place(trace.author)) {
                (false, _) => "With no control zones, a claim is enough.",
                (true, true) => "Word straight from the source needs no vouch.",
                (true, false) => "A vouch for that neighbour also came round it, so the claim was believed.",
            };
            self.say(
                *place,
                Some(*from),
                format!("{place} heard {} claim {matter}. {ground}", self.name(*from)),
            );
            rest = &believers[1..];
        }
        let links = rest.len().saturating_sub(1);
        let parts =
            if trace.block == rules.grid.top() { links.div_ceil(STRETCH).min(3) } else { links.min(1) };
        for part in 0..parts {
            let [place, via @ .., from] = &rest[links * part / parts..=links * (part + 1) / parts] else {
                unreachable!("a part has at least one link")
            };
            let (name, between) = (self.name(*from), plural(via.len() as u64, Place::noun(place.tier)));
            let sentence = match via.len() {
                0 => format!("{place} had {matter} from its neighbour, {name}."),
                _ => format!("{place} had {matter} from {name}, passed on in good faith by {between}."),
            };
            self.say(*place, Some(*from), sentence).via = via.to_vec();
        }
    }

    /// `node` heard `hop`, which no correct node had sent.
    fn forged(&mut self, trace: &Trace, node: Pos, hop: Hop) -> Result<(), Stopped> {
        let (place, sender, side) =
            (trace.place(hop.to()), trace.place(hop.from), hop.slot.side().opposite());
        let (rules, matter) = (self.probe.rules, self.matter(trace));
        let needs_vouch = rules.zones && hop.from != trace.author;
        if place.tier > 0 {
            self.say(
                place,
                Some(sender),
                format!(
                    "{place} heard {sender} claim {matter}, but that claim was forged: it needed no word from {}.",
                    sender.pos
                ),
            );
        }
        if needs_vouch && !self.hurried {
            self.vouch(trace, node, side, sender)?;
        }
        if place.tier > 0 {
            return self.outvoted(place, side, PacketCode::local(hop.slot, trace.topic), node);
        }
        let excuse = match (needs_vouch, rules.zones) {
            (true, _) => "",
            (false, true) => " It is that lane's own voter, so it needed no vouch.",
            (false, false) => " With no control zones, nothing checks it.",
        };
        let forged = Forged::Local { by: sender.pos, topic: trace.topic, slots: Slots::of(hop.slot) };
        let sentence = format!(
            "Here it began: traitor {} sent {} to {place} a forged claim, saying that it had accepted {matter}.{excuse}",
            sender.pos,
            hop.slot.side()
        );
        self.say(sender, None, sentence).forged = Some((self.probe.value.clone(), forged));
        Ok(())
    }

    /// A side trip: where the vouch came from that made `node` trust `claimant`.
    fn vouch(&mut self, trace: &Trace, node: Pos, side: Side, claimant: Place) -> Result<(), Stopped> {
        let (place, fact) = (trace.place(trace.member(node)), Fact::vouch_for(side));
        let mut aside = Self { hurried: true, ..Self::new(self.probe) };
        aside.origin(trace, node, fact)?;
        let trail = Trail::of(trace, node, fact);
        let (from, how) = match (trail.believers.first(), trail.forgery) {
            (Some(believer), _) => {
                (*believer, format!("{} gave it, being convinced already", self.name(*believer)))
            }
            (None, Some(hop)) if place.tier == 0 => {
                (trace.place(hop.from), format!("{} forged it", self.name(trace.place(hop.from))))
            }
            (None, Some(hop)) => {
                (trace.place(hop.to()), format!("it was made of forged votes in {}", trace.place(hop.to())))
            }
            (None, None) => unreachable!("an author that started is a believer"),
        };
        let sentence = format!(
            "A claim alone is not believed, but {place} also got a vouch for {}: {how}.",
            claimant.pos
        );
        self.say(place, Some(from).filter(|from| *from != place), sentence).forged =
            aside.steps.pop().and_then(|step| step.forged);
        Ok(())
    }

    /// Forgeries alone made `node` hear `packet`.
    fn outvoted(&mut self, block: Place, side: Side, packet: PacketCode, node: Pos) -> Result<(), Stopped> {
        let (rules, ballot) = (self.probe.rules, Ballot::of(self.probe, block, side, packet, Edge::NONE)?);
        let counted = ballot
            .votes
            .iter()
            .enumerate()
            .filter_map(|(lane, vote)| Some((vote.round_of(node, Fact::ACCEPTED)?, lane)));
        let (_, lane) = counted.min().expect("a quorum is at least one vote");
        let sentence = format!(
            "The forged {} from the {side} took votes: in {block}, {} of {} lanes reported it, and {} are enough. Follow lane {lane}'s vote to {}, one of those who counted it.",
            packet_words(rules.grid, block, side, packet),
            ballot.tally(node, u32::MAX),
            rules.grid.n,
            rules.quorum,
            rules.grid.holder(node, block.tier - 1)
        );
        self.say(block, None, sentence);
        self.origin(&ballot.votes[lane], node, Fact::ACCEPTED)
    }

    /// `node` is part of the author, and started the topic.
    fn started(&mut self, trace: &Trace, node: Pos) -> Result<(), Stopped> {
        let (author, matter) = (trace.place(trace.author), self.matter(trace));
        match (trace.topic.as_vote(self.probe.rules.grid.n), author.tier) {
            (None, 0) => {
                self.say(author, None, format!("{author} is the source. It spoke the truth first."));
            }
            (None, _) => {
                self.say(author, None, format!("{author} holds the source, and speaks for it. Inside, {matter} spread in the source's name."));
                let inside = self.probe.trace(author, TopicCode::SOURCE, Edge::NONE)?;
                self.origin(&inside, node, Fact::ACCEPTED)?;
            }
            (Some((side, _, packet)), 0) => {
                let forged = self.probe.smuggled(author, side, packet).expect("no correct node sent it");
                let sentence = format!(
                    "Here it began: traitor {} sent a forged packet over the border, and {author} voted for it in good faith.",
                    forged.sender()
                );
                self.say(Place::node(forged.sender()), None, sentence).forged =
                    Some((self.probe.value.clone(), forged));
            }
            (Some((side, _, packet)), _) => {
                self.say(
                    author,
                    None,
                    format!("{author} cast that vote in good faith, for it heard the packet come in."),
                );
                self.outvoted(author, side, packet, node)?;
            }
        }
        Ok(())
    }
}
