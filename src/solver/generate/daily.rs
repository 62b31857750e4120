//! The challenge of each date.

use jiff::civil::{Date, date};

use super::challenge::challenge;
use super::kinds::Kind;
use crate::game::Level;

/// From this day on the challenge is of a named kind. Earlier days keep the puzzles that they had.
const FIRST_OF_A_KIND: Date = date(2026, 12, 24);
/// The difficulty of each of those earlier days, from Monday.
const WEEK: [u32; 7] = [1, 2, 3, 3, 4, 5, 2];
/// The kinds of two weeks, each from Monday. Wednesday and Sunday are defences.
const FORTNIGHT: [[&str; 7]; 2] = [
    [
        "fence",
        "generals",
        "curfew",
        "blockade",
        "invoice",
        "two-watches",
        "marches",
    ],
    [
        "forensics",
        "quarantine",
        "breakwater",
        "calls",
        "lodgers",
        "conspiracy",
        "customs",
    ],
];
/// A Monday on which the fortnight starts.
const START: Date = date(2026, 12, 21);

/// The seed of a date is its digits.
pub(crate) fn seed_of(day: Date) -> u64 {
    (i64::from(day.year()) * 10_000 + i64::from(day.month()) * 100 + i64::from(day.day())) as u64
}

pub(crate) fn daily(day: Date) -> Level {
    let weekday = day.weekday().to_monday_zero_offset() as usize;
    let (level, name) = if day < FIRST_OF_A_KIND {
        (
            challenge(seed_of(day), WEEK[weekday]),
            format!("daily-{day}"),
        )
    } else {
        let week = day.duration_since(START).as_hours() / (7 * 24) % 2;
        let kind =
            Kind::named(FORTNIGHT[week as usize][weekday]).expect("the fortnight lists real kinds");
        // Another game may have kept records for another puzzle of this date, under the shorter name.
        (
            kind.challenge(seed_of(day)),
            format!("daily-{day}-{}", kind.name),
        )
    };
    let title = format!(
        "{} ({day})",
        level.title.split(" (").next().unwrap_or_default()
    );
    Level {
        name,
        title,
        ..level
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fortnight_has_fourteen_kinds() {
        let kinds = FORTNIGHT
            .as_flattened()
            .iter()
            .map(|name| Kind::named(name).unwrap().name);
        assert_eq!(std::collections::BTreeSet::from_iter(kinds).len(), 14);
    }

    #[test]
    fn the_named_kinds_start_on_their_day() {
        let names = [23, 24, 28].map(|day| daily(date(2026, 12, day)).name);
        assert_eq!(
            names,
            [
                "daily-2026-12-23",
                "daily-2026-12-24-blockade",
                "daily-2026-12-28-forensics"
            ]
        );
    }
}
