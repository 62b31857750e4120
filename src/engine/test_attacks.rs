//! Seeded adversaries for property tests. They lean towards near misses: traitors that huddle,
//! and forgeries that leave out a few packets.

use std::collections::BTreeSet;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Adversary, Conduct};
use crate::grid::{Grid, NodeSet, Place, Pos, Side};
use crate::protocol::Rules;

pub(crate) fn attack(grid: Grid, seed: u64) -> (Rules, Adversary) {
    attack_with(grid, seed, |_| ())
}

pub(crate) fn attack_with(
    grid: Grid,
    seed: u64,
    weaken: impl FnOnce(&mut Rules),
) -> (Rules, Adversary) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (rules, traitors) = huddle(grid, rng, weaken);
    let truth = if rng.random_bool(0.5) {
        conduct(&rules, &traitors, rng)
    } else {
        Conduct::default()
    };
    let lies = ["retreat", "attack"][..rng.random_range(1..=2)].iter();
    let lies = lies
        .map(|&words| (words.into(), conduct(&rules, &traitors, rng)))
        .collect();
    (
        rules,
        Adversary {
            traitors: NodeSet::of_nodes(grid, traitors),
            truth,
            lies,
        },
    )
}

/// The worst script for a random placement. It lists no packets, so it suits any grid.
pub(crate) fn flood(grid: Grid, seed: u64) -> (Rules, Adversary) {
    let (rules, traitors) = huddle(grid, &mut ChaCha8Rng::seed_from_u64(seed), |_| ());
    let silent = Adversary {
        traitors: NodeSet::of_nodes(grid, traitors),
        ..Adversary::default()
    };
    (rules, silent.worst(&rules))
}

fn huddle(
    grid: Grid,
    rng: &mut ChaCha8Rng,
    weaken: impl FnOnce(&mut Rules),
) -> (Rules, BTreeSet<Pos>) {
    let anywhere = |rng: &mut ChaCha8Rng| {
        Pos::new(
            rng.random_range(0..grid.side()),
            rng.random_range(0..grid.side()),
        )
    };
    let mut rules = Rules::standard(grid, anywhere(rng));
    weaken(&mut rules);
    let mut traitors = BTreeSet::from([if rng.random_bool(0.2) {
        rules.source
    } else {
        anywhere(rng)
    }]);
    for _ in 0..rng.random_range(0..1 << grid.k) {
        // Copying the huddle a node or a block away makes pairs at every tier.
        let step = grid.span(rng.random_range(0..grid.k)) as i32;
        let offset = (
            rng.random_range(-1..=1) * step,
            rng.random_range(-1..=1) * step,
        );
        let copies: Vec<Pos> = traitors
            .iter()
            .filter_map(|traitor| traitor.offset(offset))
            .take(4.max(1 << (grid.k - 1)))
            .collect();
        traitors.extend(copies.into_iter().filter(|_| rng.random_bool(0.85)));
    }
    traitors.extend((0..rng.random_range(0..3)).map(|_| anywhere(rng)));
    traitors.retain(|&traitor| traitor != rules.source && grid.bounds().contains(traitor));
    (rules, traitors)
}

fn conduct(rules: &Rules, traitors: &BTreeSet<Pos>, rng: &mut ChaCha8Rng) -> Conduct {
    let mut conduct = Conduct::default();
    let flooding = *[0.0, 0.5, 1.0].choose(rng).unwrap();
    let share = *[0.05, 0.15, 0.3, 0.6].choose(rng).unwrap();
    for &traitor in traitors {
        if rng.random_bool(flooding) {
            conduct.floods.push(traitor);
            continue;
        }
        conduct
            .relays
            .extend(rng.random_bool(0.25).then_some(traitor));
        for side in Side::ALL {
            let packets = rules
                .packets(Place::node(traitor), side)
                .into_iter()
                .filter(|_| rng.random_bool(share));
            conduct
                .forged
                .extend(packets.map(|packet| rules.forged(traitor, side, packet)));
        }
    }
    conduct
}
