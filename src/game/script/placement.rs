//! Where every traitor stands, under the rules of a level: all that a script needs to make sense.

use crate::game::ScriptError;
use crate::grid::{CellSet, NodeSet, Place, Pos};
use crate::protocol::Rules;
use crate::rivals::Scenario;

#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub(crate) rules: Rules,
    /// The player's and the level's.
    pub(crate) traitors: NodeSet,
}

impl Placement {
    /// All that any protocol needs of it.
    pub(crate) fn scenario(&self) -> Scenario {
        Scenario {
            grid: self.rules.grid,
            source: self.rules.source,
            traitors: self.traitors.clone(),
        }
    }

    pub(crate) fn has_traitor(&self, node: Pos) -> bool {
        self.rules.grid.bounds().contains(node) && self.traitors.contains(self.rules.grid, node)
    }

    /// `node` as a place, if a traitor stands there to take an order.
    pub(super) fn traitor(&self, node: Pos) -> Result<Place, ScriptError> {
        if self.has_traitor(node) {
            Ok(Place::node(node))
        } else {
            Err(ScriptError::NoTraitor(node))
        }
    }

    /// The members of `block` that can forge in it: the traitors of a cluster, and the members of a
    /// larger block that have enough such members of their own to be turned.
    pub(crate) fn agents(&self, block: Place) -> Vec<Place> {
        let enough = if self.rules.zones { 2 } else { 1 };
        self.occupied(block)
            .cells()
            .map(|cell| self.rules.grid.child(block, cell))
            .filter(|&member| member.tier == 0 || self.agents(member).len() >= enough)
            .collect()
    }

    /// The members of `block` that are traitors, or hold some.
    pub(crate) fn occupied(&self, block: Place) -> CellSet {
        self.traitors.share(self.rules.grid, block).touched()
    }

    pub(crate) fn traitors_in(&self, place: Place) -> Vec<Pos> {
        let grid = self.rules.grid;
        let mut found = Vec::new();
        self.traitors
            .for_each_rect(grid, grid.rect(place), &mut |rect| {
                found.extend(rect.positions())
            });
        found
    }

    /// A traitor in the next place of `from`'s tier that has one, in row order, or in the one before.
    pub(crate) fn traitor_after(&self, from: Place, forwards: bool) -> Option<Pos> {
        let grid = self.rules.grid;
        let traitors = self.traitors.positions(grid).into_iter();
        let holder = |at: Pos| grid.holder(at, from.tier);
        if forwards {
            traitors.min_by_key(|&at| (holder(at) <= from, holder(at), at))
        } else {
            traitors.max_by_key(|&at| (holder(at) < from, holder(at), at))
        }
    }
}
