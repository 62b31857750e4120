//! What each screen looks like at 80 x 24, and that it survives poorer terminals.

use std::time::Duration;

use insta::assert_snapshot;
use ratatui::style::Color;

use super::*;
use crate::game::{Attack, Plan};
use crate::grid::Pos;
use crate::platform::Depth;
use crate::ui::theme::{BUILT_IN, Display, Theme};

/// Each screen of play, by the keys that reach it from a won game.
const SCREENS: [(&str, &str); 18] = [
    ("nodes", ""),
    ("clusters", "-"),
    ("briefing", "b"),
    ("orders", "u f"),
    ("aiming_a_vouch", "u v up"),
    ("stuffing_a_ballot", "u - left c right 0"),
    ("script", "tab f"),
    ("text", "e"),
    ("film", "enter"),
    ("verdict", "enter enter"),
    ("defeat", "u enter enter"),
    ("why", "left left left w"),
    ("reliable_set", "o"),
    ("whole_grid", "g"),
    ("hint", "t t"),
    ("solver", "a"),
    ("help", "?"),
    ("glossary", "d"),
];

#[test]
fn the_screens_of_play() {
    for (name, keys) in SCREENS
        .into_iter()
        .chain([("go_to", "/"), ("save", "s"), ("export", "X")])
    {
        assert_snapshot!(
            name,
            won_game()
                .press(keys)
                .wait(Duration::from_millis(300))
                .text()
        );
    }
}

#[test]
fn the_menus_and_the_editor() {
    let menus = [
        ("title", ""),
        ("campaign", "down enter"),
        ("sandboxes", "down down enter"),
        ("challenges", "down down down enter"),
        ("saved_attacks", "end up up up enter"),
        ("editor", "end up up enter enter enter v right down"),
    ];
    for (name, keys) in menus {
        assert_snapshot!(name, Game::new(None).press(keys).text());
    }
}

#[test]
fn every_screen_fits_every_theme_and_terminal() {
    let displays = [Depth::Colours256, Depth::Colours16, Depth::NoColour].map(|depth| Display {
        depth,
        ascii: depth != Depth::Colours256,
    });
    for (_, keys) in SCREENS {
        let mut game = won_game();
        let questions = game.press(keys).text().matches('?').count();
        for (name, display) in BUILT_IN
            .into_iter()
            .flat_map(|name| displays.map(|display| (name, display)))
        {
            game.app.cx.theme = Theme::built_in(name, display).unwrap();
            let text = game.draw().text();
            assert!(
                !display.ascii || text.is_ascii() && text.matches('?').count() == questions,
                "{text}"
            );
            for colour in game
                .buffer()
                .content
                .iter()
                .flat_map(|cell| [cell.fg, cell.bg])
            {
                let needs = match colour {
                    Color::Reset => Depth::NoColour,
                    Color::Rgb(..) => Depth::TrueColour,
                    Color::Indexed(_) => Depth::Colours256,
                    _ => Depth::Colours16,
                };
                assert!(needs <= display.depth, "{colour} in {name} on {display:?}");
            }
        }
    }
}

#[test]
fn any_window_size_draws_and_a_small_one_says_what_it_needs() {
    for (_, keys) in SCREENS {
        let mut game = won_game();
        game.press(keys);
        for (width, height) in [
            (0, 0),
            (1, 1),
            (0, 50),
            (200, 1),
            (80, 23),
            (80, 24),
            (81, 90),
            (400, 24),
            (300, 100),
            (79, 24),
        ] {
            game.resize(width, height);
        }
        game.sees("Turncoat needs 80 x 24. This window is 79 x 24.");
    }
}

#[test]
fn a_lone_traitor_shows_at_every_tier() {
    let plan = Plan {
        traitors: vec![Pos::new(304, 705)],
        ..Plan::default()
    };
    let mut game = Game::new(Some(Opening::Replay(
        Attack::new(Level::sandbox(3), plan),
        "lone".into(),
    )));
    game.press("esc n + +");
    for (noun, sign) in [("node", 'B'), ("cluster", '▣'), ("district", '▣')] {
        let text = game
            .wait(Duration::from_secs(1))
            .sees(&format!("each dot is a {noun}"))
            .text();
        let board: String = text
            .lines()
            .skip(1)
            .take(21)
            .flat_map(|row| row.chars().take(47))
            .collect();
        assert_eq!(board.matches(sign).count(), 1, "{text}");
        game.press("-");
    }
}

#[test]
fn hostile_words_are_shown_as_text() {
    let words = "\u{1b}[2J\u{7}広い言葉e\u{301}\u{202e}".repeat(40);
    let mut level = trial_level();
    level.title = words.clone();
    level.briefing = words.clone();
    level.debriefing = words.clone();
    level.hints = vec![words.clone()];
    level.task.goals_mut()[0].lie = Some(words.as_str().into());
    level.task.goals_mut()[1].says = Some(words);
    for (_, keys) in SCREENS {
        let mut game = Game::playing(level.clone());
        let text = game
            .press("enter space right space f end enter")
            .press(keys)
            .wait(Duration::from_secs(1))
            .text();
        assert!(
            !text.contains(['\u{1b}', '\u{7}', '\u{202e}']) && text.lines().count() == 24,
            "{text}"
        );
    }
}

#[test]
fn the_reliable_set_promises_nothing_under_a_weakened_quorum() {
    Game::level("a-low-bar")
        .press("enter o")
        .sees("the theorems are off");
    Game::level("sandbox-g2")
        .press("o")
        .sees("The board shows the reliable set");
}
