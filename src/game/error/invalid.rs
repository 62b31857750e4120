//! A level or a plan that is well written but makes no sense: what is wrong, where, and what to do.

use super::script::ScriptError;
use crate::grid::{Grid, Pos, Rect};
use crate::rivals::TooLarge;
use crate::words::figure;

/// One step on the way to a part of a level or attack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PathStep {
    Field(&'static str),
    Item(usize),
    /// A line of a plan, counting the traitors' `orders` first and then the `script`.
    Line(usize),
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{cause}")]
pub(crate) struct Invalid {
    pub(crate) path: Vec<PathStep>,
    pub(crate) cause: Box<Cause>,
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Cause {
    #[error("this game reads levels of version {known}, not {found}")]
    Version { known: u32, found: u32 },
    #[error("k is {0}, but must be from 1 to {most}", most = Grid::MAX_K)]
    Tiers(u32),
    #[error("n is {0}, but must be from 3 to 10")]
    BlockSide(u32),
    #[error("the quorum is {quorum}, but must be from 1 to {n}, the number of lanes")]
    LevelQuorum { quorum: u32, n: u32 },
    #[error("`{field}` lists {}, past the limit of {}", count(.found), count(.limit))]
    LongList {
        field: &'static str,
        found: usize,
        limit: usize,
    },
    // Debug, unlike Display, does not write 1e300 out in full.
    #[error("the rate is {rate:?}, but on this grid must be from 0 to {most}")]
    FaultRate { rate: f64, most: f64 },
    #[error("so many traitors need more memory than this process's limit of {} MiB", .cap >> 20)]
    FaultsPassMemory { cap: u64 },
    #[error("{what} at {node} is off the grid")]
    OffTheGrid {
        what: &'static str,
        node: Pos,
        grid: Grid,
    },
    #[error("`from` must be the top left corner of a region, and `to` the bottom right")]
    SwappedCorners { upright: Rect },

    #[error("a rival runs on at most {} nodes, and this {} has {}", figure(TooLarge::MAX_NODES), .0, figure(.0.nodes()))]
    RivalGrid(Grid),
    #[error("a level with a rival cannot have {what}")]
    NotWithRival { what: &'static str },

    #[error("this goal has no bound")]
    NoBound,
    #[error("nothing is both at least {least} and at most {most}")]
    CrossedBounds { least: u64, most: u64 },
    #[error("a count of {measure} cannot name a lie")]
    NeedlessLie { measure: String },

    #[error("a level of defence needs the enemy's budget")]
    NoEnemyBudget,
    #[error("a level of defence needs a limit on harm")]
    NoLimit,
    #[error("this level keeps a record of {kept}")]
    WrongPar { kept: &'static str },
    #[error("on a level of defence, a goal is a limit on harm")]
    NotALimit,
    #[error("a goal that can be called asks for harm")]
    CallableLimit,
    #[error("the worst case of this count cannot be proved")]
    Unprovable,
    #[error("calls and defences are proved for every script, so packets cannot be rationed")]
    RationedPackets,
    #[error("calls and defences are proved for every script, which these verbs cannot write")]
    WeakVerbs,
    #[error("a level of defence, or one with calls, cannot have arrests")]
    UnprovableArrests,

    #[error("there are too many ways to arrest up to {arrests} of {} traitors to try them all", figure(*.own))]
    TooManyArrests { arrests: u32, own: u64 },
    #[error("there are {} traitors, past the limit of {}", count(.found), count(.limit))]
    TooManyTraitors { found: usize, limit: usize },
    #[error("a traitor stands on the source, at {0}")]
    TraitorOnSource(Pos),
    #[error("two traitors stand on {0}")]
    TraitorTwice(Pos),
    #[error("there is no goal {call} to call")]
    NoSuchGoal { call: usize, goals: usize },
    #[error("the guards pass the limit of {}", count(.limit))]
    TooManyGuards { limit: usize },
    #[error("the quorum is {quorum}, but must be from 1 to {n}")]
    ChosenQuorum { quorum: u32, n: u32 },
    #[error("a traitor stands at {0}")]
    SeatTaken(Pos),
    #[error("the script tells more than {} different lies, which is the limit", count(.limit))]
    TooManyLies { limit: usize },
    /// In a line that uses no recipe.
    #[error(transparent)]
    Order(ScriptError),
    /// In a line that uses a recipe.
    #[error(transparent)]
    Recipe(ScriptError),

    /// Found outside the game, such as in a file of settings.
    #[error("{reason}")]
    Other { reason: String, help: String },
}

fn count(number: &usize) -> String {
    figure(*number as u64)
}

impl Cause {
    pub(crate) fn at(self, path: impl Into<Vec<PathStep>>) -> Invalid {
        Invalid {
            path: path.into(),

            cause: Box::new(self),
        }
    }
}

impl Invalid {
    /// For a cause that the game does not know of.
    pub(crate) fn new(
        path: impl Into<Vec<PathStep>>,
        reason: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        let reason = reason.into();
        let help = help.into();
        Cause::Other { reason, help }.at(path)
    }

    /// What the writer of the file can do about it.
    pub(crate) fn help(&self) -> String {
        match &*self.cause {
            Cause::Version { .. } => "a newer file needs a newer turncoat".into(),
            Cause::Tiers(_) => {
                "k: 2 is 10,000 nodes, k: 3 a million, and k: 4 a hundred million".into()
            }
            Cause::BlockSide(_) => "leave n out for the paper's clusters of 10 x 10".into(),
            Cause::LevelQuorum { .. } => "leave it out for the paper's quorum".into(),
            Cause::LongList { .. } => "one region can cover many nodes".into(),
            Cause::FaultsPassMemory { .. } => {
                "lower the rate, or raise the limit with ulimit".into()
            }
            Cause::FaultRate { .. } => {
                "it is each node's chance of being a traitor, such as 0.001".into()
            }
            Cause::OffTheGrid { grid, .. } => {
                format!("rows and columns run from 0 to {}", grid.side() - 1)
            }
            Cause::SwappedCorners { upright } => {
                format!("write (from: {}, to: {})", upright.from, upright.to)
            }
            Cause::RivalGrid(_) => "use k: 3 or less, or on G_4 n: 6 or less".into(),
            Cause::NotWithRival { .. } => "leave out this, or `rival`".into(),
            Cause::NoBound => "add at_least, at_most or both".into(),
            Cause::CrossedBounds { .. } => "swap the two bounds".into(),
            Cause::NeedlessLie { .. } => "only Fooled, Torn and Captive can".into(),
            Cause::NoEnemyBudget => "add budget: (traitors: 2)".into(),
            Cause::NoLimit => "add goals: [(count: Harmed, at_most: 3)]".into(),
            Cause::WrongPar { kept } => format!("name that par `{kept}`"),
            Cause::NotALimit => "give it only at_most".into(),
            Cause::CallableLimit => "give it only at_least".into(),
            Cause::Unprovable => "count Harmed, Fooled, Starved or Captive, and name no lie".into(),
            Cause::RationedPackets => "leave it out, or make it 0".into(),
            Cause::UnprovableArrests => "leave out `arrests`".into(),
            Cause::TooManyArrests { .. } => {
                "place fewer traitors, or lower the level's `arrests`".into()
            }
            Cause::WeakVerbs => "allow Send or Flood".into(),
            Cause::TooManyTraitors { .. } | Cause::TooManyGuards { .. } => "place fewer".into(),
            Cause::TraitorOnSource(_) => "the source is always correct: move the traitor".into(),
            Cause::TraitorTwice(_) => "list a node once, with all of its orders".into(),
            Cause::NoSuchGoal { goals, .. } => {
                format!("goals are numbered from 1, and the level has {goals}")
            }
            Cause::ChosenQuorum { .. } => "leave it out for the level's own".into(),
            Cause::SeatTaken(_) => "seat the source elsewhere".into(),
            Cause::TooManyLies { .. } => "tell fewer lies".into(),
            Cause::Order(_) => {
                "change or remove this order; the game's board draws only well-formed ones".into()
            }
            Cause::Recipe(_) => "mend the recipe under `recipes`, or this line; \
                a recipe for blocks uses one for the tier below"
                .into(),
            Cause::Other { help, .. } => help.clone(),
        }
    }

    /// The same error, seen from the struct that holds its owner in `field`.
    pub(crate) fn within(mut self, field: &'static str) -> Self {
        self.path.insert(0, PathStep::Field(field));
        self
    }
}
