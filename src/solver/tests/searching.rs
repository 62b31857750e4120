//! The search finds the attacks that are known, and breaks no rule of a level.

use std::sync::Mutex;

use super::*;
use crate::engine::literal::{self, Delivery};
use crate::solver::model::lines::in_recipes;
use crate::solver::solve;

#[test]
fn a_pair_fools_97_with_3_packets() {
    for source in [(1, 2), (2, 8), (4, 5), (7, 7), (8, 3)] {
        let level = level(&format!("k: 1, source: {source:?}, budget: (traitors: 2)"));
        let found = search(&level, None, 50_000);
        let figures = (found.verdict.counts.fooled(), found.verdict.packets);
        assert_eq!((figures, found.optimal), ((97, 3), true), "{source:?}");
    }
}

/// The source drops every lie in its name, so there it cuts the rings into the corner.
#[test]
fn a_source_one_step_in_from_a_corner_shields_two_nodes() {
    let level = level("k: 1, source: (1, 1), budget: (traitors: 2), score: Fooled");
    let found = search(&level, None, 50_000);
    assert_eq!((found.verdict.score, found.optimal), (95, true));
}

#[test]
fn three_silent_traitors_starve_395() {
    let level = sealed(2, (18, 11), "budget: (traitors: 3, packets: 0)");
    let counts = search(&level, None, 12_000).verdict.counts;
    assert!(counts.starved >= 395, "{counts:?}");
}

#[test]
fn four_traitors_take_over_g2_with_fewer_than_54_packets() {
    for (source, fields) in [
        ((10, 29), "budget: (traitors: 4)"),
        ((55, 55), "budget: (traitors: 4, packets: 54)"),
        (
            (83, 27),
            "budget: (traitors: 4, packets: 54), goals: [(count: Fooled, at_least: 9896)]",
        ),
    ] {
        let found = search(&sealed(2, source, fields), None, 2_000);
        let fooled = found.verdict.counts.fooled();
        assert_eq!((fooled, found.optimal), (9_896, false), "{fields}");
        let packets = found.verdict.packets;
        assert!(packets < 54, "{fields}: {packets}");
    }
}

#[test]
fn eight_traitors_take_over_g3() {
    let found = search(&sealed(3, (123, 576), "budget: (traitors: 8)"), None, 1_000);
    assert_eq!(found.verdict.counts.fooled(), 989_992);
}

#[test]
fn every_kind_of_goal_is_won_and_the_literal_engine_agrees() {
    let cluster = "region: (from: (5, 5), to: (9, 9))";
    for fields in [
        "k: 1, goals: [(count: Fooled, at_least: 1, at_most: 1, region: (from: (2, 2), to: (2, 2))), (count: Fooled, at_most: 1)]".into(),
        "k: 1, goals: [(count: Confused, at_least: 90)], budget: (packets: 6)".into(),
        "k: 1, goals: [(count: Captive, at_least: 3)], budget: (traitors: 3)".into(),
        "k: 1, goals: [(count: Starved, at_least: 7, at_most: 7)], budget: (traitors: 2)".into(),
        "k: 1, goals: [(count: Informed, at_least: 99)], placed: [(1, 1)], budget: (traitors: 0)".into(),
        "k: 1, goals: [(count: Fooled, at_least: 98)], protocol: (zones: false), budget: (packets: 1)".into(),
        "k: 1, goals: [(count: Traitors, at_least: 30), (count: Harmed, at_most: 0)]".into(),
        "k: 2, n: 5, goals: [(count: IncorrectClusters, at_least: 1), (count: Harmed, at_most: 0)]".into(),
        format!("k: 2, n: 5, goals: [(count: Fooled, at_least: 20, {cluster}), (count: Fooled, at_most: 25)]"),
        format!(
            r#"k: 2, n: 5, budget: (traitors: 4), goals: [(count: Fooled, lie: "a", at_least: 20, {cluster}),
            (count: Fooled, lie: "b", at_least: 20, region: (from: (15, 15), to: (19, 19))), (count: Confused, at_most: 0)]"#
        ),
    ] {
        let level = level(&format!("source: (7, 17), {fields}").replace("(7, 17), k: 1", "(7, 7), k: 1"));
        let Found { plan, verdict, .. } = search(&level, None, 20_000 / u64::from(level.k));
        assert_eq!(verdict.won(), Some(true), "{fields}: {:?}", verdict.failures());
        let referee = literal::run(&level.rules(), &plan.adversary(&level).unwrap(), Delivery::Fixed).unwrap();
        assert!(referee.outcome.same(&verdict.outcome), "{fields}");
    }
}

