use crate::format::campaign;
use crate::ui::film::tests::{SMALL, assert_shows, on_level, replay, vector, words_from};
use crate::ui::headless::Driver;

/// The words in the column of the theorems, if they are on screen.
fn beside_the_map(game: &Driver) -> Option<String> {
    let text = game.text();
    let start = |row: &str| {
        Some(
            row[..row
                .find("Theorem 1 held")
                .or(row.find("Theorem 1 is silent"))?]
                .chars()
                .count(),
        )
    };
    Some(words_from(game, text.lines().find_map(start)?))
}

#[test]
fn once_the_theorems_are_introduced_every_solution_shows_a_promise_or_what_broke_its_premise() {
    let mut is_introduced = false;
    for level in campaign::levels() {
        is_introduced |= format!("{} {}", level.briefing, level.debriefing).contains("Theorem");
        let mut game = replay(on_level(&level.name, true), SMALL);
        let text = game.press("enter").text();
        let words = beside_the_map(&game).unwrap_or_default();
        assert_eq!(text.contains("Theorem"), is_introduced, "{text}");
        for promise in words
            .split("Theorem ")
            .skip(1)
            .filter(|words| words[1..].starts_with(" is silent"))
        {
            let blames = [
                "marked traitor",
                "it covers",
                "no control zones",
                "the quorum here",
                "clusters of",
            ];
            assert!(blames.iter().any(|blame| promise.contains(blame)), "{text}");
            assert!(
                !promise.contains("marked") || text.contains("B marked"),
                "{text}"
            );
        }
        let promises = words.matches("it promised").count() + words.matches("it promises").count();
        assert!(!is_introduced || promises >= 2, "{text}");
        assert!(!words.contains("violat"), "{text}");
    }
    assert!(is_introduced);
}

#[test]
fn the_verdict_stands_beside_the_map() {
    let verdict = |name, size| replay(vector(name), size).press("T T T enter").text();
    insta::assert_snapshot!("held", verdict("g2-one-cluster", SMALL));
    insta::assert_snapshot!("silent", verdict("g3-takeover", (120, 36)));
}

#[test]
fn a_speck_of_harm_is_shown_close_up_until_the_whole_grid_is_asked_for() {
    let mut game = replay(vector("g3-one-cluster"), SMALL);
    assert_shows(game.press("enter"), "Close up: 30 x 30 nodes");
    assert!(!game.press("g").text().contains("Close up"));
}

#[test]
fn a_right_call_has_its_reason() {
    let mut game = replay(on_level("the-theorem-wins", true), (160, 48));
    assert_shows(
        game.press("enter"),
        "rightly called. No traitor can stand in",
    );
    assert_shows(&game, "the reason");
}
