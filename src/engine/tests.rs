//! The literal engine referees the folded one.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::literal::{self, Delivery};
use super::{Adversary, Conduct, Monitor, folded, test_attacks};
use crate::grid::{Grid, NodeSet, Pos};
use crate::protocol::Rules;

#[test]
fn a_clean_broadcast_puts_the_known_number_of_packets_on_links() {
    let table = [
        (3, 1, 88),
        (3, 2, 23_584),
        (3, 3, 6_297_016),
        (4, 1, 192),
        (4, 2, 148_416),
        (10, 1, 1_656),
        (10, 2, 27_441_576),
    ];
    for (n, k, packets) in table {
        let rules = Rules::standard(Grid { n, k }, Pos::new(1, 2));
        let run = literal::run(&rules, &Adversary::default(), Delivery::Fixed).unwrap();
        assert_eq!(
            (run.delivered, run.outcome.counts().informed),
            (packets, rules.grid.nodes())
        );
    }
}

/// Returns how many of the attacks fooled some nodes but not all.
fn engines_agree(n: u32, k: u32, attacks: u64, weaken: impl Fn(&mut Rules, u64)) -> usize {
    let partial = |&seed: &u64| {
        let (rules, adversary) =
            test_attacks::attack_with(Grid { n, k }, seed, |rules| weaken(rules, seed));
        let slow = literal::run(&rules, &adversary, Delivery::Fixed)
            .unwrap()
            .outcome;
        assert!(
            folded::run(&rules, &adversary).same(&slow),
            "seed {seed} of {rules:?}"
        );
        slow.counts().fooled() > 0 && slow.counts().informed > 1
    };
    (0..attacks).filter(partial).count()
}

#[test]
fn the_engines_agree_on_g1_and_g2() {
    for (n, k, attacks) in [
        (3, 1, 300),
        (10, 1, 600),
        (3, 2, 400),
        (4, 2, 200),
        (5, 2, 60),
        (7, 2, 12),
        (10, 2, 3),
    ] {
        let partial = engines_agree(n, k, attacks, |_, _| ());
        assert!(
            partial > 0 || attacks < 50,
            "the attacks on n = {n}, k = {k} test nothing"
        );
    }
}

#[test]
fn the_engines_agree_on_g3() {
    assert!(engines_agree(3, 3, 30, |_, _| ()) > 5);
}

#[test]
fn the_engines_agree_on_weakened_protocols() {
    let weaken = |rules: &mut Rules, seed: u64| {
        rules.zones = seed.is_multiple_of(2);
        rules.quorum = 1 + (seed / 2) as u32 % rules.grid.n;
    };
    for (n, k, attacks) in [(10, 1, 100), (4, 2, 160), (6, 2, 24), (3, 3, 12)] {
        engines_agree(n, k, attacks, weaken);
    }
}

/// Scattered traitors leave most clusters united, and split some in the middle of a spread.
#[test]
fn the_engines_agree_on_crowded_grids() {
    let mut partial = 0;
    for (n, k, attacks) in [(4, 2, 150), (5, 2, 100), (6, 2, 30), (8, 2, 6), (3, 3, 16)] {
        for seed in 0..attacks {
            let (rules, adversary) = crowd(Grid { n, k }, seed);
            let slow = literal::run(&rules, &adversary, Delivery::Fixed)
                .unwrap()
                .outcome;
            assert!(
                folded::run(&rules, &adversary).same(&slow),
                "seed {seed} of {rules:?}"
            );
            partial += usize::from(slow.counts().informed > 1 && slow.counts().harmed() > 0);
        }
    }
    assert!(partial > 100, "only {partial} attacks were near things");
}

/// Traitors anywhere. Some relay, and each of two lies is flooded by some, so the values share districts.
fn crowd(grid: Grid, seed: u64) -> (Rules, Adversary) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let source = Pos::new(
        rng.random_range(0..grid.side()),
        rng.random_range(0..grid.side()),
    );
    let mut rules = Rules::standard(grid, source);
    if seed.is_multiple_of(3) {
        rules.quorum = rng.random_range(1..=grid.n);
    }
    let density = rng.random_range(0.05..1.0) / f64::from(grid.n.pow(grid.k));
    let traitors: Vec<Pos> = grid
        .bounds()
        .positions()
        .filter(|&node| node != source && rng.random_bool(density))
        .collect();
    let mut conduct = |flooding: f64| {
        let (floods, mut relays): (Vec<Pos>, Vec<Pos>) =
            traitors.iter().partition(|_| rng.random_bool(flooding));
        relays.retain(|_| rng.random_bool(0.1));
        Conduct {
            relays,
            floods,
            ..Conduct::default()
        }
    };
    let truth = conduct(0.0);
    let lies = vec![
        ("retreat".into(), conduct(0.9)),
        ("attack".into(), conduct(0.3)),
    ];
    (
        rules,
        Adversary {
            traitors: NodeSet::of_nodes(grid, traitors),
            truth,
            lies,
        },
    )
}

