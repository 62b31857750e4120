//! Recipes against the `Send`s that they stand for.

use std::collections::HashSet;

use super::{Line, Placement, Pose, Usage};
use crate::engine::literal::{self, Delivery};
use crate::format::{Document, to_ron};
use crate::game::script;
use crate::game::{Attack, Verdict, test_plans};

use crate::protocol::{Broadcast, Hearing};

const SAMPLE: &str = include_str!("../../../tests/formats/v1/attack-recipes.ron");

fn sends(placement: &Placement, script: &[Line]) -> HashSet<Line> {
    let all = test_plans::sends(placement, script).into_iter();
    all.filter(|line| !line.is_off()).collect()
}

const SIZES: &[(u32, u32, u64)] = &[(10, 1, 60), (4, 2, 100), (6, 2, 10), (3, 3, 16)];

/// The sample is refused for `reason`, once its first `from` is made `to`.
fn assert_refused(from: &str, to: &str, reason: &str) {
    assert!(SAMPLE.contains(from));
    let document = Document::new("attack", SAMPLE.replacen(from, to, 1));
    let error = document.attack().unwrap_err();
    assert!(error.reason().contains(reason), "{}", error.reason());
}

#[test]
fn recipes_end_as_the_literal_engine_runs_their_sends() {
    let mut fooling = 0;
    for (_, level, mut plan, placement) in test_plans::cases(&SIZES[..2]) {
        plan.script.retain(|line| line.usage().is_some());
        let verdict = Verdict::of(&level, &plan).unwrap();
        let listed = sends(&placement, &plan.script);
        let adversary = script::compile(&placement, &listed).unwrap();
        let slow = literal::run(&placement.rules, &adversary, Delivery::Fixed).unwrap();
        assert!(
            slow.outcome.same(&verdict.outcome),
            "{}",
            to_ron("Plan", &plan)
        );
        assert_eq!(verdict.packets, listed.len() as u64);
        fooling += u32::from(verdict.counts.fooled() > 0);
    }
    assert!(fooling >= 8, "only {fooling} recipes fooled anyone");
}

#[test]
fn a_file_holds_its_recipes_even_where_their_names_clash() {
    for (_, level, plan, placement) in test_plans::cases(SIZES) {
        let read = Document::new("plan", to_ron("Plan", &plan))
            .plan(&level)
            .unwrap();
        assert_eq!(
            sends(&placement, &read.script),
            sends(&placement, &plan.script)
        );
        assert_eq!(to_ron("Plan", &read), to_ron("Plan", &plan));
    }
}

#[test]
fn folding_sends_into_recipes_keeps_every_packet() {
    let mut shortened = 0;
    for (_, _, plan, placement) in test_plans::cases(SIZES) {
        let listed = sends(&placement, &plan.script);
        let script = test_plans::sends(&placement, &plan.script);
        let folded = script::fold(&placement, &script).unwrap();
        assert_eq!(sends(&placement, &folded), listed);
        shortened += u32::from(folded.len() < script.len());
    }
    assert!(shortened > 40, "only {shortened} scripts were shortened");
}

#[test]
fn a_kept_recipe_forges_what_its_lines_did() {
    let mut kept = 0;
    for (_, level, mut plan, placement) in test_plans::cases(SIZES) {
        let grid = level.grid();
        let lie = test_plans::lie();
        let top = Broadcast::source(grid.top());
        let is_top = |above: Hearing| above.broadcast(grid) == top;
        let serves_top = |send: &Line| {
            let hearing = send.hearing(&placement).unwrap();
            hearing.is_some_and(|hearing| hearing.climb(grid).any(is_top))
        };
        let all_sends = |line: &Line| script::sends(&placement, line).unwrap();
        plan.script
            .retain(|line| *line.value() == lie && all_sends(line).iter().all(serves_top));
        let recipe = script::recipe_of(&placement, &plan.script, &lie, top, "kept".into()).unwrap();
        kept += u32::from(recipe.tier > 0);
        let as_drawn = Usage::posed(recipe, Pose::default());
        let used = [Line::using(&placement.rules, top, &lie, as_drawn)];
        assert_eq!(sends(&placement, &used), sends(&placement, &plan.script));
    }
    assert!(kept > 20, "only {kept} recipes had ballots");
}

#[test]
fn three_arrows_take_a_million_nodes_in_2352_packets() {
    let Attack { level, plan, .. } = Document::new("attack", SAMPLE).attack().unwrap();
    let verdict = Verdict::of(&level, &plan).unwrap();
    assert_eq!((verdict.counts.fooled(), verdict.packets), (989_992, 2_352));
    assert!(SAMPLE.len() < 3_000);
}

#[test]
fn a_recipe_that_cannot_be_run_says_why() {
    let whisper = "Claim(from: (4, 5), to: East)";
    let name = "name: \"whisper\"";
    assert_refused(name, "name: \"murmur\"", "no recipe \"whisper\"");
    assert_refused(name, "name: \"pincer\"", "two recipes are named");
    let by_whisper = "by: \"whisper\"";
    let by_pincer = "by: \"pincer\"";
    assert_refused(by_whisper, by_pincer, "\"pincer\" uses itself");
    assert_refused(by_pincer, by_whisper, "join nodes, and these are clusters");
    let circle = "Claim(from: (4, 5), to: East, by: \"pincer\")";
    assert_refused(whisper, circle, "uses itself, through \"whisper\"");
    assert_refused("(at: (144, 145)), ", "", "needs a traitor at (144, 145)");
    assert_refused("centre: (4, 5)", "centre: (7, 7)", "ring of (7, 7)");
    let far = "Claim(from: (4, 4000000000), to: East)";
    assert_refused(whisper, far, "wider than the block");
    assert_refused(whisper, &[whisper; 15_000].join(","), "the limit");
}
