//! Follows a node's belief back to the source, or to a forged packet.
//!
//! The way back has one [`Leg`] for each tier that it passes: the claims that brought a topic to a
//! node, inside one block. Each move goes to an earlier round or down a tier, so the way always ends.

use std::sync::Arc;

use super::probe::Probe;
use super::{Ballot, Hop, Trace};
use crate::engine::Stopped;
use crate::grid::{Cell, Edge, Pos, Side};
use crate::protocol::{Fact, Forged, Hearing};

/// How one node came to accept one topic of one block.
pub(super) struct Leg {
    /// If the topic is a vote: its ballot, in which the node counted a quorum, and its lane.
    pub(super) ballot: Option<(Ballot, usize)>,
    pub(super) trace: Arc<Trace>,
    pub(super) node: Pos,
    /// The claims that were believed on the way to the node, the earliest first, each with a node that believed it.
    pub(super) claims: Vec<(Hop, Pos)>,
    /// The node at which those claims begin.
    first_node: Pos,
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

/// Of the nodes that sent `hop` over its border, the last to do so, which completed the quorum.
fn sender(trace: &Trace, hop: Hop) -> Pos {
    let told = |node| {
        let round = trace.round_of(node, hop.slot.tells())?;
        (round < hop.round).then_some((round, node))
    };
    let border = trace.border(hop.from, hop.slot.side());
    let senders = border.into_iter().rev().filter_map(told);
    let (_, last) = senders
        .max_by_key(|(round, _)| *round)
        .expect("a real packet has a sender");
    last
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
    /// The legs by which `node` came to accept the value, from the top tier down.
    pub(super) fn all(probe: &Probe, node: Pos) -> Result<Vec<Self>, Stopped> {
        let mut legs = Vec::new();
        let mut next = Some(Self::of_source(probe, probe.rules.grid.k, node)?);
        while let Some(leg) = next {
            next = leg.below(probe)?;
            legs.push(leg);
        }
        Ok(legs)
    }

    /// The leg on which forgeries alone first got the lie of `probe` believed, on its way to `node`.
    /// It begins with a forged claim, whose vouch is forged too unless it needs none.
    pub(super) fn first_belief(probe: &Probe, node: Pos) -> Result<Self, Stopped> {
        let mut leg = Self::of_source(probe, probe.rules.grid.k, node)?;
        loop {
            leg = leg.earlier(probe).unwrap_or(leg);
            if leg.start != Start::Source {
                return Ok(leg);
            }
            leg = leg.below(probe)?.expect("the source tells no lie");
        }
    }

    /// If a believer vouched for this leg's forged claim: the leg in the same block that needed no such help.
    pub(super) fn earlier(&self, probe: &Probe) -> Option<Self> {
        let claim = *self.claims.first().filter(|(hop, _)| hop.forged)?;
        let vouching = self
            .vouching(probe, claim)
            .filter(|vouch| !vouch.first().forged)?;
        let leg = Self::new(probe, None, self.trace.clone(), vouching.node);
        Some(leg.earlier(probe).unwrap_or(leg))
    }

    /// How `node` accepted `Source` in the block of `tier` that holds the source.
    pub(super) fn of_source(probe: &Probe, tier: u32, node: Pos) -> Result<Self, Stopped> {
        Ok(Self::new(probe, None, probe.source_trace(tier)?, node))
    }

    /// How `node` accepted one of the votes that made it hear a packet which no correct node sent.
    fn of_vote(probe: &Probe, hearing: Hearing, node: Pos) -> Result<Self, Stopped> {
        let ballot = Ballot::of(probe, hearing, &Edge::NONE)?;
        let lane = typical_lane(&ballot, node);
        let vote = ballot.votes[lane].clone();
        Ok(Self::new(probe, Some((ballot, lane)), vote, node))
    }

    fn new(probe: &Probe, ballot: Option<(Ballot, usize)>, trace: Arc<Trace>, node: Pos) -> Self {
        let (claims, first_node) = claims_to(&trace, node);
        let among_nodes = trace.block.tier == 1;
        let forged = claims.first().map(|(hop, _)| *hop).filter(|hop| hop.forged);
        let start = match (forged, trace.crossing()) {
            (Some(hop), _) if among_nodes => Start::Packet(trace.forged_packet(hop)),
            (Some(_), _) => Start::Votes,
            (None, None) => Start::Source,
            (None, Some(crossing)) if among_nodes => {
                Start::Smuggled(probe.smuggled(crossing).expect("no correct node sent it"))
            }
            (None, Some(_)) => Start::Misled,
        };
        Self {
            ballot,
            trace,
            node,
            claims,
            first_node,
            start,
        }
    }

    /// The leg inside the member where this one starts, unless that member is a real node.
    fn below(&self, probe: &Probe) -> Result<Option<Self>, Stopped> {
        let trace = &self.trace;
        if trace.block.tier == 1 {
            return Ok(None);
        }
        let leg = if self.start == Start::Votes {
            let (hop, _) = self.claims[0];
            Self::of_vote(probe, trace.hearing(hop.from, hop.slot), self.first_node)
        } else if let Some(crossing) = trace.crossing() {
            Self::of_vote(probe, crossing, self.first_node)
        } else {
            Self::of_source(probe, trace.block.tier - 1, self.first_node)
        };
        leg.map(Some)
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
        let is_needed = probe.rules.needs_vouch(claim.from, self.trace.author);
        is_needed.then(|| Vouching::of(&self.trace, node, claim.slot.side().opposite()))
    }
}

/// The lane of the vote that best stands for those that `node` accepted: one of the commonest kind,
/// and if possible not its own, nor cast in a corner, where there is little room to show it.
fn typical_lane(ballot: &Ballot, node: Pos) -> usize {
    let lanes = ballot.lanes.len();
    let counted = Vec::from_iter((0..lanes).filter(|&lane| ballot.count.has(lane, node)));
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
    counted
        .iter()
        .copied()
        .max_by_key(merit)
        .expect("a quorum is at least one vote")
}
