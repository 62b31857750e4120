//! Sets a challenge's pars: the figures in nodes, traitors and packets that a player is to match.

use crate::engine::Monitor;
use crate::game::{Category, Level, Par, Plan, Verdict};
use crate::solver::model::lines::in_recipes;
use crate::solver::search::{Found, SearchOptions, solve_within};

/// The runs of the engine for one record on G_1. Each tier more gets a quarter as many.
const WORK: u64 = 2_000;

/// Each par is the solution's figure, unless a short search beats it. A better plan that is too long
/// to write by hand becomes the best known record instead, and the par stays.
pub(super) fn set_pars_from_solution(level: &mut Level, solution: &Plan) {
    let own = Verdict::of(level, solution).expect("the solution has won");
    let bare = level.without_answers();
    let work = WORK >> (2 * (level.k - 1));
    for record in Category::ALL {
        let options = SearchOptions {
            seed: 0,
            aim: Some(record),
            start: Some(solution.clone()),
        };
        let found = solve_within(&bare, &options, &Monitor::default(), work);
        let value = record.figure(&found.verdict);
        let own = record.figure(&own);
        let par = |value, optimal, by| Some(Par { value, optimal, by });
        *record.par_mut(level) = par(own, found.optimal && value == own, None);
        if found.wins() && record.beats(value, own) {
            let plan = in_recipes(level, found.plan);
            let holder = if plan.is_by_hand() {
                record.par_mut(level)
            } else {
                record.best_mut(level)
            };
            *holder = par(value, found.optimal, Some(plan));
        }
    }
}

/// Each par is the best figure among `finds`, which has one search for each of [`Category::ALL`].
/// The search for packets gives the level's solution, and wins a tie.
pub(super) fn set_pars_from_finds(level: &mut Level, finds: [&Found; 3]) {
    let solution = finds[Category::Packets as usize];
    for record in Category::ALL {
        let mut best = solution;
        for found in finds.into_iter().rev() {
            if record.beats(record.figure(&found.verdict), record.figure(&best.verdict)) {
                best = found;
            }
        }
        *record.par_mut(level) = Some(Par {
            value: record.figure(&best.verdict),
            optimal: finds[record as usize].optimal,
            by: (best.plan != solution.plan).then(|| in_recipes(level, best.plan.clone())),
        });
    }
}
