//! Tests of the solver. Every search here is seeded, and bounded by work.

mod arrests;
mod coaching;
mod defending;
mod proving;
mod searching;
mod trading;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Found, SearchOptions};
use crate::engine::Monitor;
use crate::format::Document;
use crate::game::{
    Budget, Category, Goal, Level, Measure, Plan, Task, Verb, Verdict, WrittenLevel, test_plans,
};
use crate::grid::{Grid, Pos, Rect, subsets};
use crate::solver::model::places::{inside, pick};
use crate::solver::model::plans::{of_choices, silent, wins};
use crate::solver::search::solve_within;

fn level(fields: &str) -> Level {
    let document = Document::new("test", format!("Level({fields})"));
    document.level().unwrap_or_else(|error| panic!("{error}"))
}

/// The source's cluster or district is barred.
fn sealed(k: u32, source: (u32, u32), fields: &str) -> Level {
    let mut level = level(&format!("k: {k}, source: {source:?}, {fields}"));
    let home = level.grid().rect(level.rules().source_at(k - 1));
    level.barred.push(home);
    level
}

fn played(level: &Level, plan: &Plan) -> Verdict {
    Verdict::of(level, plan).unwrap()
}

/// Each of the `grids`, as (n, k), takes its turn from seed to seed.
fn grid_for(seed: u64, grids: &[(u32, u32)]) -> Grid {
    let (n, k) = grids[seed as usize % grids.len()];
    Grid { n, k }
}

fn search(level: &Level, aim: Option<Category>, work: u64) -> Found {
    let options = SearchOptions {
        aim,
        ..SearchOptions::default()
    };
    solve_within(level, &options, &Monitor::default(), work)
}

/// Gives `level` any goals, limits and verbs, whether or not it can then be won.
fn with_any_rules(mut level: Level, seed: u64) -> Level {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let bounds = level.grid().bounds();
    let region = |rng: &mut ChaCha8Rng| Rect::spanning(inside(rng, bounds), inside(rng, bounds));
    for _ in 0..rng.random_range(0..3) {
        let count = pick(rng, &Measure::ALL);
        let bound = rng.random_range(0..6);
        let (at_least, at_most) = if rng.random_ratio(2, 3) {
            (Some(bound), None)
        } else {
            (None, Some(bound))
        };
        let lie = (count == Measure::Fooled && rng.random()).then(|| "retreat".into());
        level.task.add_goal(Goal {
            count,
            at_least,
            at_most,
            region: rng.random_bool(0.5).then(|| region(rng)),
            lie,
            ..Goal::default()
        });
    }
    level.score = if rng.random() {
        Measure::Harmed
    } else {
        pick(rng, &Measure::ALL)
    };
    let barred = rng.random_bool(0.4).then(|| region(rng));
    level.barred.extend(barred);
    let given = inside(rng, bounds);
    if given != level.source && rng.random_bool(0.3) {
        level.placed.push(given);
    }
    let budget = Budget {
        traitors: rng.random_bool(0.8).then(|| rng.random_range(0..5)),
        packets: rng.random_bool(0.4).then(|| rng.random_range(0..30)),
    };
    level.task = Task::attack(budget, level.goals().to_vec());
    level.verbs = rng
        .random_bool(0.4)
        .then(|| Verb::ALL.into_iter().filter(|_| rng.random()).collect());
    level.protocol.quorum = rng.random_bool(0.2).then(|| rng.random_range(1..=level.n));
    level.protocol.zones &= rng.random_bool(0.85);
    WrittenLevel::from(level).check().unwrap()
}
