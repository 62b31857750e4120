//! A plan together with its level, so that it replays when the level file has changed or gone.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::game::script::WrittenRecipe;
use crate::game::script::plan::{self, Traitor};
use crate::game::{FORMAT_VERSION, Invalid, Level, Line, Plan, Verdict, WrittenLevel};
use crate::grid::Pos;

/// As read from a file it is an `Attack<WrittenLevel>`: homework is marked against the teacher's
/// level, whatever has become of the copy inside it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Attack<L = Level> {
    pub(crate) level: L,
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

/// In a file, the fields of the plan stand beside the level.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Attack", deny_unknown_fields)]
struct Written {
    version: u32,
    level: WrittenLevel,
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

impl Serialize for Attack {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Students hand these files in and pass them round, so they hold no answers and no hints.
        let mut level = WrittenLevel::from(self.level.without_answers());
        level.hints.clear();
        let plan = plan::Written::from(self.plan.clone());
        let written = Written {
            version: FORMAT_VERSION,
            level,
            traitors: plan.traitors,
            recipes: plan.recipes,
            script: plan.script,
            calls: plan.calls,
            guards: plan.guards,
            source: plan.source,
            quorum: plan.quorum,
            outcome: self.outcome,
            helped: self.helped,
        };
        written.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Attack<WrittenLevel> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = Written::deserialize(deserializer)?;
        let plan = plan::Written {
            traitors: written.traitors,
            recipes: written.recipes,
            script: written.script,
            calls: written.calls,
            guards: written.guards,
            source: written.source,
            quorum: written.quorum,
        };
        Ok(Self {
            level: written.level,
            plan: plan.into(),
            outcome: written.outcome,
            helped: written.helped,
        })
    }
}

impl<'de> Deserialize<'de> for Attack {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let attack = Attack::<WrittenLevel>::deserialize(deserializer)?;
        attack.check_level().map_err(serde::de::Error::custom)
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
}

impl Attack<WrittenLevel> {
    /// The plan is checked when it is compiled.
    pub(crate) fn check_level(self) -> Result<Attack, Invalid> {
        let level = self.level.check();
        Ok(Attack {
            level: level.map_err(|invalid| invalid.within("level"))?,
            plan: self.plan,
            outcome: self.outcome,
            helped: self.helped,
        })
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
