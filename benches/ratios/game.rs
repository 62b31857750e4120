//! The rows that play the real game, on a terminal in memory.

use std::collections::VecDeque;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;
use turncoat::bench::Game;

use crate::support::attacks;
use crate::{best_of, timed};

const WINDOW: (u16, u16) = (200, 60);
pub(crate) const EDITS: usize = 12_000;

/// The game saves into the folder, which must outlive it.
fn replay(k: u32, seed: u64, window: (u16, u16)) -> (TempDir, Game) {
    let home = tempfile::tempdir().expect("there is room for saves");
    let game = Game::replay(home.path(), window, &attacks::takeover(k, seed));
    assert_shows(&game, "step 0 of");
    (home, game)
}

fn assert_shows(game: &Game, words: &str) {
    assert!(game.screen().contains(words), "no {words:?} in:\n{}", game.screen());
}

/// From the key that adds a traitor beside a pair to the frame with the new score: the median of 40 takeovers.
pub(crate) fn one_edit(k: u32) -> Duration {
    let edit = |seed| {
        let (_home, mut game) = replay(k, seed, WINDOW);
        game.press("esc up up");
        let time = timed(|| game.press("space"));
        assert_shows(&game, "You have taken over");
        assert!(!game.screen().contains("scoring"), "the frame was drawn before the score");
        time
    };
    let mut times: Vec<Duration> = (0..40).map(edit).collect();
    times.sort_unstable();
    times[times.len() / 2]
}

/// A frame of drawing the end state, of scrubbing through the run, and of panning, on a takeover of G_k.
pub(crate) fn frames(k: u32) -> [Duration; 3] {
    let (_home, mut game) = replay(k, 0, WINDOW);
    game.press("end");
    let drawing = best_of(50, || game.draw());
    let screen = game.screen();
    let steps = screen.split_once("· step ").and_then(|(_, rest)| rest.split(' ').next()?.parse().ok());
    let steps: u32 = steps.expect("the timeline shows its step");
    let there_and_back = format!("{} end", "left ".repeat(steps as usize));
    let scrubbing = best_of(3, || game.press(&there_and_back)) / (steps + 1);
    game.press("esc");
    let panning = best_of(5, || game.press("L L L L J J J J H H H H K K K K")) / 16;
    [drawing, scrubbing, panning]
}

/// Watches the replay through to its verdict, takes it over, edits it and watches again.
pub(crate) fn play_the_takeover() {
    let (_home, mut game) = replay(4, 0, WINDOW);
    for next in ["esc up up space enter", "space"] {
        (0..330).for_each(|_| game.wait(Duration::from_millis(16)));
        game.press(next);
    }
    assert_shows(&game, "paused");
}

/// Adds and removes traitors beside the takeover, so that each edit makes a cluster that no cache has seen.
pub(crate) fn edit_on_and_on(halfway: impl Fn()) {
    let (_home, mut game) = replay(4, 0, (80, 24));
    let (mut rng, mut standing) = (ChaCha8Rng::seed_from_u64(0), VecDeque::new());
    game.press("esc");
    for edit in 0..EDITS {
        let mut free = std::iter::repeat_with(|| (rng.random_range(940..950), rng.random_range(940..950)));
        let node = match standing.len() {
            ..4 => free.find(|node| !standing.contains(node)).inspect(|&node| standing.push_back(node)),
            _ => standing.pop_front(),
        };
        let (row, col) = node.expect("there is a node to change");
        game.press("/");
        game.write(&format!("{row} {col}"));
        game.press("enter space");
        if edit == EDITS / 2 {
            assert_shows(&game, &format!("({row}, {col})"));
            halfway();
        }
    }
}
