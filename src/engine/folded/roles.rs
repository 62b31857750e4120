//! Which dirty members of a block can be run as single nodes. The proof of Theorem 1 does this with
//! correct macro-nodes, to get a bound. Here the test is exact, and so is the result.
//!
//! To hear *unprompted* is to hear a packet that no correct node sent, because of floods.
//!
//! A dirty member's *usual* nodes are those that hear a packet that comes in on every link. The
//! member is *united* if just they hear each neighbour's usual nodes, and unprompted either they or
//! nobody do. It is *deaf* if nobody in it hears its neighbours at all. Otherwise it is *split*.

use std::cell::OnceCell;
use std::rc::Rc;

use super::macro_node::{DirtyBlocks, MacroNode, RunContext};
use super::pattern::Pattern;
use crate::grid::{Cell, CellSet, Edge, NodeSet, Side};
use crate::protocol::Rules;

/// The part that each member plays, for any topic that nothing is forged for.
pub(super) struct Roles {
    /// Clean members, and united ones that hear nothing unprompted. They act as correct nodes.
    pub(super) listeners: CellSet,
    /// United members that hear everything unprompted. They act as flooders.
    pub(super) speakers: CellSet,
    /// These act as no single node does.
    pub(super) split: CellSet,
    /// The members that may hear something unprompted.
    pub(super) unprompted: CellSet,
    /// For each dirty member in order, its usual nodes and their edges. Empty if all are split.
    usual: Vec<(NodeSet, [Edge; 4])>,
    /// The listeners and speakers, seen as a block of nodes.
    pattern: OnceCell<Rc<Pattern>>,
}

/// Some of the real nodes of a block of blocks.
#[derive(Default)]
pub(super) struct Reach {
    /// Whole clean members, and the usual nodes of dirty ones.
    pub(super) usual: CellSet,
    /// The other members with any node in it, sorted by cell.
    pub(super) odd: Vec<(Cell, NodeSet)>,
}

impl Roles {
    /// Treats every dirty member as split. That is always exact, and needs no ballots to be held.
    pub(super) fn all_split(rules: &Rules, dirty: &DirtyBlocks<impl MacroNode>) -> Self {
        let unprompted = dirty
            .blocks()
            .iter()
            .filter(|(_, member)| member.may_hear_unprompted(rules));
        Self {
            listeners: CellSet::whole(rules.grid.n) - dirty.cells(),
            speakers: CellSet::EMPTY,
            split: dirty.cells(),
            unprompted: unprompted.map(|(cell, _)| *cell).collect(),
            usual: Vec::new(),
            pattern: OnceCell::new(),
        }
    }

    /// The roles of the members of a block of `tier`.
    pub(super) fn of(run: RunContext, tier: u32, dirty: &DirtyBlocks<impl MacroNode>) -> Self {
        let n = run.rules.grid.n;
        let mut roles = Self::all_split(run.rules, dirty);
        roles.usual.reserve_exact(dirty.blocks().len());
        for (cell, member) in dirty.blocks() {
            let heard = |edge| {
                neighbours(n, *cell).map(move |(side, _)| member.hear(run, side, edge, None))
            };
            let usual = heard(&Edge::WHOLE)
                .next()
                .expect("a block is at least three wide");
            if usual.is_empty() {
                if heard(&Edge::WHOLE).all(|nodes| nodes.is_empty()) {
                    roles.split = roles.split - CellSet::of(*cell);
                }
            } else if !roles.unprompted.has(*cell)
                || heard(&Edge::NONE).all(|nodes| nodes.is_empty())
            {
                roles.listeners.insert(*cell);
            } else if heard(&Edge::NONE).all(|nodes| nodes.is_written_as(&usual)) {
                roles.speakers.insert(*cell);
            }
            let edges = Side::ALL.map(|side| usual.edge(n, tier - 1, side));
            roles.usual.push((usual, edges));
        }
        let hopeful = (roles.listeners | roles.speakers) & dirty.cells();
        let fails = |cell: &Cell| !roles.keeps_step(run, dirty, *cell, hopeful);
        let failed: CellSet = hopeful.cells().filter(fails).collect();
        roles.split = (roles.split - hopeful) | failed;
        roles.listeners = roles.listeners - failed;
        roles.speakers = roles.speakers - failed;
        roles
    }

