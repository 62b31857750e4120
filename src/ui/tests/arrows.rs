//! Drawing lies as arrows, and building on them with recipes.

use std::fs;

use ratatui::layout::Position;

use super::*;

use crate::platform::{Input, Mouse};

/// Every key of the three-packet attack, cursor moves included.
const WHISPER: &str = "space right space c right c down left v up 4";
/// A claim from the West, and from the North a vouch for the claimant.
const TURN_FROM_THE_WEST: &str = "left c right enter up v down 3 enter";
const TURN_FROM_THE_EAST: &str = "right c left enter up v down 4 enter";

/// A sandbox, for a player who has kept the three packets as a recipe.
fn with_whisper(sandbox: &str) -> Game {
    let mut game = Game::level("sandbox-g1");
    game.press(WHISPER)
        .sees("97 fooled")
        .sees("3 packets")
        .press("y enter")
        .sees("Kept \"whisper\"");
    game.restarted(Some(built_in(sandbox)))
}

fn turned_cluster() -> Game {
    let mut game = with_whisper("sandbox-g2");
    game.press("-")
        .press(TURN_FROM_THE_WEST)
        .sees("98 fooled")
        .sees("42 packets");
    game
}

#[test]
fn one_recipe_from_the_first_grid_takes_each_tier_in_turn_with_the_same_twenty_keys() {
    let mut game = turned_cluster();
    game.press("right")
        .press(TURN_FROM_THE_EAST)
        .sees("9,896 fooled")
        .sees("84 packets");
    for (k, fooled, packets) in [(3, "989,992", "2,352"), (4, "98,999,984", "65,856")] {
        game.press("y enter");
        game = game.restarted(Some(built_in(&format!("sandbox-g{k}"))));
        game.press(&"- ".repeat(k - 1))
            .press(TURN_FROM_THE_WEST)
            .press("right")
            .press(TURN_FROM_THE_EAST);
        game.sees(&format!("{fooled} fooled"))
            .sees(&format!("{packets} packets"));
        game.press("s").write(&format!("g{k}")).press("enter");
        let saved = game.data.read(format!("attacks/g{k}.ron")).text;
        assert!(saved.len() < 4_000, "{} bytes", saved.len());
        assert_eq!(
            crate::words::figure(crate::score(saved).unwrap().packets),
            packets
        );
    }
}

#[test]
fn nineteen_packets_take_a_cluster_beside_the_sources_with_two_lanes_drawn_by_themselves() {
    let mut game = Game::level("sandbox-g2");
    game.go_to("60 59")
        .press("space left space c down c left right v down 1 y enter");
    game.sees("Showing lane 5")
        .press("2 3 4 6 enter")
        .sees("15 packets");
    game.press("] ] ] left c down c left ] c down right c down")
        .sees("98 fooled")
        .sees("19 packets");
}

#[test]
fn the_vote_on_which_a_recipe_was_drawn_gives_way_to_its_first_ballot() {
    for keys in ["left c right", "right c left", "up c down", "down c up"] {
        Game::level("sandbox-g2")
            .press(WHISPER)
            .press("y enter")
            .press(&format!("- {keys}"))
            .press("enter")
            .sees("traitors, 21 packets");
    }
}

#[test]
fn an_edit_goes_to_every_use_of_a_recipe_or_to_one_lane() {
    let mut game = turned_cluster();
    game.press("+ x")
        .sees("These arrows are \"whisper\"")
        .press("enter")
        .sees("41 packets");
    game.press("u x down enter")
        .sees("28 packets")
        .sees("0 fooled");
    let arrows = |game: &Game| game.data.store().library().recipes()[0].arrows.len();
    assert_eq!(arrows(&game), 2);
    game.press("u").sees("98 fooled");
    assert_eq!(arrows(&game), 3);
}

#[test]
fn lanes_are_switched_and_the_count_stands_against_the_quorum() {
    let mut game = turned_cluster();
    game.sees("██████┃█░░░ 7 votes: heard")
        .press("7")
        .sees("6 votes: heard")
        .sees("98 fooled");
    game.press("6")
        .sees("█████░┃░░░░ 5 votes, need 6")
        .sees("0 fooled")
        .press("0")
        .sees("39 packets");
    game.press("x")
        .sees("21 packets")
        .press("u u u u")
        .sees("98 fooled");
}

#[test]
fn a_ballot_shows_its_cost_and_a_passed_budget_first_and_never_its_result() {
    let mut level = trial_level();
    level.task.limit_packets(300);
    let mut game = Game::playing(level);
    game.press("enter space right space - left c right")
        .sees("280 packets")
        .press("enter up v down 3");
    game.sees("That makes 560, past the budget")
        .press("esc")
        .sees("Nobody harmed");
}

