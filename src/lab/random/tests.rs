//! The dense definition referees the sparse sets, and exact expectations referee the sampler.

use super::bound::PaperBound;
use super::loss_counter::LossCounter;
use super::*;
use crate::engine::Monitor;
use crate::grid::{Cell, CellSet, Grid, NodeSet, Place, Pos};
use crate::lab::paper_grid;
use crate::lab::standings::StandingCache;
use crate::theory::{Reliability, Standing};

/// The paper's induction, with a flag for every node, in row order.
fn dense(grid: Grid, faulty: &[bool]) -> Vec<bool> {
    if grid.k == 0 {
        return vec![true];
    }
    let above = Grid {
        k: grid.k - 1,
        ..grid
    };
    let index = |grid: Grid, at: Pos| (at.row * grid.side() + at.col) as usize;
    let standing = |block: Pos| {
        let node = |cell: &Cell| {
            Pos::new(
                block.row * grid.n + cell.row(),
                block.col * grid.n + cell.col(),
            )
        };
        Standing::of(
            grid.n,
            CellSet::whole(grid.n)
                .cells()
                .filter(|cell| faulty[index(grid, node(cell))])
                .collect(),
        )
    };
    let standings: Vec<Standing> = above.bounds().positions().map(standing).collect();
    let reliable_blocks = dense(
        above,
        &Vec::from_iter(standings.iter().map(|standing| !standing.correct)),
    );
    let reliable = |node: Pos| {
        let block = index(above, grid.holder(node, 1).pos);
        reliable_blocks[block] && standings[block].reliable.has(grid.cell(Place::node(node)))
    };
    grid.bounds().positions().map(reliable).collect()
}

fn position(grid: Grid, number: u64) -> Pos {
    (0..grid.k).fold(Pos::default(), |at, tier| {
        let seat = (number / 100u64.pow(tier) % 100) as u32;
        Pos::new(
            at.row + seat / 10 * grid.span(tier),
            at.col + seat % 10 * grid.span(tier),
        )
    })
}

#[test]
fn the_sparse_sets_match_the_dense_one_on_g1_to_g3() {
    for (k, rate, trials) in [
        (1, 0.03, 200),
        (2, 0.003, 60),
        (2, 0.02, 5),
        (3, 0.0005, 2),
        (3, 0.002, 4),
    ] {
        let grid = Grid { n: 10, k };
        let experiment = Experiment::on(paper_grid(k), rate, Some(trials), 7).unwrap();
        let mut counter = LossCounter::new(StandingCache::paper(), k);
        for trial in 0..trials {
            let mut traitors = Vec::new();
            let mut faulty = vec![false; grid.nodes() as usize];
            for number in experiment.traitors(trial, grid.nodes()) {
                let at = position(grid, number);
                counter.add(number);
                traitors.push(at);
                faulty[(at.row * grid.side() + at.col) as usize] = true;
            }
            let dense = dense(grid, &faulty);
            let sparse = Reliability::of(grid, &NodeSet::of_nodes(grid, traitors));
            assert_eq!(
                counter.finish(),
                dense.iter().filter(|reliable| !**reliable).count() as u64
            );
            assert!(
                grid.bounds()
                    .positions()
                    .zip(dense)
                    .all(|(node, is_in)| sparse.contains(node) == is_in)
            );
        }
    }
}

/// Every placement in a 3 x 3 block.
fn all_sets(standings: &StandingCache) -> impl Iterator<Item = CellSet> {
    (0..512).map(|set| {
        (0..9)
            .filter(|seat| set >> seat & 1 == 1)
            .map(|seat| standings.cells[seat])
            .collect()
    })
}

