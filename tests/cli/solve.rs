//! `turncoat solve` and `turncoat challenge`, through the real binary. No test waits for the clock
//! to find anything: each search is either complete, or asked only to stop.

use std::path::Path;
use std::process::Command;

use crate::running::{GAME, finish};

const PAIR: &str =
    "Level(k: 1, source: (7, 7), budget: (traitors: 2), goals: [(count: Fooled, at_least: 90)])";
const FLOOD: &str = "tests/vectors/g1-pair.ron";

/// The exit status, standard output and standard error.
fn turncoat(args: &[&str]) -> (i32, String, String) {
    finish(Command::new(GAME).args(args))
}

fn file(folder: &Path, name: &str, text: &str) -> String {
    std::fs::write(folder.join(name), text).unwrap();
    folder.join(name).to_str().unwrap().into()
}

#[test]
fn a_complete_search_prints_an_attack_that_replays() {
    let folder = tempfile::tempdir().unwrap();
    let level = file(folder.path(), "level.ron", PAIR);
    let (status, attack, said) = turncoat(&["solve", &level, "--seconds", "600"]);
    assert_eq!(
        (status, said.as_str()),
        (0, "won, 97 harmed, 2 traitors, 3 packets: optimal\n")
    );
    assert!(
        attack.contains("helped: true") && attack.contains("packets: 3)"),
        "{attack}"
    );
    let (status, row, said) =
        turncoat(&["run", "--json", &file(folder.path(), "attack.ron", &attack)]);
    let row: serde_json::Value = serde_json::from_str(&row).unwrap();
    assert_eq!(
        (status, &row["won"], &row["packets"], said.as_str()),
        (0, &true.into(), &3.into(), "")
    );
}

#[test]
fn each_aim_is_proved() {
    let folder = tempfile::tempdir().unwrap();
    let level = file(folder.path(), "level.ron", PAIR);
    for (aim, figure) in [
        ("nodes", "97 harmed"),
        ("traitors", "2 traitors"),
        ("packets", "3 packets"),
    ] {
        let (_, _, said) = turncoat(&[
            "solve",
            &level,
            "--aim",
            aim,
            "--seconds",
            "600",
            "--seed",
            "5",
        ]);
        assert!(
            said.contains(figure) && said.ends_with("optimal\n"),
            "{said}"
        );
    }
}

#[test]
fn a_lost_search_says_why_and_succeeds() {
    let folder = tempfile::tempdir().unwrap();
    let level = file(
        folder.path(),
        "level.ron",
        &PAIR.replace("traitors: 2", "traitors: 1"),
    );
    let (status, attack, said) = turncoat(&["solve", &level, "--seconds", "0.05"]);
    assert!(status == 0 && attack.starts_with("#![enable(implicit_some)]\nAttack("));
    assert!(
        said.starts_with("not met: At least 90 fooled") && said.ends_with("best found\n"),
        "{said}"
    );
}

#[test]
fn trim_keeps_the_traitors_where_they_are() {
    let folder = tempfile::tempdir().unwrap();
    let level = file(folder.path(), "level.ron", PAIR);
    let (status, attack, said) = turncoat(&[
        "solve",
        &level,
        "--from",
        FLOOD,
        "--trim",
        "--seconds",
        "600",
    ]);
    assert_eq!(
        (status, said.as_str()),
        (0, "won, 97 harmed, 2 traitors, 3 packets: best found\n")
    );
    assert!(
        attack.contains("at: (3, 3)") && attack.contains("at: (3, 4)"),
        "{attack}"
    );
}

#[test]
fn a_trim_that_stays_over_its_budget_prints_no_attack() {
    let folder = tempfile::tempdir().unwrap();
    for budget in ["traitors: 1", "packets: 2"] {
        let level = file(
            folder.path(),
            "level.ron",
            &PAIR.replace("traitors: 2", budget),
        );
        let (status, attack, said) = turncoat(&["solve", &level, "--from", FLOOD, "--trim"]);
        assert!(
            status == 2 && attack.is_empty() && said.contains("breaks a limit: At most"),
            "{said}"
        );
    }
}

