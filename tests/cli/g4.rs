//! G_4 from the command line: a hundred million nodes, and nothing that lists them.

use std::fs;
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::{TempDir, tempdir};

const LEVEL: &str = "k: 4, source: (5555, 5555)";

/// Holds `takeover.ron`: sixteen traitors in nested pairs, and a `Turn` of each of their two provinces.
fn folder(more_of_the_level: &str) -> TempDir {
    let doubled = |cols: Vec<u32>, step| cols.iter().flat_map(|&col| [col, col + step]).collect();
    let cols = [1, 10, 100, 1000].into_iter().fold(vec![2444], doubled);
    let traitors: Vec<String> = cols
        .iter()
        .map(|col| format!("(at: (2444, {col}))"))
        .collect();
    let script = [2, 3].map(|col| format!(r#"Turn(value: Lie("a"), at: Province(2, {col}))"#));
    let traitors = traitors.join(", ");
    let script = script.join(", ");
    let attack = format!(
        "Attack(version: 1, level: ({LEVEL}, {more_of_the_level}), traitors: [{traitors}], script: [{script}])"
    );
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("takeover.ron"), attack).unwrap();
    folder
}

/// On Linux it has 92 MiB for its data, which is less than a byte for each node.
fn turncoat(folder: &TempDir, arguments: &str) -> Output {
    let game = env!("CARGO_BIN_EXE_turncoat");
    let mut command = Command::new(if cfg!(target_os = "linux") {
        "sh"
    } else {
        game
    });
    if cfg!(target_os = "linux") {
        command
            .args(["-c", r#"ulimit -d 94000 && exec "$0" "$@""#, game])
            .env("RAYON_NUM_THREADS", "2");
    }
    command
        .args(arguments.split(' '))
        .current_dir(folder)
        .output()
        .unwrap()
}

fn printed(folder: &TempDir, arguments: &str) -> Vec<u8> {
    let output = turncoat(folder, arguments);
    assert!(
        output.status.success(),
        "{arguments}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

#[test]
fn a_takeover_among_random_faults_wins_its_goals_and_its_map_has_the_same_counts() {
    let goals = "(count: Fooled, at_least: 98000000), (count: IncorrectProvinces, at_least: 2)";
    let folder = folder(&format!("faults: (rate: 1e-6, seed: 1), goals: [{goals}]"));
    let score: Value =
        serde_json::from_slice(&printed(&folder, "run takeover.ron --json")).unwrap();
    assert_eq!(score["won"], true);
    assert!(
        (86..146).contains(&score["traitors"].as_u64().unwrap()),
        "{score}"
    );
    let mut letters = [0u64; 256];
    for run in printed(&folder, "run takeover.ron --map").chunks(100) {
        if run == [run[0]; 100] {
            letters[usize::from(run[0])] += 100
        } else {
            for &letter in run {
                letters[usize::from(letter)] += 1;
            }
        }
    }
    for (letter, key) in ".stcB"
        .bytes()
        .zip(["informed", "starved", "torn", "captive", "traitors"])
    {
        assert_eq!(score[key], letters[usize::from(letter)], "{key}");
    }
    assert_eq!(letters[usize::from(b'\n')], 10_000);
}

#[test]
fn a_table_keeps_its_columns() {
    let table = String::from_utf8(printed(&folder(""), "run takeover.ron takeover.ron")).unwrap();
    assert!(table.contains("98,999,984 98,999,984"), "{table}");
    assert!(
        table
            .lines()
            .all(|row| row.len() == table.lines().next().unwrap().len()),
        "{table}"
    );
}

#[test]
fn work_past_a_limit_is_refused_with_the_limit() {
    for (level, arguments, reason) in [
        (
            "",
            "run takeover.ron --engine literal",
            "past its limit of 4 GiB",
        ),
        (
            "faults: (rate: 0.05, seed: 1)",
            "run takeover.ron",
            "must be from 0 to 0.004",
        ),
        ("", "theorem worst --k 5 --harm", "k must be from 1 to 4"),
    ] {
        let output = turncoat(&folder(level), arguments);
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && said.contains(reason),
            "{arguments}: {said}"
        );
    }
}
