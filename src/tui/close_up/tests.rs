use std::time::Duration;

use tempfile::TempDir;

use super::*;
use crate::game::{Attack, Level, random};
use crate::grid::Grid;
use crate::tui::headless::Driver;

/// The game with the close-up open at the first traitor.
fn watching(Attack { level, plan, .. }: Attack, size: (u16, u16)) -> (Driver, TempDir) {
    let home = TempDir::new().unwrap();
    let (stage, cursor) =
        (Stage::new(&level, &plan.traitors).unwrap(), plan.traitors.first().copied().unwrap_or_default());
    let mut game = Driver::new(home.path(), size, None);
    open(stage.into(), plan.clone().into(), plan.lies(), cursor, &mut game.app.cx);
    // The first poll opens the screen, and the second hands it its answer.
    game.settle().settle();
    (game, home)
}

fn flooding(k: u32, traitors: &[(u32, u32)]) -> Attack {
    Attack::new(
        Level::sandbox(k),
        Plan::flooding(traitors.iter().copied().map(Pos::from).collect(), "retreat"),
    )
}

#[test]
fn a_stuffed_cluster_and_one_of_its_votes() {
    let (mut game, _home) = watching(flooding(2, &[(14, 14), (14, 15)]), (80, 24));
    insta::assert_snapshot!("ballot", game.press("up up left . . . . .").text());
    insta::assert_snapshot!("vote", game.press("o o o . .").text());
}

#[test]
fn it_plays_by_itself_and_then_sleeps() {
    let (mut game, _home) = watching(flooding(1, &[(3, 3), (3, 4)]), (80, 24));
    assert!(game.wait(Duration::from_secs(1)).text().contains("all forged"));
    for _ in 0..40 {
        game.wait(ROUND_TIME);
    }
    assert!(game.text().contains("All is quiet. 97 of 98"), "{}", game.text());
    assert_eq!(game.app.wake_in(), None);
}

#[test]
fn the_takeover_is_followed_up_the_tiers_and_down_again() {
    let traitors = [244, 245, 254, 255, 344, 345, 354, 355].map(|col| (244, col));
    let (mut game, _home) = watching(flooding(3, &traitors), (160, 48));
    for (key, place) in [
        ("", "cluster (24, 24)"),
        ("-", "district (2, 2)"),
        ("-", "the grid"),
        ("+", "district (2, 2)"),
        ("+", "cluster (24, 24)"),
    ] {
        let text = game.press(key).press(".").text();
        assert!(text.contains(&format!("Close-up of {place}")) && text.contains("forged"), "{text}");
    }
}

#[test]
fn any_keys_on_any_grid_at_any_size_leave_a_close_up() {
    use rand::SeedableRng;
    use rand::seq::IndexedRandom;

    let keys = [
        "left", "up", "down", "right", ",", ".", ".", "n", "N", "o", "o", "tab", "+", "-", "end", "space",
        "enter", "T",
    ];
    let sizes = [(80, 24), (81, 60), (200, 24), (120, 38), (250, 70)];
    for seed in 0..24 {
        let (rng, grid) = (
            &mut rand_chacha::ChaCha8Rng::seed_from_u64(seed),
            Grid { n: 3 + seed as u32 % 8, k: 1 + seed as u32 % 3 },
        );
        let (mut game, _home) = watching(random::attack(grid, seed), sizes[seed as usize % 5]);
        for _ in 0..40 {
            assert!(game.press(keys.choose(rng).unwrap()).text().contains("Close-up of"), "seed {seed}");
        }
    }
}
