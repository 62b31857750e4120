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
