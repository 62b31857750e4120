//! A lesson as a file holds it.

use serde::Deserialize;

use crate::game::{FORMAT_VERSION, Plan, Term, WrittenLevel};
use crate::grid::{Place, Pos, Side};
use crate::protocol::Value;

#[derive(Clone, Debug, Deserialize)]
#[serde(rename = "Lesson", deny_unknown_fields)]
pub(crate) struct WrittenLesson {
    /// Reading a file checks it, before anything else.
    #[serde(default = "this_version", rename = "version")]
    _version: u32,
    pub(crate) title: String,
    /// In the campaign, the signs, words and keys that are first shown here.
    #[serde(default)]
    pub(crate) introduces: Vec<Term>,
    pub(super) steps: Vec<WrittenStep>,
}

fn this_version() -> u32 {
    FORMAT_VERSION
}

impl WrittenLesson {
    pub(crate) fn step_count(&self) -> usize {
        self.steps.len()
    }
}

/// Positions are those of the board's members, on the whole grid of their tier.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename = "Step", deny_unknown_fields)]
pub(super) struct WrittenStep {
    /// The grid, the source and the protocol from here on. It clears the attack.
    pub(super) level: Option<WrittenLevel>,
    pub(super) attack: Option<Plan>,
    pub(super) show: Option<View>,
    pub(super) say: String,
    /// The member that the words speak of.
    pub(super) watch: Option<Pos>,
    /// The member whose ring is outlined.
    pub(super) ring: Option<Pos>,
    pub(super) ask: Option<Question>,
    pub(super) then: Option<Move>,
}

impl WrittenStep {
    /// Whether the run starts afresh here.
    pub(super) fn is_cut(&self) -> bool {
        self.level.is_some() || self.attack.is_some() || self.show.is_some()
    }
}

/// What is on the board.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct View {
    /// By default, the whole grid.
    pub(super) at: Option<Place>,
    /// The block's ballot on a claim that comes over this side.
    pub(super) ballot: Option<Side>,
    /// By default the attack's first lie, or with none the truth.
    pub(super) value: Option<Value>,
}

/// What the player predicts of the step's move, with the answer that the author expects.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Question {
    /// Whether the watched member will believe.
    Believes(bool),
    /// How many real nodes on the board will believe.
    Nodes { among: Vec<u64>, expect: u64 },
}

/// What the player does to end a step.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Move {
    /// Carries a claim over one link after another.
    Claim { from: Pos, along: Vec<Side> },
    Vouch {
        centre: Pos,
        from: Pos,
        along: Vec<Side>,
    },
    /// Carries a ballot's claim over each of these lanes.
    Lanes(Vec<u32>),
    /// Lets the news go one link further, under a rival protocol.
    Wave,
    /// Lets every packet arrive.
    Spread,
    /// Draws back to the tier above.
    Rise,
}
