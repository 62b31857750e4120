//! Levels with calls. To *call* a goal is to declare that no attack can meet it. Once the right calls
//! are made, what is left of the level is an ordinary attack.

use crate::engine::Monitor;
use crate::game::worst::Ruling;
use crate::game::{Choices, Level, Plan};

/// The goals that are proved impossible before `monitor` is stopped, numbered from 1.
pub(crate) fn right_calls(level: &Level, monitor: &Monitor) -> Vec<usize> {
    let callable = (1..).zip(level.goals()).filter(|(_, goal)| goal.callable);
    let right = callable.filter(|(_, goal)| Ruling::on(level, goal, monitor) == Ok(Ruling::Right));
    right.map(|(number, _)| number).collect()
}

/// `level` with nothing left to call, and with the goals of `calls` asking for nothing.
pub(crate) fn after_calls(level: &Level, calls: &[usize]) -> Level {
    let mut rest = level.without_answers();
    rest.solution = level.solution.clone().map(|plan| with_calls(plan, &[]));
    let goals = rest.task.goals_mut();
    for goal in goals.iter_mut() {
        goal.callable = false;
    }
    for number in calls {
        goals[number - 1].at_least = Some(0);
    }
    rest
}

/// `plan` with these calls in place of its own.
pub(crate) fn with_calls(mut plan: Plan, calls: &[usize]) -> Plan {
    plan.choices = Choices::default();
    plan.choices.calls = calls.to_vec();
    plan
}
