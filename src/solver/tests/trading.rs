//! The search for the frontier.

use super::{level, played, sealed};
use crate::engine::Monitor;
use crate::game::Level;
use crate::solver::search::frontier_within;

/// The traitors and packets of each point, and whether it is proved.
fn points(level: &Level, work: u64) -> Vec<(u64, u64, bool)> {
    let found = frontier_within(level, 0, &Monitor::default(), 1, work);
    let point = |found: &crate::solver::Found| {
        let verdict = played(level, &found.plan);
        assert_eq!(verdict.won(), Some(true));
        (verdict.traitors_used, verdict.packets, found.optimal)
    };
    found.iter().map(point).collect()
}

#[test]
fn a_silent_win_by_the_fewest_traitors_is_the_whole_frontier_and_is_proved() {
    let fields = "k: 1, n: 5, source: (0, 0), budget: (traitors: 4), \
        barred: [(from: (0, 0), to: (2, 4))], goals: [(count: Harmed, at_least: 6)]";
    assert_eq!(points(&level(fields), 6_000), [(2, 0, true)]);
}

#[test]
fn more_traitors_buy_a_cheaper_ballot_and_nothing_unproved_is_called_proved() {
    let fields = "n: 5, budget: (traitors: 3), goals: [(count: Fooled, at_least: 20)]";
    assert_eq!(
        points(&sealed(2, (12, 12), fields), 4_000),
        [(2, 7, false), (3, 6, false)]
    );
}

#[test]
fn a_level_that_cannot_be_won_has_no_frontier_and_the_search_ends() {
    let fields = "k: 1, n: 5, source: (2, 2), budget: (traitors: 1), \
        goals: [(count: Fooled, at_least: 1)]";
    assert_eq!(points(&level(fields), u64::MAX), []);
}
