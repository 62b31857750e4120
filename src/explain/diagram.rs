//! One block as a frame of the film or a step of an explanation shows it. `scene` makes a board of it.

use super::probe::Probe;
use super::{Ballot, Hop, Lane, Trace};
use crate::grid::{Cell, CellSet, Grid, NodeSet, Place, Pos, Side};
use crate::protocol::{Rules, TopicCode, Value};
use crate::words::plural;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagram {
    pub(crate) block: Place,
    /// What the believers believe, and the arrows carry.
    pub(crate) value: Value,
    /// The members that are traitors, or hold some.
    pub(crate) traitors: CellSet,
    /// The members that the theory counts as traitors.
    pub(crate) incorrect: CellSet,
    /// The member that is the source, or holds it.
    pub(crate) source: Option<Cell>,
    /// The member whose message is being passed on, if that is not the source.
    pub(crate) author: Option<Cell>,
    /// What the author is, for a legend. Its first letter stands for it on the board.
    pub(crate) role: &'static str,
    /// The members most of whose nodes have accepted.
    pub(crate) believers: CellSet,
    /// What a believer is, for a legend.
    pub(crate) belief: &'static str,
    /// The members that have come part of the way: some of their nodes believe, or they count the vote that is shown.
    pub(crate) partial: CellSet,
    pub(crate) arrows: Vec<Arrow>,
    /// The members that the words speak of.
    pub(crate) lit: CellSet,
    /// The members that stand in the way, or fall short.
    pub(crate) crossed: CellSet,
    pub(crate) tally: Option<Tally>,
}

/// A packet on a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Arrow {
    pub(crate) from: Cell,
    /// It may lead out of the block.
    pub(crate) side: Side,
    /// Whom a vouch is for. A claim has no centre.
    pub(crate) centre: Option<Cell>,
    /// No correct node sent it.
    pub(crate) forged: bool,
    pub(crate) heard: bool,
}

/// One node's count of the votes on a packet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) side: Side,
    /// What is behind each lane's vote, and whether the node has counted it.
    pub(crate) lanes: Vec<(Lane, bool)>,
    pub(crate) quorum: u32,
}

impl Tally {
    /// `node`'s count of `ballot`, from only the lanes whose vote `has_run` to its end.
    pub(super) fn of(
        rules: &Rules,
        ballot: &Ballot,
        node: Pos,
        has_run: impl Fn(usize) -> bool,
    ) -> Self {
        let lane = |(lane, kind): (usize, &Lane)| {
            if has_run(lane) {
                (*kind, ballot.count.has(lane, node))
            } else {
                (Lane::Empty, false)
            }
        };
        Self {
            side: ballot.side,
            lanes: ballot.lanes.iter().enumerate().map(lane).collect(),
            quorum: rules.quorum,
        }
    }

    /// "5 votes counted, 6 needed".
    pub(crate) fn words(&self) -> String {
        format!(
            "{} counted, {} needed",
            plural(self.count().into(), "vote"),
            self.quorum
        )
    }

    pub(crate) fn count(&self) -> u32 {
        let counted = self.lanes.iter().filter(|(_, is_counted)| *is_counted);
        counted.count() as u32
    }
}

impl Arrow {
    pub(super) fn forged(from: Cell, side: Side, centre: Option<Cell>) -> Self {
        Self {
            from,
            side,
            centre,
            forged: true,
            heard: true,
        }
    }
}

impl From<Hop> for Arrow {
    fn from(hop: Hop) -> Self {
        Self {
            from: hop.from,
            side: hop.slot.side(),
            centre: hop.centre(),
            forged: hop.forged,
            heard: hop.heard,
        }
    }
}

impl Diagram {
    /// The block before anything is said.
    pub(super) fn bare(rules: &Rules, traitors: &NodeSet, value: &Value, block: Place) -> Self {
        let holds_source = rules.source_at(block.tier) == block;
        Self {
            block,
            value: value.clone(),
            traitors: traitors.share(rules.grid, block).touched(),
            incorrect: CellSet::EMPTY,
            source: holds_source.then(|| rules.grid.cell(rules.source_at(block.tier - 1))),
            author: None,
            role: "voter",
            believers: CellSet::EMPTY,
            belief: "believes",
            partial: CellSet::EMPTY,
            arrows: Vec::new(),
            lit: CellSet::EMPTY,
            crossed: CellSet::EMPTY,
            tally: None,
        }
    }

    /// The members that bear the letter of `role`: the author, and each voter whose vote has been counted.
    pub(crate) fn authors(&self, n: u32) -> CellSet {
        let voters = self.tally.iter().flat_map(|tally| {
            let counted = (0..)
                .zip(&tally.lanes)
                .filter(|(_, (_, is_counted))| *is_counted);
            counted.map(|(lane, _)| Cell::on_side(n, tally.side, lane))
        });
        voters.chain(self.author).collect::<CellSet>() - self.traitors
    }

    pub(crate) fn author_letter(&self) -> char {
        let initial = self.role.chars().next().expect("a role has a name");
        initial.to_ascii_uppercase()
    }

    pub(super) fn of_block(probe: &Probe, block: Place) -> Self {
        let mut diagram = Self::bare(probe.rules, probe.traitors, &probe.value, block);
        // Only on the top tier does believing settle a node's fate, and so take the board's name for it.
        if block == probe.rules.grid.top() {
            match probe.value {
                Value::Lie(_) => diagram.belief = "fooled",
                Value::Truth if !probe.has_lies => diagram.belief = "informed",
                Value::Truth => {}
            }
        }
        diagram
    }

    /// Who has accepted the topic of `trace` after `round`.
    pub(super) fn of_trace(probe: &Probe, trace: &Trace, round: u32) -> Self {
        let mut diagram = Self::of_block(probe, trace.block);
        diagram.author = (trace.topic != TopicCode::SOURCE).then_some(trace.author);
        diagram.heard_by(probe.rules.grid, &trace.accepted(round))
    }

    /// Who hears the packet of `ballot` in the end, and the count of `node`.
    pub(super) fn of_ballot(probe: &Probe, ballot: &Ballot, node: Pos) -> Self {
        let grid = probe.rules.grid;
        let mut diagram =
            Self::of_block(probe, ballot.block).heard_by(grid, &ballot.count.hearers());
        diagram.tally = Some(Tally::of(probe.rules, ballot, node, |_| true));
        diagram.lighting([ballot.votes[0].member(node)])
    }

    /// `nodes` is a set of the block.
    pub(super) fn heard_by(mut self, grid: Grid, nodes: &NodeSet) -> Self {
        let tier = self.block.tier - 1;
        for member in nodes.touched().cells() {
            if nodes.member(grid.n, member).is_most_of(grid, tier) {
                self.believers.insert(member);
            } else {
                self.partial.insert(member);
            }
        }
        self
    }

    pub(super) fn lighting(mut self, members: impl IntoIterator<Item = Cell>) -> Self {
        self.lit |= members.into_iter().collect();
        self
    }

    pub(super) fn crossing(mut self, members: impl IntoIterator<Item = Cell>) -> Self {
        self.crossed |= members.into_iter().collect();
        self
    }

    pub(super) fn with<'a>(mut self, hops: impl IntoIterator<Item = &'a Hop>) -> Self {
        self.arrows
            .extend(hops.into_iter().map(|&hop| Arrow::from(hop)));
        self
    }
}