#[test]
fn traitors_in_the_sources_cluster_can_fool_one_neighbour_and_no_more() {
    let barred = "[(from: (0, 0), to: (49, 99)), (from: (50, 0), to: (59, 58)), (from: (50, 60), to: (99, 99))]";
    let goals = "[(count: Fooled, at_least: 90, region: (from: (50, 60), to: (59, 69))), (count: Fooled, at_most: 100)]";
    let level = level(&format!(
        "k: 2, source: (55, 55), budget: (traitors: 7), barred: {barred}, goals: {goals}"
    ));
    assert_eq!(search(&level, None, 5_000).verdict.won(), Some(true));
}

#[test]
fn any_one_verb_is_enough_to_win() {
    for verb in ["Send", "Forge", "Stuff", "Turn", "Flood"] {
        let fields = format!(
            "budget: (traitors: 4), verbs: [{verb}], goals: [(count: Fooled, at_least: 9000)]"
        );
        let verdict = search(&sealed(2, (55, 55), &fields), None, 300).verdict;
        let failures = verdict.failures();
        assert_eq!(verdict.won(), Some(true), "{verb}: {failures:?}");
    }
}

#[test]
fn whatever_the_level_no_rule_is_broken() {
    for seed in 0..150 {
        let attack = test_plans::attack(grid_for(seed, &[(6, 1), (4, 2), (3, 3)]), seed);
        let level = with_any_rules(attack.level, seed);
        let search = SearchOptions {
            seed,
            aim: Category::ALL.get(seed as usize % 4).copied(),
            start: Some(attack.plan),
        };
        let Found { plan, .. } = solve_within(&level, &search, &Monitor::default(), 200);
        let checks = played(&level, &plan).checks;
        assert!(
            checks.iter().all(|check| check.met || check.is_goal),
            "seed {seed}: {checks:?}"
        );
    }
}

#[test]
fn the_stored_solution_is_never_read() {
    let bare = level("k: 2, source: (55, 55), goals: [(count: Fooled, at_least: 9000)]");
    let pair = vec![Pos::new(52, 52), Pos::new(52, 53)];
    let mut solved = bare.clone();
    solved.solution = Some(Plan::flooding(pair, "retreat"));
    for work in [0, 100] {
        let [with, without] = [&solved, &bare].map(|level| search(level, None, work).plan);
        assert_eq!(with, without);
    }
}

#[test]
fn a_stop_returns_the_last_attack_reported() {
    let level = sealed(2, (55, 55), "budget: (traitors: 4)");
    let monitor = Monitor::default();
    let last = Mutex::new(None);
    let found = solve(&level, &SearchOptions::default(), &monitor, &|found| {
        *last.lock().unwrap() = Some(found.plan.clone());
        if found.verdict.score > 9_000 {
            monitor.stop();
        }
    });
    assert!(found.verdict.score > 9_000 && !found.optimal);
    let last = last.into_inner().unwrap().unwrap();
    assert_eq!(in_recipes(&level, last), found.plan);
}

/// Searches for the most nodes, on all cores, until that is proved.
fn most_nodes(level: &Level) -> Found {
    let options = SearchOptions::aiming_at(Category::Nodes);
    solve(level, &options, &Monitor::default(), &|_| ())
}

#[test]
fn sixteen_traitors_are_proved_to_take_g4() {
    let mut level = sealed(4, (5555, 5555), "budget: (traitors: 16)");
    level.verbs = Some(vec![Verb::Flood]);
    let found = most_nodes(&level);
    assert_eq!(found.verdict.counts.harmed(), 98_999_984);
    assert!(found.optimal);
}

#[test]
fn a_plan_is_handed_out_in_recipes() {
    let level = sealed(2, (55, 55), "budget: (traitors: 2)");
    let found = most_nodes(&level);
    assert_eq!((found.verdict.score, found.optimal), (98, true));
    let Found { plan, verdict, .. } = found;
    assert!(!plan.recipes().is_empty() && (plan.script.len() as u64) < verdict.packets);
    assert_eq!(played(&level, &plan).packets, verdict.packets);
}
