//! Why a lesson cannot be played.

use crate::engine::Stopped;
use crate::game::{Invalid, PathStep};
use crate::grid::{Place, Pos, Side};

pub(super) const MAX_STEPS: usize = 200;

#[derive(Debug, thiserror::Error)]
pub(super) enum LessonError {
    #[error("a lesson has from 1 to {MAX_STEPS} steps, and this has {0}")]
    Length(usize),
    #[error("the first step has no grid to show")]
    NoLevel,
    #[error("{0} is no block of this grid")]
    NoSuchBlock(Place),
    #[error("{0} does not hold the source, so it hears only by ballots")]
    FarFromSource(Place),
    #[error("{0} holds no ballot on the source's word from the {1:?}")]
    NoBallot(Place, Side),
    #[error("{0} is not on the board")]
    OffTheBoard(Pos),
    #[error("no such packet is on its way {side:?} from {from}")]
    NotSent { from: Pos, side: Side },
    #[error("nothing is waiting to cross lane {0}")]
    IdleLane(u32),
    #[error("this move does not suit what is on the board")]
    WrongMove,
    #[error("the board is the whole grid, so there is no tier to rise to")]
    NoTierAbove,
    #[error("this asks about the watched member, and none is watched")]
    NobodyWatched,
    #[error("this asks what a move will do, and the step makes none")]
    NothingToPredict,
    #[error("the protocol's answer is {found}, not {expected}")]
    OtherAnswer { found: String, expected: String },
    #[error("there must be from 2 to 9 different choices, with the answer among them")]
    BadChoices,
}

impl LessonError {
    pub(super) fn at(self, path: impl Into<Vec<PathStep>>) -> Invalid {
        let help = match self {
            Self::Length(_) => "a step is (say: \"One sentence.\")",
            Self::NoLevel => "add level: (k: 1, source: (5, 5))",
            Self::NoSuchBlock(_) => "leave `at` out for the whole grid",
            Self::FarFromSource(_) => "add the side of one, such as ballot: West",
            Self::NoBallot(..) => "name a side with a neighbour, inside the source's own block",
            Self::OffTheBoard(_) => "positions count the board's members, across the whole grid",
            Self::NotSent { .. } => "a member sends only what it believes, or is ordered to",
            Self::IdleLane(_) => "lanes count from 0, and each carries the claim once",
            Self::WrongMove => {
                "Lanes is for a ballot, Wave for a rival, and Claim and Vouch for the rest"
            }
            Self::NoTierAbove => "start lower, with show: (at: Cluster(5, 5))",
            Self::NobodyWatched => "add watch: (row, column)",
            Self::NothingToPredict => "add one, such as then: Spread",
            Self::OtherAnswer { .. } => "change the answer, and any words that rest on it",
            Self::BadChoices => "write Nodes(among: [0, 1, 98], expect: 98)",
        };
        Invalid::new(path, self.to_string(), help)
    }
}

/// For a result of the engine, whose monitor nobody else holds.
pub(super) fn unstopped<T>(result: Result<T, Stopped>) -> T {
    result.expect("nobody can stop a lesson")
}
