use std::sync::Arc;
use std::time::Duration;

use crate::format::{Document, campaign};
use crate::game::{Attack, Plan};
use crate::platform::memory::MemoryStorage;
use crate::ui::Opening;
use crate::ui::headless::Driver;

pub(in crate::ui) const SMALL: (u16, u16) = (80, 24);

pub(in crate::ui) fn vector(name: &str) -> Attack {
    let text = std::fs::read_to_string(format!("tests/vectors/{name}.ron")).unwrap();
    Document::new(name, &text).attack().unwrap()
}

/// A built-in level's solution, or with `is_solved` false, a plan that does nothing.
pub(in crate::ui) fn on_level(name: &str, is_solved: bool) -> Attack {
    let level = campaign::find(name).unwrap();
    let plan = if is_solved {
        level.solution.clone().unwrap()
    } else {
        Plan::default()
    };
    Attack {
        level,
        plan,
        outcome: None,
        helped: false,
    }
}

/// At the first frame of the film.
pub(in crate::ui) fn replay(attack: Attack, size: (u16, u16)) -> Driver {
    let mut game = Driver::fresh(size, Some(Opening::Replay(attack, "replay".into())));
    game.settle();
    game
}

/// The words from column `left` on, as one line.
pub(in crate::ui) fn words_from(game: &Driver, left: usize) -> String {
    let rows = Vec::from_iter(
        game.text()
            .lines()
            .map(|row| row.chars().skip(left).collect::<String>()),
    );
    Vec::from_iter(rows.iter().flat_map(|row| row.split_whitespace())).join(" ")
}

#[track_caller]
pub(in crate::ui) fn assert_shows(game: &Driver, words: &str) {
    assert!(
        game.text().contains(words),
        "no {words:?} in:\n{}",
        game.text()
    );
}

fn monitor(game: &mut Driver, seconds: u64) {
    for _ in 0..seconds {
        game.wait(Duration::from_secs(1));
    }
}

#[test]
fn a_replay_plays_by_itself_from_the_traitors_to_the_verdict() {
    let mut game = replay(vector("g3-takeover"), SMALL);
    assert_shows(&game, "▸ cluster (24, 34)");
    monitor(&mut game, 24);
    assert_shows(&game, "Film: playing");
    monitor(&mut game, 8);
    assert_shows(&game, "Verdict");
}

#[test]
fn a_key_changes_the_pace_from_where_the_film_is_and_the_next_game_keeps_it() {
    let storage = Arc::new(MemoryStorage::default());
    let open = || {
        let opening = Opening::Replay(vector("g1-pair"), "replay".into());
        let mut game = Driver::on(storage.clone(), "/data".as_ref(), SMALL, Some(opening));
        game.settle();
        game
    };
    let tenths = |game: &mut Driver| {
        let mut is_playing = |_: &u32| {
            game.wait(Duration::from_millis(100))
                .text()
                .contains("Film: playing")
        };
        (0..1_000).take_while(&mut is_playing).count()
    };
    let usual = tenths(&mut open());
    let mut game = open();
    monitor(&mut game, 5);
    assert_shows(game.press("P"), "130 words a minute");
    assert!(tenths(&mut game).abs_diff((usual - 50) * 200 / 130) <= 3);
    game.app.persist();
    let mut game = open();
    assert!(tenths(&mut game).abs_diff(usual * 200 / 130) <= 3);
    assert!(tenths(open().press("P")).abs_diff(usual * 200 / 300) <= 3);
}

#[test]
fn with_motion_off_it_is_a_series_of_stills() {
    let mut game = replay(vector("g2-takeover"), SMALL);
    let mut stills = vec![game.press("M right").text()];
    monitor(&mut game, 20);
    assert_eq!(game.text(), stills[0]);
    stills.extend((0..4).map(|_| game.press("space").text()));
    insta::assert_snapshot!("stills", stills.concat());
    assert_shows(game.press("space"), "Verdict");
}

#[test]
fn the_player_can_pause_step_back_and_take_the_camera() {
    let mut game = replay(vector("g2-takeover"), SMALL);
    monitor(&mut game, 2);
    let paused = game.press("space").text();
    monitor(&mut game, 20);
    assert_ne!(game.press(", , ,").text(), paused);
    assert_eq!(game.press(". . .").text(), paused);
    monitor(game.press("+ -"), 1);
    assert_shows(&game, "you have the camera");
    assert_shows(&game, "▸ the grid");
    monitor(game.press("esc"), 1);
    assert_eq!(game.text(), paused);
}

#[test]
fn the_film_waits_for_a_page_above_it() {
    let mut game = replay(vector("g1-pair"), SMALL);
    let help = game.press("?").text();
    monitor(&mut game, 20);
    assert_eq!(game.text(), help);
    assert_shows(game.press("esc"), "Film: paused");
}

#[test]
fn a_defence_is_answered_by_a_film_of_the_worst_attack() {
    let mut game = replay(on_level("night-watch", false), SMALL);
    assert_shows(&game, "The enemy's best attack");
    assert_shows(&game, "B traitor");
    assert_shows(game.press("enter"), "Not met");
    assert!(
        !game.press("w end").text().contains("script"),
        "{}",
        game.text()
    );
}
