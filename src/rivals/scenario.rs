//! What every protocol is given, and what it may refuse.

use crate::engine::{Adversary, literal};
use crate::grid::{Grid, NodeSet, Pos};
use crate::protocol::Rules;
use crate::words::figure;

/// The words of the lie. Values never interact, so one stands for all.
pub(super) const LIE: &str = "retreat";

/// A grid, a source and a placement. No traitor stands on the source.
#[derive(Clone, Debug)]
pub(crate) struct Scenario {
    pub(crate) grid: Grid,
    pub(crate) source: Pos,
    /// Built node by node.
    pub(crate) traitors: NodeSet,
}

impl Scenario {
    pub(crate) fn new(grid: Grid, source: Pos, traitors: impl IntoIterator<Item = Pos>) -> Self {
        Self {
            grid,
            source,
            traitors: NodeSet::of_nodes(grid, traitors),
        }
    }

    /// The paper's protocol, as it stands.
    pub(super) fn rules(&self) -> Rules {
        Rules::standard(self.grid, self.source)
    }

    /// The worst script, as the paper's engines take it.
    pub(crate) fn adversary(&self) -> Adversary {
        let silent = Adversary {
            traitors: self.traitors.clone(),
            ..Adversary::default()
        };
        let mut worst = silent.worst(&self.rules());
        worst.lies[0].0 = LIE.into();
        worst
    }
}

/// A run that is refused before it starts, since it could not be exact.
#[derive(Debug, thiserror::Error)]
pub(crate) enum TooLarge {
    #[error(
        "the rivals are run node by node, on at most {} nodes (G_3, or G_4 up to n: 6), and this {grid} has {}",
        figure(Self::MAX_NODES), figure(grid.nodes())
    )]
    Flat { grid: Grid },
    #[error(
        "the literal engine takes {protocol} on at most {} nodes, and this grid has {}",
        figure(*most), figure(*nodes)
    )]
    Literal {
        protocol: &'static str,
        most: u64,
        nodes: u64,
    },
    #[error(transparent)]
    Hierarchy(#[from] literal::TooLarge),
}

impl TooLarge {
    /// A flat protocol has no blocks to fold, so it needs about 20 bytes for every node.
    pub(crate) const MAX_NODES: u64 = 2_000_000;

    /// Whether the rivals can be run on `grid`.
    pub(crate) fn check(grid: Grid) -> Result<(), Self> {
        if grid.nodes() <= Self::MAX_NODES {
            Ok(())
        } else {
            Err(Self::Flat { grid })
        }
    }
}
