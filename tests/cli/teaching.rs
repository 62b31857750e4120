//! A teacher's round trip through the real binary: `handout`, `grade`, packs and standard input.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::running::{GAME, folder, turncoat, write};

const RULES: &str =
    r#"k: 1, source: (7, 7), budget: (traitors: 2), goals: [(count: Fooled, at_least: 90)]"#;
const PLAN: &str = r#"traitors: [
    (at: (3, 3), orders: [Send(Lie("flee"), North, Vouch((3, 4), Source))]),
    (at: (3, 4), orders: [Send(Lie("flee"), East, Claim(Source)), Send(Lie("flee"), South, Claim(Source))])]"#;

fn level(name: &str) -> String {
    format!(
        r#"// The answer is (3, 3).
        Level(name: "{name}", {RULES}, hints: ["Two together."], solution: ({PLAN}),
            par: (packets: (value: 3, by: ({PLAN}))))"#
    )
}

fn attack(name: &str, rest: &str) -> String {
    format!(r#"Attack(version: 1, level: (name: "{name}", {RULES}), {rest})"#)
}

/// As `turncoat`, with `input` on standard input.
fn piped(folder: &TempDir, arguments: &str, input: &str) -> (i32, String, String) {
    let mut command = Command::new(GAME);
    command.args(arguments.split(' ')).current_dir(folder);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

/// The values of some keys, a row for each line of JSON.
fn columns(json: &str, keys: &[&str]) -> Value {
    let rows = json
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    rows.map(|row| keys.iter().map(|key| row[key].clone()).collect::<Value>())
        .collect()
}

#[test]
fn a_handout_keeps_the_par_figures_and_nothing_that_gives_the_answer_away() {
    let folder = folder(&[("moat.ron", &level(""))]);
    let (status, handout, _) = turncoat(&folder, "handout moat.ron");
    assert!(
        status == 0
            && handout.contains("packets: (value: 3)")
            && handout.contains(r#"name: "moat""#)
    );
    assert!(
        !handout.contains("(3, 3)") && !handout.contains("together"),
        "{handout}"
    );
    assert!(
        turncoat(&folder, "handout moat.ron --hints")
            .1
            .contains("together")
    );
    assert!(
        piped(&folder, "solve - --seconds 600", &handout)
            .2
            .starts_with("won")
    );
    assert_eq!(turncoat(&folder, "handout moat.ron --out moat.ron").0, 2);
    assert_eq!(
        fs::read_to_string(folder.path().join("moat.ron")).unwrap(),
        level("")
    );
}

#[test]
fn a_pack_is_checked_in_counting_order_and_handed_out_whole_or_not_at_all() {
    let folder = folder(&[
        ("week/10-keep.ron", &level("keep")),
        ("week/2-moat.ron.txt", &level("moat")),
        ("week/answer.ron", &attack("moat", PLAN)),
        ("week/._2-moat.ron", "\0\u{5}"),
        ("week/notes.txt", "Level (hard)"),
    ]);
    let (status, out, _) = turncoat(&folder, "check week");
    let names: Vec<&str> = out
        .lines()
        .filter_map(|line| line.strip_prefix("ok")?.split_whitespace().nth(2))
        .collect();
    assert_eq!((status, names), (0, vec!["moat", "keep"]));
    for _again in 0..2 {
        assert_eq!(turncoat(&folder, "handout week").0, 0);
    }
    let written = |name| fs::read_to_string(folder.path().join("week-handout").join(name)).unwrap();
    assert_eq!(
        written("10-keep.ron"),
        turncoat(&folder, "handout week/10-keep.ron").1
    );
    assert_eq!(
        fs::read_dir(folder.path().join("week-handout"))
            .unwrap()
            .count(),
        2
    );
    assert!(
        turncoat(&folder, "handout week --out week/out")
            .2
            .contains("inside the pack")
    );
    write(folder.path(), "week/3-twin.ron", level("moat"));
    assert!(
        matches!(turncoat(&folder, "check week"), (1, out, _) if out.contains("is named \"moat\" too"))
    );
    write(folder.path(), "week/4-cut.ron", "Level(k: 1,");
    assert!(
        turncoat(&folder, "handout week --out other").0 == 2
            && !folder.path().join("other").exists()
    );
}

#[test]
fn a_mark_trusts_nothing_in_the_attack() {
    let boast = "outcome: (informed: 0, starved: 0, torn: 99, captive: 0, packets: 0)";
    let folder = folder(&[
        ("moat.ron", &level("moat")),
        ("in/a.ron", &attack("moat", PLAN)),
        (
            "in/b.ron",
            &attack("moat", "").replace("at_least: 90", "at_least: 0"),
        ),
        (
            "in/c.ron",
            &attack("moat", &format!("traitors: [(at: (1, 1))], {boast}")),
        ),
        (
            "in/d.ron",
            &attack("moat", "traitors: [(at: (2, 2))], helped: true").replace("k: 1", "k: 99"),
        ),
        (
            "in/e.ron",
            &attack("moat", "traitors: [(at: (4, 4))]")
                .replace("k: 1", "title: \"Mine\", n: 10, k: 1"),
        ),
        (
            "in/f.ron",
            &attack("cold-shoulder", "traitors: [(at: (1, 1))]"),
        ),
        ("in/g.ron", &attack("maot", PLAN)),
        ("in/h.ron", &attack("", "traitors: [(at: (5, 5))]")),
    ]);
    let (status, out, _) = turncoat(&folder, "grade in --level moat.ron --json");
    let marks = json!([
        ["moat", true, false, false],
        ["moat", false, true, false],
        ["moat", false, true, false],
        ["moat", false, true, true],
        ["moat", false, false, false],
        ["cold-shoulder", true, true, false],
        [null, null, null, null],
        ["moat", false, false, false],
    ]);
    assert_eq!(
        (status, columns(&out, &["level", "won", "edited", "helped"])),
        (2, marks)
    );
    assert!(out.contains(r#"the nearest is \"moat\""#), "{out}");
    write(folder.path(), "cold.ron", level("cold-shoulder"));
    let shadowed = turncoat(
        &folder,
        "grade in/f.ron --level cold.ron --level moat.ron --json",
    )
    .1;
    assert_eq!(
        columns(&shadowed, &["won", "edited"]),
        json!([[false, false]])
    );
    write(folder.path(), "other.ron", level("moat").replace("90", "9"));
    assert!(
        turncoat(&folder, "grade in --level moat.ron --level other.ron")
            .2
            .contains("both named")
    );
}

#[test]
fn a_copy_is_known_by_what_it_does_and_not_by_how_it_is_written() {
    let disguised = r#"traitors: [(at: (3, 4)), (at: (3, 3))], script: [
        By((3, 4), Send(Lie("run"), South, Claim(Source))), Off(By((3, 3), Flood(Truth))),
        By((3, 3), Send(Lie("run"), North, Vouch((3, 4), Source))),
        By((3, 4), Send(Lie("run"), East, Claim(Source))), By((3, 4), Send(Lie("run"), East, Claim(Source)))]"#;
    let folder = folder(&[
        ("set/moat.ron", &level("moat")),
        ("set/keep.ron", &level("keep")),
        ("a.ron", &attack("moat", PLAN)),
        ("b.ron", &attack("moat", disguised)),
        ("c.ron", &attack("moat", &PLAN.replace("South", "North"))),
        ("d.ron", &attack("keep", PLAN)),
        (
            "e.ron",
            &attack("moat", PLAN).to_uppercase().replace("MOAT", "moat"),
        ),
        ("f.ron", &attack("moat", &PLAN.replacen("flee", "flee ", 1))),
    ]);
    let (_, out, err) = turncoat(
        &folder,
        "grade f.ron e.ron d.ron c.ron b.ron a.ron --level set --json",
    );
    assert_eq!(
        columns(&out, &["same_as"]),
        json!([[null], ["a.ron"], [null], [null], ["a.ron"], [null]])
    );
    assert!(
        err.contains(r#"f.ron: the lies "flee " and "flee" count as two"#),
        "{err}"
    );
}

#[cfg(unix)]
#[test]
fn litter_is_passed_over_and_a_broken_attack_gets_its_whole_cause() {
    let good = attack("moat", PLAN);
    let folder = folder(&[
        ("in/moat.ron", &level("moat")),
        ("in/Ada Byron_12/moat (1).ron.txt", &good),
        ("in/Ada Byron_12/moat.ron~", &good),
        ("in/Ada Byron_12/report.pdf", "%PDF-1.4"),
        ("in/Bo/deep/er/answer", &format!("Homework\n\n{good}")),
        ("in/Bo/readme.txt", "Attack (see the other file)"),
        ("in/Cy/cut.RON", &good[..70]),
        ("in/Cy/empty.ron", ""),
        (
            "in/Di/moat.ron",
            &good.replace("(traitors: 2)", "(packets: 10,000)"),
        ),
        ("in/Di/more.zip", "PK\u{3}\u{4}"),
        ("in/__MACOSX/Bo/._moat.ron", "\0\u{5}"),
        ("in/.DS_Store", "\0"),
    ]);
    for (target, link) in [
        ("../..", "Bo/up"),
        ("../Bo", "Ada Byron_12/bo"),
        ("../Ada Byron_12", "Bo/ada"),
        ("self.ron", "self.ron"),
    ] {
        std::os::unix::fs::symlink(target, folder.path().join("in").join(link)).unwrap();
    }
    assert!(
        Command::new("mkfifo")
            .arg(folder.path().join("in/pipe.ron"))
            .status()
            .unwrap()
            .success()
    );
    let (status, out, err) = turncoat(&folder, "grade in --level in/moat.ron --json");
    let rows = json!([
        ["in/Ada Byron_12/moat (1).ron.txt", true],
        ["in/Bo/deep/er/answer", true],
        ["in/Cy/cut.RON", null],
        ["in/Cy/empty.ron", null],
        ["in/Di/moat.ron", null],
    ]);
    assert_eq!((status, columns(&out, &["file", "won"])), (2, rows));
    assert!(
        err.contains("more.zip is an archive") && err.contains("2 won, 3 broken"),
        "{err}"
    );
    for format in [" --json", " --csv", ""] {
        let out = turncoat(&folder, &format!("grade in --level in/moat.ron{format}")).1;
        assert!(
            ["cut short", "is empty", "write 10000"]
                .iter()
                .all(|cause| out.contains(cause)),
            "{out}"
        );
    }
}

#[test]
fn no_student_vanishes_into_a_document_or_is_blamed_for_a_missing_level() {
    let good = attack("moat", PLAN);
    let rich = format!("{{\\rtf1 {good}}}");
    let folder = folder(&[
        ("moat.ron", &level("moat").replace("Fooled", "Torn")),
        ("in/Ada/moat.ron", &good),
        ("in/Ada/essay.docx", "PK\u{3}\u{4}word/"),
        ("in/Ada/essay.pdf", "%PDF"),
        ("in/Bo/homework.rtf", &rich),
        ("in/Cy/only.pdf", "%PDF"),
        ("in/Di/cut.ron", &good[..70]),
        ("in/Ed/keep.ron", &attack("keep", PLAN)),
    ]);
    let (status, out, err) = turncoat(&folder, "grade in --level moat.ron");
    let rows = out.lines().map(|row| {
        row.split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .replace('\\', "/")
    });
    let starts = [
        "file level result count",
        "in/Ada/moat.ron moat won 97 torn 2 3",
        "in/Bo/homework.rtf broken this is rich text",
        "in/Di/cut.ron moat broken",
        "in/Ed/keep.ron no level",
    ];
    assert!(
        rows.zip(starts)
            .filter(|(row, start)| row.starts_with(start))
            .count()
            == 5,
        "{out}"
    );
    let named = ["essay.docx", "essay.pdf", "only.pdf"].map(|name| err.contains(name));
    assert_eq!((status, named), (2, [true, false, true]), "{err}");
}

#[test]
fn a_handout_of_an_unsolved_level_comes_with_a_warning() {
    let (status, _, err) = piped(&folder(&[]), "handout -", &format!("Level({RULES})"));
    assert!(
        status == 0 && err.contains("it has goals but no solution"),
        "{err}"
    );
}

#[test]
fn names_stay_text_under_either_separator_and_new_columns_come_last() {
    let good = attack("moat", PLAN);
    let folder = folder(&[
        ("moat.ron", &level("moat")),
        ("x;=1+1.ron", &good),
        ("y,@z.ron", &good),
    ]);
    let csv = turncoat(&folder, "grade x;=1+1.ron y,@z.ron --level moat.ron --csv").1;
    assert!(
        csv.lines()
            .next()
            .unwrap()
            .ends_with("theorem_2,failed,error,level,edited,helped,same_as,guards,calls")
    );
    for separator in [b',', b';'] {
        let mut reader = csv::ReaderBuilder::new();
        let mut rows = reader
            .delimiter(separator)
            .flexible(true)
            .from_reader(csv.as_bytes());
        let rows: Vec<_> = rows.records().map(Result::unwrap).collect();
        assert!(rows[0][0].starts_with("x;=1+1.ron"));
        assert!(
            rows.iter()
                .flatten()
                .all(|cell| !cell.starts_with(['=', '@'])),
            "{csv}"
        );
    }
    assert!(
        turncoat(&folder, "run y,@z.ron --csv")
            .1
            .contains("failed,error,level,guards,calls\n")
    );
}

#[test]
fn a_dash_is_standard_input_wherever_a_file_is_read() {
    let attack = attack("moat", PLAN);
    let level = level("moat");
    let folder = folder(&[("a.ron", &attack), ("moat.ron", &level)]);
    for (arguments, input, printed) in [
        (
            "run - a.ron --json",
            &attack,
            r#"{"file":"-","level":"moat","traitors":2"#,
        ),
        ("run a.ron --level -", &level, "Won."),
        ("check -", &level, "ok"),
        ("handout -", &level, "Level("),
        ("grade - --level moat.ron", &attack, "won"),
        ("grade a.ron --level -", &level, "won"),
        ("solve moat.ron --from - --trim", &attack, "Attack("),
        ("export - map.svg", &attack, ""),
    ] {
        let (status, out, err) = piped(&folder, arguments, input);
        assert!(
            status == 0 && out.contains(printed),
            "{arguments}: {out}{err}"
        );
    }
    assert!(piped(&folder, "run - -", &attack).2.contains("only once"));
}

#[test]
fn check_warns_of_a_prompt_that_can_never_end_and_still_passes() {
    let level = level("moat").replace(
        "hints:",
        "prompts: [(say: \"Go.\", until: TraitorAt(3, 40))], hints:",
    );
    let (status, _, err) = piped(&folder(&[]), "check -", &level);
    assert!(
        status == 0
            && err.contains("prompt 1 waits for a traitor at (3, 40), which is off the grid"),
        "{err}"
    );
}

/// Each `ron` block is the file that its first line names, and a `text` block is what the `sh` block
/// before it prints.
#[cfg(unix)]
#[test]
fn the_worked_example_of_the_manual_does_what_it_says() {
    let page = fs::read_to_string("docs/teaching.md").unwrap();
    let folder = tempdir().unwrap();
    let path = format!(
        "{}:{}",
        Path::new(GAME).parent().unwrap().display(),
        std::env::var("PATH").unwrap()
    );
    let mut printed = String::new();
    let mut compared = 0;
    for (language, block) in page
        .split("```")
        .skip(1)
        .step_by(2)
        .filter_map(|block| block.split_once('\n'))
    {
        match language {
            "ron" => write(
                folder.path(),
                block.lines().next().unwrap().strip_prefix("// ").unwrap(),
                block,
            ),
            "text" => {
                assert_eq!(printed, block);
                compared += 1;
            }
            _ => {
                printed.clear();
                for line in block.lines() {
                    let mut shell = Command::new("sh");
                    shell
                        .args(["-c", line])
                        .current_dir(&folder)
                        .env("PATH", &path)
                        .env("TURNCOAT_HOME", folder.path());
                    let output = shell.stdin(Stdio::null()).output().unwrap();
                    let complaint = String::from_utf8_lossy(&output.stderr);
                    assert!(
                        output.status.success() || complaint.contains("needs a terminal"),
                        "{line}: {complaint}"
                    );
                    printed += &String::from_utf8_lossy(&output.stdout);
                }
            }
        }
    }
    assert!(compared >= 2);
}
