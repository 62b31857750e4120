//! Nudges for what is not an attack: the calls on a level, and a defence.

use super::steps::Nudge;
use crate::engine::Monitor;
use crate::game::{Category, Choices, Level, Plan, Verdict};
use crate::grid::Pos;
use crate::solver::search::{SearchOptions, solve_within};

/// The steps of proof that the search for a defence may take.
const WORK: u64 = 400_000;

/// The first call that differs from the `right` ones.
pub(super) fn next_call(level: &Level, plan: &Plan, right: &[usize]) -> Option<Nudge> {
    let wrong = plan.choices.calls.iter().find(|call| !right.contains(call));
    let &number = wrong.or_else(|| right.iter().find(|call| !plan.choices.calls.contains(call)))?;
    let goal = &level.goals()[number - 1];
    let sentence = match wrong {
        Some(_) => format!("Take back the call on \"{}\".", goal.sentence()),
        None => format!(
            "Call \"{}\" impossible: no attack meets it.",
            goal.sentence()
        ),
    };
    let plan = Plan {
        choices: plan.choices.with_call_switched(number - 1),
        ..plan.clone()
    };
    Some(Nudge {
        sentence,
        at: goal.region.map(|region| region.centre()),
        plan,
    })
}

/// A step towards a defence that wins, or from one that does towards fewer guards.
pub(super) fn next_defence(
    level: &Level,
    plan: &Plan,
    verdict: &Verdict,
    monitor: &Monitor,
) -> Option<Nudge> {
    let own = &plan.choices;
    let is_won = verdict.won() == Some(true);
    let wins =
        |plan: &Plan| Verdict::of(level, plan).is_ok_and(|verdict| verdict.won() == Some(true));
    let step = |sentence: String, at: Option<Pos>, choices: Choices| {
        Some(Nudge {
            sentence,
            at,
            plan: Plan {
                choices,
                ..Plan::default()
            },
        })
    };
    if is_won {
        let without = |&at: &Pos| {
            let sentence = format!("Remove the guard at {at}: you win without it.");
            step(sentence, Some(at), own.with_guard_switched(at))
        };
        let trials = own.guards.iter().take_while(|_| !monitor.is_stopped());
        return trials.filter_map(without).find(|nudge| wins(&nudge.plan));
    }
    // The target depends on the level alone, so taking every nudge ends in a win.
    let request = SearchOptions {
        aim: Some(Category::Packets),
        ..SearchOptions::default()
    };
    let found = || Some(solve_within(level, &request, monitor, WORK).plan).filter(wins);
    let target = level.solution.clone().filter(wins).or_else(found)?.choices;
    let now = level.defended(own).rules();
    let then = level.defended(&target).rules();
    if now.quorum != then.quorum {
        let choices = Choices {
            quorum: target.quorum,
            ..own.clone()
        };
        return step(format!("Set the quorum to {}.", then.quorum), None, choices);
    }
    if now.source != then.source {
        let choices = Choices {
            source: target.source,
            ..own.clone()
        };
        return step(
            format!("Seat the source at {}.", then.source),
            Some(then.source),
            choices,
        );
    }
    let wanted = target.guards.iter().find(|at| !own.guards.contains(at));
    let has_room = level
        .defence()
        .is_some_and(|defence| own.guards_used() < defence.guards);
    match (
        wanted,
        own.guards.iter().find(|at| !target.guards.contains(at)),
    ) {
        (Some(&at), _) if has_room => step(
            format!("Guard {at}."),
            Some(at),
            own.with_guard_switched(at),
        ),
        (_, Some(&at)) => {
            let sentence = format!("Remove the guard at {at}: you can win without it.");
            step(sentence, Some(at), own.with_guard_switched(at))
        }
        _ => step(
            "Keep to the guards, the seat and the quorum.".into(),
            None,
            target,
        ),
    }
}
