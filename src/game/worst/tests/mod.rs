//! Every cut is held to plain listing, on grids small enough to list.

mod cuts;
mod scoring;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::engine::{Adversary, Monitor, folded};
use crate::game::Measure::{Captive, Fooled, Harmed, Starved};
use crate::game::{Goal, Level};
use crate::grid::{Grid, NodeSet, Pos, Rect, subsets};
use crate::theory::Reliability;

fn pick<T: Copy>(rng: &mut ChaCha8Rng, items: &[T]) -> T {
    items[rng.random_range(0..items.len())]
}

fn inside(rng: &mut ChaCha8Rng, bounds: Rect) -> Pos {
    Pos::new(
        rng.random_range(0..=bounds.to.row),
        rng.random_range(0..=bounds.to.col),
    )
}

/// What `goal` counts when the level's traitors and `own` do their worst, by the game's own engine.
fn played(level: &Level, goal: &Goal, own: &[Pos]) -> u64 {
    let rules = level.rules();
    let grid = level.grid();
    let traitors = NodeSet::of_nodes(grid, own.iter().copied().chain(level.given_traitors()));
    let silent = Adversary {
        traitors,
        ..Adversary::default()
    };
    let floods = level.can_forge() && goal.count != Starved;
    let outcome = folded::run(&rules, &if floods { silent.worst(&rules) } else { silent });
    goal.tally(&outcome, &Reliability::of(grid, &NodeSet::default()))
}

/// A level with a few open nodes, bunched so that they meet across borders. All else is barred.
fn small_level(grid: Grid, seed: u64) -> (Level, Goal, Vec<Pos>) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let bounds = grid.bounds();
    let mut level = Level::new(grid, inside(rng, bounds));
    let mut open = vec![if rng.random_ratio(1, 4) {
        level.source
    } else {
        inside(rng, bounds)
    }];
    while open.len() < 13 {
        let span = grid.span(rng.random_range(0..grid.k)) as i32;
        let mut step = || rng.random_range(-1..=1) * span + rng.random_range(-1..=1);
        let step = (step(), step());
        let near = pick(rng, &open)
            .offset(step)
            .filter(|&at| bounds.contains(at));
        open.extend(near.filter(|at| !open.contains(at)));
    }
    open.retain(|&at| at != level.source);
    level.placed = open.split_off(open.len() - pick(rng, &[0, 0, 1, 3]));
    for row in 0..grid.side() {
        let stretch = |from, to| Rect {
            from: Pos::new(row, from),
            to: Pos::new(row, to),
        };
        let mut from = 0;
        let is_gap = |&col: &u32| col == grid.side() || open.contains(&Pos::new(row, col));
        for gap in (0..=grid.side()).filter(is_gap) {
            level
                .barred
                .extend((from < gap).then(|| stretch(from, gap - 1)));
            from = gap + 1;
        }
    }
    level.task.limit_traitors(rng.random_range(1..=4));
    if rng.random_ratio(1, 6) {
        level.task.limit_packets(0);
    }
    level.protocol.quorum = rng.random_ratio(1, 3).then(|| rng.random_range(1..=grid.n));
    level.protocol.zones = rng.random_ratio(9, 10);
    let count = pick(rng, &[Harmed, Harmed, Fooled, Starved, Captive]);
    let region = rng
        .random_ratio(1, 3)
        .then(|| Rect::spanning(pick(rng, &open), inside(rng, bounds)));
    let goal = Goal {
        count,
        region,
        ..Goal::default()
    };
    (level, goal, open)
}

fn listed(level: &Level, goal: &Goal, open: &[Pos]) -> u64 {
    let placements = (0..=level.budget().traitors.unwrap())
        .flat_map(|size| subsets(open.to_vec(), size as usize));
    placements
        .map(|own| played(level, goal, &own))
        .max()
        .unwrap()
}

/// Holds both ends of a proof of so many `steps` to plain listing, and returns the proof.
fn assert_proved(level: &Level, goal: &Goal, open: &[Pos], steps: u64, seed: u64) -> WorstCase {
    let question = Question::of(level, goal).unwrap();
    let worst = worst_case(&question, &[], &mut Limit(steps), &Monitor::default());
    let most = listed(level, goal, open);
    let case = format!("{}, seed {seed}", level.grid());
    assert_eq!((worst.count, worst.ceiling), (most, most), "{case}");
    worst
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("TURNCOAT_PROOFS").map_or(1, |times| times.parse().unwrap())
}

#[test]
fn the_proof_matches_plain_listing_under_any_rules() {
    let mut harmful = 0;
    for (n, k, cases) in [
        (6, 1, 20),
        (4, 2, 40),
        (7, 2, 40),
        (10, 2, 40),
        (3, 3, 6),
        (9, 3, 4),
        (3, 4, 2),
    ] {
        for seed in seeds(cases) {
            let (level, goal, open) = small_level(Grid { n, k }, seed);
            let question = Question::of(&level, &goal).unwrap();
            let worst = assert_proved(&level, &goal, &open, u64::MAX, seed);
            let most = worst.count;
            assert!(
                question.admits(&worst.traitors) && played(&level, &goal, &worst.traitors) == most
            );
            harmful += usize::from(most > 0);
            let early = worst_case(&question, &[], &mut Limit(seed % 60), &Monitor::default());
            assert!(
                (early.count..=early.ceiling).contains(&most),
                "n {n}, k {k}, seed {seed}, stopped"
            );
        }
    }
    assert!(harmful > 50, "only {harmful} levels had any harm to bound");
}

#[test]
fn an_enemy_that_can_take_all_the_ground_does_its_worst_by_taking_it() {
    let mut harmful = 0;
    for (grid, seed) in
        seeds(12).flat_map(|seed| [(Grid { n: 6, k: 1 }, seed), (Grid { n: 3, k: 2 }, seed)])
    {
        let (mut level, mut goal, mut open) = small_level(grid, seed);
        let target = Rect::square(open.remove(0), 1);
        let closed = open.drain(7..).map(|at| Rect::square(at, 1));
        level.barred.extend(closed.chain([target]));
        level.task.limit_traitors(7);
        goal.region = Some(target);
        harmful += assert_proved(&level, &goal, &open, 0, seed).count;
    }
    assert!(harmful > 3, "only {harmful} targets could be harmed");
}

#[test]
fn the_proof_matches_plain_listing_on_open_ground_with_guards() {
    for seed in seeds(8) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (grid, budget) = pick(rng, &[(Grid { n: 3, k: 2 }, 2), (Grid { n: 8, k: 2 }, 1)]);
        let mut level = Level::new(grid, inside(rng, grid.bounds()));
        level.barred = (0..9)
            .map(|_| Rect::square(inside(rng, grid.bounds()), 1))
            .collect();
        if seed % 4 > 0 {
            level.barred.push(grid.rect(level.rules().source_at(1)));
        }
        level.task.limit_traitors(budget);
        level.protocol.quorum = rng.random_bool(0.5).then(|| rng.random_range(1..=grid.n));
        let open: Vec<Pos> = grid
            .bounds()
            .positions()
            .filter(|&at| at != level.source && !level.bars(at))
            .collect();
        assert_proved(&level, &Goal::default(), &open, u64::MAX, seed);
    }
}
