//! Levels from a seed and a difficulty. The solver wins each one, and so sets its budget of packets and its pars.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::puzzles::{self, Puzzle};
use crate::engine::Monitor;
use crate::game::{Category, Level, Par, Plan, Verdict};
use crate::solver::model::lines::in_recipes;
use crate::solver::search::solve_within;
use crate::solver::search::{Found, SearchOptions};
use crate::words::plural;

/// The level that `seed` draws at a `difficulty` from 1 to 5, the same on every machine.
pub(crate) fn challenge(seed: u64, difficulty: u32) -> Level {
    let difficulty = difficulty.clamp(1, 5);
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(difficulty.into());
    loop {
        if let Some(level) = proved(puzzles::draw(&mut rng, difficulty), rng.random()) {
            let title = format!(
                "{} (challenge {seed}, difficulty {difficulty})",
                level.title
            );
            return Level {
                name: format!("challenge-{difficulty}-{seed}"),
                title,
                ..level
            };
        }
    }
}

/// `None` if the solver does not win in its share of work, or if doing nothing does.
fn proved(
    Puzzle {
        mut level,
        stretch,
        slack,
        work,
    }: Puzzle,
    seed: u64,
) -> Option<Level> {
    let search = |level: &Level, aim, start: Option<&Found>, work| {
        let search = SearchOptions {
            seed,
            aim: Some(aim),
            start: start.map(|found| found.plan.clone()),
        };
        Some(solve_within(level, &search, &Monitor::default(), work))
            .filter(|found| found.verdict.won() == Some(true))
    };
    let farthest = if stretch {
        Some(search(&level, Category::Nodes, None, work)?)
    } else {
        None
    };
    if let Some(found) = &farthest {
        let goal = &mut level.task.goals_mut()[0];
        goal.at_least = goal.at_least.max(Some(found.verdict.score * 2 / 3));
    }
    let cheapest = search(
        &level,
        Category::Packets,
        farthest.as_ref(),
        if stretch { work / 4 } else { work },
    )?;
    if let Some(percent) = slack {
        let packets = cheapest.verdict.packets * (100 + percent) / 100;
        level.task.limit_packets(packets);
        level.briefing += &format!(" You may forge {}.", plural(packets, "packet"));
    }
    if Verdict::of(&level, &Plan::default()).ok()?.won() == Some(true) {
        return None;
    }
    let most = farthest.or_else(|| search(&level, Category::Nodes, Some(&cheapest), work / 3))?;
    let fewest = search(&level, Category::Traitors, Some(&cheapest), work / 6)?;
    let finds = [most, fewest, cheapest];
    let solution = &finds[Category::Packets as usize].plan;
    for record in Category::ALL {
        // The last search is the solution's, and it wins a tie.
        let better = |a: &&Found, b: &&Found| {
            record.beats(record.figure(&b.verdict), record.figure(&a.verdict))
        };
        let best = finds
            .iter()
            .rev()
            .reduce(|a, b| if better(&a, &b) { b } else { a })?;
        *record.par_mut(&mut level) = Some(Par {
            value: record.figure(&best.verdict),
            optimal: finds[record as usize].optimal,
            by: (best.plan != *solution).then(|| in_recipes(&level, best.plan.clone())),
        });
    }
    let seats: Vec<String> = solution.traitors.iter().map(ToString::to_string).collect();
    level.hints.push(format!(
        "The solver stood its traitors at {}.",
        seats.join(", ")
    ));
    level.solution = Some(in_recipes(&level, solution.clone()));
    Some(level)
}
