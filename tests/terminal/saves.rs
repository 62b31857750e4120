//! What is on disk is always the old state or the new.

use std::fs;
use std::path::Path;
use std::time::{Duration, Instant};

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tempfile::tempdir;

use crate::pty::*;

/// A draft as the game writes it, long enough that a save takes a while.
fn long_draft(home: &Path) -> String {
    let lie = "long ".repeat(20_000);
    fs::create_dir_all(home.join("drafts")).unwrap();
    let draft = format!(
        "Draft(version: 1, plan: (traitors: [(at: (3, 3), orders: [Flood(Lie(\"{lie}\"))])]))"
    );
    fs::write(home.join("drafts/sandbox-g1.ron"), &draft).unwrap();
    draft
}

#[test]
fn a_kill_during_a_save_leaves_the_old_draft_or_the_new() {
    let home = tempdir().unwrap();
    let rng = &mut ChaCha8Rng::seed_from_u64(3);
    let old = long_draft(home.path());
    let file = home.path().join("drafts/sandbox-g1.ron");
    let edited = || {
        let mut game = Terminal::game(home.path(), &["play", "sandbox-g1"]);
        game.sees("1 traitor").types("l ").sees("2 traitors");
        game
    };
    assert_eq!(edited().types(CTRL_C).exit_status(), 0);
    let new = fs::read_to_string(&file).unwrap();
    // The delay creeps towards the moment of the rename, whatever this machine's speed.
    let mut delay = Duration::from_millis(2);
    let mut outcomes = [0; 2];
    for _ in 0..300 {
        fs::write(&file, &old).unwrap();
        let mut game = edited();
        let kill_at = Instant::now() + delay.mul_f64(rng.random_range(0.5..1.5));
        game.types(CTRL_C);
        std::thread::sleep(kill_at.saturating_duration_since(Instant::now()));
        game.kill();
        let found = fs::read_to_string(&file).unwrap();
        assert!(
            found == old || found == new,
            "a draft of {} bytes is neither",
            found.len()
        );
        outcomes[usize::from(found == new)] += 1;
        delay = delay
            .mul_f64(if found == new { 0.85 } else { 1.15 })
            .min(Duration::from_millis(500));
    }
    assert!(
        outcomes.iter().all(|&count| count >= 10),
        "the kills missed the save: {outcomes:?}"
    );
}

#[test]
fn a_full_disk_leaves_the_old_file_whole_and_the_player_is_told() {
    let home = tempdir().unwrap();
    let old = long_draft(home.path());
    let mut game = Terminal::run(
        home.path(),
        &["sh", "-c", "ulimit -f 8; exec \"$0\" play sandbox-g1", GAME],
        &[],
    );
    game.sees("1 traitor")
        .types("l ")
        .sees("cannot save")
        .types(CTRL_C)
        .is_restored()
        .sees("warning: cannot save");
    assert_eq!(
        fs::read_to_string(home.path().join("drafts/sandbox-g1.ron")).unwrap(),
        old
    );
    assert_eq!(fs::read_dir(home.path().join("drafts")).unwrap().count(), 1);
}

#[test]
fn damaged_progress_is_kept_under_another_name_and_reported() {
    let home = tempdir().unwrap();
    fs::create_dir(home.path().join("progress")).unwrap();
    fs::write(home.path().join("progress/the-pair.ron"), "Progress(vers").unwrap();
    Terminal::game(home.path(), &["play", "the-pair"]).sees("the-pair.ron could not be read");
    assert_eq!(
        fs::read_to_string(home.path().join("progress/the-pair.ron.unreadable")).unwrap(),
        "Progress(vers"
    );
}

#[test]
fn a_held_lock_holds_up_neither_keys_nor_a_signal_and_loses_nothing() {
    let home = tempdir().unwrap();
    let lock = fs::File::create(home.path().join(".lock")).unwrap();
    lock.lock().unwrap();
    let mut game = Terminal::game(home.path(), &["play", "sandbox-g2"]);
    turned(&mut game)
        .sees("another game has locked")
        .types("?")
        .sees("Keys");
    let term = rustix::process::Signal::TERM;
    assert_eq!(game.signal(term).is_restored().exit_status(), 0);
    assert_kept(home.path());
}
