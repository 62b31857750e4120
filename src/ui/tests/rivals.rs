//! The five maps, levels with a rival, and the export of what is on screen.

use super::Game;
use crate::game::{Level, Plan};
use crate::grid::Pos;
use crate::rivals::Contender;

/// The figures under the five maps, from flooding to the hierarchy.
fn harmed(game: &Game) -> Vec<String> {
    let text = game.text();
    let rows = Vec::from_iter(text.lines());
    let mut figures = Vec::new();
    for name in ["flooding ", "flat zones "] {
        let at = rows.iter().position(|row| row.contains(name)).expect(&text);
        let left = rows[at].split(name).next().unwrap().chars().count();
        let under = String::from_iter(rows[at + 6].chars().skip(left));
        figures.extend(under.split_whitespace().map(String::from));
    }
    figures
}

fn lone_traitor() -> Plan {
    Plan {
        traitors: vec![Pos::new(24, 24)],
        ..Plan::default()
    }
}

fn under(rival: Contender) -> Level {
    Level {
        rival: Some(rival),
        ..Level::sandbox(2)
    }
}

#[test]
fn the_five_maps_follow_the_plan_as_it_is_edited() {
    let mut game = Game::trial(Level::sandbox(2), lone_traitor());
    game.press("R");
    assert_eq!(harmed(&game), ["9,998", "9,990", "0", "0", "0"]);
    game.go_to("24 25").press("space");
    assert_eq!(harmed(&game), ["9,997", "9,989", "9,997", "9,997", "98"]);
    assert!(
        game.shows(&vec!["▀".repeat(10); 3].join(" ")),
        "a map is cut short"
    );
    game.press("u");
    assert_eq!(harmed(&game), ["9,998", "9,990", "0", "0", "0"]);
    assert!(!game.press("R").shows("local vote"));
    Game::trial(Level::sandbox(4), Plan::default())
        .press("R")
        .sees("2,000,000");
}

#[test]
fn a_rivals_level_is_played_explained_and_filmed_under_its_own_rule() {
    let mut game = Game::trial(under(Contender::TwoPaths), lone_traitor());
    game.sees("0 fooled").press("f").sees("take no orders");
    game.go_to("24 25")
        .press("w")
        .sees("no two separate routes")
        .press("esc");
    game.go_to("80 80").press("space").sees("9,997 fooled");
    game.press("enter enter").sees("9,997");
    assert!(!game.shows("Theorem"));
}

#[test]
fn a_board_a_shot_and_the_other_pictures_are_exported_with_their_legends() {
    let pair = Plan::flooding(vec![Pos::new(24, 24), Pos::new(24, 25)], "retreat");
    let mut game = Game::trial(Level::sandbox(2), pair);
    for (keys, name, words) in [
        ("X end enter", "board", ">traitor<"),
        ("X end up enter", "compared", "9,997 fooled"),
        ("X end up up enter", "reliable", ">not reliable<"),
        ("enter X", "shot-1", ">traitor<"),
    ] {
        game.press(keys);
        let svg = game.data.read(format!("exports/sandbox-g2-{name}.svg"));
        assert!(svg.text.contains(words), "{name}");
    }
}