#[test]
fn keep_writes_proved_pars_into_the_authors_file_and_changes_nothing_the_second_time() {
    let folder = tempfile::tempdir().unwrap();
    let head = "# mine\r\nLevel(\r\n\tk:   1, source: (7, 7), // far\r\n\tbudget: (traitors: 2),\r\n\tgoals: [(count: Fooled, at_least: 90)]";
    let level = file(
        folder.path(),
        "level.ron",
        &format!("{head} // most\r\n)\r\n"),
    );
    let keep = || {
        assert_eq!(
            turncoat(&["solve", &level, "--keep", "--seconds", "600"]).0,
            0
        );
        std::fs::read_to_string(&level).unwrap()
    };
    let kept = keep();
    assert!(
        kept.starts_with(&format!("{head}, // most\r\n\tsolution: (")),
        "{kept}"
    );
    for par in [
        "nodes: (value: 97, optimal",
        "traitors: (value: 2, optimal",
        "packets: (value: 3, optimal",
    ] {
        assert!(kept.contains(par), "{kept}");
    }
    assert_eq!((turncoat(&["check", &level]).0, keep()), (0, kept));
    assert!(
        turncoat(&["solve", "the-pair", "--keep"])
            .2
            .contains("built in")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupt_prints_the_best_so_far() {
    let folder = tempfile::tempdir().unwrap();
    let level = file(
        folder.path(),
        "level.ron",
        "Level(k: 2, source: (55, 55), goals: [(count: Fooled, at_least: 10000)])",
    );
    let child = Command::new(GAME)
        .args(["solve", &level, "--seconds", "600"])
        .stdout(std::process::Stdio::piped())
        .stderr(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    // The first thread starts once the signal has a handler.
    while std::fs::read_dir(format!("/proc/{}/task", child.id()))
        .unwrap()
        .count()
        < 2
    {
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert!(
        output.status.success()
            && output
                .stdout
                .starts_with(b"#![enable(implicit_some)]\nAttack(")
            && output.stderr.ends_with(b"best found\n")
    );
}

#[test]
fn nonsense_is_refused_with_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let level = file(folder.path(), "level.ron", PAIR);
    let seconds = ["0", "-1", "NaN", "inf", "1e30", "soon"]
        .map(|time| (vec!["solve", &level, "--seconds", time], "above 0"));
    for (args, cause) in seconds.into_iter().chain([
        (vec!["solve", &level, "--trim"], "--from"),
        (vec!["solve", &level, "--aim", "glory"], "packets"),
        (
            vec![
                "solve",
                &level,
                "--from",
                "tests/vectors/g2-one-cluster.ron",
            ],
            "off the grid",
        ),
        (vec!["solve", "no-such-level"], "no-such-level"),
        (
            vec!["challenge", "--seed", "1", "--difficulty", "6"],
            "1..=5",
        ),
        (vec!["challenge", "--difficulty", "2"], "--seed"),
        (vec!["challenge", "--date", "2027-02-30"], "2027-01-31"),
        (
            vec!["challenge", "--date", "2027-01-04", "--seed", "1"],
            "cannot be used with",
        ),
    ]) {
        let (status, printed, said) = turncoat(&args);
        assert!(
            status == 2 && printed.is_empty() && said.contains(cause),
            "{args:?}: {said}"
        );
    }
}

#[test]
fn a_challenge_is_a_level_file_that_passes_check() {
    let folder = tempfile::tempdir().unwrap();
    for args in [
        &["challenge", "--seed", "3", "--difficulty", "2"][..],
        &["challenge", "--date", "2027-01-04"],
    ] {
        let (status, level, _) = turncoat(args);
        assert_eq!((status, &level), (0, &turncoat(args).1));
        assert_eq!(
            turncoat(&["check", &file(folder.path(), "level.ron", &level)]).0,
            0
        );
    }
}
