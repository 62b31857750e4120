//! The literal engine referees the folded one.

use super::literal::{self, Delivery};
use super::{Adversary, Watch, folded, random};
use crate::grid::{Grid, Pos};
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
        assert_eq!((run.delivered, run.outcome.counts().informed), (packets, rules.grid.nodes()));
    }
}

/// Returns how many of the attacks fooled some nodes but not all.
fn engines_agree(n: u32, k: u32, attacks: u64, weaken: impl Fn(&mut Rules, u64)) -> usize {
    let partial = |&seed: &u64| {
        let (rules, adversary) = random::attack_with(Grid { n, k }, seed, |rules| weaken(rules, seed));
        let slow = literal::run(&rules, &adversary, Delivery::Fixed).unwrap().outcome;
        assert!(folded::run(&rules, &adversary).same(&slow), "seed {seed} of {rules:?}");
        slow.counts().fooled() > 0 && slow.counts().informed > 1
    };
    (0..attacks).filter(partial).count()
}

#[test]
fn the_engines_agree_on_g1_and_g2() {
    for (n, k, attacks) in
        [(3, 1, 300), (10, 1, 600), (3, 2, 400), (4, 2, 200), (5, 2, 60), (7, 2, 12), (10, 2, 3)]
    {
        let partial = engines_agree(n, k, attacks, |_, _| ());
        assert!(partial > 0 || attacks < 50, "the attacks on n = {n}, k = {k} test nothing");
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

#[test]
fn the_order_of_delivery_does_not_matter() {
    for (n, k, attacks) in [(10, 1, 100), (4, 2, 40), (3, 3, 2)] {
        for seed in 0..attacks {
            let (rules, adversary) = random::attack(Grid { n, k }, seed);
            let [fixed, shuffled] = [Delivery::Fixed, Delivery::Random(seed)]
                .map(|order| literal::run(&rules, &adversary, order).unwrap());
            assert!(fixed.outcome.same(&shuffled.outcome), "seed {seed} of {rules:?}");
            assert_eq!(fixed.delivered, shuffled.delivered);
        }
    }
}

#[test]
fn nothing_harms_a_node_that_silence_and_a_flood_spare() {
    for seed in 0..200 {
        let (rules, adversary) = random::attack(Grid { n: 5, k: 2 }, seed);
        let worst = folded::run(&rules, &adversary.worst(&rules)).harmed();
        assert!(folded::run(&rules, &adversary).harmed().minus(5, &worst).is_empty(), "seed {seed}");
    }
}

#[test]
fn a_stopped_run_gives_no_outcome() {
    let (rules, adversary) = random::attack(Grid { n: 4, k: 2 }, 0);
    let watch = Watch::default();
    watch.stop();
    assert!(folded::run_watched(&rules, &adversary, &watch).is_err());
}
