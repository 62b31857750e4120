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
