//! One ballot filling, as the player brings a claim over its lanes.

use super::error::{LessonError, unstopped};
use super::played::Frame;
use crate::explain::probe::Probe;
use crate::explain::{Ballot, Diagram, Lane, Tally};
use crate::grid::{Cell, CellSet, NodeSet, Place, Pos, Side};
use crate::protocol::{Broadcast, Fact, Slot};

/// A vote crosses its block in about five frames.
const ROUNDS_PER_FRAME: usize = 6;

pub(super) struct Voting<'a> {
    probe: &'a Probe<'a>,
    ballot: Ballot,
    /// For each lane that has been crossed, the rounds for which its vote has spread.
    rounds: Vec<Option<u32>>,
}

impl<'a> Voting<'a> {
    /// On the claim that comes to `block` over `side`, before any lane is crossed.
    pub(super) fn new(probe: &'a Probe<'a>, block: Place, side: Side) -> Result<Self, LessonError> {
        let grid = probe.rules.grid;
        let sender = (block.tier < grid.k)
            .then(|| grid.sibling(block, side))
            .flatten()
            .filter(|_| probe.rules.source_at(block.tier + 1) == grid.parent(block))
            .ok_or(LessonError::NoBallot(block, side))?;
        let claim = Slot::claim(side.opposite());
        let hearing = Broadcast::source(grid.parent(block)).hearing(grid, sender, claim);
        let edge = unstopped(probe.final_edge(hearing));
        Ok(Self {
            probe,
            ballot: unstopped(Ballot::of(probe, hearing, &edge)),
            rounds: vec![None; grid.n as usize],
        })
    }

    /// The link of a lane on which something waits, from its far end.
    pub(super) fn link(&self, lane: u32) -> Result<(Place, Side), LessonError> {
        let grid = self.probe.rules.grid;
        let Ballot { block, side, .. } = self.ballot;
        if !self.waiting().contains(&(lane as usize)) {
            return Err(LessonError::IdleLane(lane));
        }
        let voter = grid.child(block, Cell::on_side(grid.n, side, lane));
        let from = grid.neighbour(voter, side).expect("the side has lanes");
        Ok((from, side.opposite()))
    }

    /// The lanes on which something is sent or forged, and has not yet come.
    pub(super) fn waiting(&self) -> Vec<usize> {
        let used = self.ballot.used_lanes();
        used.filter(|&lane| self.rounds[lane].is_none()).collect()
    }

    /// Lets the votes of `lanes` spread together. There is always a frame.
    pub(super) fn cast(&mut self, lanes: &[usize]) -> Vec<Frame> {
        let lengths = lanes.iter().map(|&lane| self.ballot.votes[lane].rounds());
        let last = lengths.max().unwrap_or(0);
        let mut frames = Vec::new();
        for round in (0..last).step_by(ROUNDS_PER_FRAME).chain([last]) {
            for &lane in lanes {
                self.rounds[lane] = Some(round);
            }
            frames.push(self.frame());
        }
        frames
    }

    /// The tally is that of the node in the middle of the block.
    pub(super) fn frame(&self) -> Frame {
        let rules = self.probe.rules;
        let grid = rules.grid;
        let Ballot { block, side, .. } = self.ballot;
        let cast = self.ballot.votes.iter().zip(&self.rounds);
        let accepted =
            Vec::from_iter(cast.filter_map(|(vote, round)| Some(vote.accepted((*round)?))));
        let hearers = NodeSet::in_at_least(grid.n, rules.quorum, &Vec::from_iter(&accepted));
        let mut diagram = Diagram::of_block(self.probe, block).heard_by(grid, &hearers);
        let middle = self.probe.typical_node(block);
        let lane = |(lane, &kind): (usize, &Lane)| {
            if self.has_counted(middle, lane) {
                (kind, true)
            } else {
                (Lane::Empty, false)
            }
        };
        diagram.tally = Some(Tally {
            side,
            lanes: self.ballot.lanes.iter().enumerate().map(lane).collect(),
            quorum: rules.quorum,
        });
        let count = |member: Cell| {
            let node = self.probe.typical_node(grid.child(block, member));
            let counted = (0..self.rounds.len()).filter(|&lane| self.has_counted(node, lane));
            (member, counted.count() as u32)
        };
        let short = (CellSet::whole(grid.n) - diagram.believers).cells();
        Frame {
            votes: short.map(count).filter(|(_, votes)| *votes > 0).collect(),
            ..Frame::new(diagram, hearers.count_at(grid, block.tier))
        }
    }

    fn has_counted(&self, node: Pos, lane: usize) -> bool {
        let arrival = self.ballot.votes[lane].round_of(node, Fact::ACCEPTED);
        arrival
            .zip(self.rounds[lane])
            .is_some_and(|(arrival, now)| arrival <= now)
    }
}
