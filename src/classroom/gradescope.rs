//! One student's marks as Gradescope's `results.json`.

use serde_json::{Value, json};

use super::gradebook::{Gradebook, LevelResult, Standing};
use super::marking::{Mark, Marked};
use crate::game::{Level, Points};
use crate::words::plural;

impl Gradebook {
    /// For the first row.
    pub(crate) fn gradescope(&self) -> String {
        let row = &self.rows[0];
        let test = |(level, &result): (&Level, &LevelResult)| {
            let is_won = result.standing == Standing::Won;
            json!({
                "name": level.name,
                "score": if is_won { level.points } else { Points::NONE },
                "max_score": level.points,
                "output": self.account(level, result),
            })
        };
        let tests: Vec<Value> = self.levels.iter().zip(&row.results).map(test).collect();
        let results =
            json!({ "score": row.points, "output": row.remarks.join("\n"), "tests": tests });
        format!("{results:#}\n")
    }

    /// A result in a sentence, with the reason for it.
    pub(crate) fn account(&self, level: &Level, result: LevelResult) -> String {
        let Some(Marked { mark, .. }) = self.file(result) else {
            return "No attack on this level was handed in.".into();
        };
        match mark {
            Mark::Scored(scored) if result.standing == Standing::Won && level.is_defence() => {
                format!("Won, with {}.", plural(scored.traitors, "guard"))
            }
            Mark::Scored(scored) if result.standing == Standing::Won => format!(
                "Won: {}, with {} and {}.",
                scored.count,
                plural(scored.traitors, "traitor"),
                plural(scored.packets, "packet")
            ),
            Mark::Scored(scored) if scored.failures.is_empty() => "Lost.".into(),
            Mark::Scored(scored) => format!("Lost: {}.", scored.failures.join("; ")),
            Mark::Broken(error) | Mark::NoLevel(error) => format!("Broken: {}.", error.cause()),
            Mark::Unread(_) => unreachable!("a file that was not read is for no level"),
        }
    }
}
