//! Each measure, on levels that are known to pass or fail it.

use super::guess::Guesser;
use super::*;
use crate::format::{Document, campaign};
use crate::game::{Category, Level, Plan, Verb, Verdict};

fn level(text: &str) -> Level {
    Document::new("a.ron", text.to_owned()).level().unwrap()
}

fn built_in(name: &str) -> Appraisal {
    Appraisal::of(&campaign::find(name).unwrap()).unwrap()
}

#[test]
fn luck_flags_small_rooms_and_spares_the_palace() {
    let rooms = built_in("small-rooms");
    let palace = built_in("the-palace");
    assert!(
        rooms.luck.is_high() && rooms.warnings()[0].starts_with("luck wins it"),
        "{rooms:?}"
    );
    assert_eq!(
        (palace.luck.is_high(), palace.plain_script),
        (false, PlainScript::Loses)
    );
}

#[test]
fn the_plainest_script_is_tried_only_where_the_solution_lies() {
    for (name, expected) in [
        ("the-pair", PlainScript::Wins(Verb::Flood)),
        ("inside-job", PlainScript::Wins(Verb::Forge)),
        ("the-takeover", PlainScript::Wins(Verb::Turn)),
        ("three-packets", PlainScript::Loses),
        ("gag-order", PlainScript::Irrelevant),
    ] {
        assert_eq!(built_in(name).plain_script, expected, "{name}");
    }
}

#[test]
fn a_recipe_counts_once_however_often_it_is_used() {
    let sample = include_str!("../../../tests/formats/v1/attack-recipes.ron");
    let attack = Document::new("a.ron", sample).attack().unwrap();
    assert_eq!(attack.plan.lines(), 3 + 4 + 4);
}

#[test]
fn a_long_gold_plan_gets_a_warning() {
    let warnings = built_in("red-pencil").gold_warnings();
    assert_eq!(
        warnings,
        ["gold for packets takes 39 lines, and 25 is the most to ask by hand"]
    );
}

#[test]
fn guessed_defences_are_judged_as_a_proof_of_each_would() {
    let level = level(
        "Level(k: 1, n: 5, source: (2, 2), budget: (traitors: 1), defence: (guards: 14),
            goals: [(count: Harmed, at_most: 2)], solution: (guards: [(1, 1), (1, 3), (3, 1), (3, 3)]))",
    );
    let luck = Appraisal::of(&level).unwrap().luck;
    let mut guesser = Guesser::new(&level);
    let proved = (0..luck.guesses).filter(|_| {
        let plan = Plan::choosing(guesser.defence(&level.defence().unwrap(), 14));
        Verdict::of(&level, &plan).unwrap().won() == Some(true)
    });
    assert_eq!(luck.wins, proved.count() as u64);
    assert!(0 < luck.wins && luck.wins < luck.guesses, "{luck:?}");
}

#[test]
fn a_level_with_no_open_ground_is_still_measured() {
    let level = level(
        "Level(k: 1, source: (5, 5), placed: [(1, 1)], barred: [(from: (0, 0), to: (9, 9))],
            budget: (traitors: 1), goals: [(count: Starved, at_least: 4)], solution: ())",
    );
    assert_eq!(Appraisal::of(&level).unwrap().luck.wins, 0);
}

#[test]
fn a_record_that_is_free_or_fights_another_is_not_shown() {
    let shown = |name| Vec::from_iter(Category::shown(&campaign::find(name).unwrap()));
    assert_eq!(shown("cut-the-line"), [Category::Nodes, Category::Traitors]);
    assert_eq!(shown("full-house"), [Category::Nodes]);
    assert_eq!(shown("cold-shoulder"), []);
    assert_eq!(shown("sandbox-g1"), Category::ALL);
}
