//! Chains are short, name only packets that were really sent, and say what was missing.

use super::fate::why;
use super::{Chain, why_reliable};
use crate::engine::{Adversary, Fate, Monitor, Outcome, folded};
use crate::explain::tests::{attacks, flooders, takeover};
use crate::grid::{Grid, Place, Pos};
use crate::protocol::Rules;
use crate::theory::Reliability;

fn some_nodes(grid: Grid, outcome: &Outcome) -> Vec<Pos> {
    let of_each_fate = Fate::ALL
        .into_iter()
        .filter_map(|fate| outcome.nodes(fate).any_node(grid, grid.top()));
    let traitor = outcome.traitors.any_node(grid, grid.top());
    let beside = traitor
        .and_then(|traitor| grid.ring(Place::node(traitor)).next())
        .map(|place| place.pos);
    of_each_fate
        .chain(beside)
        .chain([grid.bounds().to])
        .collect()
}

fn tiers(chain: &Chain) -> impl Iterator<Item = &[super::WhyStep]> {
    chain
        .steps
        .chunk_by(|a, b| a.diagram.block.tier == b.diagram.block.tier)
}

fn assert_is_short(rules: &Rules, chain: &Chain) {
    let tiers =
        Vec::from_iter(tiers(chain).map(|steps| (steps[0].diagram.block.tier, steps.len())));
    assert!(
        !tiers.is_empty() && tiers.is_sorted_by(|a, b| a.0 > b.0),
        "{tiers:?}"
    );
    assert!(tiers.iter().all(|&(_, steps)| steps <= 4), "{tiers:?}");
    for step in &chain.steps {
        let sentence = &step.sentence;
        assert!(
            sentence.len() <= 105 && !sentence.contains(". ") && rules.grid.has(step.place),
            "{sentence}"
        );
        for word in ["vote", "lane", "cluster"] {
            assert!(rules.grid.k > 1 || !sentence.contains(word), "{sentence}");
        }
        assert!(rules.zones || !sentence.contains("vouch"), "{sentence}");
    }
}

#[test]
fn every_node_has_a_short_chain_and_a_fooled_one_ends_at_a_packet_really_forged() {
    let mut fooled = 0;
    for (rules, adversary) in attacks(&[(10, 1, 60), (4, 2, 100), (7, 2, 16), (3, 3, 24)]) {
        let outcome = folded::run(&rules, &adversary);
        for node in some_nodes(rules.grid, &outcome) {
            let chain = Monitor::unstopped(|monitor| why(&rules, &adversary, node, monitor));
            assert_is_short(&rules, &chain);
            for packet in chain.steps.iter().filter_map(|step| step.forged) {
                let is_sent = adversary.conduct(&chain.value).sends(packet);
                assert!(packet.count() == 1 && is_sent, "{chain:#?}");
            }
            if outcome.fooled.contains(rules.grid, node) {
                assert!(chain.steps.last().unwrap().forged.is_some(), "{chain:#?}");
                fooled += 1;
            }
        }
    }
    assert!(fooled > 100, "only {fooled} fooled nodes were asked");
}

fn story(chain: &Chain) -> String {
    let sentences = chain.steps.iter().map(|step| step.sentence.as_str());
    format!(
        "{}\n{}",
        chain.headline,
        Vec::from_iter(sentences).join("\n")
    )
}

fn fate(attack: &(Rules, Adversary), node: (u32, u32)) -> Chain {
    Monitor::unstopped(|monitor| why(&attack.0, &attack.1, node.into(), monitor))
}

#[test]
fn a_far_node_of_the_takeover_is_led_from_district_to_cluster_to_packet() {
    let chain = fate(&takeover(), (990, 900));
    assert_eq!(
        Vec::from_iter(tiers(&chain).map(|steps| steps[0].place.tier)),
        [2, 1, 0]
    );
    insta::assert_snapshot!("takeover", story(&chain));
}

#[test]
fn a_chain_names_what_was_missing() {
    let corner = story(&fate(&flooders(1, (5, 5), &[(1, 1)]), (0, 0)));
    assert!(
        corner.contains("cut, by") && corner.contains("traitor (1, 1)"),
        "{corner}"
    );
    let lone = story(&fate(&flooders(1, (7, 7), &[(3, 3)]), (9, 0)));
    assert!(lone.contains("ring round traitor (3, 3)"), "{lone}");
    let five = flooders(2, (55, 55), &[50, 52, 54, 56, 58].map(|row| (row, 59)));
    let five = story(&fate(&five, (55, 65)));
    assert!(
        five.contains("counted 5 votes") && five.contains("needed 6"),
        "{five}"
    );
}

#[test]
fn there_is_a_reason_exactly_for_what_is_unreliable() {
    for (rules, adversary) in attacks(&[(10, 1, 30), (5, 2, 30), (4, 3, 30)]) {
        let reliability = Reliability::of(rules.grid, &adversary.traitors);
        let stride = rules.grid.nodes() as usize / 23;
        for node in rules.grid.bounds().positions().step_by(stride) {
            let chain = why_reliable(&rules, &adversary.traitors, &reliability, node);
            assert_is_short(&rules, &chain);
            assert_eq!(
                chain.headline.ends_with("is reliable"),
                reliability.contains(node)
            );
            let last = chain.steps.last().unwrap();
            assert_eq!(last.place.tier, 0, "{}", story(&chain));
        }
    }
}

#[test]
fn a_pair_in_cluster_1_1_costs_the_corner_cluster_its_place() {
    let (rules, adversary) = flooders(2, (55, 55), &[(14, 14), (14, 15)]);
    let reliability = Reliability::of(rules.grid, &adversary.traitors);
    let chain = why_reliable(&rules, &adversary.traitors, &reliability, Pos::new(0, 0));
    insta::assert_snapshot!("corner", story(&chain));
}
