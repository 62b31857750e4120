//! The base case of the induction: a block of real nodes, which run the Control Zone Protocol
//! (CZP, section 2.4). This is all of G_1, and each cluster of a larger grid.

use std::cell::OnceCell;
use std::rc::Rc;

use super::macro_node::{MacroNode, Memo, RunContext};
use super::pattern::Pattern;
use crate::engine::forgery::{ForgedBallot, ForgedTopic, Interned};
use crate::grid::{Cell, CellSet, Edge, NodeSet, Side};
use crate::protocol::Rules;

/// The traitors of a cluster, and those of their orders that hold for every topic.
#[derive(Clone, Copy, Default)]
pub(super) struct Traitors {
    pub(super) all: CellSet,
    pub(super) relays: CellSet,
    pub(super) flooders: CellSet,
    /// By side, the lanes that face a flooder next door.
    pub(super) flooded_lanes: [u16; 4],
}

#[derive(Default)]
pub(super) struct BlockOfNodes {
    pub(super) traitors: Traitors,
    pattern: OnceCell<Rc<Pattern>>,
    hears_unprompted: OnceCell<bool>,
    forged_ballots: Memo<(Side, u16, Interned<ForgedBallot>), CellSet>,
}

/// A copy is made in order to be changed, so it takes none of the answers with it.
impl Clone for BlockOfNodes {
    fn clone(&self) -> Self {
        Self::new(self.traitors)
    }
}

impl BlockOfNodes {
    pub(super) fn new(traitors: Traitors) -> Self {
        Self {
            traitors,
            ..Self::default()
        }
    }

    fn pattern(&self, rules: &Rules) -> &Pattern {
        let Traitors {
            all,
            relays,
            flooders,
            ..
        } = self.traitors;
        self.pattern.get_or_init(|| {
            Pattern::shared(
                rules,
                (CellSet::whole(rules.grid.n) - all) | relays,
                flooders,
            )
        })
    }

    /// The local broadcast: who accepts a topic, by whether its `author` has `started` it.
    pub(super) fn broadcast(
        &self,
        rules: &Rules,
        author: Cell,
        started: bool,
        forged: Option<&ForgedTopic>,
    ) -> CellSet {
        let sent = forged.into_iter().flat_map(|forged| &forged.sent).copied();
        self.pattern(rules)
            .spread(author, started, CellSet::EMPTY, sent)
    }

    /// Who accepts a quorum of votes, when some are forged and the voters of `lanes` cast theirs.
    fn count(&self, rules: &Rules, side: Side, lanes: u16, forged: &ForgedBallot) -> CellSet {
        let pattern = self.pattern(rules);
        let n = rules.grid.n;
        let votes = (0..n).map(|lane| {
            let voter = Cell::on_side(n, side, lane);
            let started = lanes >> lane & 1 == 1;
            let plain = pattern.vote(side, lane, started);
            // Forgeries cannot add to a vote that everyone accepts anyway.
            let is_open = !(pattern.followers - plain - CellSet::of(voter)).is_empty();
            match forged.vote(lane).filter(|_| is_open) {
                Some(vote) => pattern.spread(voter, started, plain, vote.sent.iter().copied()),
                None => plain,
            }
        });
        CellSet::in_at_least(rules.quorum, votes)
    }
}

impl MacroNode for BlockOfNodes {
    #[inline]
    fn hear(
        &self,
        run: RunContext,
        side: Side,
        edge: &Edge,
        forged: Option<&Interned<ForgedBallot>>,
    ) -> NodeSet {
        let lanes = edge.lanes(run.rules.grid.n) | self.traitors.flooded_lanes[side as usize];
        let Some(forged) = forged else {
            return self.pattern(run.rules).hear(side, lanes).into();
        };
        let lanes = lanes | forged.crossed;
        let mut known = self.forged_ballots.borrow_mut();
        let count = || self.count(run.rules, side, lanes, forged);
        (*known
            .entry((side, lanes, forged.clone()))
            .or_insert_with(count))
        .into()
    }

    fn may_hear_unprompted(&self, rules: &Rules) -> bool {
        let Traitors {
            flooders,
            flooded_lanes,
            ..
        } = self.traitors;
        let hears = |side: Side| {
            !self
                .pattern(rules)
                .hear(side, flooded_lanes[side as usize])
                .is_empty()
        };
        let is_flooded = !flooders.is_empty() || flooded_lanes != [0; 4];
        is_flooded
            && *self
                .hears_unprompted
                .get_or_init(|| Side::ALL.into_iter().any(hears))
    }
}
