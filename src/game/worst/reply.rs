//! The enemy's reply to a defence: the worst attack that the player's choices leave possible.

use super::allowance::{Work, attack};
use super::answer::WorstCase;
use crate::engine::{Monitor, Stopped};
use crate::game::{Choices, Level, Plan};
use crate::grid::Pos;

#[derive(Clone, Debug)]
pub(crate) struct Reply {
    /// The level as defended, which the attack is played on.
    pub(crate) level: Level,
    /// The player's guards. In `level` each is a barred node.
    pub(crate) guards: Vec<Pos>,
    /// The worst attack on the first limit that one passes, or else on the first limit.
    pub(crate) plan: Plan,
    /// That limit's place in the level's list.
    pub(crate) shown: usize,
    /// For each limit.
    pub(crate) worst: Vec<WorstCase>,
}

impl Reply {
    pub(crate) fn to(level: &Level, choices: &Choices, monitor: &Monitor) -> Result<Self, Stopped> {
        let level = level.defended(choices);
        let limits = level.goals();
        let mut work = Work::for_verdict(monitor);
        let worst = limits.iter().map(|goal| work.prove(&level, goal, monitor));
        let worst: Vec<WorstCase> = worst.collect::<Result<_, _>>()?;
        let passed = (0..limits.len()).find(|&at| limits[at].shortfall(worst[at].count) > 0);
        let shown = passed.unwrap_or(0);
        let plan = attack(&level, &limits[shown], &worst[shown], monitor)?;
        Ok(Self {
            level,
            guards: choices.guards.clone(),
            plan,
            shown,
            worst,
        })
    }
}
