//! The rules of a level with every traitor in place: all that a script needs to make sense.

use crate::game::PathStep::{Field, Item};
use crate::game::{Invalid, PathStep};
use crate::grid::{CellSet, Grid, NodeSet, Place, Pos};
use crate::protocol::Rules;
use crate::words::figure;

pub(crate) const MAX_TRAITORS: usize = 500_000;

#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub(crate) rules: Rules,
    /// The player's and the level's, built node by node.
    pub(crate) traitors: NodeSet,
}

impl Placement {
    pub(crate) fn has_traitor(&self, node: Pos) -> bool {
        self.rules.grid.bounds().contains(node) && self.traitors.contains(self.rules.grid, node)
    }

    /// The members of `block` that can forge in it: the traitors of a cluster, and the members of a
    /// larger block that have enough such members of their own to be turned.
    pub(crate) fn agents(&self, block: Place) -> Vec<Place> {
        let grid = self.rules.grid;
        let enough = if self.rules.zones { 2 } else { 1 };
        let members = self
            .occupied(block)
            .cells()
            .map(|cell| grid.child(block, cell));
        members
            .filter(|&member| member.tier == 0 || self.agents(member).len() >= enough)
            .collect()
    }

    /// The members of `block` that are traitors, or hold some.
    pub(crate) fn occupied(&self, block: Place) -> CellSet {
        self.traitors.share(self.rules.grid, block).touched()
    }
}

/// Checks the list of traitors in `field`.
pub(in crate::game) fn post(
    rules: &Rules,
    traitors: &[Pos],
    field: &'static str,
) -> Result<NodeSet, Invalid> {
    if traitors.len() > MAX_TRAITORS {
        let reason = format!(
            "there are {} traitors, past the limit of {}",
            figure(traitors.len() as u64),
            figure(MAX_TRAITORS as u64)
        );
        return Err(Invalid::new([Field(field)], reason, "place fewer"));
    }
    let mut set = NodeSet::default();
    for (index, &traitor) in traitors.iter().enumerate() {
        let path = [Field(field), Item(index), Field("at")];
        off_the_grid(rules.grid, "the traitor", traitor, path)?;
        if traitor == rules.source {
            return Err(Invalid::new(
                path,
                format!("a traitor stands on the source, at {traitor}"),
                "the source is always correct: move the traitor",
            ));
        }
        if set.contains(rules.grid, traitor) {
            return Err(Invalid::new(
                path,
                format!("two traitors stand on {traitor}"),
                "list a node once, with all of its orders",
            ));
        }
        set.insert(rules.grid, Place::node(traitor));
    }
    Ok(set)
}

pub(in crate::game) fn off_the_grid(
    grid: Grid,
    what: &str,
    node: Pos,
    path: impl Into<Vec<PathStep>>,
) -> Result<(), Invalid> {
    if grid.bounds().contains(node) {
        Ok(())
    } else {
        Err(Invalid::new(
            path,
            format!("{what} at {node} is off the grid"),
            format!("rows and columns run from 0 to {}", grid.side() - 1),
        ))
    }
}
