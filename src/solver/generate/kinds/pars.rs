//! The pars of a challenge, from its own answer and a short search.

use crate::engine::Monitor;
use crate::game::{Category, Level, Par, Verdict};
use crate::solver::model::lines::in_recipes;
use crate::solver::search::{SearchOptions, solve_within};

/// The runs of the engine for one record on G_1. Each tier more gets a quarter as many.
const WORK: u64 = 2_000;

/// A find that is too long to write by hand becomes the record to beat. A defence has its par already.
pub(super) fn with_pars(mut level: Level) -> Level {
    let Some(solution) = level.solution.clone().filter(|_| !level.is_defence()) else {
        return level;
    };
    let own = Verdict::of(&level, &solution).expect("the solution has won");
    let bare = level.without_answers();
    for record in Category::ALL {
        let search = SearchOptions {
            seed: 0,
            aim: Some(record),
            start: Some(solution.clone()),
        };
        let found = solve_within(
            &bare,
            &search,
            &Monitor::default(),
            WORK >> (2 * (level.k - 1)),
        );
        let value = record.figure(&found.verdict);
        let plan = in_recipes(&level, found.plan);
        let mut par = Par {
            value: record.figure(&own),
            optimal: false,
            by: None,
        };
        if found.verdict.won() == Some(true) && record.beats(value, par.value) {
            let is_by_hand = plan.is_by_hand();
            let better = Par {
                value,
                optimal: found.optimal,
                by: Some(plan),
            };
            if is_by_hand {
                par = better
            } else {
                *record.best_mut(&mut level) = Some(better)
            }
        } else {
            par.optimal = found.optimal && value == par.value;
        }
        *record.par_mut(&mut level) = Some(par);
    }
    level
}
