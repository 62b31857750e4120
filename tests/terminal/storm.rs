//! A *storm* is a burst of seeded random keys, broken sequences, pastes, clicks, resizes and signals.
//!
//! The first round has a storm on each screen. In later rounds a game walks on from there, by the keys
//! that its footers and the manual's table offer, until it comes to a footer that no storm has started
//! from. `TURNCOAT_STORMS=2000` plays that many games, and `TURNCOAT_FIRST_STORM` is the first seed.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustix::process::{Pid, Signal, kill_process};
use tempfile::tempdir;

use crate::pty::*;
use crate::routes::{ROUTES, Route, TURNED, furnish};

/// A shell that brings its job back whenever it stops.
const JOB: &str =
    r#"trap : INT QUIT; "$0" "$@"; s=$?; while [ $s -gt 144 ]; do fg; s=$?; done; exit $s"#;

const NAMED_KEYS: [(&[&str], &str); 12] = [
    (&["left", "←"], "\x1b[D"),
    (&["up", "↑"], "\x1b[A"),
    (&["down", "↓"], "\x1b[B"),
    (&["right", "→"], "\x1b[C"),
    (&["enter"], "\r"),
    // A form that cannot be taken for the start of the next key.
    (&["esc"], "\x1b[27u"),
    (&["tab"], "\t"),
    (&["shift-tab"], "\x1b[Z"),
    (&["space"], " "),
    (&["home"], "\x1b[H"),
    (&["end"], "\x1b[F"),
    (&["backspace"], "\x7f"),
];
const SEQUENCES: [&str; 9] = [
    "\x1b[1;2C",
    "\x1bOP",
    "\x1b[E",
    "\x1b[<0;12;7M",
    "\x1b[M #%",
    "\x1b]11;rgb:ffff/ffff/ffff\x1b\\",
    "\x1bP>|term\x1b\\",
    "\x1b[200~x y\x1b[201~",
    "ч広😀",
];
const PASTES: [&str; 6] = [
    "3 4",
    "99999999999999999999",
    "\x1b[31m広\r\n\t\"",
    "c 1 1",
    "",
    "../con",
];

fn key(name: &str) -> Option<String> {
    let named = NAMED_KEYS
        .iter()
        .find(|(names, _)| names.contains(&name))
        .map(|(_, code)| *code);
    named
        .or((name.chars().count() == 1).then_some(name))
        .map(String::from)
}

/// The manual's table, which another test holds to be the game's own.
fn every_key() -> Vec<String> {
    let page = fs::read_to_string("docs/keys.md").unwrap();
    let cells = page
        .lines()
        .filter_map(|row| row.strip_prefix("| `")?.split(" | ").next());
    let keys: Vec<_> = cells
        .flat_map(|cell| cell.split(['`', ' ']))
        .filter_map(key)
        .collect();
    assert!(keys.len() > 30, "the table of keys was not found");
    keys
}

fn footer(game: &Terminal) -> String {
    game.screen().rows(0, 80).last().unwrap()
}

fn offered_keys(footer: &str) -> Vec<String> {
    let names = footer
        .split("  ")
        .filter_map(|offer| offer.split_whitespace().next());
    let keys = |names: &str| {
        if names.is_ascii() {
            Vec::from_iter(names.split('/').filter_map(key))
        } else {
            Vec::from_iter(names.chars().filter_map(|arrow| key(&arrow.to_string())))
        }
    };
    names.flat_map(keys).collect()
}

#[derive(Default)]
struct Explorer {
    keys: Vec<String>,
    /// Footers, each with a key that has been pressed on it.
    tried: HashSet<(String, String)>,
    stormed: HashSet<String>,
}

impl Explorer {
    fn follow(&mut self, game: &mut Terminal, route: &Route) {
        if route.arguments == TURNED {
            turned(game);
        }
        for name in route.keys.split_whitespace() {
            game.repaints(|game| _ = game.types(&(key(name).unwrap() + CTRL_L)));
        }
        self.stormed.insert(footer(game.sees(route.words)));
    }

    fn walk(&mut self, game: &mut Terminal, rng: &mut ChaCha8Rng) {
        for _ in 0..40 {
            let footer = footer(game);
            if game.has_ended() || !footer.trim().is_empty() && self.stormed.insert(footer.clone())
            {
                return;
            }
            let is_new = |key: &&String| !self.tried.contains(&(footer.clone(), (*key).clone()));
            let offered = offered_keys(&footer);
            let keys = if rng.random_bool(0.6) && !offered.is_empty() {
                &offered
            } else {
                &self.keys
            };
            let new: Vec<_> = keys.iter().filter(is_new).collect();
            let key = new
                .choose(rng)
                .copied()
                .or(keys.choose(rng))
                .unwrap()
                .clone();
            // A menu's footer is the same on every row.
            let downs = if key == "\r" {
                rng.random_range(0..8)
            } else {
                0
            };
            if key != "q" {
                game.repaints(|game| _ = game.types(&("\x1b[B".repeat(downs) + &key + CTRL_L)));
            }
            self.tried.insert((footer, key));
        }
    }

