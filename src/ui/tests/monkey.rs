//! Seeded random input through every screen.

use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratatui::layout::Position;

use super::*;
use crate::game::Plan;
use crate::platform::{Input, Key, Mouse};
use crate::ui::actions::{Action, TABLE};

const MICE: [Mouse; 7] = [
    Mouse::Press,
    Mouse::Press,
    Mouse::Release,
    Mouse::Drag,
    Mouse::RightPress,
    Mouse::WheelUp,
    Mouse::WheelDown,
];
const PASTES: [&str; 6] = [
    "3 4",
    "0",
    "99999999999999999999",
    "\u{1b}[31m広\n\t\"",
    "c 1 1",
    "",
];

/// The monkey mostly presses what the screen offers, and does not wait for results. It keeps off `barred`.
fn rampage(game: &mut Driver, seed: u64, steps: usize, floor: usize, barred: &[Action]) {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    for _ in 0..steps {
        let offers = game.app.offers();
        let area = game.buffer().area;
        let key = |action: Action| Input::Key(game.app.cx.keymap.key(action));
        let input = match rng.random_range(0..100) {
            0..50 => key(offers[rng.random_range(0..offers.len().min(8))].0),
            50..75 => key(offers.choose(rng).unwrap().0),
            75..80 => key(TABLE.choose(rng).unwrap().action),
            80..83 => Input::Key(
                Key::parse(
                    ["1", "3", "7", "é", "(", "ctrl-u", "f9"]
                        .choose(rng)
                        .unwrap(),
                )
                .unwrap(),
            ),
            83..93 => Input::Mouse(
                *MICE.choose(rng).unwrap(),
                Position::new(
                    rng.random_range(0..area.width),
                    rng.random_range(0..area.height - 1),
                ),
            ),
            93..96 => Input::Paste(PASTES.choose(rng).unwrap().to_string()),
            96..98 => {
                game.resize(rng.random_range(0..90), rng.random_range(0..30))
                    .resize(rng.random_range(80..170), rng.random_range(24..50));
                continue;
            }
            _ => {
                game.app.poll(game.app.cx.now + Duration::from_secs(11));
                continue;
            }
        };
        let action = if let Input::Key(key) = input {
            game.app.cx.keymap.action(key, &offers)
        } else {
            None
        };
        let leaves = game.app.depth() <= floor
            && (matches!(action, Some(Action::Back | Action::Quit))
                || floor == 1 && game.shows("▸ Quit"));
        if leaves || action.is_some_and(|action| barred.contains(&action)) {
            continue;
        }
        game.app.input(input);
        if let Some(text) = game.host.take_text_to_edit() {
            game.app
                .edited(Ok(text.replacen("14", ["15", "x"].choose(rng).unwrap(), 1)));
        }
        if rng.random_bool(0.5) {
            std::thread::yield_now();
            game.app.poll(game.app.cx.now);
        }
        game.draw();
    }
    game.app.unwind_to(floor);
    // A worker that panicked never answers, which fails here.
    game.settle();
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("TURNCOAT_MONKEYS").map_or(12, |count| count.parse().unwrap())
}

#[test]
fn no_input_panics_on_any_screen() {
    // Each monkey is let loose in another part of the game.
    let turned = "down down enter down enter space right space f end enter";
    let starts = [
        "",
        "down enter",
        "down down down enter",
        "down down down down enter",
        "end up up enter enter enter",
    ]
    .map(String::from);
    let starts = [
        &starts[..],
        &["", "-", "w", "tab", "enter", "y enter - c left", "v up"]
            .map(|keys| format!("{turned} {keys}")),
    ]
    .concat();
    for seed in seeds() {
        let mut game = Game::new(None);
        game.press(&starts[seed as usize % starts.len()]);
        rampage(&mut game, seed, 500, 1, &[]);
        game.sees("Campaign");
    }
}

#[test]
fn no_input_panics_in_a_call_or_a_defence_and_undo_takes_back_every_choice() {
    for seed in seeds().take(seeds().count() / 2) {
        let level =
            campaign::find(["the-theorem-wins", "night-watch", "the-gate"][seed as usize % 3])
                .unwrap();
        let start = level.solution.clone().unwrap();
        let mut game = Game::trial(level, start.clone());
        rampage(game.settle(), seed, 300, 2, &[Action::Assist]);
        let (state, cx) = game.app.lend::<PlayState>();
        while state.undo(cx) {}
        assert_eq!(**state.plan(), start, "seed {seed}");
    }
}

#[test]
fn undoing_everything_gives_the_start_and_redoing_gives_the_end() {
    let mut edited = 0;
    for seed in seeds() {
        let level = if seed % 4 == 0 {
            trial_level()
        } else {
            Level::sandbox(seed as u32 % 4)
        };
        let start = level.solution.clone().unwrap_or_default();
        let mut game = Game::trial(level, start.clone());
        game.settle();
        // Starting afresh after help is the one thing that empties the history.
        rampage(&mut game, seed, 500, 2, &[Action::Assist]);
        let (state, cx) = game.app.lend::<PlayState>();
        while state.redo(cx) {}
        let end = Plan::clone(state.plan());
        while state.undo(cx) {}
        assert_eq!(**state.plan(), start, "seed {seed}");
        while state.redo(cx) {}
        assert_eq!(**state.plan(), end, "seed {seed}");
        edited += usize::from(end != start);
    }
    assert!(edited >= 6, "only {edited} monkeys made an edit");
}
