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
