//! The votes of one block on one packet that comes in over a side (rules 7 and 8).
//!
//! Each of the N links across the side is a *lane*, and the member at its end votes if the packet
//! reaches it. A node hears the packet once it has accepted the votes of a quorum of lanes.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Trace;
use super::probe::Probe;

use crate::engine::Stopped;
use crate::grid::{CellSet, Edge, Grid, NodeSet, Place, Pos, Side};
use crate::protocol::{Fact, Hearing, Rules};

/// What is behind the vote of one lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lane {
    /// The neighbour sent the packet, and the voter voted.
    Sent,
    /// Traitors brought the packet to the voter, who voted in good faith.
    Smuggled,
    /// The voter did not vote, but traitors speak in its name.
    Forged,
    /// The neighbour sent the packet, but the voter is a traitor or did not hear it.
    Lost,
    /// Nothing was sent or forged.
    Empty,
}

impl Lane {
    /// `inlet` is the links on which correct nodes sent the packet to the voter.
    pub(super) fn of(has_voted: bool, inlet: &Edge, is_spoken_for: bool) -> Self {
        match (has_voted, inlet.is_none()) {
            (true, false) => Self::Sent,
            (true, true) => Self::Smuggled,
            (false, _) if is_spoken_for => Self::Forged,
            (false, false) => Self::Lost,
            (false, true) => Self::Empty,
        }
    }
}

/// Who has accepted the vote of each lane. Every count of votes that the player is shown is read from one.
#[derive(Clone, Debug)]
pub(super) struct BallotBox {
    rules: Rules,
    /// The tier of the block that votes.
    tier: u32,
    /// By lane, a set of that block.
    accepted: Vec<NodeSet>,
}

impl BallotBox {
    /// At the end of the run, when correct nodes have sent the packet over `edge`. No vote is replayed.
    pub(super) fn at_end(probe: &Probe, hearing: Hearing, edge: &Edge) -> Result<Self, Stopped> {
        let grid = probe.rules.grid;
        let mut accepted = Vec::new();
        for lane in 0..grid.n {
            let started = probe.hear(hearing.by_voter(grid, lane), edge.part(lane))?;
            accepted.push(probe.accepted(hearing.vote(grid, lane), &started)?);
        }
        Ok(Self {
            rules: *probe.rules,
            tier: hearing.at.tier,
            accepted,
        })
    }

    /// After `round` of the replayed `votes`, of which there is one for each lane.
    pub(super) fn after(rules: &Rules, votes: &[Arc<Trace>], round: u32) -> Self {
        Self {
            rules: *rules,
            tier: votes[0].block.tier,
            accepted: votes.iter().map(|vote| vote.accepted(round)).collect(),
        }
    }

    /// As it stands if the votes of other lanes have yet to be cast.
    pub(super) fn only(&self, lanes: &[usize]) -> Self {
        let mut accepted = vec![NodeSet::default(); self.accepted.len()];
        for &lane in lanes {
            accepted[lane] = self.accepted[lane].clone();
        }
        Self { accepted, ..*self }
    }

    /// Whether `node` has accepted the vote of `lane`.
    pub(super) fn has(&self, lane: usize, node: Pos) -> bool {
        self.accepted[lane].holds(self.rules.grid, self.tier, node)
    }

    /// A bit for each lane whose vote `node` has accepted.
    pub(super) fn lanes(&self, node: Pos) -> u16 {
        (0..self.accepted.len())
            .map(|lane| u16::from(self.has(lane, node)) << lane)
            .sum()
    }

    /// How many votes `node` has accepted.
    pub(super) fn total(&self, node: Pos) -> u32 {
        self.lanes(node).count_ones()
    }

    /// The nodes that have accepted so many `votes` or more.
    pub(super) fn with_at_least(&self, votes: u32) -> NodeSet {
        NodeSet::in_at_least(self.rules.grid.n, votes, &Vec::from_iter(&self.accepted))
    }

    /// The nodes that have a quorum, and so hear the packet.
    pub(super) fn hearers(&self) -> NodeSet {
        self.with_at_least(self.rules.quorum)
    }
}

/// A ballot with each vote replayed, so that its way can be followed.
#[derive(Debug)]
pub(crate) struct Ballot {
    pub(crate) block: Place,
    pub(crate) side: Side,
    /// What is voted on: "claim", or "vouch for (1, 0)".
    pub(super) packet: String,
    /// By lane.
    pub(crate) lanes: Vec<Lane>,
    /// By lane.
    pub(crate) votes: Vec<Arc<Trace>>,
    /// At the end of the run.
    pub(super) count: BallotBox,
}

impl Ballot {
    /// Correct nodes have sent the packet of `hearing` over `edge`.
    pub(super) fn of(probe: &Probe, hearing: Hearing, edge: &Edge) -> Result<Self, Stopped> {
        let votes = probe.vote_traces(hearing, edge)?;
        let lane =
            |vote: &Arc<Trace>| Lane::of(vote.is_started(), &vote.inlet, !vote.hops.is_empty());
        Ok(Self {
            block: hearing.at,
            side: hearing.side,
            packet: hearing.words(probe.rules.grid),
            lanes: votes.iter().map(lane).collect(),
            count: BallotBox::after(probe.rules, &votes, u32::MAX),
            votes,
        })
    }

    /// The lanes on which anything was sent or forged.
    pub(super) fn used_lanes(&self) -> impl Iterator<Item = usize> {
        (0..self.lanes.len()).filter(|&lane| self.lanes[lane] != Lane::Empty)
    }

    /// A node that accepts the most votes, if any accepts one.
    pub(super) fn best_listener(&self, grid: Grid) -> Option<Pos> {
        let mut listeners = BTreeSet::new();
        for vote in &self.votes {
            let members = CellSet::whole(grid.n).cells();
            listeners.extend(members.filter_map(|member| vote.any_holder(member, Fact::ACCEPTED)));
        }
        listeners
            .into_iter()
            .max_by_key(|&node| self.count.total(node))
    }
}
