//! The engines referee all that is recomputed here.

use super::probe::Probe;
use super::*;
use crate::engine::literal::{self, Delivery};
use crate::engine::{Adversary, Watch, folded, random};
use crate::grid::{Edge, Grid, NodeSet, Place, Pos, Rect, Side};
use crate::protocol::{Forged, Rules, Value};

/// Seeded attacks, every fourth of them on a weakened protocol.
pub(super) fn attacks(sizes: &[(u32, u32, u64)]) -> impl Iterator<Item = (Rules, Adversary)> {
    sizes.iter().flat_map(|&(n, k, count)| {
        (0..count).map(move |seed| {
            random::attack_with(Grid { n, k }, seed, |rules| {
                if seed % 4 == 3 {
                    (rules.zones, rules.quorum) = (seed % 8 == 3, 1 + seed as u32 / 8 % n);
                }
            })
        })
    })
}

pub(super) fn flooders(k: u32, source: (u32, u32), traitors: &[(u32, u32)]) -> (Rules, Adversary) {
    let rules = Rules::standard(Grid { n: 10, k }, source.into());
    let traitors = NodeSet::of_nodes(rules.grid, traitors.iter().copied().map(Pos::from));
    let mut adversary = Adversary { traitors, ..Adversary::default() }.worst(&rules);
    adversary.lies[0].0 = "retreat".into();
    (rules, adversary)
}

pub(super) fn takeover() -> (Rules, Adversary) {
    flooders(3, (555, 555), &[244, 245, 254, 255, 344, 345, 354, 355].map(|col| (244, col)))
}

#[test]
fn frames_only_grow_and_end_at_the_score() {
    let sizes = [(10, 1, 60), (4, 2, 80), (10, 2, 16), (3, 3, 20), (5, 3, 2)];
    for (rules, adversary) in attacks(&sizes).chain([takeover()]) {
        let timeline = Watch::unstopped(|watch| Timeline::of(&rules, &adversary, watch));
        let mut before = timeline.frame(0);
        assert_eq!((before.counts().informed, before.counts().fooled()), (1, 0));
        for index in 1..timeline.len() {
            let now = timeline.frame(index);
            let lies = before.lies.iter().zip(&now.lies).map(|(was, is)| (&was.1, &is.1));
            for (was, is) in lies.chain([(&before.truth, &now.truth)]) {
                assert!(was.minus(rules.grid.n, is).is_empty());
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
        let (grid, watch, mut packets) = (rules.grid, Watch::default(), 0);
        for (value, conduct) in adversary.values() {
            let probe = Probe::new(&rules, &adversary, &value, &watch);
            for pos in Rect::square(Pos::default(), grid.span(grid.k - 1)).positions() {
                let cluster = Place::new(1, pos);
                for topic in rules.topics(cluster) {
                    let trace = probe.final_trace(cluster, topic).unwrap();
                    packets += trace.hops.len() + usize::from(!trace.inlet.is_none());
                }
            }
            packets += conduct.forged.iter().filter(|forged| matches!(forged, Forged::Cross { .. })).count();
            for flooder in conduct.floods.iter().copied().map(Place::node) {
                let leaving = Side::ALL.into_iter().filter(|&side| grid.sibling(flooder, side).is_none());
                packets += leaving.map(|side| rules.packets(flooder, side).len()).sum::<usize>();
            }
        }
        assert_eq!(
            packets as u64,
            literal::run(&rules, &adversary, Delivery::Fixed).unwrap().delivered,
            "{rules:?}"
        );
    }
}

pub(super) fn is_really_sent(adversary: &Adversary, value: &Value, packet: Forged) -> bool {
    let covers = |order: &Forged| match (*order, packet) {
        (Forged::Local { by, topic, slots }, Forged::Local { slots: one, .. }) => {
            packet == Forged::Local { by, topic, slots: slots.and(one) }
        }
        _ => *order == packet,
    };
    let conduct = adversary.conduct(value);
    packet.count() == 1 && (conduct.floods.contains(&packet.sender()) || conduct.forged.iter().any(covers))
}

#[test]
fn a_close_up_agrees_with_the_folded_engine_on_who_hears() {
    let mut ballots = 0;
    for (rules, adversary) in attacks(&[(5, 1, 8), (4, 2, 40), (3, 3, 12)]) {
        let (grid, watch) = (rules.grid, Watch::default());
        let traitor = adversary.traitors.any_node(grid, grid.top()).unwrap_or_default();
        for ((value, _), tier) in
            adversary.values().flat_map(|value| (1..=grid.k).map(move |tier| (value.clone(), tier)))
        {
            let (block, probe) = (grid.holder(traitor, tier), Probe::new(&rules, &adversary, &value, &watch));
            let aim = Aim { value, block, subject: None, about: None };
            let close_up = CloseUp::of(&rules, &adversary, &aim, &watch).unwrap();
            let (shown, real) = match &close_up.show {
                Show::Broadcast(trace) => (trace.accepted(u32::MAX), probe.source_accepted(tier)),
                Show::Ballot(ballot) => {
                    let (side, packet) = (ballot.side, ballot.packet);
                    let edge = if close_up.ahead_of_real {
                        Edge::NONE
                    } else {
                        probe.final_edge(block, side, packet).unwrap()
                    };
                    ballots += 1;
                    (ballot.heard(u32::MAX), probe.hear(block, side, packet, &edge))
                }
            };
            assert!(shown.same(grid.n, &real.unwrap()), "{aim:?} of {rules:?}");
            let lines = inspect(&rules, &adversary, grid.holder(traitor, tier - 1), traitor, &watch).unwrap();
            assert!(lines.iter().any(|line| line.starts_with("The truth: ")));
        }
    }
    assert!(ballots > 50);
}

#[test]
fn the_inspector_says_what_was_heard_and_what_was_missing() {
    let (rules, adversary) = flooders(1, (7, 7), &[(3, 3)]);
    let node = Pos::new(3, 4);
    let lines = Watch::unstopped(|watch| inspect(&rules, &adversary, Place::node(node), node, watch));
    let lie = ["\"retreat\": not accepted", "  claims from W(forged)", "  holds vouches for N S SW NW"];
    assert_eq!(lines[lines.len() - 3..], lie);
}

#[test]
fn stopped_work_gives_no_answer() {
    let ((rules, adversary), watch) = (takeover(), Watch::default());
    watch.stop();
    assert!(Timeline::of(&rules, &adversary, &watch).is_err());
    assert!(why::why_value(&Probe::new(&rules, &adversary, &Value::Truth, &watch), Pos::default()).is_err());
}
