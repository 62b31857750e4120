//! Attacks whose outcomes come from an independent implementation of the protocol.
//! `tests/vectors/README.md` says where they came from.

use std::path::Path;
use std::process::Command;

fn run(attack: &Path, flags: &[&str]) -> Vec<u8> {
    let output = Command::new(env!("CARGO_BIN_EXE_turncoat"))
        .arg("run")
        .arg(attack)
        .args(flags)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

fn fnv1a64(bytes: &[u8]) -> String {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("{:016x}", bytes.iter().fold(0xcbf2_9ce4_8422_2325, step))
}

/// Returns how many vectors were checked. `TURNCOAT_VECTORS` names another folder of the same form.
fn check(wanted: impl Fn(&str) -> bool, flags: &[&str]) -> usize {
    let folder = std::env::var("TURNCOAT_VECTORS").unwrap_or_else(|_| "tests/vectors".into());
    let table = std::fs::read_to_string(Path::new(&folder).join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table
        .lines()
        .map(|line| line.split('\t').collect())
        .collect();
    let chosen: Vec<_> = rows[1..].iter().filter(|row| wanted(row[0])).collect();
    for row in &chosen {
        let attack = Path::new(&folder).join(row[0]).with_extension("ron");
        let score: serde_json::Value =
            serde_json::from_slice(&run(&attack, &[flags, &["--json"]].concat())).unwrap();
        for (&column, &expected) in rows[0].iter().zip(*row).skip(1) {
            let found = match column {
                "map_fnv1a64" => fnv1a64(&run(&attack, &[flags, &["--map"]].concat())),
                _ => score[column].to_string(),
            };
            assert_eq!(found, expected, "{column} of {}", row[0]);
        }
    }
    chosen.len()
}

#[test]
fn the_folded_engine_gives_every_known_outcome() {
    assert!(check(|_| true, &[]) > 0);
}

#[test]
fn the_literal_engine_gives_the_small_ones_in_a_random_order() {
    let small = |name: &str| {
        ["g1-", "k1-", "k2-n4-", "k3-n3-000", "k3-n3-001"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    assert!(check(small, &["--engine", "literal", "--seed", "11"]) > 0);
}
