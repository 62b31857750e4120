//! A plan together with its level, so that it replays when the level file has changed or gone.

use serde::{Deserialize, Serialize};

use crate::game::script::WrittenRecipe;
use crate::game::script::plan::{self, Traitor};
use crate::game::{FORMAT_VERSION, Invalid, Level, Line, Plan, Verdict};
use crate::grid::Pos;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub(crate) struct Attack {
    pub(crate) level: Level,
    pub(crate) plan: Plan,
    /// Never trusted: a replay recomputes, and only says so when the two differ.
    pub(crate) outcome: Option<Seen>,
    /// Made with the solver's help, or from the level's solution.
    pub(crate) helped: bool,
}

/// The outcome that the game saw when it saved an attack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Seen {
    pub(crate) informed: u64,
    pub(crate) starved: u64,
    pub(crate) torn: u64,
    pub(crate) captive: u64,
    pub(crate) packets: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Attack", deny_unknown_fields)]
struct Written {
    version: u32,
    level: Level,
    #[serde(default)]
    traitors: Vec<Traitor>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    recipes: Vec<WrittenRecipe>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    script: Vec<Line>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    calls: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    guards: Vec<Pos>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    source: Option<Pos>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    quorum: Option<u32>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    outcome: Option<Seen>,
    #[serde(default, skip_serializing_if = "crate::game::is_default")]
    helped: bool,
}

impl From<Written> for Attack {
    fn from(written: Written) -> Self {
        let Written {
            level,
            traitors,
            recipes,
            script,
            calls,
            guards,
            source,
            quorum,
            outcome,
            helped,
            ..
        } = written;
        let plan = plan::Written {
            traitors,
            recipes,
            script,
            calls,
            guards,
            source,
            quorum,
        };
        Self {
            level,
            plan: plan.into(),
            outcome,
            helped,
        }
    }
}

impl From<Attack> for Written {
    fn from(
        Attack {
            level,
            plan,
            outcome,
            helped,
        }: Attack,
    ) -> Self {
        // Students hand these files in, and pass them round.
        let level = Level {
            hints: Vec::new(),
            ..level.without_answers()
        };
        let plan::Written {
            traitors,
            recipes,
            script,
            calls,
            guards,
            source,
            quorum,
        } = plan.into();
        Self {
            version: FORMAT_VERSION,
            level,
            traitors,
            recipes,
            script,
            calls,
            guards,
            source,
            quorum,
            outcome,
            helped,
        }
    }
}

impl Attack {
    pub(crate) fn new(level: Level, plan: Plan) -> Self {
        Self {
            level,
            plan,
            outcome: None,
            helped: false,
        }
    }

    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        self.level
            .validate()
            .map_err(|invalid| invalid.within("level"))?;
        self.plan.adversary(&self.level).map(drop)
    }
}

impl Seen {
    pub(crate) fn of(verdict: &Verdict) -> Self {
        let counts = verdict.counts;
        Self {
            informed: counts.informed,
            starved: counts.starved,
            torn: counts.torn,
            captive: counts.captive,
            packets: verdict.packets,
        }
    }
}
