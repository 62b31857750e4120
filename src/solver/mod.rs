//! Searches for attacks (`docs/solver.md`).

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::engine::Watch;
use crate::game::{Category, Goal, Level, Measure, Plan, Stage, Verdict};
use crate::grid::{Grid, Pos};

#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    pub(crate) seed: u64,
    /// The record to go for, once the goals are won.
    pub(crate) aim: Option<Category>,
    /// An attack to improve on.
    pub(crate) start: Option<Plan>,
}

#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) plan: Plan,
    pub(crate) verdict: Verdict,
    /// Nothing does better at the aim.
    pub(crate) optimal: bool,
}

/// One small step from the player's plan.
#[derive(Clone, Debug)]
pub(crate) struct Nudge {
    pub(crate) sentence: String,
    /// Where to look.
    pub(crate) at: Option<Pos>,
    /// The plan with the step taken.
    pub(crate) plan: Plan,
}

fn rank(level: &Level, verdict: &Verdict) -> (u64, u64) {
    let missed = level.goals.iter().zip(&verdict.checks).map(|(goal, check)| goal.shortfall(check.now));
    (missed.sum(), u64::MAX - verdict.score)
}

fn climb(level: &Level, seed: u64, steps: u64, watch: &Watch, on_better: &dyn Fn(&Found)) -> Found {
    let judge = |traitors: Vec<Pos>| {
        let plan = Plan::flooding(traitors, "retreat");
        Verdict::of(level, &plan).ok().map(|verdict| Found { plan, verdict, optimal: false })
    };
    let (mut rng, side) = (ChaCha8Rng::seed_from_u64(seed), level.grid().side());
    let mut best = judge(Vec::new()).expect("the level is valid");
    for _ in (0..steps).take_while(|_| !watch.is_stopped()) {
        let mut traitors = best.plan.traitors.clone();
        let at = Pos::new(rng.random_range(0..side), rng.random_range(0..side - 1));
        traitors.splice(0..0, [at, Pos::new(at.row, at.col + 1)]);
        traitors.truncate(level.budget.traitors.unwrap_or(1 << level.k) as usize);
        traitors.retain(|&at| !level.bars(at));
        if let Some(found) =
            judge(traitors).filter(|new| rank(level, &new.verdict) < rank(level, &best.verdict))
        {
            on_better(&found);
            best = found;
        }
    }
    best
}

/// The best attack found by the time the watch is stopped or the search is complete.
pub(crate) fn solve(
    level: &Level,
    search: &Search,
    watch: &Watch,
    on_better: &(dyn Fn(&Found) + Sync),
) -> Found {
    climb(level, search.seed, u64::MAX, watch, on_better)
}

/// Drops what `plan` can spare.
pub(crate) fn trim(level: &Level, plan: &Plan, watch: &Watch) -> Plan {
    let (Ok(before), Ok(stage)) = (Verdict::of(level, plan), Stage::new(level, &plan.traitors)) else {
        return plan.clone();
    };
    let script = plan.script.iter().flat_map(|line| stage.sends(line).unwrap_or_default()).collect();
    let mut best = Plan { script, ..plan.clone() };
    for at in (0..best.script.len()).rev().take_while(|_| !watch.is_stopped()) {
        let line = best.script.remove(at);
        if !Verdict::of(level, &best).is_ok_and(|now| rank(level, &now) <= rank(level, &before)) {
            best.script.insert(at, line);
        }
    }
    best
}

/// One small step towards a win or a better record.
pub(crate) fn nudge(level: &Level, plan: &Plan, watch: &Watch) -> Option<Nudge> {
    let best = climb(level, 0, 300, watch, &|_| ());
    let at = best.plan.traitors.into_iter().find(|at| !plan.traitors.contains(at))?;
    let mut plan = plan.clone();
    plan.traitors.push(at);
    Some(Nudge { sentence: format!("Place a traitor at {at}."), at: Some(at), plan })
}

/// A level drawn from `seed`, at a difficulty from 1 to 5.
pub(crate) fn challenge(seed: u64, difficulty: u32) -> Level {
    let mut level = Level::new(Grid { n: 10, k: 1 }, Pos::new(1 + (seed % 8) as u32, 5));
    level.name = format!("challenge-{difficulty}-{seed}");
    level.title = format!("Challenge {seed}");
    level.budget.traitors = Some(2);
    level.goals = vec![Goal::at_least(Measure::Fooled, 90)];
    level.solution = Some(climb(&level, seed, 300, &Watch::default(), &|_| ()).plan);
    level
}

/// The challenge of one date.
pub(crate) fn daily(year: i16, month: i8, day: i8) -> Level {
    challenge(year.unsigned_abs() as u64 * 10_000 + month as u64 * 100 + day as u64, 3)
}
