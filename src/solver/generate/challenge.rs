//! From a kind and a seed to a level: it is drawn again and again until a draw makes a good puzzle.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::kinds::exercises::{Exercise, Tightening};
use super::pars::{set_pars_from_finds, set_pars_from_solution};
use super::sketch::Sketch;
use super::table::{Kind, Method};
use crate::engine::Monitor;
use crate::game::{Appraisal, Category, Level, Plan};
use crate::solver::model::lines::in_recipes;
use crate::solver::search::{Found, SearchOptions, solve_within};
use crate::words::plural;

impl Kind {
    /// The level that `seed` stands for, with a solution and pars. It is the same on every machine.
    pub(crate) fn challenge(&self, seed: u64) -> Level {
        let (Method::WithAnswer(stream, _) | Method::Exercise(stream)) = self.method;
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream.into());
        let mut level = loop {
            let drawn = match self.method {
                Method::WithAnswer(_, draw) => draw_with_answer(&mut rng, draw),
                Method::Exercise(difficulty) => draw_and_solve(&mut rng, difficulty),
            };
            if let Some(level) = drawn {
                break level;
            }
        };
        level.name = format!("challenge-{}-{seed}", self.name);
        let title = &level.title;
        level.title = match self.difficulty() {
            Some(difficulty) => format!("{title} (challenge {seed}, difficulty {difficulty})"),
            None => format!("{} (challenge {seed})", self.title),
        };
        level
    }
}

/// `None` if the answer loses, if doing nothing wins, or if `turncoat check` would warn of the level.
fn draw_with_answer(rng: &mut ChaCha8Rng, draw: fn(&mut Sketch) -> Option<Plan>) -> Option<Level> {
    let symmetry = rng.random_range(0..8);
    let mut sketch = Sketch::new(rng, symmetry);
    let answer = draw(&mut sketch)?;
    if !sketch.wins(&answer) || sketch.wins(&Plan::default()) {
        return None;
    }
    let mut level = sketch.level;
    level.solution = Some(answer.clone());
    if !Appraisal::of(&level)?.warnings().is_empty() {
        return None;
    }
    // A defence got its par when its guards were counted.
    if !level.is_defence() {
        set_pars_from_solution(&mut level, &answer);
    }
    Some(level)
}

/// `None` if the solver does not win within the exercise's work, or if doing nothing wins.
fn draw_and_solve(rng: &mut ChaCha8Rng, difficulty: u32) -> Option<Level> {
    let mut sketch = Sketch::new(rng, 0);
    let Exercise { tightening, work } = Exercise::draw(&mut sketch, difficulty);
    let seed = sketch.any_seed();
    let search = |level: &Level, aim, start: Option<&Found>, work| {
        let options = SearchOptions {
            seed,
            aim: Some(aim),
            start: start.map(|found| found.plan.clone()),
        };
        Some(solve_within(level, &options, &Monitor::default(), work)).filter(Found::wins)
    };
    let level = &mut sketch.level;
    let mut most_nodes = None;
    let cheapest = if tightening == Tightening::RaiseGoal {
        let found = most_nodes.insert(search(level, Category::Nodes, None, work)?);
        let goal = &mut level.task.goals_mut()[0];
        goal.at_least = goal.at_least.max(Some(found.verdict.score * 2 / 3));
        search(level, Category::Packets, Some(found), work / 4)?
    } else {
        search(level, Category::Packets, None, work)?
    };
    if let Tightening::Packets(percent) = tightening {
        let packets = cheapest.verdict.packets * (100 + percent) / 100;
        level.task.limit_packets(packets);
        level.briefing += &format!(" You may forge {}.", plural(packets, "packet"));
    }
    if sketch.wins(&Plan::default()) {
        return None;
    }
    let mut level = sketch.level;
    let most_nodes =
        most_nodes.or_else(|| search(&level, Category::Nodes, Some(&cheapest), work / 3))?;
    let fewest_traitors = search(&level, Category::Traitors, Some(&cheapest), work / 6)?;
    set_pars_from_finds(&mut level, [&most_nodes, &fewest_traitors, &cheapest]);
    let nodes = Vec::from_iter(cheapest.plan.traitors.iter().map(ToString::to_string));
    let hint = format!("The solver stood its traitors at {}.", nodes.join(", "));
    level.hints.push(hint);
    level.solution = Some(in_recipes(&level, cheapest.plan));
    Some(level)
}
