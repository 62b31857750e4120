//! `turncoat check --stale`: searches for attacks that beat what a level calls the best known.

use std::time::Duration;

use super::progress::{monitored, was_interrupted};
use crate::game::{Category, Level};
use crate::solver::{self, SearchOptions};
use crate::words::figure;

/// A sentence for each record or point of the frontier that a search of this `time` beats. The
/// level has passed its audit.
pub(super) fn beaten(level: &Level, time: Duration) -> Vec<String> {
    let mut beaten = Vec::new();
    let searching = || level.heading();
    for category in Category::shown(level).take_while(|_| !was_interrupted()) {
        let Some(record) = category.best(level).or(category.par(level)) else {
            continue;
        };
        if record.optimal {
            continue;
        }
        let options = SearchOptions {
            start: record.by.clone().or(level.solution.clone()),
            ..SearchOptions::aiming_at(category)
        };
        let search = |monitor: &_| solver::solve(level, &options, monitor, &|_| ());
        let found = monitored(Some(time), searching, search);
        let reached = category.figure(&found.verdict);
        if found.wins() && category.beats(reached, record.value) {
            beaten.push(format!(
                "stale: the record for {} is {}, and the solver finds {}",
                category.par_field(level),
                figure(record.value),
                figure(reached)
            ));
        }
    }
    if level.frontier.iter().any(|point| !point.proved) && !was_interrupted() {
        let search = |monitor: &_| solver::frontier(level, 0, monitor);
        for found in monitored(Some(time), searching, search) {
            let price = found.verdict.price();
            if !level
                .frontier
                .iter()
                .any(|point| point.price().covers(price))
            {
                beaten.push(format!(
                    "stale: the solver passes the frontier with {price}"
                ));
            }
        }
    }
    beaten
}
