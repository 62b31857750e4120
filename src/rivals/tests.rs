use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::engine::literal::Delivery;
use crate::engine::{Fate, Outcome};
use crate::grid::{Grid, Pos};

/// Traitors in loose knots, so that they often touch, wall a corner in or stand by the source.
fn drawn(grid: Grid, seed: u64) -> Scenario {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let anywhere = |rng: &mut ChaCha8Rng| {
        let [row, col] = [(); 2].map(|()| rng.random_range(0..grid.side()));
        Pos::new(row, col)
    };
    let source = anywhere(rng);
    let mut last = source;
    let mut traitors = Vec::new();
    for _ in 0..rng.random_range(0..=grid.side() + 2) {
        let near = last.offset((rng.random_range(-2..=2), rng.random_range(-2..=2)));
        let near = near.filter(|&node| grid.bounds().contains(node) && rng.random_bool(0.7));
        last = near.unwrap_or_else(|| anywhere(rng));
        traitors.extend((last != source).then_some(last));
    }
    Scenario::new(grid, source, traitors)
}

/// `grids` holds n, k and the number of placements.
fn referee(rival: Contender, grids: &[(u32, u32, u64)]) {
    let mut unseen = Vec::from(Fate::ALL);
    for &(n, k, placements) in grids {
        for seed in 0..placements {
            let scenario = drawn(Grid { n, k }, seed);
            let fast = rival.outcome(&scenario).unwrap();
            let slow = rival.literally(&scenario, Delivery::Random(seed));
            assert!(
                fast.same(&slow.unwrap().outcome),
                "n {n}, k {k}, seed {seed}"
            );
            unseen.retain(|&fate| fast.nodes(fate).is_empty());
        }
    }
    // Under flooding, whoever is cut off from the truth lies beside a traitor.
    unseen.retain(|&fate| (rival, fate) != (Contender::Flooding, Fate::Starved));
    assert_eq!(
        unseen,
        [],
        "the placements put {rival:?} to too small a test"
    );
}

const GRIDS: [(u32, u32, u64); 5] = [(3, 1, 100), (6, 1, 300), (3, 2, 150), (4, 2, 20), (3, 3, 3)];

#[test]
fn flooding_settles_as_its_automaton_does() {
    referee(Contender::Flooding, &GRIDS);
}

#[test]
fn local_voting_settles_as_its_automaton_does() {
    referee(Contender::LocalVote, &GRIDS);
}

#[test]
fn two_paths_settles_as_its_automaton_does() {
    referee(Contender::TwoPaths, &[(3, 1, 300), (4, 1, 300), (5, 1, 12)]);
}

#[test]
fn flat_zones_settle_as_their_automaton_does() {
    referee(Contender::FlatZones, &GRIDS);
}

#[test]
fn on_one_cluster_flat_zones_are_the_papers_protocol() {
    for seed in 0..300 {
        let scenario = drawn(
            Grid {
                n: 3 + seed % 8,
                k: 1,
            },
            seed.into(),
        );
        let paper = Contender::Hierarchy.outcome(&scenario).unwrap();
        assert_eq!(
            Contender::FlatZones.outcome(&scenario).unwrap().map(),
            paper.map(),
            "seed {seed}"
        );
    }
}

#[test]
fn each_protocol_falls_one_rung_later_than_the_last() {
    let fooled = |traitors: &[(u32, u32)]| {
        let traitors = traitors.iter().copied().map(Pos::from);
        let scenario = Scenario::new(Grid { n: 10, k: 2 }, Pos::new(55, 55), traitors);
        Contender::ALL.map(|each| each.outcome(&scenario).unwrap().counts().fooled())
    };
    assert_eq!(fooled(&[(24, 24)]), [9_998, 0, 0, 0, 0]);
    assert_eq!(fooled(&[(24, 24), (74, 84)]), [9_997, 0, 9_997, 0, 0]);
    assert_eq!(fooled(&[(24, 24), (24, 25)]), [9_997, 0, 9_997, 9_997, 98]);
    let pairs = [(24, 24), (24, 25), (24, 34), (24, 35)];
    assert_eq!(fooled(&pairs), [9_995, 0, 9_995, 9_995, 9_896]);
}

#[test]
fn a_hundred_million_nodes_are_refused_by_the_rivals_alone() {
    let scenario = Scenario::new(Grid { n: 10, k: 4 }, Pos::new(5, 5), []);
    let runs = Contender::ALL.map(|each| each.outcome(&scenario).is_ok());
    assert_eq!(runs, [false, false, false, false, true]);
    assert!(TooLarge::check(Grid { n: 6, k: 4 }).is_ok());
    assert!(TooLarge::check(Grid { n: 7, k: 4 }).is_err());
}

#[test]
fn the_waves_grow_from_the_source_to_the_end_state() {
    for (rival, seed) in Contender::ALL[..4]
        .iter()
        .flat_map(|each| (0..20).map(move |seed| (each, seed)))
    {
        let scenario = drawn(Grid { n: 4, k: 2 }, seed);
        let waves = rival.waves(&scenario, 8).unwrap();
        let grows = |pair: &[_]| matches!(pair, [Outcome { truth, .. }, later] if later.truth.covers(truth));
        assert!(waves.len() <= 9 && waves.windows(2).all(grows));
        assert_eq!(
            (waves[0].counts().informed, waves[0].counts().fooled()),
            (1, 0)
        );
        assert!(
            waves
                .last()
                .unwrap()
                .same(&rival.outcome(&scenario).unwrap())
        );
    }
}
