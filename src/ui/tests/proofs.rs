//! Levels of calls and of defence, played by their keys.

use std::time::Duration;

use super::*;
use crate::platform::{Input, Key};

/// Past the briefing, with no motion.
fn playing(name: &str) -> Game {
    let mut game = Game::level(name);
    game.press("M enter");
    game
}

fn guard<'a>(game: &'a mut Game, nodes: &[&str]) -> &'a mut Game {
    nodes
        .iter()
        .for_each(|node| _ = game.go_to(node).press("space"));
    game
}

#[test]
fn a_defence_is_won_by_mending_each_hole_that_the_enemy_shows() {
    let mut game = playing("night-watch");
    game.sees("From (1, 5) it starves 96")
        .go_to("5 5")
        .press("m")
        .sees("starves 3");
    for _ in 0..3 {
        game.press("n space");
        assert!(!game.shows("all met"));
    }
    game.press("n space").sees("You have 3 guards");
    game.press("m").sees("all met").sees("no attack does more");
    game.press("u")
        .sees("starves 3")
        .press("r enter enter")
        .sees("VICTORY");
    let mut game = game.restarted(Some(built_in("night-watch")));
    game.sees("At most 3 guards 3").sees("all met");
}

#[test]
fn a_defence_of_g2_is_won_with_guards_and_the_quorum_and_is_replayed() {
    let mut game = playing("the-gate");
    guard(&mut game, &["1 10", "2 10", "4 10", "5 10", "7 10", "8 10"])
        .sees("8 of 10")
        .sees("starves");
    game.press("< < < <")
        .sees("4 of 10")
        .sees("fools 96")
        .press("> >")
        .sees("all met");
    game.press("s enter enter enter").sees("VICTORY");
    let file = game.data.list("attacks").remove(0);
    let mut replay = Game::new(Some(Opening::of_file(&game.data.files(), &file).unwrap()));
    assert!(!replay.shows("differs"));
    replay
        .press("enter")
        .sees("VICTORY")
        .press("enter")
        .sees("6 of 10");
}

#[test]
fn targets_are_harmed_or_called_and_a_wrong_call_is_refuted() {
    let mut game = playing("the-theorem-wins");
    // The screen is the same whether a call is right or wrong, until the plan is run.
    for keys in ["i enter", "i down enter"] {
        game.press(keys).sees("called impossible").press("t");
        assert!(!game.shows("ly called") && !game.shows("can be met"));
        game.press("esc u");
    }
    game.press("i enter enter esc")
        .sees("wrongly called")
        .press("t")
        .sees("can be met, by lies from");
    game.press("enter u i down enter enter esc")
        .sees("rightly called")
        .sees("It would take 4 traitors");
    game.press("i end enter");
    for node in ["34 34", "34 35"] {
        game.go_to(node).press("space f enter");
    }
    game.go_to("41 31").press("space").sees("to find out");
    assert!(!game.data.store().has_won("the-theorem-wins"));
    game.press("enter enter").sees("VICTORY");
    assert!(!game.shows("helped"));
    game.press("esc").sees("all met");
    game.app.persist();
    assert!(game.data.store().has_won("the-theorem-wins"));
}

#[test]
fn the_attack_that_refutes_a_call_can_be_loaded_and_counts_as_help() {
    let mut game = playing("the-theorem-wins");
    game.press("i down down enter enter esc t down enter")
        .sees("[✓] Starve 3 in the farm 3")
        .press("s enter");
    let file = game.data.list("attacks").remove(0);
    assert!(game.data.read(file).attack().unwrap().helped);
}

#[test]
fn a_long_search_shows_its_progress_and_once_stopped_proves_nothing() {
    let text = "Level(k: 4, source: (5555, 5555), barred: [(from: (5000, 5000), to: (5999, 5999))],
        budget: (traitors: 15), defence: (guards: 1), goals: [(count: Harmed, at_most: 2000000)])";

    let level = Document::new("long", text).level().unwrap();
    let mut game = Driver::fresh((80, 24), Some(Opening::Level(level, None)));
    let stop = |game: &mut Driver| {
        game.app.poll(game.app.cx.now + Duration::from_secs(1));
        game.draw().sees("Searching every attack").sees("esc stop");
        game.press("esc")
            .sees("Nothing is proved")
            .sees("search again");
    };
    stop(&mut game);
    game.app.input(Input::Key(Key::parse("enter").unwrap()));
    stop(&mut game);
}

/// Opens the editor on a level with these fields. Returns the game, and a way to read the file.
fn editing(fields: &str) -> (Game, impl Fn() -> Level + use<>) {
    let mut game = Game::new(None);
    let data = game.data.clone();
    let file = data.path("mine.ron");
    let text = format!("Level({fields})");
    let level = Document::new("mine", text).level().unwrap();
    game.app
        .cx
        .go(Destination::Editor(level, Some(file.clone())));
    game.settle().press("M");
    (game, move || data.read(&file).level().unwrap())
}

#[test]
fn the_editor_turns_an_attack_into_a_defence_and_keeps_its_solution() {
    let (mut game, read) = editing(
        "k: 1, source: (5, 5), budget: (traitors: 1), goals: [(count: Starved, at_least: 3)]",
    );
    game.press("tab end up enter")
        .sees("defends")
        .press("end enter tab");
    game.go_to("1 1")
        .press("v down right space end enter enter")
        .press("m");
    guard(&mut game, &["1 1", "1 8", "8 1", "8 8"])
        .sees("all met")
        .press("esc esc")
        .sees("That defence wins");
    game.press("enter").sees("Ready to share");
    let level = read();
    let seats = Some(crate::grid::Rect::square((1, 1).into(), 2));
    assert_eq!(
        level.defence(),
        Some(crate::game::Defence {
            guards: 4,
            source: seats,
            quorum: true
        })
    );
    assert_eq!(level.goals()[0].sentence(), "At most 2 starved");
    assert_eq!(level.par.guards.map(|par| par.value), Some(4));
}

#[test]
fn the_editor_lets_a_goal_be_called() {
    let (mut game, read) = editing(
        "k: 1, source: (5, 5), budget: (traitors: 1), goals: [(count: Fooled, at_least: 1)]",
    );
    game.press("tab down down down down down down enter end enter tab enter i enter enter esc")
        .sees("rightly called");
    game.press("esc esc enter").sees("Ready to share");
    assert_eq!(read().solution.unwrap().choices.calls, [1]);
}
