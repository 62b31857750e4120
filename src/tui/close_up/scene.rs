//! One moment of a close-up, as the board and the panel both read it.

use std::sync::Arc;

use ratatui::style::Color;

use crate::explain::{Aim, Ballot, CloseUp, Hop, Show, Trace};
use crate::grid::{Board, Cell, NodeSet, Place, Pos, Side};
use crate::protocol::{Fact, Rules, TopicCode};
use crate::tui::theme::Theme;

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub(crate) rules: &'a Rules,
    pub(crate) aim: &'a Aim,
    pub(crate) close_up: &'a CloseUp,
    /// Which of the script's lies the value is.
    pub(crate) lie: Option<usize>,
    pub(crate) lane: Option<usize>,
    pub(crate) round: u32,
    pub(crate) node: Pos,
}

/// How far a member has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Traitor,
    Unaware,
    /// It has a claim from this side, and no vouch to go with it.
    Doubting(Side),
    /// It has counted this many lanes, short of a quorum.
    Counting(u32),
    /// Some of its nodes are convinced, and some are not.
    Split,
    Convinced,
}

impl<'a> Scene<'a> {
    pub(crate) fn ballot(&self) -> Option<&'a Ballot> {
        match &self.close_up.show {
            Show::Ballot(ballot) => Some(ballot),
            Show::Broadcast(_) => None,
        }
    }

    /// One topic, or all the votes of a ballot.
    pub(crate) fn traces(&self) -> &'a [Arc<Trace>] {
        match (&self.close_up.show, self.lane) {
            (Show::Broadcast(trace), _) => std::slice::from_ref(trace),
            (Show::Ballot(ballot), Some(lane)) => &ballot.votes[lane..=lane],
            (Show::Ballot(ballot), None) => &ballot.votes,
        }
    }

    /// The topic on show, unless a whole ballot is.
    pub(crate) fn single(&self) -> Option<&'a Trace> {
        if let [trace] = self.traces() { Some(trace) } else { None }
    }

    /// The topic on show, or the vote that reaches the cursor first.
    pub(crate) fn topic(&self) -> TopicCode {
        let arrival = |trace: &&Arc<Trace>| {
            trace.round_of(self.witness(self.cursor()), Fact::ACCEPTED).unwrap_or(u32::MAX)
        };
        self.traces().iter().min_by_key(arrival).expect("a scene has a trace").topic
    }

    pub(crate) fn rounds(&self) -> u32 {
        self.traces().iter().map(|trace| trace.rounds()).max().unwrap_or(0)
    }

    /// The packets that arrive in this round.
    pub(crate) fn hops(&self) -> impl Iterator<Item = Hop> {
        self.traces().iter().flat_map(|trace| trace.hops_in(self.round)).copied()
    }

    pub(crate) fn colour(&self, theme: &Theme) -> Color {
        self.lie.map_or(theme.informed, |lie| theme.lie(lie))
    }

    pub(crate) fn noun(&self) -> &'static str {
        Place::noun(self.aim.block.tier - 1)
    }

    pub(crate) fn are_nodes(&self) -> bool {
        self.aim.block.tier == 1
    }

    pub(crate) fn place(&self, member: Cell) -> Place {
        self.rules.grid.child(self.aim.block, member)
    }

    pub(crate) fn cursor(&self) -> Cell {
        self.traces()[0].member(self.node)
    }

    /// The node whose knowledge stands for that of `member`.
    pub(crate) fn witness(&self, member: Cell) -> Pos {
        self.close_up.spokesman(member)
    }

    /// The members that are not traitors.
    pub(crate) fn listeners(&self) -> Board {
        Board::whole(self.rules.grid.n) - if self.are_nodes() { self.close_up.tainted } else { Board::EMPTY }
    }

    /// The round in which `member` accepts the topic, or reaches the ballot's quorum.
    pub(crate) fn convinced_in(&self, member: Cell) -> Option<u32> {
        let accepts = |trace: &Arc<Trace>| trace.round_of(self.witness(member), Fact::ACCEPTED);
        let mut rounds: Vec<_> = self.traces().iter().filter_map(accepts).collect();
        rounds.sort_unstable();
        rounds.get(if self.single().is_some() { 0 } else { self.rules.quorum as usize - 1 }).copied()
    }

    /// The rounds in which the listeners are convinced, in order.
    pub(crate) fn conversions(&self) -> Vec<u32> {
        let mut rounds: Vec<_> =
            self.listeners().cells().filter_map(|member| self.convinced_in(member)).collect();
        rounds.sort_unstable();
        rounds
    }

    /// Rounds worth jumping to, in order: the first packets, the first and last members convinced,
    /// and whatever the member under the cursor learns.
    pub(crate) fn moments(&self) -> Vec<u32> {
        let (conversions, witness) = (self.conversions(), self.witness(self.cursor()));
        let facts = Side::ALL
            .map(Fact::claim)
            .into_iter()
            .filter(|_| self.single().is_some())
            .chain([Fact::ACCEPTED]);
        let news = facts
            .flat_map(|fact| self.traces().iter().filter_map(move |trace| trace.round_of(witness, fact)));
        let mut moments: Vec<_> =
            news.chain(conversions.first().copied()).chain(conversions.last().copied()).chain([1]).collect();
        moments.sort_unstable();
        moments
    }

    /// Every member, in row order.
    pub(crate) fn states(&self) -> Vec<(Cell, State)> {
        let convinced = match (self.single(), self.ballot()) {
            (None, Some(ballot)) => ballot.heard(self.round),
            _ => self.traces()[0].accepted(self.round),
        };
        Board::whole(self.rules.grid.n)
            .cells()
            .map(|member| (member, self.state(member, &convinced)))
            .collect()
    }

    fn state(&self, member: Cell, convinced: &NodeSet) -> State {
        let (grid, witness) = (self.rules.grid, self.witness(member));
        let believers = convinced.member(grid.n, member).count_at(grid, self.aim.block.tier - 1);
        let holds = |fact| self.traces()[0].round_of(witness, fact).is_some_and(|round| round <= self.round);
        match (believers, self.ballot().filter(|_| self.lane.is_none())) {
            _ if !self.listeners().has(member) => State::Traitor,
            (1.., _) if believers >= self.close_up.correct_nodes(member) => State::Convinced,
            (1.., _) => State::Split,
            (0, Some(ballot)) => match ballot.tally(witness, self.round) {
                0 => State::Unaware,
                lanes => State::Counting(lanes),
            },
            (0, None) => Side::ALL
                .into_iter()
                .find(|&side| holds(Fact::claim(side)))
                .map_or(State::Unaware, State::Doubting),
        }
    }
}
