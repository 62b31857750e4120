//! The votes of one block on one packet that comes in over a side (rules 7 and 8).

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Trace;
use super::probe::Probe;
use crate::engine::Stopped;
use crate::grid::{CellSet, Edge, NodeSet, Place, Pos, Side};
use crate::protocol::{Fact, PacketCode, Rules, TopicCode};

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
    Empty,
}

impl Lane {
    /// `inlet` is where correct nodes sent the packet to the voter.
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

#[derive(Debug)]
pub(crate) struct Ballot {
    rules: Rules,
    pub(crate) block: Place,
    pub(crate) side: Side,
    pub(crate) packet: PacketCode,
    /// By lane.
    pub(crate) lanes: Vec<Lane>,
    /// By lane.
    pub(crate) votes: Vec<Arc<Trace>>,
}

impl Ballot {
    /// Correct nodes have sent `packet` over `edge`.
    pub(super) fn of(
        probe: &Probe,
        block: Place,
        side: Side,
        packet: PacketCode,
        edge: Edge,
    ) -> Result<Self, Stopped> {
        let n = probe.rules.grid.n;
        let vote = |lane| probe.trace(block, TopicCode::vote(n, side, lane, packet), edge.clone());
        let votes: Vec<_> = (0..n).map(vote).collect::<Result<_, _>>()?;
        let lane =
            |vote: &Arc<Trace>| Lane::of(vote.is_started(), &vote.inlet, !vote.hops.is_empty());
        Ok(Self {
            rules: *probe.rules,
            block,
            side,
            packet,
            lanes: votes.iter().map(lane).collect(),
            votes,
        })
    }

    pub(crate) fn rounds(&self) -> u32 {
        self.votes
            .iter()
            .map(|vote| vote.rounds())
            .max()
            .unwrap_or(0)
    }

    /// Whether `node` has accepted the vote of `lane` after `round`.
    pub(crate) fn counts(&self, lane: usize, node: Pos, round: u32) -> bool {
        self.votes[lane]
            .round_of(node, Fact::ACCEPTED)
            .is_some_and(|when| when <= round)
    }

    /// How many lanes `node` has counted after `round`.
    pub(crate) fn tally(&self, node: Pos, round: u32) -> u32 {
        (0..self.votes.len())
            .filter(|&lane| self.counts(lane, node, round))
            .count() as u32
    }

    /// A node that counts the most lanes in the end, if any counts one.
    pub(crate) fn best_listener(&self) -> Option<Pos> {
        let grid = self.rules.grid;
        let members = CellSet::whole(self.rules.grid.n);
        let believers = self.votes.iter().flat_map(|vote| {
            members.cells().filter_map(|member| {
                vote.holders(member, Fact::ACCEPTED, u32::MAX)
                    .any_node(grid, vote.place(member))
            })
        });
        BTreeSet::from_iter(believers)
            .into_iter()
            .max_by_key(|&node| self.tally(node, u32::MAX))
    }

    /// The nodes that have a quorum after `round`.
    pub(crate) fn heard(&self, round: u32) -> NodeSet {
        let votes: Vec<_> = self.votes.iter().map(|vote| vote.accepted(round)).collect();
        NodeSet::in_at_least(
            self.rules.grid.n,
            self.rules.quorum,
            &votes.iter().collect::<Vec<_>>(),
        )
    }
}
