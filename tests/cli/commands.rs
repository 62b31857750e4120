//! `run` and `check` as scripts and teachers use them, with good files and bad.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

use crate::running::{GAME, finish, folder, turncoat};

const PAIR: &str = r#"traitors: [(at: (3, 3), orders: [Flood(Lie("a")), Flood(Lie("a"))]), (at: (3, 4), orders: [Flood(Lie("a"))])]"#;

fn attack(level: &str, rest: &str) -> String {
    format!("Attack(version: 1, level: ({level}), {rest})")
}

#[test]
fn the_promised_json_keys() {
    let folder = folder(&[
        ("a.ron", &attack("k: 1, source: (7, 7)", PAIR)),
        ("clean.ron", &attack("k: 2, n: 4, source: (7, 7)", "")),
    ]);
    let score: Value = serde_json::from_str(&turncoat(&folder, "run a.ron --json").1).unwrap();
    let promised = json!({
        "file": "a.ron", "traitors": 2, "packets": 40, "informed": 1, "starved": 0, "torn": 97, "captive": 0, "fooled": 97, "harmed": 97,
        "reliable": 1, "source_reliable": false, "won": null, "most_harm": 97, "theorem_1": null, "theorem_2": null, "failed": [],
    });
    for (key, value) in promised.as_object().unwrap() {
        assert_eq!(score.get(key), Some(value), "{key}");
    }
    assert!(
        turncoat(&folder, "run clean.ron --json --engine literal --seed 3")
            .1
            .contains("\"delivered\":148416")
    );
}

#[test]
fn a_gradebook_trusts_nothing_in_an_attack_and_goes_on_past_a_broken_file() {
    let boast = "outcome: (informed: 0, starved: 0, torn: 99, captive: 0, packets: 0)";
    let folder = folder(&[
        (
            "level.ron",
            "Level(k: 1, source: (7, 7), budget: (traitors: 2), goals: [(count: Fooled, at_least: 90)])",
        ),
        (
            "honest.ron",
            &attack("k: 1, source: (0, 0), budget: (traitors: 0)", PAIR),
        ),
        (
            "=cheat.ron",
            &attack(
                "k: 1, source: (7, 7), goals: [(count: Informed, at_least: 0)]",
                boast,
            ),
        ),
        ("broken.ron", "Attack(version: 1,"),
    ]);
    let graded = |format: &str| {
        turncoat(
            &folder,
            format!("run --level level.ron broken.ron honest.ron =cheat.ron gone.ron {format}")
                .trim(),
        )
    };
    let (status, out, err) = graded("--json");
    let rows: Vec<Value> = out
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(
        (status, rows.len(), &rows[1]["won"], &rows[2]["won"]),
        (2, 4, &json!(true), &json!(false))
    );
    assert!(
        rows[0]["error"].as_str().unwrap().contains("broken.ron:1:") && err.contains("gone.ron")
    );
    let csv = graded("--csv").1;
    assert!(
        csv.lines().count() == 5
            && csv.contains("\nhonest.ron,true,2,40,")
            && csv.contains("\n'=cheat.ron,false,"),
        "{csv}"
    );
    let table = graded("").1;
    assert_eq!(
        table
            .lines()
            .map(|row| row.split_whitespace().nth(1).unwrap())
            .collect::<Vec<_>>(),
        ["result", "broken", "won", "lost", "broken"]
    );
}

#[test]
fn check_gives_0_1_or_2() {
    let level = |least| {
        format!(
            "Level(k: 1, source: (7, 7), goals: [(count: Fooled, at_least: {least})], solution: ({PAIR}))"
        )
    };
    let folder = folder(&[
        ("fair.ron", &level(97)),
        ("unfair.ron", &level(98)),
        (
            "typo.ron",
            "Level(k: 1, source: (7, 7), prompts: [(say: \"Press {plase}\", until: Winning)])",
        ),
        ("a.ron", &attack("k: 1, source: (7, 7)", "")),
    ]);
    assert_eq!(
        ["fair.ron", "fair.ron unfair.ron", "a.ron unfair.ron"].map(|files| turncoat(
            &folder,
            &format!("check {files}")
        )
        .0),
        [0, 1, 2]
    );
    assert!(
        matches!(turncoat(&folder, "check typo.ron"), (1, out, _) if out.contains("did you mean `place`?"))
    );
    assert!(
        turncoat(&folder, "check the-piar")
            .2
            .contains("did you mean `the-pair`?")
    );
    assert!(
        turncoat(&folder, "run fair.ron")
            .2
            .contains("turncoat play")
    );
}