#[test]
fn many_values_side_by_side_match_each_by_itself() {
    let (rules, mut adversary) = crowd(Grid { n: 6, k: 3 }, 1);
    // Pairs of pairs of pairs, which carry their lies through the districts that the values share.
    let doubled = |nodes: Vec<Pos>, step| {
        nodes
            .iter()
            .flat_map(|&node| [node, Pos::new(node.row, node.col + step)])
            .collect()
    };
    for corner in [Pos::new(50, 50), Pos::new(122, 86), Pos::new(123, 87)] {
        let floods: Vec<Pos> = [1, 6, 36].into_iter().fold(vec![corner], doubled);
        adversary
            .traitors
            .absorb(&NodeSet::of_nodes(rules.grid, floods.clone()));
        adversary.lies.push((
            corner.to_string().into(),
            Conduct {
                floods,
                ..Conduct::default()
            },
        ));
    }
    let everyone = adversary.worst(&rules).lies.remove(0).1.floods;
    let lie = |(lie, floods): (usize, &[Pos])| {
        (
            lie.to_string().into(),
            Conduct {
                floods: floods.into(),
                ..Conduct::default()
            },
        )
    };
    adversary
        .lies
        .extend(everyone.chunks(everyone.len() / 20).enumerate().map(lie));
    assert!(folded::is_heavy(&rules, &adversary));
    let monitor = Monitor::default();
    let together = folded::run_monitored(&rules, &adversary, &monitor).unwrap();
    assert_eq!(monitor.progress(), 1.0);
    for ((_, conduct), (_, believers)) in adversary.lies.iter().zip(&together.lies) {
        let alone =
            folded::World::new(&rules, &adversary.traitors, conduct, false).believers(&monitor);
        assert!(alone.minus(6, &adversary.traitors).same(6, believers));
    }
    assert!(together.counts().fooled() > rules.grid.nodes() / 2);
}

#[test]
fn each_doubling_of_a_flooding_pair_takes_one_tier_more_of_g4() {
    let rules = Rules::standard(Grid { n: 10, k: 4 }, Pos::new(5555, 5555));
    let mut traitors = vec![Pos::new(2444, 2444)];
    // All of a cluster, a district and a province; then all but the source's province, which is the author.
    for (tier, fooled) in (0..).zip([98, 9_996, 999_992, 98_999_984]) {
        let beside = |node: &Pos| Pos::new(node.row, node.col + rules.grid.span(tier));
        traitors.extend(traitors.iter().map(beside).collect::<Vec<_>>());
        let silent = Adversary {
            traitors: NodeSet::of_nodes(rules.grid, traitors.clone()),
            ..Adversary::default()
        };
        assert_eq!(
            folded::run(&rules, &silent.worst(&rules)).counts().fooled(),
            fooled
        );
    }
}

#[test]
fn lies_with_the_same_conduct_end_as_each_would_alone() {
    for seed in 0..40 {
        let (rules, mut adversary) = test_attacks::attack(Grid { n: 4, k: 2 }, seed);
        // The truth's conduct makes a different value of a lie, since no source starts it.
        let repeats = [
            adversary.lies[0].1.clone(),
            adversary.truth.clone(),
            adversary.lies[0].1.clone(),
        ];
        adversary.lies.extend(
            (0..)
                .zip(repeats)
                .map(|(at, conduct)| (format!("{at}").into(), conduct)),
        );
        let slow = literal::run(&rules, &adversary, Delivery::Fixed)
            .unwrap()
            .outcome;
        assert!(folded::run(&rules, &adversary).same(&slow), "seed {seed}");
    }
}

#[test]
fn the_worst_case_run_beside_an_attack_matches_the_literal_one() {
    for seed in 0..100 {
        let (rules, adversary) = test_attacks::attack(Grid { n: 4, k: 2 }, seed);
        let slow = literal::run(&rules, &adversary.worst(&rules), Delivery::Fixed)
            .unwrap()
            .outcome;
        let (outcome, most_harm) =
            Monitor::unstopped(|monitor| folded::run_with_worst(&rules, &adversary, monitor));
        assert_eq!(most_harm, slow.counts().harmed(), "seed {seed}");
        assert!(
            outcome.same(&folded::run(&rules, &adversary)),
            "seed {seed}"
        );
    }
}

#[test]
fn the_order_of_delivery_does_not_matter() {
    for (n, k, attacks) in [(10, 1, 100), (4, 2, 40), (3, 3, 2)] {
        for seed in 0..attacks {
            let (rules, adversary) = test_attacks::attack(Grid { n, k }, seed);
            let [fixed, shuffled] = [Delivery::Fixed, Delivery::Random(seed)]
                .map(|order| literal::run(&rules, &adversary, order).unwrap());
            assert!(
                fixed.outcome.same(&shuffled.outcome),
                "seed {seed} of {rules:?}"
            );
            assert_eq!(fixed.delivered, shuffled.delivered);
        }
    }
}

#[test]
fn nothing_harms_a_node_that_silence_and_a_flood_spare() {
    for seed in 0..200 {
        let (rules, adversary) = test_attacks::attack(Grid { n: 5, k: 2 }, seed);
        let worst = folded::run(&rules, &adversary.worst(&rules)).harmed();
        assert!(
            folded::run(&rules, &adversary)
                .harmed()
                .minus(5, &worst)
                .is_empty(),
            "seed {seed}"
        );
    }
}

#[test]
fn a_stopped_run_gives_no_outcome() {
    let (rules, adversary) = test_attacks::attack(Grid { n: 4, k: 2 }, 0);
    let monitor = Monitor::default();
    monitor.stop();
    assert!(folded::run_monitored(&rules, &adversary, &monitor).is_err());
}
