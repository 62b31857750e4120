//! The engines referee all that is recomputed here.

use super::probe::Probe;
use super::*;
use crate::engine::literal::{self, Delivery};
use crate::engine::{Adversary, Monitor, folded, test_attacks};
use crate::game::test_plans::TAKEOVER;
use crate::grid::{Edge, Grid, NodeSet, Place, Pos, Rect, Side};
use crate::protocol::{Broadcast, Forged, Rules, Slot, Value};

/// Seeded attacks, every fourth of them on a weakened protocol.
pub(super) fn attacks(sizes: &[(u32, u32, u64)]) -> impl Iterator<Item = (Rules, Adversary)> {
    sizes.iter().flat_map(|&(n, k, count)| {
        (0..count).map(move |seed| {
            test_attacks::attack_with(Grid { n, k }, seed, |rules| {
                if seed % 4 == 3 {
                    rules.zones = seed % 8 == 3;
                    rules.quorum = 1 + seed as u32 / 8 % n;
                }
            })
        })
    })
}

pub(super) fn flooders(k: u32, source: (u32, u32), traitors: &[(u32, u32)]) -> (Rules, Adversary) {
    let rules = Rules::standard(Grid { n: 10, k }, source.into());
    let traitors = NodeSet::of_nodes(rules.grid, traitors.iter().copied().map(Pos::from));
    let mut adversary = Adversary {
        traitors,
        ..Adversary::default()
    }
    .worst(&rules);
    adversary.lies[0].0 = "retreat".into();
    (rules, adversary)
}

pub(super) fn takeover() -> (Rules, Adversary) {
    flooders(3, (555, 555), &TAKEOVER)
}

#[test]
fn frames_only_grow_and_end_at_the_score() {
    let sizes = [(10, 1, 60), (4, 2, 80), (10, 2, 16), (3, 3, 20), (5, 3, 2)];
    for (rules, adversary) in attacks(&sizes).chain([takeover()]) {
        let timeline = Monitor::unstopped(|monitor| Timeline::of(&rules, &adversary, monitor));
        let mut before = timeline.frame(0);
        assert_eq!((before.counts().informed, before.counts().fooled()), (1, 0));
        for index in 1..timeline.len() {
            let now = timeline.frame(index);
            let has_grown = |was: &NodeSet, is: &NodeSet| was.minus(rules.grid.n, is).is_empty();
            assert!(has_grown(&before.truth, &now.truth));
            for ((_, was), (_, is)) in before.lies.iter().zip(&now.lies) {
                assert!(has_grown(was, is));
            }
            assert!(!now.same(&before));
            assert_eq!(timeline.counts(index), now.counts());
            before = now;
        }
        assert!(before.same(&folded::run(&rules, &adversary)), "{rules:?}");
    }
}

/// Every packet on a real link is a hop of some topic in some cluster, or a `Cross`.
#[test]
fn traces_hold_exactly_the_packets_that_the_literal_engine_delivers() {
    for (rules, adversary) in attacks(&[(10, 1, 40), (3, 2, 24), (4, 2, 8)]) {
        let grid = rules.grid;
        let monitor = Monitor::default();
        let mut packets = 0;
        for (value, conduct) in adversary.values() {
            let probe = Probe::new(&rules, &adversary, &value, &monitor);
            for pos in Rect::square(Pos::default(), grid.span(grid.k - 1)).positions() {
                let block = Place::new(1, pos);
                for topic in rules.topics(block) {
                    let trace = probe.final_trace(Broadcast { block, topic }).unwrap();
                    packets += trace.hops.len() + usize::from(!trace.inlet.is_none());
                }
            }
            let is_cross = |forged: &&Forged| matches!(forged, Forged::Cross { .. });
            packets += conduct.forged.iter().filter(is_cross).count();
            for flooder in conduct.floods.iter().copied().map(Place::node) {
                for side in Side::ALL {
                    if grid.sibling(flooder, side).is_none() {
                        packets += rules.packets(flooder, side).len();
                    }
                }
            }
        }
        let slow = literal::run(&rules, &adversary, Delivery::Fixed).unwrap();
        assert_eq!(packets as u64, slow.delivered, "{rules:?}");
    }
}

#[test]
fn a_survey_agrees_with_the_folded_engine_on_who_believes_and_who_hears() {
    let mut believers = 0;
    let mut hearers = 0;
    for (rules, adversary) in attacks(&[(5, 1, 12), (4, 2, 40)]) {
        let grid = rules.grid;
        let monitor = Monitor::default();
        let traitor = adversary
            .traitors
            .any_node(grid, grid.top())
            .unwrap_or_default();
        let outcome = folded::run(&rules, &adversary);
        let cluster = grid.holder(traitor, 1);
        let top = Broadcast::source(grid.top());
        let sender = Side::ALL
            .into_iter()
            .find_map(|side| Some((grid.sibling(cluster, side).filter(|_| grid.k > 1)?, side)));
        let ballot =
            sender.map(|(sender, side)| top.hearing(grid, sender, Slot::claim(side.opposite())));
        let survey =
            Survey::of(&rules, &adversary, (&Value::Truth, top), ballot, &monitor).unwrap();
        if grid.k == 1 {
            let shown = survey
                .believers
                .iter()
                .map(|(cell, _)| grid.child(grid.top(), *cell).pos);
            let shown = NodeSet::of_nodes(
                grid,
                shown.filter(|&node| !adversary.traitors.contains(grid, node)),
            );
            assert!(shown.same(grid.n, &outcome.truth), "{rules:?}");
            believers += survey.believers.len();
        }
        for count in survey.counts {
            let hearing = count.hearing;
            let probe = Probe::new(&rules, &adversary, &Value::Truth, &monitor);
            let edges = [Edge::NONE, probe.final_edge(hearing).unwrap()];
            let agrees = |heard: NodeSet| {
                let hears = |cell| heard.holds(grid, 1, grid.child(hearing.at, cell).pos);
                count
                    .counted
                    .iter()
                    .all(|&(cell, lanes)| hears(cell) == (lanes.count_ones() >= rules.quorum))
            };
            let heard = edges.map(|edge| probe.hear(hearing, &edge).unwrap());
            assert!(heard.into_iter().any(agrees), "{rules:?}");
            hearers += count.hearers(rules.quorum);
        }
    }
    assert!(
        believers > 100 && hearers > 50,
        "{believers} believers, {hearers} hearers"
    );
}

#[test]
fn stopped_work_gives_no_answer() {
    let (rules, adversary) = takeover();
    let monitor = Monitor::default();
    monitor.stop();
    assert!(Timeline::of(&rules, &adversary, &monitor).is_err());
    let probe = Probe::new(&rules, &adversary, &Value::Truth, &monitor);
    assert!(why::why_value(&probe, Pos::default()).is_err());
}

/// The numbers in a sentence. A position is two.
pub(super) fn numbers(caption: &str) -> Vec<u64> {
    let digits = caption.replace(", ", " ").replace(',', "");
    digits
        .split(|letter: char| !letter.is_ascii_digit())
        .filter_map(|number| number.parse().ok())
        .collect()
}
