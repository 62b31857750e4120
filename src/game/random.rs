//! Seeded plans for property tests, made by answering the composer at random.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::compose::Composer;
use super::{Attack, Level, Plan, Stage};
use crate::engine;
use crate::grid::Grid;
use crate::protocol::Value;

pub(crate) fn attack(grid: Grid, seed: u64) -> Attack {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let (rules, adversary) = engine::random::attack(grid, seed);
    let mut level = Level::new(grid, rules.source);
    level.protocol.zones = rng.random_bool(0.9);
    let mut plan = Plan { traitors: adversary.traitors.positions(grid), script: Vec::new() };
    let stage = Stage::new(&level, &plan.traitors).unwrap();
    let values = [
        Value::Truth,
        Value::Lie("retreat".into()),
        Value::Lie("retreat".into()),
        Value::Lie("say \"é\"\n".into()),
    ];
    for _ in 0..rng.random_range(0..8) {
        let Some(&cursor) = plan.traitors.choose(rng) else { break };
        let composer = Composer { level: &level, stage: &stage, cursor, value: values.choose(rng).unwrap() };
        let mut answers = Vec::new();
        let lines = loop {
            match composer.compose(&answers) {
                Ok(lines) => break lines,
                Err(_) if rng.random_bool(0.3) => answers.push(0),
                Err(question) => answers.push(rng.random_range(0..question.choices.len())),
            }
        };
        plan.script.extend(
            lines.into_iter().map(|line| if rng.random_bool(0.1) { line.switched_off() } else { line }),
        );
    }
    Attack::new(level, plan)
}
