//! Whole tasks, from the first key to the result.

use std::time::Duration;

use super::*;
use crate::game::{Category, audit};

use crate::platform::Input;

#[test]
fn the_first_level_is_won_by_following_the_prompts() {
    let mut game = Game::new(None);
    game.press("enter s enter")
        .sees("Press [space]")
        .press("space")
        .sees("Press [c]")
        .press("c right");
    game.sees("all met").press("enter");
    for _ in 0..3 {
        game.wait(Duration::from_secs(10));
    }
    game.sees("enter next lesson")
        .press("enter s")
        .sees(&campaign::levels().nth(1).unwrap().heading());
}

#[test]
fn a_verb_can_be_unfolded_switched_reworded_and_undone() {
    let mut game = won_game();
    game.press("tab f")
        .sees("2 lines")
        .sees("packets 560")
        .press("space")
        .sees("packets 280");
    game.press("down w")
        .sees("makes no difference")
        .sees("needs a claim from (1, 0)");
    game.press("up space F")
        .sees("281 lines")
        .sees("packets 560");
    game.press("\"")
        .write("flee")
        .press("enter")
        .sees("\"flee\"");
    game.press("u u u u u")
        .sees("1 line")
        .sees("packets 560")
        .sees("\"retreat\"");
}

#[test]
fn work_and_records_are_there_after_a_quit() {
    let mut game = won_game().restarted(Some(Opening::Level(trial_level(), None)));
    game.sees("as you left it")
        .sees("torn 98")
        .press("b")
        .sees("★ 560 packets");
}

#[test]
fn the_last_hint_is_the_solution_and_its_records_are_marked() {
    let mut game = Game::playing(trial_level());
    game.press("enter t")
        .sees("Two that touch")
        .press("t")
        .sees("Press [f], and Turn")
        .press("t enter")
        .sees("torn 98");
    game.press("a down enter")
        .sees("Trimmed from 560")
        .press("esc esc");
    let records = game.data.records(&trial_level());
    assert!(
        records
            .get(Category::Packets)
            .is_some_and(|record| record.value < 560 && record.attack.helped)
    );
}

#[test]
fn a_replay_plays_at_once_ends_on_the_score_and_forks_when_edited() {
    let mut game = Game::new(Some(vector("g2-takeover-scripted")));
    game.sees("pause")
        .wait(Duration::from_secs(60))
        .wait(Duration::from_secs(1))
        .sees("9,896");
    game.press("esc n + space")
        .sees("You have taken over")
        .press("esc esc");
    let forks = game.data.list("attacks");
    assert_eq!(
        game.data
            .read(&forks[0])
            .attack()
            .unwrap()
            .plan
            .traitors
            .len(),
        3
    );
}

#[test]
fn a_replay_says_when_the_saved_outcome_differs() {
    let text = "Attack(version: 1, level: (k: 1, source: (7, 7)), outcome: (informed: 1, starved: 0, torn: 99, captive: 0, packets: 0))";
    Game::new(Some(Opening::Replay(
        Document::new("a", text).attack().unwrap(),
        "a".into(),
    )))
    .sees("differs from the recomputed one");
}

#[test]
fn text_that_does_not_parse_is_kept_even_across_a_quit() {
    let mut game = won_game();
    game.press("e").write("oops ").sees("Line 1, column");
    let mut game = game.restarted(Some(Opening::Level(trial_level(), None)));
    game.sees("torn 98")
        .press("e enter")
        .sees("oops //")
        .press("up up up up up home delete delete delete delete delete")
        .sees("Well-formed");
    assert!(!game.press("esc e").shows("did not parse"));
}

#[test]
fn pasted_text_is_never_keys() {
    let mut game = won_game();
    game.app.input(Input::Paste("uuuxq".into()));
    game.settle().sees("torn 98").press("/");
    game.app.input(Input::Paste("(41, 42)\n".into()));
    game.press("enter").sees("(41, 42) informed");
}

#[test]
fn a_level_is_painted_tested_and_saved_in_the_editor() {
    let mut game = Game::new(None);
    game.press("end up up enter enter")
        .write("Moat")
        .press("enter")
        .sees("No goal yet");
    game.go_to("50 50")
        .press("v")
        .go_to("59 59")
        .press("space enter");
    game.go_to("10 10")
        .press("v")
        .go_to("19 19")
        .press("space down enter enter enter")
        .write("50")
        .press("enter");
    game.sees("no solution")
        .press("tab down down down down down enter")
        .write("600")
        .press("enter tab");
    game.press("enter space right space f end enter esc esc")
        .sees("That attack wins")
        .press("enter")
        .sees("Ready to share");
    let level = game.data.read("levels/moat.ron").level().unwrap();
    assert_eq!(
        (
            level.barred.len(),
            level.goals().len(),
            level.budget().packets
        ),
        (1, 1, Some(600))
    );
    assert!(audit(&level).is_empty() && level.par.packets.is_some());
    game.press("esc")
        .sees("Moat")
        .press("down x down enter")
        .sees("Removed");
    assert!(game.data.list("levels").is_empty());
}

#[test]
fn a_level_file_reloads_when_it_changes() {
    let data = DataFolder::default();
    let path = data.path("mine.ron");
    let write = |text: &str| data.write("mine.ron", format!("Level(k: 1, source: (7, 7), {text})"));
    write("title: \"One\"");
    let mut game = Game::in_folder(
        data.clone(),
        Some(Opening::of_file(&data.files(), &path).unwrap()),
    );
    game.press("space");
    write("titel: \"Two\", ");
    game.settle().sees("unknown field `titel`").sees("One");
    write("title: \"Three\", budget: (traitors: 0)");
    game.settle().sees("Three").sees("[!] No traitors 1");
}

/// A stored solution stands for what a player would draw, so this also shows that each level opens and draws.
#[test]
fn every_level_is_won_by_following_its_hints_to_the_end() {
    for level in campaign::levels() {
        let mut game = Game::level(&level.name);
        game.sees(&level.heading())
            .press("M enter")
            .press(&"t ".repeat(level.hints.len() + 1))
            .press("enter")
            .sees(if level.has_calls() {
                "to find out"
            } else {
                "all met"
            });
    }
}

#[test]
fn the_outcome_follows_a_carried_traitor_and_the_carry_is_one_edit() {
    let mut game = Game::level("sandbox-g1");
    game.press("space m up up left left")
        .sees("starved 3")
        .press("esc")
        .sees("(3, 3) traitor")
        .sees("0 fooled");
    game.press("m up up left left enter")
        .sees("starved 3")
        .press("u")
        .sees("1 traitor");
    assert!(!game.shows("starved 3"));
}
