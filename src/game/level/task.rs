//! What a level asks of the player: to attack, to defend, or nothing at all.

use serde::{Deserialize, Serialize};

use super::goal::Goal;
use crate::game::PathStep::Field;
use crate::game::{Cause, Invalid, is_default};
use crate::grid::{Pos, Rect};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Task {
    /// Free play. It cannot be won, but a plan can break its budget.
    Sandbox { budget: Budget },
    /// The player places traitors, and must meet every goal.
    Attack { budget: Budget, goals: Vec<Goal> },
    /// The player places guards, and no attack of the enemy's may pass any limit.
    Defence {
        enemy: Enemy,
        limits: Vec<Goal>,
        powers: Defence,
    },
}

/// The attacker of a defence. Its traitors are always counted, since every placement is tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Enemy {
    traitors: u64,
    packets: Option<u64>,
}

impl Default for Task {
    fn default() -> Self {
        Self::Sandbox {
            budget: Budget::default(),
        }
    }
}

impl Task {
    /// With no goals, that is a sandbox.
    pub(crate) fn attack(budget: Budget, goals: Vec<Goal>) -> Self {
        if goals.is_empty() {
            Self::Sandbox { budget }
        } else {
            Self::Attack { budget, goals }
        }
    }

    /// The defence in which this task's budget is the enemy's, and its goals are the limits.
    pub(crate) fn into_defence(self, powers: Defence) -> Result<Self, Invalid> {
        let Budget { traitors, packets } = self.budget();
        let traitors = traitors.ok_or_else(|| Cause::NoEnemyBudget.at([Field("defence")]))?;
        match self {
            Self::Sandbox { .. } => Err(Cause::NoLimit.at([Field("defence")])),
            Self::Attack { goals: limits, .. } | Self::Defence { limits, .. } => {
                Ok(Self::Defence {
                    enemy: Enemy { traitors, packets },
                    limits,
                    powers,
                })
            }
        }
    }

    pub(crate) fn budget(&self) -> Budget {
        match *self {
            Self::Sandbox { budget } | Self::Attack { budget, .. } => budget,
            Self::Defence { enemy, .. } => Budget {
                traitors: Some(enemy.traitors),
                packets: enemy.packets,
            },
        }
    }

    pub(crate) fn goals(&self) -> &[Goal] {
        match self {
            Self::Sandbox { .. } => &[],
            Self::Attack { goals, .. } | Self::Defence { limits: goals, .. } => goals,
        }
    }

    pub(crate) fn goals_mut(&mut self) -> &mut [Goal] {
        match self {
            Self::Sandbox { .. } => &mut [],
            Self::Attack { goals, .. } | Self::Defence { limits: goals, .. } => goals,
        }
    }

    /// A sandbox that gains a goal becomes an attack, and an attack that loses its last a sandbox.
    pub(crate) fn set_goals(&mut self, goals: Vec<Goal>) {
        if let Self::Defence { limits, .. } = self {
            assert!(!goals.is_empty(), "a defence needs a limit");
            *limits = goals;
        } else {
            *self = Self::attack(self.budget(), goals);
        }
    }

    pub(crate) fn add_goal(&mut self, goal: Goal) {
        self.set_goals([self.goals(), &[goal]].concat());
    }

    pub(crate) fn limit_traitors(&mut self, most: u64) {
        match self {
            Self::Sandbox { budget } | Self::Attack { budget, .. } => budget.traitors = Some(most),
            Self::Defence { enemy, .. } => enemy.traitors = most,
        }
    }

    pub(crate) fn limit_packets(&mut self, most: u64) {
        match self {
            Self::Sandbox { budget } | Self::Attack { budget, .. } => budget.packets = Some(most),
            Self::Defence { enemy, .. } => enemy.packets = Some(most),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Budget {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) traitors: Option<u64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) packets: Option<u64>,
}

/// What a defender may choose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Defence {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) guards: u64,
    /// Where the source may be seated.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) source: Option<Rect>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) quorum: bool,
}

impl Defence {
    pub(crate) fn seats(&self, source: Pos) -> bool {
        self.source.is_some_and(|seats| seats.contains(source))
    }
}
