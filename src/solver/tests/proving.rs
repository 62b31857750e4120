//! What the solver calls optimal is checked against trying everything.

use super::*;
use crate::grid::{Cell, CellSet};
use crate::protocol::{Rules, Slots};
use crate::solver::model::compiled::CompiledPlan;
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::{Score, Scorer};
use crate::solver::proof::bounds::Bounds;
use crate::solver::search::spread::{Forgery, SpreadTask, Spreader};

#[test]
fn a_pair_spreads_a_topic_as_cheaply_as_trying_every_set_of_packets() {
    let n = 5;
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let rules = Rules::standard(Grid { n, k: 1 }, Pos::default());
    let cells: Vec<Cell> = CellSet::whole(n).cells().collect();
    let mut spread = 0;
    for _ in 0..60 {
        let pair: CellSet = [pick(rng, &cells), pick(rng, &cells)].into_iter().collect();
        let forgeries = |sender| Forgery::each(sender, Slots::inside(sender, n), 1);
        let author = pick(rng, &cells);
        let forgeries = pair.cells().flat_map(forgeries).collect::<Vec<_>>();
        let task = SpreadTask::by_forgery(CellSet::whole(n) - pair, author, forgeries.clone());
        let reach = |chosen: &[Forgery]| task.wave(&rules, false, chosen).speakers();
        let Some(found) = Spreader::new(rules).solve(task.clone()) else {
            assert!(reach(&forgeries).is_empty());
            continue;
        };
        assert_eq!(reach(&found.forgeries), reach(&forgeries));
        let fewer = found.forgeries.len().min(4) - 1;
        for indices in subsets((0..forgeries.len()).collect(), fewer) {
            let chosen = Vec::from_iter(indices.iter().map(|&at| forgeries[at]));
            assert_ne!(reach(&chosen), found.reach);
        }
        spread += 1;
    }
    assert!(spread > 10, "only {spread} pairs could spread anything");
}

/// A bound that ruled out a real attack would let the search call a worse one optimal.
#[test]
fn no_bound_rules_out_an_attack_that_exists() {
    let monitor = Monitor::default();
    let mut tested = 0;
    for seed in 0..240 {
        let grid = grid_for(seed, &[(5, 1), (4, 2), (10, 2)]);
        let mut level = with_any_rules(test_plans::attack(grid, seed).level, seed);
        let home = grid.rect(level.rules().source_at(grid.k - 1));
        level.barred.extend((seed % 2 == 0).then_some(home));
        let plan = search(&level, None, 150).plan;
        for aim in Category::ALL.map(Some).into_iter().chain([None]) {
            let problem = Problem::new(&level, aim, Some(&plan));
            let real = Scorer::new(&problem, &monitor)
                .attempt(CompiledPlan::of(&problem, &plan).unwrap())
                .unwrap();
            if !real.score.succeeds(&problem) {
                continue;
            }
            let bounds = Bounds::new(&problem);
            let size = real.score.traitors;
            let mut worse: Score = real.score;
            match problem.aims[problem.aims.len() - 1] {
                Category::Nodes if worse.nodes == 0 => continue,
                Category::Nodes => worse.nodes -= 1,
                Category::Traitors => worse.traitors += 1,
                Category::Packets => worse.packets += 1,
            }
            let found = [
                bounds.of(&real.compiled.traitors, &monitor).ok(),
                Some(bounds.by_counting(size)),
                bounds.by_theorem(size),
            ];
            for bound in found.into_iter().flatten() {
                assert!(
                    bounds.may_beat(&bound, &worse),
                    "seed {seed}, {aim:?}: {bound:?} against {worse:?}"
                );
                tested += 1;
            }
        }
    }
    assert!(tested > 500, "only {tested} bounds were put to the test");
}

#[test]
fn an_optimal_score_is_the_best_of_every_placement() {
    for fields in [
        "k: 1, n: 5, source: (2, 2), budget: (traitors: 3, packets: 0), score: Starved",
        "k: 1, n: 6, source: (1, 4), budget: (traitors: 2), score: Captive",
        "k: 1, n: 5, source: (0, 0), budget: (traitors: 2), score: Unreliable",
        "k: 2, n: 3, source: (4, 4), budget: (traitors: 2), score: Harmed, barred: [(from: (3, 3), to: (5, 5))]",
    ] {
        let level = level(fields);
        let nodes = level.grid().bounds().positions();
        let open = Vec::from_iter(nodes.filter(|&at| at != level.source && !level.bars(at)));
        let plan = |traitors: Vec<Pos>| match level.budget().packets {
            Some(_) => silent(&traitors),
            None => Plan::flooding(traitors, "retreat"),
        };
        let placements = (0..=level.budget().traitors.unwrap())
            .flat_map(|size| subsets(open.clone(), size as usize));
        let scores = placements.map(|traitors| played(&level, &plan(traitors)).score);
        let found = search(&level, Some(Category::Nodes), 100_000);
        assert_eq!(Some(found.verdict.score), scores.max(), "{fields}");
        assert!(found.optimal, "{fields}");
    }
}

#[test]
fn two_traitors_are_proved_to_harm_at_most_one_cluster_a_tier_at_a_time() {
    // Two clusters are open, so the 19,900 pairs would not fit in the work if they were all listed.
    let barred = "[(from: (20, 0), to: (99, 99)), (from: (0, 0), to: (9, 99)), (from: (10, 0), to: (19, 9)), (from: (10, 30), to: (19, 99))]";
    let level = level(&format!(
        "k: 2, source: (55, 55), budget: (traitors: 2), barred: {barred}"
    ));
    let found = search(&level, Some(Category::Nodes), 12_000);
    assert_eq!((found.verdict.score, found.optimal), (98, true));
}

#[test]
fn a_takeover_is_proved_to_need_four_traitors() {
    let level = sealed(2, (55, 55), "goals: [(count: Fooled, at_least: 9000)]");
    let found = search(&level, Some(Category::Traitors), 5_000);
    assert_eq!((found.verdict.traitors_used, found.optimal), (4, true));
}

#[test]
fn a_loss_is_never_optimal() {
    let level =
        level("k: 1, source: (5, 5), budget: (traitors: 1), goals: [(count: Fooled, at_least: 1)]");
    let found = search(&level, None, 2_000);
    assert_eq!((found.verdict.won(), found.optimal), (Some(false), false));
}
