//! Why a line of a script, or a recipe that it uses, cannot be run.

use std::sync::Arc;

use crate::grid::{Grid, Place, Pos, Side};
use crate::protocol::{IllFormed, NoSuchLane};
use crate::words::{capital, figure, quoted};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ScriptError {
    #[error(transparent)]
    Packet(#[from] IllFormed),
    #[error(transparent)]
    Lane(#[from] NoSuchLane),
    #[error(transparent)]
    Route(#[from] BadRoute),
    #[error(transparent)]
    Flaw(Flaw),
    #[error("the recipe {} does not fit {}: {why}", quoted(.recipe), .grid.name(*.block))]
    Misfit {
        recipe: Arc<str>,
        grid: Grid,
        block: Place,
        why: Box<Misfit>,
    },
    #[error("no traitor stands at {0} to take this order")]
    NoTraitor(Pos),
    #[error("Stuff, Turn and Use act on a block, such as a Cluster; for a node, use Send or Forge")]
    NotABlock,
    #[error("{grid} has no tier of {}s to Stuff or Turn", Place::noun(*.tier))]
    NoSuchTier { grid: Grid, tier: u32 },
    #[error("{0} is off the grid")]
    OffTheGrid(Place),
    /// The block's position looks like that of a node, which `holder` holds.
    #[error(
        "{at} is off the grid, but node {} is in {}{holder}",
        .at.pos,
        capital(Place::noun(.at.tier))
    )]
    NodeForBlock { at: Place, holder: Pos },
    #[error("{at} has no neighbour to the {side} inside {}", .grid.name(.grid.parent(*.at)))]
    NoNeighbour { grid: Grid, at: Place, side: Side },
    #[error(
        "a vouch for the neighbour to the {claim} comes round its ring, so from the {} or the {}",
        .claim.flanks()[0],
        .claim.flanks()[1]
    )]
    VouchOffRing { claim: Side },
    #[error("a Cross can only start a vote")]
    CrossWithoutVote,
    #[error(
        "the verbs and recipes unfold into more than {} Forges and arrows, which is the limit",
        figure(*.limit as u64)
    )]
    TooManyForges { limit: usize },
}

/// Why an arrow of a recipe is no packet that its sender could send.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BadRoute {
    #[error("it would run over the side")]
    OverTheSide,
    #[error("the ring of {centre} does not hold both {from} and its neighbour to the {to}")]
    OffRing { centre: Pos, from: Pos, to: Side },
}

/// Why a recipe cannot be used anywhere. Each variant holds the name of the recipe.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Flaw {
    #[error("there is no recipe {} among the `recipes`", quoted(.0))]
    Missing(Arc<str>),
    #[error("two recipes are named {}", quoted(.0))]
    NamedTwice(Arc<str>),
    #[error("the recipe {} uses itself{}", quoted(.name), through(.others))]
    Circle {
        name: Arc<str>,
        others: Arc<[Arc<str>]>,
    },
    #[error("the recipes under {} nest deeper than any grid has tiers", quoted(.0))]
    TooDeep(Arc<str>),
    #[error(
        "the recipe {} has more than {} arrows, which is the limit",
        quoted(.name),
        figure(*.limit as u64)
    )]
    TooLong { name: Arc<str>, limit: usize },
    #[error(
        "in the recipe {}, an arrow has `lanes` or a `pose`, but no recipe to forge its votes `by`",
        quoted(.0)
    )]
    VotesWithoutRecipe(Arc<str>),
}

fn through(names: &[Arc<str>]) -> String {
    let step = |name: &Arc<str>| format!(", through {}", quoted(name));
    names.iter().map(step).collect()
}

/// Why a recipe cannot be laid in one block.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Misfit {
    #[error(transparent)]
    Flaw(Flaw),
    #[error(transparent)]
    Lane(#[from] NoSuchLane),
    #[error(transparent)]
    Route(#[from] BadRoute),
    #[error("its arrows join {}s, and these are {}s", Place::noun(*.drawn), Place::noun(*.found))]
    WrongTier { drawn: u32, found: u32 },
    #[error("above the nodes, every arrow needs a recipe to forge its votes `by`")]
    NoVotes,
    #[error("it has a vouch, and this level has no control zones")]
    NoZones,
    #[error("the ground is barred")]
    Barred,
    #[error("it is wider than the block")]
    TooWide,
    #[error("nothing comes over that side")]
    NoSender,
    #[error("finding its place takes more than {} tries, which is the limit", figure(*.limit as u64))]
    TooManyTries { limit: usize },
    #[error("it needs a traitor at {0}")]
    NeedsTraitor(Pos),
    #[error("it needs a traitor on the source, {0}")]
    NeedsSource(Pos),
    #[error("it needs a traitor at {0}, which is barred")]
    NeedsBarred(Pos),
    #[error("it needs a traitor at {0}, and the budget has no room for all that it needs")]
    OverBudget(Pos),
}
