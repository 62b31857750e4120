//! From something that a node accepted, back to the source or to a forged packet, a block at a time.
//!
//! Each move goes to an earlier round of the same trace or down a tier, so the way back always ends.

use std::sync::Arc;

use super::probe::Probe;
use super::{Ballot, Hop, Trace};
use crate::engine::Stopped;
use crate::grid::{Cell, Edge, Pos, Side};
use crate::protocol::{Fact, Forged, PacketCode, Slots, TopicCode};

/// How one node came to accept one topic of one block.
pub(super) struct Leg {
    /// If the topic is a vote: its ballot, in which the node counted a quorum, and its lane.
    pub(super) ballot: Option<(Ballot, usize)>,
    pub(super) trace: Arc<Trace>,
    pub(super) node: Pos,
    /// The claims that were believed on the way to the node, the earliest first, each with a node that believed it.
    pub(super) claims: Vec<(Hop, Pos)>,
    pub(super) start: Start,
}

/// How the word of a leg began. The next leg, if there is one, looks inside the member where it did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Start {
    /// The first claim is this packet of a traitor's.
    Packet(Forged),
    /// The first claim was made of forged votes.
    Votes,
    /// The author is the source, or holds it.
    Source,
    /// The author voted in good faith, on this packet from a traitor over the border.
    Smuggled(Forged),
    /// The author is a block that voted in good faith, on a packet made of forged votes.
    Misled,
}

/// The way of a vouch round its ring.
pub(super) struct Vouching {
    /// The earliest first. Never empty, since a node that has yet to accept gives no vouch itself.
    pub(super) hops: Vec<Hop>,
    /// The node that gave it, or that heard it forged.
    node: Pos,
}

impl Vouching {
    /// How `node` got the vouch for its neighbour on `side`.
    pub(super) fn of(trace: &Trace, mut node: Pos, side: Side) -> Self {
        let mut fact = Fact::vouch_for(side);
        let mut hops = Vec::new();
        while let Some(hop) = trace
            .learned(node, fact)
            .filter(|gain| gain.fact == fact)
            .and_then(|gain| gain.cause)
        {
            hops.insert(0, hop);
            if hop.forged {
                break;
            }
            node = sender(trace, hop);
            fact = hop.slot.tells();
            // A believer vouches of its own accord, whatever else it has heard.
            if trace
                .round_of(node, Fact::ACCEPTED)
                .is_some_and(|round| round < hop.round)
            {
                break;
            }
        }
        Self { hops, node }
    }

    pub(super) fn first(&self) -> Hop {
        self.hops[0]
    }

    /// Whether it was given by a block that forged votes had convinced.
    pub(super) fn is_by_turned(&self, trace: &Trace) -> bool {
        let is_block = trace.block.tier > 1 && !self.first().forged;
        is_block && believed_claim(trace, self.node).is_some_and(|hop| hop.forged)
    }
}

/// The node of the sender whose news came last, and so tipped the balance.
fn sender(trace: &Trace, hop: Hop) -> Pos {
    let told = |node| {
        Some((
            trace
                .round_of(node, hop.slot.tells())
                .filter(|&round| round < hop.round)?,
            node,
        ))
    };
    let senders = trace
        .border(hop.from, hop.slot.side())
        .into_iter()
        .rev()
        .filter_map(told);
    senders
        .max_by_key(|(round, _)| *round)
        .expect("a real packet has a sender")
        .1
}

/// The claim that `node` believed. A node that started the topic has none.
pub(super) fn believed_claim(trace: &Trace, node: Pos) -> Option<Hop> {
    trace
        .learned(node, Fact::claim(trace.believed(node)?))?
        .cause
}

/// The claims that led to `node`, and the node at which they begin.
pub(super) fn claims_to(trace: &Trace, mut node: Pos) -> (Vec<(Hop, Pos)>, Pos) {
    let mut claims = Vec::new();
    while let Some(hop) = believed_claim(trace, node) {
        claims.insert(0, (hop, node));
        if hop.forged {
            break;
        }
        node = sender(trace, hop);
    }
    (claims, node)
}

