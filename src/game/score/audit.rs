//! Proves that a level is fair, by playing the answers stored in it.

use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Level, Par, Plan, Price, Task, Verdict};
use crate::words::{figure, plural};

/// What is wrong with a valid level: its solution must win, a stored attack must reach each par,
/// and doing nothing must lose.
pub(crate) fn audit(level: &Level) -> Vec<String> {
    Monitor::unstopped(|monitor| audit_monitored(level, monitor))
}

pub(crate) fn audit_monitored(level: &Level, monitor: &Monitor) -> Result<Vec<String>, Stopped> {
    let play = |plan: &Plan| {
        let adversary = plan.adversary(level).expect("the level is valid");
        Verdict::monitored(level, plan, adversary, monitor)
    };
    let mut problems = Vec::new();
    if play(&Plan::default())?.won() == Some(true) {
        problems.push(match level.task {
            Task::Defence { .. } => "doing nothing wins".into(),
            Task::Sandbox { .. } | Task::Attack { .. } => "the empty attack wins".into(),
        });
    }
    for goal in level.goals() {
        let nodes = goal.area(level.grid()).area();
        if !goal.callable && goal.at_least.is_some_and(|least| least > nodes) {
            let nodes = plural(nodes, "node");
            problems.push(format!("\"{}\" cannot be met in {nodes}", goal.sentence()));
        }
    }
    let solution = level.solution.as_ref().map(play).transpose()?;
    match &solution {
        Some(verdict) => problems.extend(loss("the solution", verdict)),
        None if level.goals().is_empty() => {}
        None => problems.push("it has goals but no solution".into()),
    }
    for category in Category::ALL {
        for (kind, par) in [("par", category.par(level)), ("best", category.best(level))] {
            let Some(par) = par else { continue };
            let name = format!("{kind} for {}", category.par_field(level));
            let own = par.by.as_ref().map(play).transpose()?;
            match own.as_ref().or(solution.as_ref()) {
                Some(verdict) => problems.extend(par_problem(category, &name, par, verdict)),
                None => problems.push(format!("no stored attack reaches the {name}")),
            }
        }
    }
    for point in &level.frontier {
        let name = format!("the frontier's point of {}", point.price());
        let own = point.by.as_ref().map(play).transpose()?;
        match own.as_ref().or(solution.as_ref()) {
            Some(verdict) if verdict.price() == point.price() => {
                problems.extend(loss(&format!("the attack for {name}"), verdict));
            }
            Some(verdict) => {
                problems.push(format!("the attack for {name} has {}", verdict.price()))
            }
            None => problems.push(format!("no stored attack reaches {name}")),
        }
    }
    if Price::unbeaten(level.frontier.clone(), |point| point.price()) != level.frontier {
        problems.push(
            "each point of the frontier needs more traitors and fewer packets than the last".into(),
        );
    }
    Ok(problems)
}

fn loss(attack: &str, verdict: &Verdict) -> Option<String> {
    (verdict.won() == Some(false))
        .then(|| format!("{attack} loses: {}", verdict.failures().join("; ")))
}

/// `verdict` is on the attack that is stored for `par`.
fn par_problem(category: Category, name: &str, par: &Par, verdict: &Verdict) -> Option<String> {
    let reached = category.figure(verdict);
    if let Some(loss) = loss(&format!("the attack for the {name}"), verdict) {
        Some(loss)
    } else if category.beats(par.value, reached) {
        let [stated, reached] = [par.value, reached].map(figure);
        Some(format!(
            "the {name} is {stated}, but its attack gives {reached}"
        ))
    } else if par.optimal && reached != par.value {
        Some(format!(
            "the {name} is called optimal, but its own attack beats it"
        ))
    } else {
        None
    }
}
