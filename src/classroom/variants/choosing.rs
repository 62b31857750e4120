//! Picks turned, mirrored or shifted copies of a level that score as it does, and that no other
//! copy's solution wins.

use rayon::prelude::*;

use super::motion::Motion;
use crate::engine::{Monitor, Stopped};
use crate::game::script::sends;
use crate::game::{Category, Level, Plan, Verdict};

/// The most packets in a plan that is spelt out one by one.
const MAX_SPELT: u64 = 20_000;

/// A stored plan of the original level.
struct Answer<'a> {
    plan: &'a Plan,
    /// The same packets with no default sides or lanes left, which any motion moves exactly.
    spelt: Option<Plan>,
    /// Its figure in each category, then each check's count.
    figures: Vec<u64>,
}

/// Up to `wanted` of the `motions`, in their order. In each variant the original's solution and par
/// plans, once moved, win with the same figures. Unmoved they lose, as do the other variants' solutions.
pub(super) fn choose(
    original: &Level,
    motions: &[Motion],
    wanted: usize,
    monitor: &Monitor,
) -> Result<Vec<Motion>, Stopped> {
    monitor.expect(motions.len() as u64);
    let pars = Category::ALL.map(|category| category.par(original).and_then(|par| par.by.as_ref()));
    let plans = original.solution.iter().chain(pars.into_iter().flatten());
    let answers: Vec<Answer> = plans
        .filter_map(|plan| Answer::of(original, plan))
        .collect();
    let mut chosen: Vec<(Motion, Level, Plan)> = Vec::new();
    for &motion in motions {
        monitor.check()?;
        monitor.advance(1);
        if chosen.len() == wanted {
            break;
        }
        let Some(level) = motion.level(original) else {
            continue;
        };
        let moved = answers
            .iter()
            .map(|answer| answer.moved(original, motion, &level));
        let solution = moved
            .collect::<Option<Vec<Plan>>>()
            .and_then(|plans| plans.into_iter().next());
        let Some(solution) = solution else { continue };
        let clashes = |(_, other, theirs): &(Motion, Level, Plan)| {
            wins(&level, theirs) || wins(other, &solution)
        };
        if !answers.iter().any(|answer| wins(&level, answer.plan))
            && !chosen.par_iter().any(clashes)
        {
            chosen.push((motion, level, solution));
        }
    }
    Ok(chosen.into_iter().map(|(motion, ..)| motion).collect())
}

pub(super) fn wins(level: &Level, plan: &Plan) -> bool {
    // Most plans for another board stand on barred ground, which is known without scoring.
    let is_trespasser =
        |&traitor: &_| level.bars(traitor) && !level.given_traitors().contains(&traitor);
    !plan.traitors.iter().any(is_trespasser) && winning(level, plan).is_some()
}

fn winning(level: &Level, plan: &Plan) -> Option<Verdict> {
    Verdict::of(level, plan)
        .ok()
        .filter(|verdict| verdict.won() == Some(true))
}

fn figures(verdict: &Verdict) -> Vec<u64> {
    let counts = verdict.checks.iter().map(|check| check.now);
    Category::ALL
        .map(|category| category.figure(verdict))
        .into_iter()
        .chain(counts)
        .collect()
}

impl<'a> Answer<'a> {
    fn of(level: &Level, plan: &'a Plan) -> Option<Self> {
        let verdict = winning(level, plan)?;
        let spell = || {
            let placement = level.placement(&plan.traitors).ok()?;
            let lines = plan.script.iter().map(|line| sends(&placement, line).ok());
            Some(plan.with_lines(
                0..plan.script.len(),
                lines.collect::<Option<Vec<_>>>()?.concat(),
            ))
        };
        Some(Self {
            plan,
            spelt: (verdict.packets <= MAX_SPELT)
                .then(spell)
                .flatten()
                .filter(|spelt| spelt != plan),
            figures: figures(&verdict),
        })
    }

    /// The moved plan, if it does on `variant` just what this does on the original.
    fn moved(&self, original: &Level, motion: Motion, variant: &Level) -> Option<Plan> {
        let forms = std::iter::once(self.plan).chain(&self.spelt);
        forms
            .filter_map(|plan| motion.plan(original, plan))
            .find(|moved| {
                winning(variant, moved).is_some_and(|verdict| figures(&verdict) == self.figures)
            })
    }
}
