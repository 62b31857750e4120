//! All that the close-up of one block shows.

use std::sync::Arc;

use super::probe::Probe;
use super::sights::{is_conjured, sights};
use super::{Ballot, Sight, Subject, Trace};
use crate::engine::{Adversary, Stopped, Watch};
use crate::grid::{Board, Cell, Edge, Place, Pos};
use crate::protocol::{Rules, TopicCode, Value};

/// Where to look.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Aim {
    pub(crate) value: Value,
    /// A cluster, a district or the whole grid.
    pub(crate) block: Place,
    /// The most telling one, if none is given or it is not among the sights.
    pub(crate) subject: Option<Subject>,
    /// The topic of the parent block whose packets are listed: by default its most telling one.
    pub(crate) about: Option<TopicCode>,
}

#[derive(Debug)]
pub(crate) enum Show {
    Broadcast(Arc<Trace>),
    Ballot(Ballot),
}

#[derive(Debug)]
pub(crate) struct CloseUp {
    /// Never empty.
    pub(crate) sights: Vec<Sight>,
    /// Which of the sights is shown.
    pub(crate) chosen: usize,
    pub(crate) show: Show,
    /// The members that are traitors, or have traitors inside.
    pub(crate) tainted: Board,
    /// The ballot is shown as it runs on forgeries alone, though the real packet comes later.
    pub(crate) ahead_of_real: bool,
    /// For each member, by [`Cell::index`]: its correct nodes, and the one whose tally stands for it.
    members: Vec<(u64, Pos)>,
}

impl CloseUp {
    pub(crate) fn of(
        rules: &Rules,
        adversary: &Adversary,
        aim: &Aim,
        watch: &Watch,
    ) -> Result<Self, Stopped> {
        let (grid, block, probe) = (rules.grid, aim.block, Probe::new(rules, adversary, &aim.value, watch));
        assert!((1..=grid.k).contains(&block.tier), "only a block has members");
        let sights = sights(&probe, block, aim.about)?;
        let chosen = sights.iter().position(|sight| Some(sight.subject) == aim.subject).unwrap_or(0);
        let (show, ahead_of_real) = match sights[chosen].subject {
            Subject::Source => (Show::Broadcast(probe.source_trace(block.tier)?), false),
            Subject::Packet(side, packet) => {
                let edge = probe.final_edge(block, side, packet)?;
                let ahead = !edge.is_none() && is_conjured(&probe, block, side, packet)?;
                let ballot = Ballot::of(&probe, block, side, packet, if ahead { Edge::NONE } else { edge })?;
                (Show::Ballot(ballot), ahead)
            }
        };
        let (mut members, mut tainted) = (vec![(0, Pos::default()); Cell::COUNT], Board::EMPTY);
        for cell in Board::whole(grid.n).cells() {
            let member = grid.child(block, cell);
            members[cell.index()] = (probe.correct_nodes(member), probe.spokesman(member));
            if members[cell.index()].0 < grid.rect(member).area() {
                tainted.insert(cell);
            }
        }
        Ok(Self { sights, chosen, show, tainted, ahead_of_real, members })
    }

    pub(crate) fn correct_nodes(&self, member: Cell) -> u64 {
        self.members[member.index()].0
    }

    /// A node near the middle of `member` that runs the protocol, if any does.
    pub(crate) fn spokesman(&self, member: Cell) -> Pos {
        self.members[member.index()].1
    }
}
