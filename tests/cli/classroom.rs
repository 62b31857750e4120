//! Made-up downloads in each site's layout, from the zip to the gradebook and the filled sheet.

use std::io::Write;
use std::process::Command;

use rawzip::{CompressionMethod, ZipArchiveWriter, path::EntryPath};
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::running::{GAME, folder, turncoat, write};

const RULES: &str =
    "k: 1, source: (7, 7), budget: (traitors: 2), goals: [(count: Fooled, at_least: 90)]";

/// A pack of `moat`, worth 1, and `keep`, worth 2.5.
fn course() -> TempDir {
    folder(&[
        ("pack/1.ron", &format!(r#"Level(name: "moat", {RULES})"#)),
        (
            "pack/2.ron",
            &format!(r#"Level(name: "keep", points: 2.5, {RULES})"#),
        ),
    ])
}

/// A pair of liars in that row, which wins.
fn win(level: &str, row: u32) -> String {
    let liar = |column| format!(r#"(at: ({row}, {column}), orders: [Flood(Lie("run"))])"#);
    format!(
        r#"Attack(version: 1, level: (name: "{level}", {RULES}), traitors: [{}, {}])"#,
        liar(3),
        liar(4)
    )
}

fn loss(level: &str) -> String {
    format!(r#"Attack(version: 1, level: (name: "{level}", {RULES}))"#)
}

pub(crate) fn zip(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut archive = ZipArchiveWriter::new(&mut bytes);
    for (name, contents) in files {
        let file = archive.new_file(EntryPath::verbatim(name.as_ref().as_bytes()));
        let (mut entry, config) = file
            .compression_method(CompressionMethod::DEFLATE)
            .start()
            .unwrap();
        let mut writer = config.wrap(flate2::write::DeflateEncoder::new(
            &mut entry,
            Default::default(),
        ));
        writer.write_all(contents.as_ref()).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap();
    bytes
}

/// An archive of one file, with these bytes at that offset of its record in the directory.
fn patched(offset: usize, new: &[u8]) -> Vec<u8> {
    let mut bytes = zip(&[("moat.ron", win("moat", 1))]);
    let record = bytes
        .windows(4)
        .rposition(|sign| sign == b"PK\x01\x02")
        .unwrap();
    bytes[record + offset..][..new.len()].copy_from_slice(new);
    bytes
}

fn gradebook(course: &TempDir, path: &str) -> Vec<Value> {
    let (_, out, _) = turncoat(
        course,
        &format!("grade {path} --level pack --gradebook --json"),
    );
    out.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn marks(rows: &[Value]) -> Value {
    rows.iter()
        .map(|row| json!([row["student"], row["id"], row["points"]]))
        .collect()
}

/// Each student's name and ID, and the name and contents of a file. `None` stands for the text box.
fn class(course: &TempDir) -> Vec<(&'static str, u32, Option<&'static str>, Vec<u8>)> {
    write(course.path(), "shared.ron", win("keep", 2));
    let code = turncoat(course, "share shared.ron").1;
    let typed = [win("moat", 4), win("keep", 4)].map(|attack| {
        let attack = attack
            .replace('"', "&quot;")
            .replace(", t", ",<br>&nbsp; t");
        format!("<p dir=\"ltr\">My attack:</p><pre>{attack}</pre>")
    });
    let inner = zip(&[
        ("work/keep.ron", win("keep", 5)),
        ("__MACOSX/._keep.ron", "\0".into()),
    ]);
    vec![
        ("Ada_de Lis", 101, Some("1_moat.ron"), win("moat", 1).into()),
        ("Ada_de Lis", 101, Some("copy.ron"), win("moat", 1).into()),
        (
            "Ada_de Lis",
            101,
            Some("first try.ron"),
            loss("moat").into(),
        ),
        (
            "Ada_de Lis",
            101,
            None,
            format!("<p>{}<br>{}</p>", &code[..50], &code[50..]).into(),
        ),
        (". Bo", 102, None, typed.concat().into()),
        ("Zoë", 103, Some("only.pdf"), b"%PDF-1.4".into()),
        ("Zoë", 104, Some("all.zip"), zip(&[("again.zip", inner)])),
        ("李雷", 105, Some("moat.ron"), win("moat", 1)[..70].into()),
        ("李雷", 105, Some("other.ron"), win("loose-lips", 1).into()),
    ]
}

fn moodle(course: &TempDir, joint: &str) -> Vec<(String, Vec<u8>)> {
    let file = |(name, id, file, bytes): (&str, u32, Option<&str>, _)| {
        let (kind, file) = file.map_or(("onlinetext", "onlinetext.html"), |file| ("file", file));
        (
            format!("{name}_{id}_assignsubmission_{kind}{joint}{file}"),
            bytes,
        )
    };
    class(course).into_iter().map(file).collect()
}

fn canvas(course: &TempDir) -> Vec<(String, Vec<u8>)> {
    let file = |(index, (name, id, file, bytes)): (usize, (&str, u32, Option<&str>, _))| {
        let late = if id == 104 { "_LATE" } else { "" };
        let file = file.map_or("text.html".into(), |file| {
            format!("{}_{file}", 9_000 + index)
        });
        (format!("{name}{late}_{id}_{file}"), bytes)
    };
    class(course).into_iter().enumerate().map(file).collect()
}

#[test]
fn every_layout_gives_each_student_one_row_and_the_right_points_zipped_or_not() {
    let course = course();
    let layouts = [
        moodle(&course, "/"),
        moodle(&course, "_/"),
        moodle(&course, "_"),
        canvas(&course),
    ];
    for (index, files) in layouts.iter().enumerate() {
        write(course.path(), "site.zip", zip(files));
        for (name, bytes) in files {
            write(course.path(), &format!("in{index}/wrapper/{name}"), bytes);
        }
        for path in ["site.zip".into(), format!("in{index}")] {
            let rows = gradebook(&course, &path);
            let expected = json!([
                [". Bo", "102", 3.5],
                ["Ada_de Lis", "101", 3.5],
                ["Zoë", "103", 0],
                ["Zoë", "104", 2.5],
                ["李雷", "105", 0],
            ]);
            assert_eq!(marks(&rows), expected, "{path} of layout {index}");
            assert_eq!(
                rows[1]["remarks"],
                json!([]),
                "a student is no copy of themselves"
            );
            assert!(rows[2]["remarks"].to_string().contains("only.pdf"));
            assert_eq!(
                rows[4]["levels"],
                json!({"moat": "broken", "keep": "missing"})
            );
            assert!(
                rows[4]["remarks"]
                    .to_string()
                    .contains("loose-lips, which was not set")
            );
        }
    }
}

#[test]
fn with_no_site_a_student_is_a_folder_or_else_a_file() {
    let course = course();
    let files = [
        ("class/Ada/deep/a.ron", win("moat", 1)),
        ("class/Ada/b.ron", win("keep", 1)),
        ("class/.git/c.ron", win("keep", 1)),
        ("class/.Bo/photo.png", "\0\0\0\0\0".into()),
        ("class/hw_1_2026_cy.ron", win("moat", 1)),
        ("class/hw_1_2026_cy.txt", loss("keep")),
    ];
    write(course.path(), "a.zip", zip(&files));
    let rows = gradebook(&course, "a.zip");
    assert_eq!(
        marks(&rows),
        json!([
            [".Bo", null, 0],
            ["Ada", null, 3.5],
            ["hw_1_2026_cy", null, 1]
        ])
    );
    assert_eq!(
        rows[1]["remarks"],
        json!(["moat: same plan as hw_1_2026_cy"])
    );
    let anonymous =
        ["anon_a8Xk2_77_m.ron", "LATE_anon_Zq1_text.html"].map(|name| (name, win("moat", 1)));
    write(course.path(), "b.zip", zip(&anonymous));
    assert_eq!(
        marks(&gradebook(&course, "b.zip")),
        json!([["anon", "Zq1", 1], ["anon", "a8Xk2", 1]])
    );
    let (_, _, summary) = turncoat(&course, "grade a.zip --level pack --gradebook");
    let keep = "keep: 1 of 3 won, 1 lost, 1 missing\n  traitors: 2\n";
    assert!(
        summary.contains(keep) && summary.contains("most missed, by 1: At least 90 fooled"),
        "{summary}"
    );
}

#[test]
fn a_bad_archive_is_named_and_stops_nobody_else() {
    let course = course();
    let good = zip(&[("moat.ron", win("moat", 1))]);
    let nested = (0..3).fold(good.clone(), |inner, _| zip(&[("in.zip", inner)]));
    let cases = [
        (good[..good.len() - 30].to_vec(), "cut short"),
        (patched(8, &[9]), "encrypted"),
        (patched(10, &[14]), "method"),
        (patched(24, &[0, 0, 0, 64]), "too large when unpacked"),
        (patched(24, &[9, 0, 0, 0]), "damaged"),
        (nested, "nested too deep"),
    ];
    let name = |id| format!("S_{id}_assignsubmission_file/own.zip");
    let mut files: Vec<_> = cases
        .iter()
        .enumerate()
        .map(|(id, (bytes, _))| (name(id), bytes.clone()))
        .collect();
    files.push((name(9), zip(&[("../../../out.ron", win("moat", 1))])));
    let whole = zip(&files);
    write(course.path(), "a.zip", &whole);
    let rows = gradebook(&course, "a.zip");
    for (row, (_, cause)) in rows.iter().zip(&cases) {
        assert!(
            row["points"] == 0 && row["remarks"].to_string().contains(cause),
            "{row}"
        );
    }
    assert_eq!((rows.len(), &rows[6]["points"]), (7, &json!(1)));
    assert_eq!(
        course.path().read_dir().unwrap().count(),
        2,
        "nothing is unpacked"
    );
    // What is left ends with the whole directory of a student's archive.
    write(course.path(), "cut.zip", [&whole[..50], &good].concat());
    let (status, out, err) = turncoat(&course, "grade cut.zip --level pack --gradebook");
    assert!(
        status == 2 && out.is_empty() && err.contains("cut.zip: this archive is cut short"),
        "{out}{err}"
    );
}

/// Fills a sheet in which `{OLD>NEW}` stands for each cell that must change.
fn check_fill(course: &TempDir, flags: &str, sheet: &str, encode: fn(&str) -> Vec<u8>) -> String {
    let side = |side: usize| -> String {
        let parts = sheet.split(['{', '}']).enumerate();
        parts
            .map(|(at, part)| {
                if at % 2 == 0 {
                    part
                } else {
                    part.split('>').nth(side).unwrap()
                }
            })
            .collect()
    };
    write(course.path(), "sheet.csv", encode(&side(0)));
    let arguments = format!("grade a.zip --level pack --fill sheet.csv{flags}");
    let output = Command::new(GAME)
        .args(arguments.split(' '))
        .current_dir(course)
        .output()
        .unwrap();
    let err = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.stdout == encode(&side(1)),
        "{}{err}",
        String::from_utf8_lossy(&output.stdout)
    );
    err
}

#[test]
fn a_moodle_worksheet_changes_only_in_its_grades_in_any_language_or_encoding() {
    let course = course();
    write(course.path(), "a.zip", zip(&moodle(&course, "/")));
    let english = "\u{feff}Identifier,\"Full name\",Status,Grade,\"Maximum grade\",\"Online text\"\r\n\
        \"Participant 101\",\"Lis, Ada\",Submitted,{>3.5},3.50,\"two\nlines, \"\"quoted\"\"\"\r\n\
        \"Participant 103\",Zoë,Submitted,{\"2.00\">\"0\"},3.50,=1+1\r\n\
        \"Participant 1011\",Absent,\"No submission\",1.00,3.50,";
    let notes = check_fill(&course, "", english, |text| text.into());
    assert!(
        notes.contains("Absent (1011) is in the sheet")
            && notes.contains("Zoë (104) has 2.5 of 3.5"),
        "{notes}"
    );
    let german = "ID;Vollständiger Name;Matrikel;Status;Bewertung;Bestwertung\n\
        Teilnehmer/in101;Ada;7;Abgegeben;{>3,5};100,00\nTeilnehmer/in103;Zoë;8;Abgegeben;{>0};100,00\n";
    let notes = check_fill(&course, "", german, |text| {
        text.chars().map(|letter| letter as u8).collect()
    });
    assert!(notes.contains("out of 100,00"), "{notes}");
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    check_fill(&course, "", &english.replace(',', "\t"), utf_16);
}

#[test]
fn a_team_is_matched_by_its_name_since_its_id_may_be_another_students() {
    let course = course();
    write(
        course.path(),
        "a.zip",
        zip(&[("Team A_2_assignsubmission_file/m.ron", win("moat", 1))]),
    );
    let sheet = "Identifier,Full name,Status,Group,Grade\nParticipant 1,Ada,x,Team: A,{>1}\n\
        Participant 2,Bo,x,Team B,\nParticipant 3,Cy,x,Team: A,{>1}\n";
    check_fill(&course, "", sheet, |text| text.into());
}

#[test]
fn a_canvas_gradebook_is_filled_only_in_the_column_that_is_asked_for() {
    let course = course();
    write(course.path(), "a.zip", zip(&canvas(&course)));
    let sheet = "Student,ID,SIS User ID,Section,Quiz (7),Moat (8),Current Score\n,,,,Manual Posting,,\n\
        \x20   Points Possible,,,,5.00,3.50,(read only)\n\"Lis, Ada\",101,104,A,4.00,{>3.5},80\n\
        \"Student, Test\",999,,A,,,\n";
    check_fill(&course, " --column moat", sheet, |text| text.into());
    let (status, out, err) = turncoat(&course, "grade a.zip --level pack --fill sheet.csv");
    assert!(
        status == 2 && out.is_empty() && err.contains("`Quiz (7)` and `Moat (8)`"),
        "{err}"
    );
    for (sheet, cause) in [
        ("a,b\nx,y", "no column of students' IDs"),
        ("ID,\"x\n1", "never closed"),
        ("", "empty"),
    ] {
        write(course.path(), "sheet.csv", sheet);
        assert!(
            turncoat(&course, "grade a.zip --level pack --fill sheet.csv")
                .2
                .contains(cause)
        );
    }
}

#[test]
fn gradescope_and_spreadsheets_get_their_own_forms() {
    let course = course();
    write(course.path(), "in/=李.ron", win("keep", 1));
    write(course.path(), "in/b.ron", loss("moat"));
    let (status, out, _) = turncoat(&course, "grade in --level pack --gradescope");
    let results: Value = serde_json::from_str(&out).unwrap();
    let moat = json!({"name": "moat", "score": 0, "max_score": 1, "output": "Lost: At least 90 fooled (you have 0)."});
    assert_eq!(
        (status, &results["score"], &results["tests"][0]),
        (0, &json!(2.5), &moat)
    );
    assert_eq!(
        turncoat(&course, "grade in --level pack --gradebook --excel").1,
        "\u{feff}student,id,points,out_of,moat,keep,remarks\r\n'=李,,2.5,3.5,missing,won,\r\nb,,0,3.5,lost,missing,\r\n"
    );
}

#[test]
fn a_code_stands_for_its_file_and_a_shared_level_holds_no_answers() {
    let course = course();
    write(course.path(), "a.ron", win("moat", 1));
    let share = |what: &str| {
        turncoat(&course, &format!("share {what}"))
            .1
            .trim()
            .to_owned()
    };
    let code = share("a.ron");
    write(course.path(), "mail.html", format!("<p>Look: {code}</p>"));
    let map = turncoat(&course, "run a.ron --map");
    for place in [
        &code,
        &format!("https://example.org/t.html#{code}"),
        "mail.html",
    ] {
        assert_eq!(turncoat(&course, &format!("run {place} --map")), map);
    }
    let (status, _, err) = turncoat(&course, &format!("run {}", &code[..40]));
    assert!(status == 2 && err.contains("cut short"), "{err}");
    let check = |what| turncoat(&course, &format!("check {}", share(what)));
    assert!(matches!(check("loose-lips"), (1, out, _) if out.contains("no solution")));
    assert_eq!(check("loose-lips --answers").0, 0);
    let marked = turncoat(
        &course,
        &format!("grade {code} --level {} --gradebook --json", share("pack")),
    )
    .1;
    assert!(marked.contains(r#""points":1,"out_of":3.5"#), "{marked}");
}

#[test]
fn each_student_wins_only_their_own_variant_and_a_borrowed_file_names_its_owner() {
    let level = r#"Level(name: "cell", k: 2, source: (55, 55), budget: (traitors: 2), barred: [(from: (50, 50), to: (59, 59))],
        goals: [(count: Fooled, at_least: 90, region: (from: (30, 40), to: (39, 49)))], debriefing: "It was (34, 44).",
        solution: (traitors: [(at: (34, 44), orders: [Flood(Lie("a"))]), (at: (34, 45), orders: [Flood(Lie("a"))])]))"#;
    let course = folder(&[("pack/1.ron", level), ("names.txt", "Ada Byron\nBo\nCy\n")]);
    let class = "--class names.txt --secret rosebud";
    let (status, _, err) = turncoat(&course, &format!("handout pack --no-solver {class}"));
    assert!(status == 0 && !err.contains("warning"), "{err}");
    let handout = |who| {
        std::fs::read_to_string(course.path().join(format!("pack-handout/{who}/1.ron"))).unwrap()
    };
    let own = handout("ada-byron");
    assert!(
        own.contains("solver: false") && !own.contains("solution") && !own.contains("It was"),
        "{own}"
    );
    let corner = own
        .split("region: (from: (")
        .nth(1)
        .unwrap()
        .split(')')
        .next()
        .unwrap();
    let corner: Vec<u32> = corner
        .split(", ")
        .map(|figure| figure.parse().unwrap())
        .collect();
    let liar = |right| {
        format!(
            r#"(at: ({}, {}), orders: [Flood(Lie("a"))])"#,
            corner[0] + 2,
            corner[1] + right
        )
    };
    let attack = |level: &str| {
        format!(
            "Attack(version: 1, level: {level}, traitors: [{}, {}])",
            liar(4),
            liar(5)
        )
    };
    write(course.path(), "in/byronada_1_91_a.ron", attack(&own));
    write(course.path(), "in/bo_2_92_a.ron", attack(&own));
    write(course.path(), "in/cy_3_93_a.ron", attack(&handout("cy")));
    let rows = gradebook(&course, &format!("in {class}"));
    let results: Vec<_> = rows.iter().map(|row| &row["levels"]["cell"]).collect();
    assert_eq!(results, ["missing", "won", "lost"]);
    assert!(
        rows[0]["remarks"]
            .to_string()
            .contains("made for Ada Byron, and does not count")
    );
    assert_eq!(rows[1]["remarks"], json!([]));
    assert!(
        gradebook(&course, "in")[1]["remarks"]
            .to_string()
            .contains("the class list and the secret")
    );
    let (status, _, err) = turncoat(&course, &format!("handout loose-lips {class}"));
    assert!(status == 0 && err.contains("too few variants"), "{err}");
}