    /// Whether the usual nodes of `cell` are just those that hear each neighbour that is clean or
    /// `hopeful`, and the clean ones hear them. What a split neighbour sends is checked when it comes.
    fn keeps_step(
        &self,
        run: RunContext,
        dirty: &DirtyBlocks<impl MacroNode>,
        cell: Cell,
        hopeful: CellSet,
    ) -> bool {
        let member = dirty.get(cell).expect("it is dirty");
        let usual = self.usual(dirty, cell);
        neighbours(run.rules.grid.n, cell).all(|(side, next)| {
            let hears = || member.hear(run, side, self.edge(dirty, next, side.opposite()), None);
            if dirty.cells().has(next) {
                !hopeful.has(next) || hears().is_written_as(usual)
            } else {
                self.edge(dirty, cell, side).has_quorum(run.rules.quorum)
                    && hears().is_written_as(usual)
            }
        })
    }

    /// The usual nodes of a dirty member.
    pub(super) fn usual<M>(&self, dirty: &DirtyBlocks<M>, cell: Cell) -> &NodeSet {
        &self.usual[dirty.index(cell)].0
    }

    /// In a clean member, any nodes are all of them.
    pub(super) fn is_usual<M>(&self, dirty: &DirtyBlocks<M>, cell: Cell, nodes: &NodeSet) -> bool {
        !dirty.cells().has(cell)
            || self
                .usual
                .get(dirty.index(cell))
                .is_some_and(|(usual, _)| usual.is_written_as(nodes))
    }

    /// The links on which a listener or speaker sends towards `side`.
    pub(super) fn edge<M>(&self, dirty: &DirtyBlocks<M>, cell: Cell, side: Side) -> &Edge {
        if dirty.cells().has(cell) {
            &self.usual[dirty.index(cell)].1[side as usize]
        } else {
            &Edge::WHOLE
        }
    }

    /// The real nodes that `reach` stands for.
    pub(super) fn nodes<M>(&self, dirty: &DirtyBlocks<M>, reach: Reach) -> NodeSet {
        let usual = (reach.usual & dirty.cells())
            .cells()
            .map(|cell| (cell, self.usual(dirty, cell).clone()));
        NodeSet::new(reach.usual - dirty.cells(), usual.chain(reach.odd))
    }

    fn pattern(&self, rules: &Rules) -> &Pattern {
        self.pattern
            .get_or_init(|| Pattern::shared(rules, self.listeners, self.speakers))
    }

    /// All the listeners, if the author `speaks` and every member passes a topic on: nothing is then
    /// in its way, as in a clean block.
    pub(super) fn unhindered(&self, rules: &Rules, speaks: bool) -> Option<CellSet> {
        let all_pass_it_on = self.listeners | self.speakers == CellSet::whole(rules.grid.n);
        (speaks && all_pass_it_on).then_some(self.listeners)
    }

    /// The listeners that accept a vote with no help from a split member, by whether its voter `speaks`.
    /// `None` for a speaker that does not, since a pattern's flooders always speak.
    pub(super) fn vote_as_nodes(
        &self,
        rules: &Rules,
        side: Side,
        lane: u32,
        speaks: bool,
    ) -> Option<CellSet> {
        let is_speaker = self.speakers.has(Cell::on_side(rules.grid.n, side, lane));
        (speaks || !is_speaker).then(|| self.pattern(rules).vote(side, lane, speaks))
    }

    /// Who hears a packet whose votes are `started` by these nodes, lane by lane, if every member
    /// acts as a single node in it. The block then is a block of nodes, as in the paper's induction.
    pub(super) fn hear_as_nodes<M>(
        &self,
        rules: &Rules,
        dirty: &DirtyBlocks<M>,
        side: Side,
        started: &[NodeSet],
    ) -> Option<Reach> {
        if !self.split.is_empty() {
            return None;
        }
        let mut lanes = 0;
        for (lane, started) in (0..).zip(started) {
            let voter = Cell::on_side(rules.grid.n, side, lane);
            if started.is_empty() {
                if self.speakers.has(voter) {
                    return None;
                }
            } else if self.is_usual(dirty, voter, started) {
                lanes |= 1 << lane;
            } else {
                return None;
            }
        }
        Some(Reach {
            usual: self.pattern(rules).hear(side, lanes) | self.speakers,
            odd: Vec::new(),
        })
    }
}

fn neighbours(n: u32, cell: Cell) -> impl Iterator<Item = (Side, Cell)> {
    Side::ALL
        .into_iter()
        .filter_map(move |side| Some((side, cell.checked_move(n, side.offset())?)))
}
