//! One broadcast, from typed values. These types are the crate's promise, so they are its own and
//! not the engine's.

use crate::engine::{self, Outcome};
use crate::grid::{self, Pos};
use crate::rivals::{Contender, Scenario, TooLarge};
use crate::theory::Reliability;
use crate::words::figure;

/// The paper's G_k: a square of `n^k` x `n^k` nodes. A node is `(row, column)`, from `(0, 0)` at the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Grid(grid::Grid);

impl Grid {
    /// A grid of `k` tiers, whose clusters have `n` nodes a side. The paper's `n` is 10.
    ///
    /// # Errors
    ///
    /// Unless `n` is from 3 to 10, and `k` from 1 to 4.
    pub fn new(n: u32, k: u32) -> Result<Self, SetupError> {
        if (3..=grid::Grid::MAX_N).contains(&n) && (1..=grid::Grid::MAX_K).contains(&k) {
            Ok(Self(grid::Grid { n, k }))
        } else {
            Err(SetupError::NoSuchGrid)
        }
    }

    /// The nodes along one side.
    pub fn side(self) -> u32 {
        self.0.side()
    }
}

/// The paper's protocol, or one of the four that it argues against. Those run on the flat grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Protocol {
    /// A node accepts what any neighbour tells it.
    Flooding,
    /// A node accepts what the source tells it directly, or two neighbours do.
    LocalVote,
    /// A node accepts what the source tells it directly, or what comes over two disjoint paths.
    TwoPaths,
    /// Control zones, with the whole grid as one cluster.
    FlatZones,
    /// The paper's: control zones in each cluster, and again among clusters at every tier.
    Hierarchy,
}

/// How a node ends up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fate {
    /// It accepted only the truth.
    Informed,
    /// It accepted nothing.
    Starved,
    /// It accepted the truth and a lie.
    Torn,
    /// It accepted only a lie.
    Captive,
    /// It is a traitor.
    Traitor,
}

/// How many nodes have each [`Fate`], and how many are reliable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Correct nodes that accepted only the truth, the source included.
    pub informed: u64,
    /// Correct nodes that accepted nothing.
    pub starved: u64,
    /// Correct nodes that accepted the truth and a lie.
    pub torn: u64,
    /// Correct nodes that accepted only a lie.
    pub captive: u64,
    /// Traitors.
    pub traitors: u64,
    /// Nodes for which [`Broadcast::is_reliable`] holds.
    pub reliable: u64,
}

/// Why a broadcast cannot be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// `n` or `k` is out of range.
    #[error(
        "n must be from 3 to {}, and k from 1 to {}",
        grid::Grid::MAX_N,
        grid::Grid::MAX_K
    )]
    NoSuchGrid,
    /// The source or a traitor is at this node, which the grid does not have.
    #[error("{0:?} is off the grid")]
    OffGrid((u32, u32)),
    /// A traitor stands on the source.
    #[error("the source cannot be a traitor")]
    TraitorOnSource,
    /// Only [`Protocol::Hierarchy`] runs on a grid of over 2,000,000 nodes.
    #[error(
        "only the hierarchy runs on more than {} nodes",
        figure(TooLarge::MAX_NODES)
    )]
    TooLarge,
}

/// The exact end state of a [`broadcast`].
#[derive(Clone, Debug)]
pub struct Broadcast {
    outcome: Outcome,
    reliability: Reliability,
}

impl Broadcast {
    /// The totals over the whole grid.
    pub fn counts(&self) -> Counts {
        let counts = self.outcome.counts();
        Counts {
            informed: counts.informed,
            starved: counts.starved,
            torn: counts.torn,
            captive: counts.captive,
            traitors: counts.traitors,
            reliable: self.reliability.count(),
        }
    }

    /// `None` off the grid.
    pub fn fate(&self, node: (u32, u32)) -> Option<Fate> {
        let node = on_grid(self.outcome.grid, node).ok()?;
        Some(match self.outcome.fate(node) {
            engine::Fate::Informed => Fate::Informed,
            engine::Fate::Starved => Fate::Starved,
            engine::Fate::Torn => Fate::Torn,
            engine::Fate::Captive => Fate::Captive,
            engine::Fate::Traitor => Fate::Traitor,
        })
    }

    /// Whether `node` is in the paper's reliable set, which depends only on where the traitors stand.
    /// Under [`Protocol::Hierarchy`], with a reliable source, every reliable node is informed. The
    /// other protocols make no such promise.
    pub fn is_reliable(&self, node: (u32, u32)) -> bool {
        on_grid(self.outcome.grid, node).is_ok_and(|node| self.reliability.contains(node))
    }
}

fn on_grid(grid: grid::Grid, node: (u32, u32)) -> Result<Pos, SetupError> {
    if grid.bounds().contains(node.into()) {
        Ok(node.into())
    } else {
        Err(SetupError::OffGrid(node))
    }
}

/// Broadcasts from `source` while the traitors do their worst: each is silent on the truth, and does
/// all it can for one lie. A traitor listed twice counts once.
///
/// ```
/// use turncoat::{Fate, Grid, Protocol, broadcast};
///
/// let grid = Grid::new(10, 2)?;
/// let pair = [(24, 24), (24, 25)];
///
/// // Two traitors that touch fool all of a flat grid but its source.
/// let flat = broadcast(Protocol::FlatZones, grid, (55, 55), pair)?;
/// assert_eq!(flat.counts().torn, 9_997);
///
/// // The paper's protocol keeps them in their own cluster.
/// let paper = broadcast(Protocol::Hierarchy, grid, (55, 55), pair)?;
/// assert_eq!(paper.counts().torn, 98);
/// assert_eq!(paper.fate((20, 20)), Some(Fate::Torn));
/// assert_eq!(paper.fate((19, 20)), Some(Fate::Informed));
/// assert!(paper.is_reliable((19, 20)) && !paper.is_reliable((20, 20)));
/// # Ok::<(), turncoat::SetupError>(())
/// ```
///
/// # Errors
///
/// If a node is off the grid, a traitor is on the source, or the grid is too large for the protocol.
pub fn broadcast(
    protocol: Protocol,
    grid: Grid,
    source: (u32, u32),
    traitors: impl IntoIterator<Item = (u32, u32)>,
) -> Result<Broadcast, SetupError> {
    let Grid(grid) = grid;
    let source = on_grid(grid, source)?;
    let traitors = traitors.into_iter().map(|node| on_grid(grid, node));
    let scenario = Scenario::new(grid, source, traitors.collect::<Result<Vec<_>, _>>()?);
    if scenario.traitors.contains(grid, source) {
        return Err(SetupError::TraitorOnSource);
    }
    let contender = match protocol {
        Protocol::Flooding => Contender::Flooding,
        Protocol::LocalVote => Contender::LocalVote,
        Protocol::TwoPaths => Contender::TwoPaths,
        Protocol::FlatZones => Contender::FlatZones,
        Protocol::Hierarchy => Contender::Hierarchy,
    };
    Ok(Broadcast {
        outcome: contender
            .outcome(&scenario)
            .map_err(|_| SetupError::TooLarge)?,
        reliability: Reliability::of(grid, &scenario.traitors),
    })
}
