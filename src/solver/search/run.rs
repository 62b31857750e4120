//! Runs the walkers and the proof side by side, round the best attack so far.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::best::{Best, Found, within_rules};
use super::defender::Defender;
use super::prover::Prover;
use super::walker::Walker;
use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Level, Plan, Verdict};
use crate::solver::model::calls::{after_calls, right_calls, with_calls};
use crate::solver::model::compiled::CompiledPlan;
use crate::solver::model::lines::in_recipes;
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::Scorer;
use crate::solver::proof::bounds::Proved;
use crate::solver::proof::listing::Listing;

#[derive(Clone, Debug, Default)]
pub(crate) struct SearchOptions {
    pub(crate) seed: u64,
    /// The record to go for once the goals are won. With none: the score, and then the fewest packets.
    pub(crate) aim: Option<Category>,
    /// An attack to improve on.
    pub(crate) start: Option<Plan>,
}

/// The best attack found by the time the monitor is stopped or the search is complete. It runs on all cores.
pub(crate) fn solve(
    level: &Level,
    search: &SearchOptions,
    monitor: &Monitor,
    on_better: &(dyn Fn(&Found) + Sync),
) -> Found {
    let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    let found = run(level, search, monitor, on_better, Some(threads), u64::MAX);
    Found {
        plan: in_recipes(level, found.plan),
        ..found
    }
}

/// The walk and the listing alone, on one thread, for `work` runs of the engine. It ends the same on every machine.
pub(crate) fn solve_within(
    level: &Level,
    search: &SearchOptions,
    monitor: &Monitor,
    work: u64,
) -> Found {
    run(level, search, monitor, &|_| (), None, work)
}

fn run(
    level: &Level,
    search: &SearchOptions,
    monitor: &Monitor,
    on_better: &(dyn Fn(&Found) + Sync),
    threads: Option<u64>,
    work: u64,
) -> Found {
    if let Some(defence) = level.defence() {
        let start = search
            .start
            .as_ref()
            .map(|plan| plan.choices.clone())
            .unwrap_or_default();
        return Defender::new(level, defence, monitor, work).best(search.aim, &start, on_better);
    }
    if !level.has_calls() {
        return attack(level, search, monitor, on_better, threads, work);
    }
    let calls = right_calls(level, monitor);
    let called = |found: &Found| {
        let plan = with_calls(found.plan.clone(), &calls);
        let verdict = Verdict::of(level, &plan).expect("the search writes well-formed scripts");
        Found {
            plan,
            verdict,
            ..*found
        }
    };
    let rest = after_calls(level, &calls);
    let search = SearchOptions {
        start: search.start.clone().map(|plan| with_calls(plan, &[])),
        ..*search
    };
    called(&attack(
        &rest,
        &search,
        monitor,
        &|found| on_better(&called(found)),
        threads,
        work,
    ))
}

fn attack(
    level: &Level,
    search: &SearchOptions,
    monitor: &Monitor,
    on_better: &(dyn Fn(&Found) + Sync),
    threads: Option<u64>,
    work: u64,
) -> Found {
    let problem = Problem::new(level, search.aim, search.start.as_ref());
    let shared = Best::new(&problem, search.start.as_ref(), monitor, on_better);
    let complete = AtomicBool::new(false);
    let proved = Proved::default();
    let walker = |stream| {
        let mut scorer = Scorer::new(&problem, monitor);
        scorer.complete = (stream > 0).then_some(&complete);
        scorer.allowance = work;
        Walker::new(scorer, &shared, search.seed, stream)
    };
    let mut first = walker(0);
    let optimal = std::thread::scope(|scope| {
        if let Some(stream) = threads {
            let shared = &shared;
            let proved = &proved;
            scope.spawn(move || {
                Prover {
                    walker: walker(stream),
                    shared,
                    proved,
                }
                .run()
            });
        }
        for stream in 1..threads.unwrap_or(1) {
            scope.spawn(move || {
                let mut walker = walker(stream);
                while walker.episode().is_ok() {}
            });
        }
        let optimal = lead(&mut first, &shared, &proved, search).is_ok();
        complete.store(true, Relaxed);
        optimal
    });
    if optimal {
        // The aim is settled, and a stop now costs only polish.
        let _ = first.tidy();
    }
    let ceiling = proved.ceiling(&problem.score(), problem.most_traitors());
    Found {
        optimal,
        ceiling,
        ..shared.found()
    }
}

/// The first thread shares its work between walking and proving. It returns once the proof is complete.
fn lead<'a>(
    walker: &mut Walker<'a>,
    shared: &Best<'a>,
    proved: &'a Proved,
    search: &SearchOptions,
) -> Result<(), Stopped> {
    let problem = walker.scorer.problem;
    if let Some(start) = search
        .start
        .as_ref()
        .and_then(|plan| CompiledPlan::of(problem, plan))
    {
        walker.improve(within_rules(problem, start))?;
    }
    let mut listing = Listing::new(problem, proved);
    // On one block a placement is judged in microseconds, and listing them is the better bet.
    let share = if problem.grid.k == 1 { 4 } else { 1 };
    loop {
        let before = walker.scorer.work;
        walker.episode()?;
        let steps = share * (1 + walker.scorer.work - before);
        if listing.advance(&mut walker.scorer, &shared.score(), steps)? {
            return Ok(());
        }
        listing
            .next_candidate()
            .map_or(Ok(()), |candidate| walker.examine(candidate))?;
    }
}
