//! Drops the packets that the player's own script can spare.

use crate::engine::{Monitor, Stopped};
use crate::game::{Level, Plan, Verb, Verdict};
use crate::solver::model::compiled::CompiledPlan;
use crate::solver::model::lines::in_recipes;
use crate::solver::model::plans::{forges, judged, with_lines_off};
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::{Score, Scorer};
use crate::solver::search::prune::Pruner;
use crate::solver::search::spread::Spreader;

/// Drops packets until none can be spared without losing a goal that is met or lowering the score.
/// With no goals the harm stays too. The traitors, the relays and the lines that are off are left alone.
pub(crate) fn trim(level: &Level, plan: &Plan, monitor: &Monitor) -> Plan {
    let trimmed = trim_within(level, plan, monitor, u64::MAX);
    if trimmed == *plan {
        trimmed
    } else {
        in_recipes(level, trimmed)
    }
}

/// Stops after `work` runs of the engine.
pub(super) fn trim_within(level: &Level, plan: &Plan, monitor: &Monitor, work: u64) -> Plan {
    let mut plan = plan.clone();
    if level.rival.is_some() {
        // No order does anything there.
        plan.script.retain(|line| line.is_off());
        return plan;
    }
    if !level.allows(Verb::Send) {
        // Coarse verbs are rewritten below, and the player's own choice of them may be the cheaper.
        let _ = drop_lines(level, &mut plan, monitor, work);
    }
    let problem = Problem::new(level, None, Some(&plan));
    let mut scorer = Scorer::new(&problem, monitor);
    scorer.allowance = work;
    let (Some(compiled), Ok(before)) = (CompiledPlan::of(&problem, &plan), plan.adversary(level))
    else {
        return plan;
    };
    let Ok(mut kept) = scorer.attempt(compiled) else {
        return plan;
    };
    let passes = |new: &Score, old: &Score| {
        let mut misses = new.misses.iter().zip(&old.misses);
        misses.all(|(&new, &old)| new == 0 || old > 0)
            && new.nodes >= old.nodes
            && (new.harmed >= old.harmed || !level.goals().is_empty())
            && new.packets <= old.packets
    };
    let spreader = &mut Spreader::new(problem.rules);
    // Stopped or not, `kept` is the best so far.
    let _ = Pruner {
        scorer: &mut scorer,
        spreader,
        kept: &mut kept,
        passes: &passes,
    }
    .packets(work.saturating_mul(20));
    if kept.score.packets >= before.packets(&problem.rules) {
        return plan;
    }
    let lines = problem.plan(&kept.compiled).script;
    let trimmed = with_lines_off(plan.with_lines(0..plan.script.len(), lines), &plan);
    // Coarser verbs than `Send` send more than was kept, so the result is played again.
    let holds = || match [&trimmed, &plan].map(|plan| judged(level, plan, monitor)) {
        [Ok(new), Ok(old)] => keeps(level, &new, &old),
        _ => false,
    };
    if level.allows(Verb::Send) || holds() {
        trimmed
    } else {
        plan
    }
}

/// Whether `new` achieves all that `old` does.
pub(crate) fn keeps(level: &Level, new: &Verdict, old: &Verdict) -> bool {
    let mut checks = new.checks.iter().zip(&old.checks);
    checks.all(|(new, old)| !old.is_goal || new.met || !old.met)
        && new.score >= old.score
        && (new.counts.harmed() >= old.counts.harmed() || !level.goals().is_empty())
}

/// Drops whole lines, from the last, while the plan achieves as much without them.
fn drop_lines(level: &Level, plan: &mut Plan, monitor: &Monitor, work: u64) -> Result<(), Stopped> {
    let mut kept = judged(level, plan, monitor)?;
    let most = work.try_into().unwrap_or(usize::MAX);
    for index in (0..plan.script.len()).rev().take(most) {
        let mut shorter = plan.clone();
        if forges(&shorter.script.remove(index)) {
            let verdict = judged(level, &shorter, monitor)?;
            if keeps(level, &verdict, &kept) {
                *plan = shorter;
                kept = verdict;
            }
        }
    }
    Ok(())
}
