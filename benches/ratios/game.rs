//! The rows that play the real game, on a terminal in memory.

use std::collections::VecDeque;
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::TempDir;
use turncoat::bench::{Compiled, Game};

use crate::support::attacks;
use crate::timed;

pub(crate) const WINDOW: (u16, u16) = (200, 60);
pub(crate) const EDITS: usize = 4_000;

/// The game saves into the folder, which must outlive it.
pub(crate) fn replay(k: u32, seed: u64, window: (u16, u16)) -> (TempDir, Game) {
    replay_of(&attacks::takeover(k, seed), window)
}

fn replay_of(attack: &str, window: (u16, u16)) -> (TempDir, Game) {
    let home = tempfile::tempdir().expect("there is room for saves");
    let game = Game::replay(home.path(), window, attack);
    assert_shows(&game, "Film: playing");
    (home, game)
}

pub(crate) fn assert_shows(game: &Game, words: &str) {
    assert!(
        game.screen().contains(words),
        "no {words:?} in:\n{}",
        game.screen()
    );
}

fn go_to(game: &mut Game, (row, col): (u32, u32)) {
    game.press("/");
    game.write(&format!("{row} {col}"));
    game.press("enter");
}

/// Leaves the film for the board, with the cursor on a free node in the cluster of a traitor.
fn take_over(game: &mut Game, attack: &str) {
    let (row, col) = Compiled::new(attack).first_traitor();
    game.press("esc");
    go_to(game, (row - 2, col));
}

/// From the key that adds a traitor beside a pair to the frame with the new score: the median of
/// 20 takeovers, which then have so many `traitors`.
pub(crate) fn one_edit(traitors: u32, takeover: fn(u64) -> String) -> Duration {
    let edit = |seed| {
        let attack = takeover(seed);
        let (_home, mut game) = replay_of(&attack, WINDOW);
        take_over(&mut game, &attack);
        let time = timed(|| game.press("space"));
        assert_shows(&game, &format!("{traitors} traitors"));
        time
    };
    let mut times: Vec<Duration> = (0..20).map(edit).collect();
    times.sort_unstable();
    times[times.len() / 2]
}

/// Watches the film through to its verdict, takes the attack over, edits it and watches again.
pub(crate) fn play_the_takeover() {
    let attack = attacks::takeover_by_recipes(0);
    let (_home, mut game) = replay_of(&attack, WINDOW);
    let watch = |game: &mut Game| {
        assert_shows(game, "Film: playing");
        while game.screen().contains("Film: playing") {
            game.wait(Duration::from_millis(100));
        }
        assert_shows(game, "Verdict");
    };
    watch(&mut game);
    take_over(&mut game, &attack);
    game.press("space enter");
    watch(&mut game);
}

/// Adds and removes traitors beside the takeover, so that each edit makes a cluster that no cache has seen.
pub(crate) fn edit_on_and_on(halfway: impl Fn()) {
    let (_home, mut game) = replay(4, 0, (80, 24));
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    let mut standing = VecDeque::new();
    game.press("esc");
    for edit in 0..EDITS {
        let mut free =
            std::iter::repeat_with(|| (rng.random_range(940..950), rng.random_range(940..950)));
        let (row, col) = if standing.len() < 4 {
            let node = free
                .find(|node| !standing.contains(node))
                .expect("the draws never end");
            standing.push_back(node);
            node
        } else {
            standing.pop_front().expect("four are standing")
        };
        go_to(&mut game, (row, col));
        game.press("space");
        if edit == EDITS / 2 {
            assert_shows(&game, &format!("({row}, {col})"));
            halfway();
        }
    }
}
