//! The proofs of the worst case, each in a process of its own, and the answers to a defence.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::{header, row, time};

/// In the middle, off centre, at a cluster's corner, and one step in from a corner of the top tier.
const SOURCES: [&[(u32, u32)]; 2] = [
    &[(55, 55), (27, 63), (40, 79), (11, 18)],
    &[(555, 555), (274, 631), (400, 799)],
];

pub(crate) fn print(folder: &Path) {
    for (k, sources) in (2..).zip(SOURCES) {
        let budgets = [1, 2, 3, 1 << k];
        let titles = budgets.iter().map(|budget| format!("Budget {budget}"));
        let titles = Vec::from_iter([format!("Source on G_{k}")].into_iter().chain(titles));
        header(&Vec::from_iter(titles.iter().map(String::as_str)));
        for &source in sources {
            let proofs = budgets
                .iter()
                .map(|&budget| prove(folder, k, source, budget));
            let cells = Vec::from_iter([format!("{source:?}")].into_iter().chain(proofs));
            row(&Vec::from_iter(cells.iter().map(String::as_str)));
        }
        println!();
    }
    header(&["Defence", "First answer", "Slowest answer after a choice"]);
    for (name, answers) in turncoat::bench::defence_answers() {
        let slowest = answers[1..]
            .iter()
            .max()
            .expect("a solution makes a choice");
        row(&[name, &time(answers[0]), &time(*slowest)]);
    }
}

/// `turncoat solve --aim nodes`, with the source's member of the top tier barred: its result, and its time.
fn prove(folder: &Path, k: u32, source: (u32, u32), budget: u32) -> String {
    let span = 10_u32.pow(k - 1);
    let from = (source.0 / span * span, source.1 / span * span);
    let to = (from.0 + span - 1, from.1 + span - 1);
    let level = format!(
        "Level(k: {k}, source: {source:?}, budget: (traitors: {budget}), barred: [(from: {from:?}, to: {to:?})])"
    );
    let file = folder.join("proof.ron");
    std::fs::write(&file, level).expect("there is room for the level");
    let mut command = Command::new(env!("CARGO_BIN_EXE_turncoat"));
    let started = Instant::now();
    let output = command
        .arg("solve")
        .arg(file)
        .args(["--aim", "nodes", "--seconds", "30"])
        .output();
    let taken = started.elapsed();
    let output = output.expect("the binary starts");
    let notes = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{notes}");
    let summary = notes.lines().last().expect("the search says what it found");
    let harmed = summary.split(' ').next().unwrap_or_default();
    if summary.ends_with("optimal") {
        format!("{harmed} in {}", time(taken))
    } else {
        format!("{harmed}, **not proved** in {}", time(taken))
    }
}
