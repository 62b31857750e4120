//! `turncoat challenge`: prints a generated level.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use jiff::civil::Date;

use super::output::print;
use super::{Failure, Status};
use crate::format;
use crate::solver::{self, KINDS, Kind};

/// Print a generated level: the challenge of a date, or one from a seed
///
/// Every challenge comes with a solution that has won it, and with pars. The same
/// arguments give the same level on every machine. With none, it is today's challenge.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat challenge > today.ron
  turncoat challenge --date 2027-01-31
  turncoat challenge --kind curfew --seed 7 > curfew.ron && turncoat play curfew.ron
  turncoat challenge --seed 7 --difficulty 4 > hard.ron && turncoat play hard.ron")]
pub(crate) struct Args {
    /// The kind of puzzle; with no --seed, the date is the seed
    #[arg(long, conflicts_with = "difficulty", value_parser = kind())]
    kind: Option<&'static Kind>,
    /// Draw the level from S
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// With no --kind: from 1, the easiest, to 5
    #[arg(long, value_name = "D", requires = "seed", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..=5))]
    difficulty: u32,
    /// The challenge of this day
    #[arg(long, value_name = "YYYY-MM-DD", conflicts_with_all = ["seed", "difficulty"], value_parser = date)]
    date: Option<Date>,
}

fn kind() -> impl TypedValueParser<Value = &'static Kind> {
    let listed = KINDS
        .iter()
        .filter(|kind| kind.difficulty().is_none())
        .map(|kind| PossibleValue::new(kind.name).help(kind.about));
    PossibleValuesParser::new(listed)
        .map(|name| Kind::named(&name).expect("it is one of those listed"))
}

#[derive(Debug, thiserror::Error)]
enum BadDate {
    #[error("{0}; write a date as 2027-01-31")]
    Unreadable(jiff::Error),
    #[error("write the year with four digits, as in 2027-01-31")]
    ShortYear,
}

fn date(text: &str) -> Result<Date, BadDate> {
    let date = Date::strptime("%Y-%m-%d", text).map_err(BadDate::Unreadable)?;
    if date.year() < 1000 {
        Err(BadDate::ShortYear)
    } else {
        Ok(date)
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let day = || {
            self.date
                .unwrap_or_else(|| jiff::ZonedDateTime::now().date())
        };
        let level = match (self.kind, self.seed) {
            (Some(kind), seed) => kind.challenge(seed.unwrap_or_else(|| solver::seed_of(day()))),
            (None, Some(seed)) => Kind::of_difficulty(self.difficulty).challenge(seed),
            (None, None) => solver::daily(day()),
        };
        print(format::to_ron("Level", &level))?;
        Ok(Status::Done)
    }
}
