//! `turncoat compare`, against outcomes from another implementation.

use std::collections::BTreeMap;
use std::process::Command;

use serde_json::Value;

use crate::running::{GAME, finish, folder, turncoat};

fn rows(json: &str) -> Vec<Value> {
    let row = |line| serde_json::from_str(line).unwrap();
    json.lines().map(row).collect()
}

#[test]
fn every_known_outcome_is_matched() {
    let mut expected = BTreeMap::<_, Vec<_>>::new();
    for line in include_str!("../rivals/expected.tsv").lines().skip(1) {
        let (name, figures) = line.split_once('\t').unwrap();
        expected.entry(name).or_default().push(figures);
    }
    assert_eq!(expected.len(), 30);
    for (name, figures) in expected {
        let file = format!("tests/rivals/{name}.ron");
        let (status, out, err) = finish(Command::new(GAME).args(["compare", "--json", &file]));
        assert_eq!((status, &*err), (0, ""));
        let line = |row: &Value| {
            let keys = ["protocol", "informed", "starved", "torn", "captive"];
            keys.map(|key| row[key].to_string().replace('"', ""))
                .join("\t")
        };
        let found = Vec::from_iter(rows(&out).iter().map(line));
        assert_eq!(found[..4], figures, "{name}");
        assert!(found[4].starts_with("hierarchy\t") && found.len() == 5);
    }
}

#[test]
fn orders_and_a_weakened_protocol_are_ignored_and_placed_traitors_count() {
    let attack = "Attack(version: 1,
        level: (k: 2, source: (55, 55), placed: [(24, 24)], protocol: (zones: false, quorum: 1)),
        traitors: [(at: (24, 25), orders: [Relay(Truth)])])";
    let files = folder(&[("a.ron", attack)]);
    let rows = rows(&turncoat(&files, "compare a.ron --json").1);
    let fooled = Vec::from_iter(rows.iter().map(|row| row["fooled"].as_u64().unwrap()));
    assert_eq!(fooled, [9_997, 0, 9_997, 9_997, 98]);
    let text = turncoat(&files, "compare a.ron").1;
    assert!(text.contains("9,997") && text.contains("ttBt"), "{text}");
    assert!(text.lines().all(|line| line.is_ascii() && line.len() < 80));
}

#[test]
fn the_literal_engine_counts_messages_and_a_grid_too_large_is_refused() {
    let attack =
        |level| format!("Attack(version: 1, level: ({level}, source: (1, 1)), traitors: [])");
    let files = folder(&[("g1.ron", &attack("k: 1")), ("g4.ron", &attack("k: 4"))]);
    let line = "compare g1.ron --literal --json --protocol flat_zones --protocol flooding";
    let rows = rows(&turncoat(&files, line).1);
    assert_eq!([&rows[0]["delivered"], &rows[1]["delivered"]], [360, 1_656]);
    for (line, limit) in [
        ("compare g1.ron --literal", "25 nodes"),
        ("compare g4.ron", "2,000,000"),
    ] {
        let (status, out, err) = turncoat(&files, line);
        assert!(
            status == 2 && out.is_empty() && err.contains(limit),
            "{err}"
        );
    }
    assert_eq!(turncoat(&files, "compare g4.ron --protocol hierarchy").0, 0);
}

const RIVAL_LEVEL: &str = r#"Level(name: "mine", k: 1, n: 5, source: (4, 4), rival: TwoPaths,
    budget: (traitors: 3), goals: [(count: Fooled, at_least: 20)],
    solution: (traitors: [(at: (0, 1)), (at: (2, 2))]), par: (traitors: (value: 2)))"#;

#[test]
fn a_level_with_a_rival_is_scored_checked_and_solved_under_it() {
    let attack = |traitors| {
        format!("Attack(version: 1, level: (k: 1, source: (9, 9)), traitors: [{traitors}])")
    };
    let files = folder(&[
        ("level.ron", RIVAL_LEVEL),
        ("apart.ron", &attack("(at: (0, 1)), (at: (2, 2))")),
        ("alone.ron", &attack("(at: (2, 2))")),
        (
            "ordered.ron",
            &attack("(at: (0, 1), orders: [Relay(Truth)]), (at: (2, 2))"),
        ),
    ]);
    for engine in ["folded", "literal"] {
        let line = format!(
            "run --level level.ron --json --engine {engine} apart.ron alone.ron ordered.ron"
        );
        let rows = rows(&turncoat(&files, &line).1);
        let results = Vec::from_iter(
            rows.iter()
                .map(|row| (row["fooled"].as_u64(), row["won"].as_bool())),
        );
        assert_eq!(
            results,
            [(22, true), (0, false), (22, false)].map(|(fooled, won)| (Some(fooled), Some(won)))
        );
        assert!(rows[0]["theorem_1"].is_null() && rows[0]["most_harm"] == 22);
    }
    let (status, out, _) = turncoat(&files, "check level.ron");
    assert_eq!(status, 0, "{out}");
    let (_, solved, notes) = turncoat(&files, "solve level.ron --aim traitors");
    assert!(
        solved.contains("rival: TwoPaths")
            && notes.contains("2 traitors")
            && notes.contains("optimal"),
        "{notes}"
    );
}

#[test]
fn what_a_rival_cannot_play_is_refused_by_name() {
    for (old, new, cause) in [
        ("k: 1, n: 5", "k: 4", "2,000,000 nodes"),
        (
            "n: 5",
            "n: 5, protocol: (zones: false)",
            "a weakened protocol",
        ),
        ("n: 5", "n: 5, verbs: [Flood]", "cannot have orders"),
        ("at_least: 20", "at_least: 20, lie: \"flee\"", "a named lie"),
        ("at_least: 20", "at_least: 20, callable: true", "a call"),
        ("count: Fooled", "count: Unreliable", "that count"),
    ] {
        let files = folder(&[("level.ron", &RIVAL_LEVEL.replace(old, new))]);
        let (status, _, err) = turncoat(&files, "solve level.ron");
        assert!(status == 2 && err.contains(cause), "{err}");
    }
}

#[test]
fn each_single_picture_has_its_legend_and_its_figures() {
    let files = folder(&[("a.ron", include_str!("../rivals/two-touching.ron"))]);
    for (line, words) in [
        (
            "compare a.ron --picture p.svg",
            ["Flat zones", "9,997 fooled", "98 fooled", ">torn<"],
        ),
        (
            "export a.ron p.svg --reliable",
            [">reliable<", ">9,900<", ">not reliable<", ">98<"],
        ),
        (
            "export a.ron p.svg --board 24,24",
            ["Cluster (2, 2)", ">29<", ">traitor<", ">torn<"],
        ),
        (
            "export a.ron p.svg --board 0,0 --tier 1",
            ["The grid", ">9<", ">acts as a traitor<", ">source<"],
        ),
        (
            "export a.ron p.svg --shot 1",
            ["Cluster (2, 2)", ">traitor<", ">claim<", "<path"],
        ),
    ] {
        assert_eq!(turncoat(&files, line).0, 0, "{line}");
        let svg = std::fs::read_to_string(files.path().join("p.svg")).unwrap();
        for words in words {
            assert!(svg.contains(words), "{line}: {words}");
        }
    }
    for (flags, cause) in [
        ("q.svg --shot 99", "no shot 99"),
        ("q.svg --board 100,0", "0 to 99"),
        ("q.svg --board 0,0 --tier 2", "no tier 2"),
        ("q.gif --reliable", ".svg or .png"),
    ] {
        let (status, _, err) = turncoat(&files, &format!("export a.ron {flags}"));
        assert!(status == 2 && err.contains(cause), "{err}");
    }
}
