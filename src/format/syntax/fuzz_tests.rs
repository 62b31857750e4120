//! Hostile files: reading must neither panic nor hang.

use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, thread};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::tests::{retyped, sample};
use crate::format::{Document, campaign, to_ron};

/// Pieces that mean something to the tokens, the mending or `ron`, parted by `|`.
const PIECES: &str = "(|)|[|]|{|,|:|\"|'|“|”|‘|«|r#\"|\"#|r#|#|#![|/*|*/|//|\\|\\u{|\\x|`|\n| |\u{200b}|\
    （|：|\0|\u{1b}[|%|.|-|/|0|1e|0x|u64|b'|99999999999999999999|é|Some|Some(|None|true|Cross(|\
    Attack(|version:|level:|source|Source|Zzz";

/// Reads `text` in every way that a command does, and checks that any error is short and well placed.
fn read(text: &str) {
    let document = Document::new("a.ron", text);
    document.level_name();
    let error = if document.is_level() {
        document.level().err()
    } else {
        document.uncompiled_attack().err()
    };
    let Some(error) = error else { return };
    assert!(error.to_string().len() < 2000, "{error}");
    let (line, column) = error.position().unwrap_or((1, 1));
    let line = text.split('\n').nth(line - 1);
    assert!(line.is_some_and(|line| line.chars().count() + 1 >= column));
}

/// Tells a hang from slow work only: what is read here takes a second at most.
fn assert_ends(text: String) {
    let start: String = text.chars().take(3000).collect();
    let (done, finished) = mpsc::channel();
    thread::spawn(move || {
        read(&text);
        done.send(())
    });
    let ending = finished.recv_timeout(Duration::from_secs(120));
    assert_eq!(ending, Ok(()), "on {start:?}");
}

fn mangled(seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let levels: Vec<_> = campaign::levels().collect();
    let mut text = if rng.random_bool(0.7) {
        to_ron("Attack", &sample(seed % 60))
    } else {
        to_ron("Level", levels.choose(rng).unwrap())
    };
    if rng.random() {
        text = retyped(&text, rng);
    }
    let pieces: Vec<&str> = PIECES.split('|').collect();
    for _ in 0..rng.random_range(1..6) {
        let start = text.floor_char_boundary(rng.random_range(0..=text.len()));
        let end = text.floor_char_boundary(start + [0, 0, 1, 5, 40].choose(rng).unwrap());
        let times = *[0, 1, 1, 1, 2, 100].choose(rng).unwrap();
        text.replace_range(start..end, &pieces.choose(rng).unwrap().repeat(times));
    }
    text
}

/// Runs for a second, or for `TURNCOAT_FUZZ_SECONDS`.
#[test]
fn mangled_files_are_read_or_refused() {
    let seconds = env::var("TURNCOAT_FUZZ_SECONDS").map_or(1, |seconds| seconds.parse().unwrap());
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let in_time = |&seed: &u64| seed < 50 || Instant::now() < deadline;
    for seed in (0..).take_while(in_time) {
        assert_ends(mangled(seed));
    }
}

/// Each piece opens something that never closes. Following each to the end of the file is a hang.
#[test]
fn a_long_run_of_any_opener_is_passed_over_once() {
    let runs = [
        ("", "“"),
        ("", "a “\n"),
        ("", "(“\n"),
        ("", "r#\"\n"),
        ("", "a /*\n"),
        ("", "Attack #![ "),
        ("", "Attack “ "),
        (
            "Attack(level: (k: 1, source: (7, 7)), version: 1)",
            "Level /* ",
        ),
        ("Attack(level: ", "\"a”,\\"),
    ];
    for (start, piece) in runs {
        assert_ends(start.to_owned() + &piece.repeat(100_000));
    }
}
