//! Seeded random input through every screen.

use std::time::{Duration, Instant};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use ratatui::layout::Position;

use super::faults::fault;
use super::*;
use crate::game::Plan;
use crate::platform::{Input, Key, Mouse};
use crate::ui::actions::{Action, TABLE};
use crate::ui::destination::Listing;

/// The most lines that one key may add to a script.
const MOST_NEW_LINES: usize = 200_000;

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

fn script_length(game: &mut Driver) -> Option<usize> {
    Some(game.app.lent::<PlayState>()?.plan().script.len())
}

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
        let lines = script_length(game);
        game.app.input(input);
        if let (Some(before), Some(after)) = (lines, script_length(game)) {
            let is_travel = matches!(action, Some(Action::Undo | Action::Redo));
            assert!(is_travel || after <= before + MOST_NEW_LINES, "{action:?}");
        }
        if let Some(text) = game.host.take_text_to_edit() {
            game.app
                .edited(Ok(text.replacen("14", ["15", "x"].choose(rng).unwrap(), 1)));
        }
        if rng.random_bool(0.5) {
            // Long enough for most jobs to end, so that their results are met too.
            std::thread::sleep(Duration::from_micros(500) * game.host.is_busy().into());
            game.app.poll(game.app.cx.now);
        }
        game.draw();
    }
    game.app.unwind_to(floor);
}

/// Closing a screen stops its jobs. One that then counts on panics in its monitor, and a worker that
/// has panicked never answers, which fails here.
fn leave(game: &mut Driver) {
    game.app.unwind_to(1);
    game.settle().sees("Campaign");
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("TURNCOAT_MONKEYS").map_or(12, |count| count.parse().unwrap())
}

/// The keys that lead from the title to each of its menus, the lab and the editor.
const MENUS: [&str; 6] = [
    "",
    "down enter",
    "down down down enter",
    "down down down down enter",
    "end up enter",
    "end up up enter enter enter",
];
/// From the board to each of the screens above it.
const ABOVE_THE_BOARD: [&str; 7] = [
    "",
    "-",
    "w",
    "tab",
    "enter",
    "y enter - left c right",
    "v up",
];
const FAULTS: [&str; 4] = ["g4-flood", "no-zones", "slow-defence", "crowd"];
const STARTS: usize = MENUS.len() + ABOVE_THE_BOARD.len() + FAULTS.len() + 4 + 3;

/// Takes the game to one of its [`STARTS`], and returns how many screens must stay open.
fn start(game: &mut Game, seed: u64) -> usize {
    let turned = "down down enter down enter space right space f end enter";
    let above = ABOVE_THE_BOARD.map(|keys| format!("{turned} {keys}"));
    let routes = [&MENUS.map(String::from)[..], &above].concat();
    let place = seed as usize % STARTS;
    if let Some(keys) = routes.get(place) {
        game.press(keys);
        return 1;
    }
    let levels = Vec::from_iter(campaign::levels().chain(campaign::drills()));
    let level = levels[seed as usize / STARTS * 7 % levels.len()].clone();
    let packs = ["autumn/1.ron", "spring/1.ron"];
    for file in packs {
        let text = std::fs::read(Path::new("tests/faults").join(file)).unwrap();
        game.data.write(&format!("levels/{file}"), text);
    }
    let sandboxes = (1..=4).map(|k| Opening::Level(Level::sandbox(k), None));
    let solved = Opening::Trial(level.clone(), level.solution.clone().unwrap_or_default());
    let openings = FAULTS.into_iter().map(fault).chain(sandboxes);
    let openings = openings.chain([solved, Opening::Level(level, None)]);
    let pack = Destination::Menu(Listing::Pack(game.data.path("levels")));
    let destination = openings.map(Destination::Play).nth(place - routes.len());
    game.app.cx.go(destination.unwrap_or(pack));
    let now = game.app.cx.now;
    game.app.poll(now);
    game.draw();
    2
}

/// Lets one monkey loose at each start, or goes on for `TURNCOAT_MONKEY_SECONDS`. A failing seed is
/// printed, and `TURNCOAT_MONKEY_SEED` starts from it.
#[test]
fn no_input_panics_or_starts_endless_work_on_any_screen() {
    let number = |name| std::env::var(name).map_or(0, |text| text.parse().unwrap());
    let seconds = number("TURNCOAT_MONKEY_SECONDS");
    let first = number("TURNCOAT_MONKEY_SEED");
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let steps = if seconds == 0 { 300 } else { 1500 };
    let is_wanted = |seed: &u64| match seconds {
        0 => *seed < first + STARTS as u64,
        _ => Instant::now() < deadline,
    };
    for seed in (first..).take_while(is_wanted) {
        println!("seed {seed}");
        let mut game = Game::new(None);
        let floor = start(&mut game, seed);
        rampage(&mut game, seed, steps, floor, &[]);
        leave(&mut game);
        assert_eq!(game.app.persist(), None);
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
        game.settle();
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
        rampage(&mut game, seed, 500, 2, &[Action::Assist]);
        game.settle();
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