#[test]
fn every_built_in_level_passes_its_check() {
    let (status, out, notes) = turncoat(&folder(&[]), "check");
    assert!(status == 0 && out.lines().count() >= 33, "{out}");
    assert!(notes.contains("lesson-rumours") && !out.contains("lesson-rumours"));
}

#[test]
fn a_closed_pipe_stops_the_output_quietly() {
    let mut run = Command::new(GAME);
    let mut run = run
        .args(["run", "tests/vectors/g3-clean.ron", "--map"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    run.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = run.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn each_limit_is_named_and_a_tenth_of_g3_is_within_them_under_a_memory_cap() {
    let g3 = |rest: String| attack("k: 3, source: (999, 999)", &rest);
    let listed = |count: u32, at: fn(u32) -> (u32, u32)| {
        format!(
            "traitors: [{}]",
            (0..count)
                .map(|index| format!("(at:{:?}),", at(index)))
                .collect::<String>()
        )
    };
    let lies: String = (0..1001)
        .map(|lie| format!("Flood(Lie(\"{lie}\")),"))
        .collect();
    let turns = "Turn(value: Lie(\"a\"), at: District(0, 0)),".repeat(3);
    let folder = folder(&[
        (
            "tenth.ron",
            &g3(listed(100_000, |index| {
                (index / 100, index % 100 * 10 + index / 100 * 3 % 10)
            })),
        ),
        (
            "traitors.ron",
            &g3(listed(500_001, |index| (index / 1000, index % 1000))),
        ),
        (
            "lies.ron",
            &g3(format!("traitors: [(at: (1, 1), orders: [{lies}])]")),
        ),
        (
            "verbs.ron",
            &g3(format!(
                "{}, script: [{turns}]",
                listed(10_000, |index| (index / 100, index % 100))
            )),
        ),
        (
            "nested.ron",
            &g3(format!(
                "traitors: [(at: (9, 9), orders: [Send(Truth, East, {}",
                "Cross(".repeat(1 << 20)
            )),
        ),
        ("literal.ron", &g3(String::new())),
        (
            "barred.ron",
            &attack(
                &format!(
                    "k: 1, source: (9, 9), barred: [{}]",
                    "(from: (0, 0), to: (0, 0)),".repeat(10_001)
                ),
                "",
            ),
        ),
    ]);
    fs::File::create(folder.path().join("huge.ron"))
        .unwrap()
        .set_len((64 << 20) + 1)
        .unwrap();
    let capped = |arguments: &str| {
        finish(
            Command::new("sh")
                .args([
                    "-c",
                    &format!("ulimit -v 2097152; exec \"$0\" run {arguments}"),
                    GAME,
                ])
                .current_dir(&folder),
        )
    };
    let refusals = [
        ("traitors.ron", "limit of 500,000"),
        ("lies.ron", "1,000 different lies"),
        ("verbs.ron", "2,000,000 Forges"),
        ("barred.ron", "limit of 10,000"),
        ("nested.ron", "nested too deep"),
        ("huge.ron", "limit of 64 MiB"),
        ("/dev/zero", "limit of 64 MiB"),
        ("literal.ron --engine literal", "past its limit"),
    ];
    for (arguments, words) in refusals {
        let (status, _, err) = capped(arguments);
        assert!(
            status == 2 && err.contains(words) && err.len() < 800,
            "{arguments}: {err}"
        );
    }
    assert!(capped("tenth.ron --json").1.contains("\"traitors\":100000"));
}

#[test]
fn check_plays_a_lesson_alone_or_in_a_pack() {
    let lesson = |answer: bool| {
        format!(
            "Lesson(title: \"Far\", steps: [(level: (k: 1, source: (5, 5)), say: \"Will it?\", watch: (0, 0), ask: Believes({answer}), then: Spread)])"
        )
    };
    let folder = folder(&[
        ("good/1-far.ron", &lesson(true)),
        ("bad/1-far.ron", &lesson(false)),
    ]);
    for wanted in ["good", "good/1-far.ron", "lesson-rumours"] {
        let (status, out, errors) = turncoat(&folder, &format!("check {wanted}"));
        assert!(status == 0 && out.contains(" step"), "{out}{errors}");
    }
    for wanted in ["bad", "bad/1-far.ron"] {
        let (status, _, errors) = turncoat(&folder, &format!("check {wanted}"));
        assert!(status == 2 && errors.contains("is yes, not no"), "{errors}");
    }
}