impl Leg {
    /// From the top tier down. `node` has accepted the value.
    pub(super) fn all(probe: &Probe, node: Pos) -> Result<Vec<Self>, Stopped> {
        let n = probe.rules.grid.n;
        let mut legs = Vec::new();
        let mut next = Some((None, probe.source_trace(probe.rules.grid.k)?, node));
        while let Some((ballot, trace, node)) = next.take() {
            let (claims, first) = claims_to(&trace, node);
            let author = trace.place(trace.author);
            let forged = claims.first().map(|(hop, _)| *hop).filter(|hop| hop.forged);
            let start = match (forged, trace.topic.as_vote(n)) {
                (Some(hop), _) if author.tier == 0 => {
                    let by = trace.place(hop.from).pos;
                    Start::Packet(Forged::Local {
                        by,
                        topic: trace.topic,
                        slots: Slots::of(hop.slot),
                    })
                }
                (Some(hop), _) => {
                    let side = hop.slot.side().opposite();
                    let packet = PacketCode::local(hop.slot, trace.topic);
                    next = Some(a_vote(
                        Ballot::of(probe, trace.place(hop.to()), side, packet, Edge::NONE)?,
                        first,
                    ));
                    Start::Votes
                }
                (None, None) => {
                    if author.tier > 0 {
                        next = Some((
                            None,
                            probe.trace(author, TopicCode::SOURCE, Edge::NONE)?,
                            first,
                        ));
                    }
                    Start::Source
                }
                (None, Some((side, _, packet))) if author.tier == 0 => Start::Smuggled(
                    probe
                        .smuggled(author, side, packet)
                        .expect("no correct node sent it"),
                ),
                (None, Some((side, _, packet))) => {
                    next = Some(a_vote(
                        Ballot::of(probe, author, side, packet, Edge::NONE)?,
                        first,
                    ));
                    Start::Misled
                }
            };
            legs.push(Self {
                ballot,
                trace,
                node,
                claims,
                start,
            });
        }
        Ok(legs)
    }

    /// The member that first spoke: a traitor, a block that forged votes convinced, or the author.
    pub(super) fn speaker(&self) -> Cell {
        match self.start {
            Start::Packet(_) => self.claims[0].0.from,
            Start::Votes => self.claims[0].0.to(),
            _ => self.trace.author,
        }
    }

    /// The claims from the speaker on.
    pub(super) fn spoken(&self) -> &[(Hop, Pos)] {
        &self.claims[usize::from(self.start == Start::Votes)..]
    }

    /// The vouch that went with one of the claims, if it needed one.
    pub(super) fn vouching(&self, probe: &Probe, (claim, node): (Hop, Pos)) -> Option<Vouching> {
        let is_needed = probe.rules.zones && claim.from != self.trace.author;
        is_needed.then(|| Vouching::of(&self.trace, node, claim.slot.side().opposite()))
    }
}

/// One of the votes that `node` counted: of the commonest kind, and with the most room round its voter.
fn a_vote(ballot: Ballot, node: Pos) -> (Option<(Ballot, usize)>, Arc<Trace>, Pos) {
    let lanes = ballot.lanes.len();
    let counted = Vec::from_iter((0..lanes).filter(|&lane| ballot.counts(lane, node, u32::MAX)));
    let merit = |&lane: &usize| {
        let vote = &ballot.votes[lane];
        let is_alike = |other: &&usize| ballot.lanes[**other] == ballot.lanes[lane];
        let is_inner = lane > 0 && lane + 1 < lanes;
        (
            counted.iter().filter(is_alike).count(),
            vote.member(node) != vote.author,
            is_inner,
            lanes - lane,
        )
    };
    let lane = counted
        .iter()
        .copied()
        .max_by_key(merit)
        .expect("a quorum is at least one vote");
    let vote = ballot.votes[lane].clone();
    (Some((ballot, lane)), vote, node)
}
