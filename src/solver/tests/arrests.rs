//! The search on levels with arrests.

use super::{level, played, sealed, search};
use crate::game::Category;

#[test]
fn the_fewest_traitors_that_survive_an_arrest_are_found_and_proved() {
    let level =
        level("k: 1, n: 5, source: (2, 2), arrests: 1, goals: [(count: Fooled, at_least: 15)]");
    let found = search(&level, Some(Category::Traitors), 5_000);
    assert!(found.wins() && found.optimal);
    assert_eq!(played(&level, &found.plan).traitors_used, 3);
}

#[test]
fn a_script_is_found_that_does_without_any_one_traitor() {
    let fields = "n: 5, arrests: 1, budget: (traitors: 3, packets: 60), \
        goals: [(count: Fooled, at_least: 15)]";
    let level = sealed(2, (12, 12), fields);
    let found = search(&level, Some(Category::Packets), 1_500);
    assert_eq!(played(&level, &found.plan).won(), Some(true));
}
