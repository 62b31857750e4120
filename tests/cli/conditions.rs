//! A figure is given with what it is true of.

use crate::running::{folder, turncoat};

#[test]
fn a_search_of_a_smaller_grid_than_was_asked_for_says_so() {
    let (status, _, note) = turncoat(&folder(&[]), "theorem worst --search --k 3");
    assert_eq!(status, 0);
    assert!(
        note.contains("G_3 is too large") && note.contains("G_2"),
        "{note}"
    );
}

#[test]
fn the_worst_case_names_the_ground_that_is_barred() {
    let (_, text, _) = turncoat(&folder(&[]), "theorem worst --harm --k 2");
    assert!(
        text.starts_with("With 2 traitors outside the central source's 10 x 10 block"),
        "{text}"
    );
}

#[test]
fn the_reliable_set_is_not_shown_as_that_of_a_level_with_no_zones() {
    let folder = folder(&[("a.ron", include_str!("../faults/no-zones.ron"))]);
    let (_, text, _) = turncoat(&folder, "run a.ron");
    let row = text
        .lines()
        .find(|line| line.trim().starts_with("reliable"))
        .unwrap();
    assert!(
        !row.contains("9,999") && row.contains("paper's protocol"),
        "{row}"
    );
    assert!(
        turncoat(&folder, "run a.ron --json")
            .1
            .contains("\"reliable\":9999")
    );
}

#[test]
fn a_picture_warns_of_text_that_its_font_lacks() {
    let attack = "Attack(version: 1, level: (title: \"é 人群\", k: 1, source: (7, 7)))";
    let folder = folder(&[("a.ron", attack)]);
    let (status, _, warning) = turncoat(&folder, "export a.ron a.png");
    assert!(
        status == 0 && warning.contains("font lacks 人群,"),
        "{warning}"
    );
    assert_eq!(turncoat(&folder, "export a.ron a.svg").2, "");
}

#[cfg(target_os = "linux")]
#[test]
fn under_a_cap_on_memory_a_crowd_that_would_pass_it_is_refused() {
    use crate::running::{GAME, finish};
    let crowd = "Attack(version: 1, level: (k: 4, source: (5, 5), faults: (rate: 0.004, seed: 1)))";
    let folder = folder(&[
        ("g4.ron", crowd),
        ("g3.ron", &crowd.replace("k: 4", "k: 3")),
    ]);
    let run = |file| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", "ulimit -v 716800; exec \"$0\" run $1", GAME, file]);
        finish(shell.current_dir(&folder))
    };
    let (status, _, refusal) = run("g4.ron");
    assert!(
        status == 2 && refusal.contains("limit of 700 MiB"),
        "{refusal}"
    );
    assert_eq!(run("g3.ron").0, 0);
}
