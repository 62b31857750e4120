//! The engines referee all that is recomputed here.

use super::probe::Probe;
use super::*;
use crate::engine::literal::{self, Delivery};
use crate::engine::{Adversary, Watch, folded, random};
use crate::grid::{Grid, NodeSet, Place, Pos, Rect, Side};
use crate::protocol::{Forged, Rules};

/// Seeded attacks, every fourth of them on a weakened protocol.
fn attacks(sizes: &[(u32, u32, u64)]) -> impl Iterator<Item = (Rules, Adversary)> {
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

fn flooders(k: u32, source: (u32, u32), traitors: &[(u32, u32)]) -> (Rules, Adversary) {
    let rules = Rules::standard(Grid { n: 10, k }, source.into());
    let traitors = NodeSet::of_nodes(rules.grid, traitors.iter().copied().map(Pos::from));
    let mut adversary = Adversary { traitors, ..Adversary::default() }.worst(&rules);
    adversary.lies[0].0 = "retreat".into();
    (rules, adversary)
}

fn takeover() -> (Rules, Adversary) {
    flooders(3, (555, 555), &[244, 245, 254, 255, 344, 345, 354, 355].map(|col| (244, col)))
}

#[test]
fn frames_only_grow_and_end_at_the_score() {
    let sizes = [(10, 1, 60), (4, 2, 80), (10, 2, 16), (3, 3, 30), (5, 3, 4)];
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
        assert!(timeline.events().is_sorted_by_key(|event| event.frame));
        assert!(timeline.events().iter().all(|event| event.frame < timeline.len()));
    }
}

#[test]
fn the_takeover_plays_as_a_wave_with_its_story_in_order() {
    let (rules, adversary) = takeover();
    let timeline = Watch::unstopped(|watch| Timeline::of(&rules, &adversary, watch));
    assert!((60..=201).contains(&timeline.len()), "{} frames", timeline.len());
    let frame = |words| timeline.events().iter().find(|event| event.text.contains(words)).unwrap().frame;
    assert!(
        frame("first node is fooled") < frame("is turned") && frame("is turned") < frame("989,992 nodes")
    );
}

/// Every packet on a real link is a hop of some topic in some cluster, or a `Cross`.
#[test]
fn traces_hold_exactly_the_packets_that_the_literal_engine_delivers() {
    for (rules, adversary) in attacks(&[(10, 1, 40), (3, 2, 24), (4, 2, 8), (3, 3, 1)]) {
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
