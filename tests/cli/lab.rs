//! `turncoat theorem` and `turncoat export`, through the real binary.

use std::path::Path;
use std::process::{Command, Output};

use serde_json::{Value, json};

fn turncoat(folder: &Path, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_turncoat"));
    command
        .args(line.split(' '))
        .current_dir(folder)
        .env("TURNCOAT_HOME", folder);
    command
}

fn stdout(output: Output) -> String {
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    String::from_utf8(output.stdout).unwrap()
}

struct Desk(tempfile::TempDir);

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn command(&self, line: &str) -> Command {
        turncoat(self.0.path(), line)
    }

    fn text(&self, line: &str) -> String {
        stdout(self.command(line).output().unwrap())
    }

    fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{line} --json"))).unwrap()
    }

    fn file(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn the_table_has_the_promised_keys() {
    let table = Desk::new().json("theorem table --pairs");
    assert_eq!(
        table["single_traitor"],
        json!({ "99": 64, "98": 32, "96": 4 })
    );
    assert_eq!(table["pairs"]["touching"], 342);
    assert_eq!(table["pair_placements"].as_array().unwrap().len(), 4950);
}

#[test]
fn every_study_gives_text_and_a_rectangular_csv_and_an_svg() {
    let desk = Desk::new();
    let studies = [
        (
            "table",
            100,
            "99 in 64 placements, 98 in 32 placements, 96 in 4",
        ),
        ("worst", 9, "exactly 96% of all G_9"),
        (
            "worst --k 2 --harm",
            4,
            "harms 98 nodes, as proved; Theorem 2 allows 398",
        ),
        ("worst --k 1 --search", 4, "none leaves under 96"),
        ("random --trials 100", 1, "H_3"),
        (
            "random --sweep --k 1 --trials 20",
            14,
            "loses half of its nodes",
        ),
        ("hierarchy --k 2", 2, "two traitors touch"),
        (
            "hierarchy --k 2 --fewest",
            2,
            "2 under flat zones and 4 under hierarchy",
        ),
        ("hierarchy --k 3 --n 3 --rate 0", 3, "keeps 100%"),
        ("cost", 9, "27,441,576"),
        ("cost --n 3 --k 3", 3, "6,297,016"),
        ("table --n 8", 64, "stays correct in 52 of the 64"),
        ("random --n 5 --trials 100", 1, "only for N = 10"),
        ("limit", 9, "at most 2.56e-5"),
        ("limit --n 4", 9, "hurt at every rate"),
        ("reliable --k 2 --trials 5", 2, "none failed"),
    ];
    for (study, rows, phrase) in studies {
        let text = desk.text(&format!("theorem {study}"));
        assert!(text.replace('\n', " ").contains(phrase), "{text}");
        assert!(
            text.lines().all(|line| line.is_ascii() && line.len() < 80),
            "{text}"
        );
        let csv = desk.text(&format!("theorem {study} --csv --svg plot.svg"));
        assert_eq!(
            csv::Reader::from_reader(csv.as_bytes())
                .records()
                .map(Result::unwrap)
                .count(),
            rows
        );
        let svg = String::from_utf8(desk.file("plot.svg")).unwrap();
        assert!(
            svg.starts_with("<svg") && !svg.contains("NaN") && !svg.contains("inf"),
            "{study}"
        );
    }
}

#[test]
fn saved_placements_score_as_the_lab_says() {
    let desk = Desk::new();
    let worst = desk.json("theorem worst --k 3 --attack worst.ron");
    assert_eq!(worst["grids"][2]["reliable"], 960_000);
    assert_eq!(desk.json("run worst.ron")["reliable"], 960_000);
    let harm = desk.json("theorem worst --k 2 --harm --budget 3 --attack three.ron");
    assert_eq!(
        desk.json("run three.ron")["harmed"],
        harm["attacks"][2]["harmed"]
    );
}

#[test]
fn a_seed_decides_the_result_and_the_threads_do_not() {
    let desk = Desk::new();
    let run = |seed: u64, threads: &str| {
        let line = format!("theorem random --k 3 --rate 1e-5 --trials 20000 --seed {seed} --json");
        stdout(
            desk.command(&line)
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap(),
        )
    };
    let first = run(1, "1");
    assert_eq!(first, run(1, "5"));
    let shares = [first, run(2, "1")].map(|text| {
        serde_json::from_str::<Value>(&text).unwrap()["reliable_fraction"]
            .as_f64()
            .unwrap()
    });
    assert!(
        shares[0] != shares[1]
            && shares
                .iter()
                .all(|share| (1.0 - share - 1.45e-5).abs() < 1e-6)
    );
}

#[test]
fn impossible_requests_are_refused_with_the_limit() {
    let cases = [
        ("theorem random --rate 1.5", "from 1e-12 to 1"),
        ("theorem random --rate -1e-5", "from 1e-12 to 1"),
        ("theorem hierarchy --rate NaN", "from 1e-12 to 1"),
        ("theorem random --k 10", "1..=9"),
        ("theorem cost --k -1", "1..=9"),
        ("theorem limit --n 11", "3..=10"),
        ("theorem reliable --n 4 --quorum 5", "from 1 to 4"),
        ("theorem random --trials 0", "1..=1000000000"),
        ("theorem random --k 9", "limit of 1,000,000,000"),
        ("theorem worst --k 5 --attack a.ron", "from 1 to 4"),
        (
            "theorem worst --k 2 --budget 5 --attack a.ron",
            "from 1 to 4",
        ),
        ("export a.ron a.jpg", ".png, .svg, .gif or .cast"),
        ("export a.ron a.png", "a.ron"),
    ];
    let desk = Desk::new();
    for (line, limit) in cases {
        let output = desk.command(line).output().unwrap();
        assert!(
            output.status.code() == Some(2) && output.stdout.is_empty(),
            "{line}"
        );
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(limit),
            "{line}: {output:?}"
        );
    }
    assert_eq!(desk.0.path().read_dir().unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_trials_so_far() {
    use portable_pty::{CommandBuilder, PtySize, native_pty_system};
    use std::io::{Read, Write};

    let terminal = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_turncoat"));
    command.args("theorem random --trials 1000000000 --json".split(' '));
    command.env("TERM", "xterm");
    let mut child = terminal.slave.spawn_command(command).unwrap();
    drop(terminal.slave);
    let mut reader = terminal.master.try_clone_reader().unwrap();
    let mut writer = terminal.master.take_writer().unwrap();
    // The first output is the progress bar, so the work has begun.
    reader.read_exact(&mut [0]).unwrap();
    writer.write_all(b"\x03").unwrap();
    let mut rest = Vec::new();
    // Some systems report the end of a terminal as an error.
    let _ = reader.read_to_end(&mut rest);
    assert!(child.wait().unwrap().success());
    let text = String::from_utf8_lossy(&rest);
    let sample: Value = serde_json::from_str(&text[text.find('{').unwrap()..]).unwrap();
    assert!(
        sample["complete"] == false && sample["trials"].as_u64().unwrap() > 0,
        "{text}"
    );
}

#[test]
fn an_attack_exports_as_two_pictures_a_film_and_a_cast_that_ends_on_its_score() {
    let desk = Desk::new();
    let attack = r#"Attack(version: 1, level: (k: 2, source: (55, 55), title: "<b>\u{1b}[5m"), traitors: [
        (at: (14, 14), orders: [Flood(Lie("\u{1b}]0;x\u{7}"))]), (at: (14, 15), orders: [Flood(Lie("\u{1b}]0;x\u{7}"))])])"#;
    std::fs::write(desk.0.path().join("a.ron"), attack).unwrap();
    for name in ["map.PNG", "map.svg --theme light", "run.cast", "film.gif"] {
        desk.text(&format!("export a.ron {name}"));
    }
    assert!(desk.file("map.PNG").starts_with(b"\x89PNG"));
    assert!(desk.file("film.gif").starts_with(b"GIF89a"));
    let svg = String::from_utf8(desk.file("map.svg")).unwrap();
    assert!(svg.contains(">9,900<") && svg.contains(">98<") && !svg.contains("<b>"));

    let cast = String::from_utf8(desk.file("run.cast")).unwrap();
    let records: Vec<Value> = cast
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let (header, events) = records.split_first().unwrap();
    assert_eq!(header["version"], 2);
    assert!(events.is_sorted_by_key(|event| event[0].as_f64().unwrap()) && events.len() > 10);
    let [rows, columns] = ["height", "width"].map(|key| header[key].to_string().parse().unwrap());
    let mut terminal = vt100::Parser::new(rows, columns, 0);
    for output in events
        .iter()
        .filter(|event| event[1] == "o")
        .map(|event| event[2].as_str().unwrap())
    {
        assert!(!output.contains("\x1b]") && !output.contains("\x1b[5m"));
        terminal.process(output.as_bytes());
    }
    let contents = terminal.screen().contents();
    let screen = Vec::from_iter(contents.split_whitespace()).join(" ");
    assert!(
        screen.contains("informed 9,900") && screen.contains("torn 98"),
        "{screen}"
    );
}
