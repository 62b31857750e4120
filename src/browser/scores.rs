//! Scores without the screens, for a script on the page. Tests compare them with the native game's.

use serde_json::{Value, json};

use crate::format::{campaign, to_ron};
use crate::game::Attack;

/// With the keys of `turncoat run --json`.
pub(super) fn score(attack: &str) -> Value {
    match crate::score(attack) {
        Ok(score) => json!({
            "traitors": score.traitors,
            "packets": score.packets,
            "informed": score.informed,
            "starved": score.starved,
            "torn": score.torn,
            "captive": score.captive,
            "reliable": score.reliable,
            "source_reliable": score.source_reliable,
            "won": score.won,
        }),
        Err(error) => json!({ "error": error.to_string() }),
    }
}

/// From the name of each built-in level to its solution, as the text of an attack.
pub(super) fn solutions() -> Value {
    let mut solutions = serde_json::Map::new();
    for level in campaign::levels().chain(campaign::drills()) {
        if let Some(plan) = level.solution.clone() {
            let attack = Attack {
                level: level.clone(),
                plan,
                outcome: None,
                helped: true,
            };
            solutions.insert(level.name.clone(), to_ron("Attack", &attack).into());
        }
    }
    solutions.into()
}