#[test]
fn the_sampler_meets_the_exact_expectation_on_small_blocks() {
    let standings = StandingCache::new(3);
    let of_size = |faults| {
        all_sets(&standings)
            .filter(|set| set.count() as usize == faults)
            .collect()
    };
    let exact = TierModel::new(&standings, of_size);
    let chance =
        |set: CellSet| 0.1f64.powi(set.count() as i32) * 0.9f64.powi(9 - set.count() as i32);
    let lost = |set| chance(set) * f64::from(9 - Standing::of(3, set).reliable.count()) / 9.0;
    assert!(
        (exact.loss(1, 0.1).of_all - all_sets(&standings).map(lost).sum::<f64>()).abs() < 1e-12
    );
    for (k, rate) in [(1, 0.1), (2, 0.01), (3, 0.001)] {
        let losses = Experiment {
            grid: Grid { n: 3, k },
            rate,
            trials: 40_000,
            seed: 3,
        }
        .losses(&standings, &Monitor::default());
        let exact = exact.loss(k, rate);
        for (sampled, exact) in [
            (losses.of_all, exact.of_all),
            (losses.of_correct, exact.of_correct),
        ] {
            let [low, high] = sampled.interval();
            assert!(
                (sampled.mean - exact).abs() < high - low,
                "G_{k}: {exact} against {low} to {high}"
            );
            assert!(
                high - low < exact / 10.0,
                "G_{k}: {low} to {high} is too wide to test anything"
            );
        }
    }
}

#[test]
fn sampled_grids_agree_with_the_tiers_at_the_papers_size() {
    for (k, rate, trials) in [(3, 1e-5, 20_000), (5, 1e-5, 4), (2, 3e-3, 1000)] {
        let sample = Experiment::on(paper_grid(k), rate, Some(trials), 1)
            .unwrap()
            .run(&Monitor::default())
            .unwrap();
        let expected = TierModel::of_side(10).loss(k, rate).of_all;
        assert!(
            (sample.loss - expected).abs() < sample.interval[1] - sample.interval[0],
            "{sample:?}"
        );
    }
    assert!((TierModel::of_side(10).loss(3, 1e-5).of_all - 1.45e-5).abs() < 1e-7);
}

#[test]
fn h_k_bounds_the_share_of_correct_nodes_but_not_of_all_nodes() {
    let bound = PaperBound::of_side(10);
    assert!((bound.gamma - 0.4935).abs() < 1e-4, "{bound:?}");
    for k in 1..=9 {
        let allowed = bound.loss(k, PAPER_RATE).unwrap();
        let loss = TierModel::of_side(10).loss(k, PAPER_RATE);
        assert!(
            loss.of_correct < allowed && allowed < loss.of_all && loss.of_all < PAPER_LOSS,
            "G_{k}"
        );
    }
    assert_eq!(bound.loss(3, 2e-5), None);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let experiment = Experiment::on(paper_grid(3), 1e-4, Some(5000), 9).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| experiment.run(&Monitor::default()).unwrap())
    });
    assert_eq!(one, three);
}

#[test]
fn a_stopped_experiment_gives_its_first_trials() {
    let monitor = Monitor::default();
    let experiment = Experiment::on(paper_grid(3), 1e-5, Some(1_000_000_000), 2).unwrap();
    let stopped = std::thread::scope(|scope| {
        let running = scope.spawn(|| experiment.run(&monitor));
        // Past the first batches, however many threads there are.
        while monitor.progress() < 1e-5 * (1 + rayon::current_num_threads()) as f64 {
            std::thread::yield_now();
        }
        monitor.stop();
        running.join().unwrap().unwrap()
    });
    let again = Experiment {
        trials: stopped.trials,
        ..experiment
    }
    .run(&Monitor::default())
    .unwrap();
    assert_eq!(
        stopped,
        Sample {
            complete: false,
            ..again
        }
    );
}

#[test]
fn the_ends_of_the_range_of_rates_are_exact() {
    for (rate, share) in [(0.0, 1.0), (1.0, 0.0)] {
        let sample = Experiment::on(paper_grid(2), rate, Some(3), 0)
            .unwrap()
            .run(&Monitor::default())
            .unwrap();
        assert_eq!(sample.reliable_fraction, share);
    }
}
