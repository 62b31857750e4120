//! Proves that a level is fair, by playing the answers stored in it.

use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Level, Plan, Verdict};
use crate::words::figure;

/// What is wrong with a valid level: its solution must win, a stored attack must reach each par,
/// and doing nothing must lose.
pub(crate) fn audit(level: &Level) -> Vec<String> {
    Monitor::unstopped(|monitor| audit_monitored(level, monitor))
}

pub(crate) fn audit_monitored(level: &Level, monitor: &Monitor) -> Result<Vec<String>, Stopped> {
    let play = |plan: &Plan| {
        Verdict::monitored(
            level,
            plan,
            plan.adversary(level).expect("the level is valid"),
            monitor,
        )
    };
    let mut problems = Vec::new();
    if play(&Plan::default())?.won() == Some(true) {
        problems.push(
            if level.is_defence() {
                "doing nothing wins"
            } else {
                "the empty attack wins"
            }
            .into(),
        );
    }
    for goal in level.goals() {
        let nodes = goal.region.unwrap_or(level.grid().bounds()).area();
        if !goal.callable && goal.at_least.is_some_and(|least| least > nodes) {
            problems.push(format!(
                "\"{}\" cannot be met in {}",
                goal.sentence(),
                crate::words::plural(nodes, "node")
            ));
        }
    }
    let solution = level.solution.as_ref().map(play).transpose()?;
    match &solution {
        None if !level.goals().is_empty() => problems.push("it has goals but no solution".into()),
        Some(verdict) if verdict.won() == Some(false) => {
            problems.push(format!(
                "the solution loses: {}",
                verdict.failures().join("; ")
            ));
        }
        _ => {}
    }
    let stored = |category: Category| {
        [
            (category, "par", category.par(level)),
            (category, "best", category.best(level)),
        ]
    };
    for (category, kind, par) in Category::ALL.into_iter().flat_map(stored) {
        let Some(par) = par else { continue };
        let name = format!("{kind} for {}", category.par_field(level));
        let own = par.by.as_ref().map(play).transpose()?;
        match own.as_ref().or(solution.as_ref()) {
            None => problems.push(format!("no stored attack reaches the {name}")),
            Some(verdict) if verdict.won() == Some(false) => {
                problems.push(format!(
                    "the attack for the {name} loses: {}",
                    verdict.failures().join("; ")
                ));
            }
            Some(verdict) if category.beats(par.value, category.figure(verdict)) => {
                problems.push(format!(
                    "the {name} is {}, but its attack gives {}",
                    figure(par.value),
                    figure(category.figure(verdict))
                ))
            }
            Some(verdict) if par.optimal && category.figure(verdict) != par.value => {
                problems.push(format!(
                    "the {name} is called optimal, but its own attack beats it"
                ));
            }
            Some(_) => {}
        }
    }
    Ok(problems)
}
