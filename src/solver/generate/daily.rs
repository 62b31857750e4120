//! The challenge of each date.

use jiff::civil::{Date, date};

use super::table::Kind;
use crate::game::Level;

/// From this day on, the challenge is of a kind in `FORTNIGHT`. Earlier days have exercises.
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

impl Kind {
    pub(crate) fn of_day(day: Date) -> &'static Self {
        let weekday = day.weekday().to_monday_zero_offset() as usize;
        if day < FIRST_OF_A_KIND {
            return Self::of_difficulty(WEEK[weekday]);
        }
        let week = day.duration_since(START).as_hours() / (7 * 24) % 2;
        Self::named(FORTNIGHT[week as usize][weekday]).expect("the fortnight lists real kinds")
    }
}

/// The name of [`daily`], found without making the level.
pub(crate) fn daily_name(day: Date) -> String {
    // The first release gives an exercise on every date, and keeps its records under the short name.
    if day < FIRST_OF_A_KIND {
        format!("daily-{day}")
    } else {
        format!("daily-{day}-{}", Kind::of_day(day).name)
    }
}

pub(crate) fn daily(day: Date) -> Level {
    let mut level = Kind::of_day(day).challenge(seed_of(day));
    level.name = daily_name(day);
    let title = level.title.split(" (").next().unwrap_or_default();
    level.title = format!("{title} ({day})");
    level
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
