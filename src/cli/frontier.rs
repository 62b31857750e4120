//! `turncoat solve --frontier`: the trade between traitors and packets.

use std::time::Duration;

use serde::Serialize;

use super::Failure;
use super::output::{note, print};
use super::progress::monitored;
use crate::format;
use crate::game::{Attack, Level, Seen, Task};
use crate::solver::{self, Found};
use crate::words::figure;

/// These keys are promised to scripts: add, but never rename or remove.
#[derive(Serialize)]
struct Row {
    traitors: u64,
    packets: u64,
    proved: bool,
    /// The text of its file.
    attack: String,
}

pub(super) fn search(level: &Level, seed: u64, time: Duration) -> Result<Vec<Found>, Failure> {
    match level.task {
        Task::Sandbox { .. } => Err(Failure::NoFrontier("has no goals")),
        Task::Defence { .. } => Err(Failure::NoFrontier("is a defence")),
        Task::Attack { .. } => Ok(monitored(
            Some(time),
            || "trading traitors against packets".into(),
            |monitor| solver::frontier(level, seed, monitor),
        )),
    }
}

pub(super) fn show(level: &Level, points: &[Found], as_json: bool) -> Result<(), Failure> {
    if points.is_empty() {
        note("no attack was found that wins");
    } else if !as_json {
        print("traitors    packets\n")?;
    }
    for found in points {
        let price = found.verdict.price();
        if as_json {
            let attack = Attack {
                outcome: Some(Seen::of(&found.verdict)),
                helped: true,
                ..Attack::new(level.without_answers(), found.plan.clone())
            };
            let row = Row {
                traitors: price.traitors,
                packets: price.packets,
                proved: found.optimal,
                attack: format::to_ron("Attack", &attack),
            };
            print(serde_json::to_string(&row).expect("numbers and text can be written") + "\n")?;
        } else {
            let [traitors, packets] = [price.traitors, price.packets].map(figure);
            let rank = if found.optimal {
                "proved"
            } else {
                "best found"
            };
            print(format!("{traitors:>8} {packets:>10}  {rank}\n"))?;
        }
    }
    Ok(())
}