#[test]
fn a_recipe_that_does_not_fit_says_why() {
    let mut game = with_whisper("loose-lips");
    game.press("enter p")
        .sees("does not fit")
        .sees("it has a vouch, and this level has no");
    let mut game = game.restarted(Some(Opening::Level(trial_level(), None)));
    game.press("enter - c right")
        .sees("It does not fit")
        .sees("barred");
}

#[test]
fn a_drag_draws_an_arrow_or_moves_a_traitor_and_a_right_click_removes() {
    let mut game = Game::level("sandbox-g1");
    let mut drag = |button: Mouse, nodes: &[(u16, u16)], words: &str| {
        let at = |&(row, col): &(u16, u16)| Position::new(7 + 4 * col, 3 + 2 * row);
        game.app.input(Input::Mouse(button, at(&nodes[0])));
        nodes[1..]
            .iter()
            .for_each(|node| game.app.input(Input::Mouse(Mouse::Drag, at(node))));
        game.app
            .input(Input::Mouse(Mouse::Release, at(&nodes[nodes.len() - 1])));
        game.settle().sees(words);
    };
    drag(Mouse::Press, &[(3, 3)], "(3, 3) traitor");
    drag(Mouse::Press, &[(3, 3), (3, 4)], "sends East a claim");
    drag(
        Mouse::Press,
        &[(3, 3), (2, 3), (2, 2)],
        "sends North a vouch for (2, 2)",
    );
    drag(Mouse::RightPress, &[(3, 3)], "1 packet");
    drag(
        Mouse::Press,
        &[(3, 3), (4, 3), (7, 3)],
        "(7, 3) traitor · sends East a claim",
    );
}

#[test]
fn every_stored_attack_opens_on_the_board_with_its_arrows() {
    let mut files = disk().ron_files("tests/vectors".as_ref());
    files.retain(|file| file.file_name().unwrap().to_string_lossy().starts_with('g'));
    files.extend(
        ["attack", "attack-g3", "attack-recipes"]
            .map(|name| format!("tests/formats/v1/{name}.ron").into()),
    );
    let mut with_arrows = 0;
    for file in files {
        let Ok(Opening::Replay(attack, _)) = Opening::of_file(&disk(), &file) else {
            panic!("{file:?} is an attack")
        };

        let is_scripted = !attack.plan.script.is_empty();
        let mut game = Game::trial(attack.level, attack.plan);
        game.settle().settle().sees("each dot is a");
        with_arrows += usize::from(!game.app.lend::<PlayState>().0.focus.arrows.is_empty());
        assert_eq!(game.press("tab").shows("on/off"), is_scripted, "{file:?}");
    }
    assert!(with_arrows >= 12, "only {with_arrows} showed arrows");
}

#[test]
fn retired_actions_can_still_be_named_and_a_stored_key_beats_a_new_default() {
    let prompts = [
        ("compose", "esc"),
        ("inspect", ""),
        ("close_up", ""),
        ("zoom_out", ""),
        ("fit", "esc"),
        ("copy", ""),
    ];
    for (name, afterwards) in prompts {
        let text = format!(
            r#"Level(k: 2, source: (55, 55), prompts: [(say: "Do {{{name}}} now", until: Used("{name}"))])"#
        );
        let mut game = Game::new(Some(Opening::Level(
            Document::new("old", text).level().unwrap(),
            None,
        )));
        let shown = game.press("space").text();
        let key = shown
            .split_once("Do [")
            .and_then(|(_, rest)| rest.split_once("] now"))
            .expect(&shown)
            .0;
        game.press(key)
            .press(afterwards)
            .sees("The rest is up to you");
    }
    let data = DataFolder::default();
    let keys = r#"(action: "undo", keys: ["f"]), (action: "zoom_out", keys: ["f6"]), (action: "inspect", keys: ["f7"])"#;
    data.write("settings.ron", format!("Settings(keys: [{keys}])"));
    let mut game = Game::in_folder(data, Some(built_in("sandbox-g2")));
    game.press("space f")
        .sees("0 traitors")
        .press("f6")
        .sees("each dot is a cluster");
}

#[test]
fn the_stored_library_opens_whole() {
    let data = DataFolder::default();
    data.write(
        "recipes.ron",
        fs::read("tests/formats/v1/recipes.ron").unwrap(),
    );
    let mut game = Game::in_folder(data, Some(built_in("sandbox-g3")));
    game.press("- - left c right")
        .sees("▸ \"pincer\"")
        .sees("588 packets")
        .press("esc + + p")
        .sees("\"whisper\"")
        .sees("3 packets");
}
