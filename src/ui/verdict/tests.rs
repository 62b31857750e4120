use crate::format::campaign;
use crate::game::{Attack, Category, Plan, Term};
use crate::grid::Pos;
use crate::ui::film::tests::{SMALL, assert_shows, on_level, replay, vector};
use crate::ui::headless::Driver;
use crate::ui::widgets::paragraphs;

fn verdict(attack: Attack, size: (u16, u16)) -> Driver {
    let mut game = replay(attack, size);
    game.press("enter");
    game
}

/// Whether all the words of `text` are on screen in their order, however they are wrapped.
fn has_whole(game: &Driver, text: &str) -> bool {
    let screen = game.text();
    let mut shown = screen.split_whitespace();
    text.split_whitespace()
        .all(|word| shown.any(|seen| seen == word))
}

#[test]
fn every_lesson_is_above_the_fold_in_the_smallest_window() {
    // Larger grids take long to run, and have no longer lessons.
    for level in campaign::levels().filter(|level| level.k < 3) {
        let game = verdict(on_level(&level.name, true), SMALL);
        let lesson = paragraphs(&game.app.cx.keymap.expand(&level.debriefing));
        let lesson = lesson[0]
            .replace("G_", "")
            .replace(['1', '2', '3', '4'], "\0");
        let plain = lesson.split(' ').filter(|word| !word.contains('\0'));
        assert!(
            has_whole(&game, &Vec::from_iter(plain).join(" ")),
            "{}",
            game.text()
        );
        let text = game.text();
        let has_calls = level.goals().iter().any(|goal| goal.callable);
        assert!(has_calls || !text.contains("read on"), "{text}");
        let counts_reliable = level.goals().iter().any(|goal| goal.count.is_theory());
        assert!(counts_reliable || !text.contains("Harm by"), "{text}");
    }
}

#[test]
fn the_plan_comes_first_then_the_lesson_then_par_then_the_theorems() {
    let game = verdict(on_level("postal-vote", true), SMALL);
    let text = game.text();
    let level = campaign::find("postal-vote").unwrap();
    let lesson = Vec::from_iter(level.debriefing.split_whitespace().take(3)).join(" ");
    let places = [
        "VICTORY ",
        "into a ballot",
        &lesson,
        " par ",
        "You harmed 98.",
    ]
    .map(|words| {
        text.find(words)
            .unwrap_or_else(|| panic!("no {words} in:\n{text}"))
    });
    assert!(places.is_sorted(), "{text}");
}

#[test]
fn the_theorems_have_their_line_only_once_met_and_where_they_apply() {
    let mut game = replay(vector("g2-one-cluster"), SMALL);
    game.app.cx.vocabulary = campaign::vocabulary_at("loose-lips");
    let early = game.press("enter").text();
    assert!(
        !early.contains("heorem") && !early.contains("torn"),
        "{early}"
    );
    game.app.cx.vocabulary = game.app.cx.vocabulary.with(&[Term::Theorem]);
    assert!(has_whole(
        game.draw(),
        "You harmed 98. Theorem 2 allows 398."
    ));
    assert!(!game.text().contains("Theorem 1"));
    let silent = verdict(vector("g2-takeover"), SMALL);
    assert!(!silent.text().contains("Theorem"), "{}", silent.text());
}

#[test]
fn the_staircase_is_a_key_away_and_leads_where_the_level_is_about_the_theorems() {
    let mut game = verdict(vector("g2-one-cluster"), SMALL);
    assert!(!game.text().contains("Harm by"));
    assert_shows(game.press("tab"), "you: 98");
    assert!(
        has_whole(&game, "source's cluster barred."),
        "{}",
        game.text()
    );
    assert!(!game.press("esc").text().contains("Harm by"));
    assert_shows(&game, "Verdict");
    assert_shows(
        &verdict(on_level("nothing-in-reserve", true), SMALL),
        "Harm by",
    );
}

#[test]
fn with_the_defences_off_there_is_no_staircase_and_the_theorems_say_why() {
    let mut game = verdict(on_level("loose-lips", true), SMALL);
    let text = game.press("tab").text();
    assert!(
        has_whole(&game, "no control zones.") && !text.contains("worst"),
        "{text}"
    );
}

#[test]
fn the_verdict_stands_beside_the_map() {
    let pages = |name, size| {
        let mut game = replay(vector(name), size);
        game.press("T T T enter").text() + &game.press("tab").text()
    };
    insta::assert_snapshot!("held", pages("g2-one-cluster", SMALL));
    insta::assert_snapshot!("silent", pages("g3-takeover", (120, 36)));
}

#[test]
fn beating_the_best_known_is_said() {
    let said = |slack: u64| {
        let mut attack = on_level("the-pair", false);
        attack.plan = Plan::flooding(vec![Pos::new(3, 3), Pos::new(3, 4)], "retreat");
        let par = Category::Packets
            .par_mut(&mut attack.level)
            .as_mut()
            .unwrap();
        (par.value, par.optimal) = (40 + slack, false);
        verdict(attack, SMALL)
            .text()
            .contains("beats the best known")
    };
    assert_eq!([said(0), said(1)], [false, true]);
}

#[test]
fn a_lesson_too_long_for_any_window_scrolls() {
    let mut attack = on_level("the-pair", true);
    attack.level.debriefing = "word ".repeat(400) + "finis";
    let mut game = verdict(attack, SMALL);
    assert_shows(&game, "read on");
    assert_shows(game.press(&"down ".repeat(20)), "finis");
}

#[test]
fn a_speck_of_harm_is_shown_close_up_until_the_whole_grid_is_asked_for() {
    let mut game = verdict(vector("g3-one-cluster"), SMALL);
    assert_shows(&game, "Close up: 30 x 30 nodes");
    assert!(!game.press("g").text().contains("Close up"));
}

#[test]
fn a_right_call_has_its_reason() {
    let game = verdict(on_level("the-theorem-wins", true), (160, 48));
    assert_shows(&game, "rightly called. No traitor can stand in");
    assert_shows(&game, "the reason");
}
