//! `turncoat challenge`.

use jiff::civil::Date;

use super::output::print;
use super::{Failure, Status};
use crate::files;
use crate::solver;

/// Print a generated level: the challenge of a date, or one from a seed
///
/// The solver has won every challenge, and its attacks are the level's solution and pars. The same
/// arguments give the same level on every machine. With none, it is today's challenge.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  turncoat challenge > today.ron
  turncoat challenge --date 2027-01-31
  turncoat challenge --seed 7 --difficulty 4 > hard.ron && turncoat play hard.ron")]
pub(crate) struct Args {
    /// Draw the level from S
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// From 1, the easiest, to 5
    #[arg(long, value_name = "D", requires = "seed", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..=5))]
    difficulty: u32,
    /// The challenge of this day
    #[arg(long, value_name = "YYYY-MM-DD", conflicts_with_all = ["seed", "difficulty"], value_parser = date)]
    date: Option<Date>,
}

fn date(text: &str) -> Result<Date, String> {
    let date =
        Date::strptime("%Y-%m-%d", text).map_err(|error| format!("{error}; write a date as 2027-01-31"))?;
    if date.year() < 1000 {
        Err("write the year with four digits, as in 2027-01-31".into())
    } else {
        Ok(date)
    }
}

impl Args {
    pub(crate) fn run(self) -> Result<Status, Failure> {
        let level = match self.seed {
            Some(seed) => solver::challenge(seed, self.difficulty),
            None => {
                let date = self.date.unwrap_or_else(|| jiff::ZonedDateTime::now().date());
                solver::daily(date.year(), date.month(), date.day())
            }
        };
        print(files::to_ron("Level", &level))?;
        Ok(Status::Done)
    }
}
