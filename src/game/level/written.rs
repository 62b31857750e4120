//! A level as a file holds it: one flat list of fields, which may not yet make sense together.

use serde::{Deserialize, Serialize, Serializer};

use super::definition::{Level, Pars, Prompt, Protocol};
use super::faults::Faults;
use super::frontier::Point;
use super::goal::{Goal, Measure};
use super::points::Points;
use super::task::{Budget, Defence, Task};
use crate::game::PathStep::Field;
use crate::game::{Cause, FORMAT_VERSION, Invalid, Plan, Term, Verb, is_default};
use crate::grid::{Pos, Rect};
use crate::rivals::Contender;

/// The fields mean what those of [`Level`] and [`Task`] do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Level", deny_unknown_fields)]
pub(crate) struct WrittenLevel {
    #[serde(default = "first_version")]
    pub(crate) version: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) briefing: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) debriefing: String,
    pub(crate) k: u32,
    #[serde(default = "ten", skip_serializing_if = "is_ten")]
    pub(crate) n: u32,
    pub(crate) source: Pos,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) start: Option<Pos>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) protocol: Protocol,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) rival: Option<Contender>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) budget: Budget,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) arrests: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) barred: Vec<Rect>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) placed: Vec<Pos>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) faults: Option<Faults>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) verbs: Option<Vec<Verb>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) goals: Vec<Goal>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) defence: Option<Defence>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) score: Measure,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) points: Points,
    #[serde(default = "yes", skip_serializing_if = "Clone::clone")]
    pub(crate) solver: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) introduces: Vec<Term>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) prompts: Vec<Prompt>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) hints: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) solution: Option<Plan>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) par: Pars,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) best: Pars,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) frontier: Vec<Point>,
}

fn first_version() -> u32 {
    1
}

fn yes() -> bool {
    true
}

fn ten() -> u32 {
    10
}

fn is_ten(n: &u32) -> bool {
    *n == 10
}

impl WrittenLevel {
    pub(crate) fn check(self) -> Result<Level, Invalid> {
        let level = self.check_rules()?;
        level.validate_answers()?;
        Ok(level)
    }

    /// Checks all but the solution and the par plans, which an edit may have left ill-formed.
    pub(crate) fn check_rules(self) -> Result<Level, Invalid> {
        if self.version != FORMAT_VERSION {
            let cause = Cause::Version {
                known: FORMAT_VERSION,
                found: self.version,
            };
            return Err(cause.at([Field("version")]));
        }
        let mut level = Level {
            name: self.name,
            title: self.title,
            briefing: self.briefing,
            debriefing: self.debriefing,
            k: self.k,
            n: self.n,
            source: self.source,
            start: self.start,
            protocol: self.protocol,
            rival: self.rival,
            arrests: self.arrests,
            barred: self.barred,
            placed: self.placed,
            faults: self.faults,
            verbs: self.verbs,
            score: self.score,
            points: self.points,
            solver: self.solver,
            introduces: self.introduces,
            prompts: self.prompts,
            hints: self.hints,
            solution: self.solution,
            par: self.par,
            best: self.best,
            frontier: self.frontier,
            task: Task::attack(self.budget, self.goals),
        };
        level.validate_board()?;
        if let Some(powers) = self.defence {
            level.task = level.task.into_defence(powers)?;
        }
        level.validate_task()?;
        level.validate_arrests()?;
        Ok(level)
    }
}

impl Serialize for Level {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        WrittenLevel::from(self.clone()).serialize(serializer)
    }
}

impl From<Level> for WrittenLevel {
    fn from(level: Level) -> Self {
        Self {
            version: FORMAT_VERSION,
            budget: level.budget(),
            goals: level.goals().to_vec(),
            defence: level.defence(),
            name: level.name,
            title: level.title,
            briefing: level.briefing,
            debriefing: level.debriefing,
            k: level.k,
            n: level.n,
            source: level.source,
            start: level.start,
            protocol: level.protocol,
            rival: level.rival,
            arrests: level.arrests,
            barred: level.barred,
            placed: level.placed,
            faults: level.faults,
            verbs: level.verbs,
            score: level.score,
            points: level.points,
            solver: level.solver,
            introduces: level.introduces,
            prompts: level.prompts,
            hints: level.hints,
            solution: level.solution,
            par: level.par,
            best: level.best,
            frontier: level.frontier,
        }
    }
}
