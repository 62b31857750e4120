//! Nudges for the player's choices other than an attack: which goals to call impossible, and how to
//! defend.

use super::steps::Nudge;
use crate::engine::Monitor;
use crate::game::{Category, Choices, Level, Plan, Verdict};
use crate::grid::Pos;
use crate::solver::model::plans::{of_choices, wins};
use crate::solver::search::{SearchOptions, solve_within};

/// The steps of proof that the search for a defence may take.
const WORK: u64 = 400_000;

/// The first call that differs from the `right` ones.
pub(super) fn next_call(level: &Level, plan: &Plan, right: &[usize]) -> Option<Nudge> {
    let wrong = plan.choices.calls.iter().find(|call| !right.contains(call));
    let &number = wrong.or_else(|| right.iter().find(|call| !plan.choices.calls.contains(call)))?;
    let goal = &level.goals()[number - 1];
    let words = goal.sentence();
    let sentence = match wrong {
        Some(_) => format!("Take back the call on \"{words}\"."),
        None => format!("Call \"{words}\" impossible: no attack meets it."),
    };
    let mut plan = plan.clone();
    plan.choices = plan.choices.with_call_switched(number - 1);
    let at = goal.region.map(|region| region.centre());
    Some(Nudge { sentence, at, plan })
}

/// A step towards a defence that wins, or from one that does towards fewer guards.
pub(super) fn next_defence(
    level: &Level,
    plan: &Plan,
    verdict: &Verdict,
    monitor: &Monitor,
) -> Option<Nudge> {
    let own = &plan.choices;
    let step = |sentence: String, at: Option<Pos>, choices: Choices| Nudge {
        sentence,
        at,
        plan: of_choices(choices),
    };
    let switch = |sentence: String, at: Pos| step(sentence, Some(at), own.with_guard_switched(at));
    let unguard = |at: Pos, why: &str| switch(format!("Remove the guard at {at}: {why}."), at);
    if verdict.won() == Some(true) {
        let guards = own.guards.iter().take_while(|_| !monitor.is_stopped());
        let mut nudges = guards.map(|&at| unguard(at, "you win without it"));
        return nudges.find(|nudge| wins(level, &nudge.plan));
    }
    // The target depends on the level alone, so taking every nudge ends in a win.
    let options = SearchOptions::aiming_at(Category::Packets);
    let winning = |plan: Plan| wins(level, &plan).then_some(plan.choices);
    let solution = level.solution.clone().and_then(winning);
    let target = solution.or_else(|| winning(solve_within(level, &options, monitor, WORK).plan))?;
    let now = level.defended(own).rules();
    let then = level.defended(&target).rules();
    let wanted = target.guards.iter().find(|at| !own.guards.contains(at));
    let unwanted = own.guards.iter().find(|at| !target.guards.contains(at));
    let has_room = own.guards_used() < level.defence()?.guards;
    let mut next = own.clone();
    Some(if now.quorum != then.quorum {
        next.quorum = target.quorum;
        step(format!("Set the quorum to {}.", then.quorum), None, next)
    } else if now.source != then.source {
        next.source = target.source;
        let seat = then.source;
        step(format!("Seat the source at {seat}."), Some(seat), next)
    } else if has_room && let Some(&at) = wanted {
        switch(format!("Guard {at}."), at)
    } else if let Some(&at) = unwanted {
        unguard(at, "you can win without it")
    } else {
        let sentence = "Keep to the guards, the seat and the quorum.";
        step(sentence.into(), None, target)
    })
}
