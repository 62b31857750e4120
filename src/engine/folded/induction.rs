//! The paper's induction (section 2.3), tied together: a block is a block of nodes, or a block of
//! blocks. G_k is the base case inside k - 1 steps.
//!
//! The paper builds G_(k+1) from below, by putting a cluster in the place of each node of G_k. A step
//! here builds it from above, as N x N copies of G_k. The two give the same k nested tiers, each with
//! the CZP inside a block and macro-channels between blocks. From above, a macro-node has any size,
//! and a clean one is never opened.

use std::rc::Rc;

use super::base::{BlockOfNodes, Traitors};
use super::macro_node::{MacroNode, RunContext};
use super::step::BlockOfBlocks;
use crate::engine::forgery::{ForgedBallot, ForgedTopic, Interned};
use crate::grid::{Cell, Edge, Grid, NodeSet, Place, Side};
use crate::protocol::Rules;

/// A dirty block of any tier. Copies share their members, and what those have worked out, so values
/// share every block in which they give no order.
#[derive(Clone)]
pub(super) enum Block {
    Base(Rc<BlockOfNodes>),
    Step(Rc<BlockOfBlocks<Block>>),
}

impl MacroNode for Block {
    #[inline]
    fn hear(
        &self,
        run: RunContext,
        side: Side,
        edge: &Edge,
        forged: Option<&Interned<ForgedBallot>>,
    ) -> NodeSet {
        match self {
            Self::Base(block) => block.hear(run, side, edge, forged),
            Self::Step(block) => block.hear(run, side, edge, forged),
        }
    }

    fn may_hear_unprompted(&self, rules: &Rules) -> bool {
        match self {
            Self::Base(block) => block.may_hear_unprompted(rules),
            Self::Step(block) => block.may_hear_unprompted(rules),
        }
    }
}

impl Block {
    /// A block of `tier` whose `traitors`, a set built node by node, are silent.
    pub(super) fn new(tier: u32, traitors: &NodeSet) -> Self {
        if tier == 1 {
            let traitors = Traitors {
                all: traitors.whole(),
                ..Traitors::default()
            };
            return Self::Base(Rc::new(BlockOfNodes::new(traitors)));
        }
        let members = traitors
            .parts()
            .iter()
            .map(|(cell, inside)| (*cell, Self::new(tier - 1, inside)));
        Self::Step(Rc::new(BlockOfBlocks::new(tier, members.collect())))
    }

    /// Who accepts a topic of this block's members, when the nodes `started` of its `author` start it.
    pub(super) fn broadcast(
        &self,
        run: RunContext,
        author: Cell,
        started: &NodeSet,
        forged: Option<&ForgedTopic>,
        progress: &dyn Fn(),
    ) -> NodeSet {
        match self {
            Self::Base(block) => block
                .broadcast(run.rules, author, !started.is_empty(), forged)
                .into(),
            Self::Step(block) => {
                let accepted = block.broadcast(run, author, started, forged, progress);

                let shared = |(cell, nodes): &(Cell, NodeSet)| match block.dirty.get(*cell) {
                    Some(Self::Step(member)) => (*cell, member.share(nodes.clone())),
                    _ => (*cell, nodes.clone()),
                };
                NodeSet::new(accepted.whole(), accepted.parts().iter().map(shared))
            }
        }
    }

    /// The block at `place`, which is this one or lies inside it. `None` if it is clean.
    pub(super) fn find(&self, grid: Grid, place: Place) -> Option<&Self> {
        match self {
            Self::Step(block) if block.tier > place.tier => block
                .dirty
                .get(grid.cell(grid.ancestor(place, block.tier - 1)))?
                .find(grid, place),
            _ => Some(self),
        }
    }

    /// The traitors of `cluster`, to be given orders. Each block round it becomes dirty, and this copy's own.
    pub(super) fn traitors_mut(&mut self, grid: Grid, cluster: Place) -> &mut Traitors {
        match self {
            Self::Base(block) => &mut Rc::make_mut(block).traitors,
            Self::Step(block) => {
                let BlockOfBlocks { tier, dirty, .. } = Rc::make_mut(block);
                let cell = grid.cell(grid.ancestor(cluster, *tier - 1));
                let member =
                    dirty.get_or_insert_with(cell, || Self::new(*tier - 1, &NodeSet::default()));
                member.traitors_mut(grid, cluster)
            }
        }
    }
}