    fn storm(&self, game: &mut Terminal, process: Pid, rng: &mut ChaCha8Rng) {
        for _ in 0..150 {
            if game.has_ended() {
                return;
            }
            let sequence = SEQUENCES.choose(rng).unwrap().as_bytes();
            match rng.random_range(0..100) {
                0..45 => game.types(self.keys.choose(rng).unwrap()),
                45..50 => game.types(sequence),
                50..58 => game.types(&sequence[..rng.random_range(0..sequence.len())]),
                58..60 => game.types(&sequence[rng.random_range(0..sequence.len())..]),
                60..66 => game.types(&[rng.random_range(4..=255_u8)]),
                66..71 => game.types(&format!(
                    "\x1b[200~{}\x1b[201~",
                    PASTES.choose(rng).unwrap()
                )),
                71..86 => game.types(&click(rng)),
                86..88 => game
                    .resize(rng.random_range(0..90), rng.random_range(0..30))
                    .waits(2),
                88..93 => game.resize(rng.random_range(80..170), rng.random_range(24..50)),
                93..94 => {
                    let signals = [Signal::TSTP, Signal::CONT, Signal::XFSZ];
                    let _ = kill_process(process, *signals.choose(rng).unwrap());
                    game.waits(0)
                }
                94..95 => {
                    let _ = kill_process(process, Signal::STOP);
                    let _ = kill_process(process, Signal::CONT);
                    game.waits(0)
                }
                _ => game.waits(rng.random_range(0..12)),
            };
        }
    }
}

fn click(rng: &mut ChaCha8Rng) -> String {
    let (button, end) = *[
        (0, 'M'),
        (0, 'M'),
        (0, 'm'),
        (2, 'M'),
        (32, 'M'),
        (64, 'M'),
        (65, 'M'),
    ]
    .choose(rng)
    .unwrap();
    let reach = if rng.random_bool(0.9) { 1 } else { 1000 };
    format!(
        "\x1b[<{button};{};{}{end}",
        rng.random_range(0..=80 * reach),
        rng.random_range(0..=24 * reach)
    )
}

/// A Ctrl-C that comes while the editor or the shell has the terminal is theirs, and only then is
/// another allowed.
fn press_ctrl_c(game: &mut Terminal) {
    let turns = |game: &Terminal| game.count("\x1b[?1049l");
    let mut pressed = Instant::now();
    game.types(CTRL_C);
    eventually(
        || "Ctrl-C to end the game".into(),
        || {
            if pressed.elapsed() > Duration::from_secs(1) && turns(game) > 0 {
                pressed = Instant::now();
                game.types(CTRL_C);
            }
            game.has_ended()
        },
    );
}

/// What the game was started on, and each built-in level that it has left a draft of.
fn assert_work_opens(home: &Path, arguments: &[&str]) {
    let opens = |arguments: &[&str]| {
        let text = Terminal::game(home, arguments)
            .sees("? help")
            .screen()
            .contents();
        assert!(
            !text.contains("could not be read") && !text.contains("broken"),
            "{text}"
        );
    };
    let drafts = || {
        fs::read_dir(home.join("drafts"))
            .into_iter()
            .flatten()
            .map(|file| file.unwrap().path())
    };
    opens(arguments);
    for draft in Vec::from_iter(drafts()) {
        let name = draft.file_stem().unwrap().to_str().unwrap();
        let complaint = Command::new(GAME)
            .args(["play", name])
            .env("TURNCOAT_HOME", home)
            .stdin(Stdio::null())
            .output()
            .unwrap()
            .stderr;
        if !arguments.contains(&name)
            && String::from_utf8_lossy(&complaint).contains("needs a terminal")
        {
            opens(&["play", name]);
        }
    }
    for path in drafts() {
        assert!(path.extension().is_some_and(|end| end == "ron"), "{path:?}");
    }
}

#[test]
fn no_storm_of_input_panics_hangs_or_loses_the_draft() {
    let number = |name, usual| std::env::var(name).map_or(usual, |number| number.parse().unwrap());
    let first = number("TURNCOAT_FIRST_STORM", 0);
    let games = number("TURNCOAT_STORMS", ROUTES.len() + 4);
    let mut explorer = Explorer {
        keys: every_key(),
        ..Explorer::default()
    };
    for seed in first..first + games {
        println!("game {seed}");
        let rng = &mut ChaCha8Rng::seed_from_u64(seed as u64);
        let route = &ROUTES[seed % ROUTES.len()];
        let home = tempdir().unwrap();
        let arguments = Vec::from_iter(route.arguments.split_whitespace());
        furnish(home.path());
        // A second game meets the drafts, saves and settings that the first has left.
        let sittings = if seed < ROUTES.len() { 1 } else { 2 };
        for sitting in 0..sittings {
            let starts: [&[&str]; 2] = [&[GAME], &["sh", "-mc", JOB, GAME]];
            let words = [*starts.choose(rng).unwrap(), &arguments].concat();
            let colours = [
                ("COLORTERM", "truecolor"),
                ("NO_COLOR", "1"),
                ("TERM", "linux"),
            ];
            let variables = [("EDITOR", "true"), *colours.choose(rng).unwrap()];
            let mut game = Terminal::run(home.path(), &words, &variables);
            let process = game.sees("? help").foreground().unwrap();
            if sitting == 0 {
                explorer.follow(&mut game, route);
            }
            if seed >= ROUTES.len() {
                explorer.walk(&mut game, rng);
            }
            explorer.storm(&mut game, process, rng);
            press_ctrl_c(&mut game);
            assert_eq!(
                game.exit_status(),
                0,
                "{}",
                game.waits(10).screen().contents()
            );
            game.is_restored();
        }
        assert_work_opens(home.path(), &arguments);
    }
    println!("storms started from {} footers", explorer.stormed.len());
}
