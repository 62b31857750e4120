//! Finds the trade between traitors and packets: a search for the fewest packets under each budget
//! of traitors. The searches take turns, and each starts from what its neighbours have found.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use rand::RngExt;

use super::best::{Best, Found};
use super::run::{SearchOptions, solve};
use super::spread::Spreader;
use super::walker::Walker;
use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Level, Price, Verdict};
use crate::solver::model::calls::{after_calls, right_calls, with_calls};
use crate::solver::model::lines::in_recipes;
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::{Scored, Scorer};
use crate::solver::proof::listing::Listing;

/// Each budget up to this one has a search, and so has the level's own.
const MOST_BUDGETS: u64 = 48;
/// Larger budgets than this get less and less of the time.
const USUAL_BUDGET: u64 = 12;
/// The steps that may go into proving small budgets hopeless.
const PROOF_STEPS: u64 = 100_000;

/// The wins that no other found beats on both traitors and packets, from the fewest traitors up.
/// One is `optimal` if no attack at all does. It runs on all cores, until `monitor` is stopped or
/// every point is proved. The level is an attack, with goals.
pub(crate) fn frontier(level: &Level, seed: u64, monitor: &Monitor) -> Vec<Found> {
    if !level.can_forge() {
        let options = SearchOptions {
            seed,
            ..SearchOptions::aiming_at(Category::Traitors)
        };
        return Vec::from_iter(Some(solve(level, &options, monitor, &|_| ())).filter(Found::wins));
    }
    let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    frontier_within(level, seed, monitor, threads, u64::MAX)
}

/// With one thread, and an allowance of `work` for it, the result is the same on every machine.
pub(crate) fn frontier_within(
    level: &Level,
    seed: u64,
    monitor: &Monitor,
    threads: u64,
    work: u64,
) -> Vec<Found> {
    let calls = right_calls(level, monitor);
    let attack = after_calls(level, &calls);
    let for_fewest = Problem::new(&attack, Some(Category::Traitors), None);
    let most = for_fewest.most_traitors();
    let mut sizes = Vec::from_iter(0..=most.min(MOST_BUDGETS));
    sizes.extend(
        level
            .budget()
            .traitors
            .and(Some(most))
            .filter(|&most| most > MOST_BUDGETS),
    );
    let problems = Vec::from_iter(sizes.iter().map(|&size| within(&attack, size)));
    let best = |problem| Best::new(problem, None, monitor, &ignore);
    let search = Search {
        budgets: Vec::from_iter(problems.iter().map(|problem| Budget {
            problem,
            best: best(problem),
            work: AtomicU64::new(0),
            is_settled: AtomicBool::new(false),
        })),
        fewest: (&for_fewest, best(&for_fewest)),
        monitor,
        seed,
        work,
    };
    std::thread::scope(|scope| {
        let search = &search;
        for stream in 1..threads {
            let _ = std::thread::Builder::new().spawn_scoped(scope, move || search.run(stream));
        }
        let _ = search.run(0);
    });
    let found = search.budgets.iter().map(|budget| Found {
        optimal: budget.is_settled.load(Relaxed),
        ..budget.best.found()
    });
    let mut wins = Vec::from_iter(found.filter(Found::wins));
    wins.sort_by_key(|found| !found.optimal);
    let finished = |found: Found| {
        let plan = in_recipes(level, with_calls(found.plan, &calls));
        let verdict = Verdict::of(level, &plan).expect("the search writes well-formed scripts");
        Found {
            plan,
            verdict,
            ..found
        }
    };
    let unbeaten = Price::unbeaten(wins, |found| found.verdict.price());
    unbeaten.into_iter().map(finished).collect()
}

fn ignore(_: &Found) {}

/// The fewest packets with at most so many `traitors`, and then the fewest traitors. What is
/// optimal for that lies on the true frontier.
fn within(level: &Level, traitors: u64) -> Problem {
    let mut level = level.clone();
    level.task.limit_traitors(traitors);
    let mut problem = Problem::new(&level, None, None);
    problem.aims = vec![Category::Packets, Category::Traitors];
    problem
}

/// The search under one budget of traitors.
struct Budget<'a> {
    problem: &'a Problem,
    best: Best<'a>,
    work: AtomicU64,
    /// Its best is proved optimal, or else it is proved that nothing wins.
    is_settled: AtomicBool,
}

struct Search<'a> {
    /// From the smallest up.
    budgets: Vec<Budget<'a>>,
    /// The search for the fewest traitors, whose ceilings serve every budget.
    fewest: (&'a Problem, Best<'a>),
    monitor: &'a Monitor,
    seed: u64,
    work: u64,
}

impl Search<'_> {
    /// One thread's part. The first also does the proving.
    fn run(&self, stream: u64) -> Result<(), Stopped> {
        let walker = |problem, best, place: usize| {
            let stream = stream << 32 | place as u64;
            Walker::new(Scorer::new(problem, self.monitor), best, self.seed, stream)
        };
        let budgets = || self.budgets.iter().enumerate();
        let mut walkers =
            Vec::from_iter(budgets().map(|(at, it)| walker(it.problem, &it.best, at)));
        let (problem, fewest) = &self.fewest;
        let mut listings = Vec::new();
        if stream == 0 {
            let mut prover = walker(problem, fewest, self.budgets.len());
            prover.scorer.allowance = PROOF_STEPS.min(self.work / 4);
            // What it proves before it runs out of steps still holds.
            let _ = prover.prove();
            self.share(&fewest.scored())?;
            listings.extend(budgets().map(|(_, it)| Listing::new(it.problem, &fewest.proved)));
        }
        // All budgets ask the same of a block, so they share one memory of the answers.
        let mut spreader = Spreader::new(problem.rules);
        let mut left = self.work;
        while let Some(at) = self.neediest() {
            let budget = &self.budgets[at];
            let walker = &mut walkers[at];
            let before = walker.scorer.work;
            walker.scorer.allowance = before.saturating_add(left);
            std::mem::swap(&mut walker.spreader, &mut spreader);
            let turn = self.take_turn(at, walker, listings.get_mut(at));
            std::mem::swap(&mut walker.spreader, &mut spreader);
            turn?;
            let spent = walker.scorer.work - before;
            left = left.saturating_sub(spent);
            budget.work.fetch_add(spent + 1, Relaxed);
            self.share(&budget.best.scored())?;
        }
        Ok(())
    }

    fn take_turn(
        &self,
        at: usize,
        walker: &mut Walker,
        listing: Option<&mut Listing>,
    ) -> Result<(), Stopped> {
        let budget = &self.budgets[at];
        let before = walker.scorer.work;
        let near = (at as u32 + walker.rng.random_range(0..=4)).saturating_sub(2) as usize;
        let neighbour = self.budgets[near.min(self.budgets.len() - 1)].best.scored();
        if neighbour.score.succeeds(budget.problem) && walker.rng.random() {
            walker.adapt(&neighbour.compiled.traitors)?;
        } else {
            walker.episode()?;
        }
        let Some(listing) = listing else {
            return Ok(());
        };
        let share = if budget.problem.grid.k == 1 { 4 } else { 1 };
        let steps = share * (1 + walker.scorer.work - before);
        if listing.rule_out(&mut walker.scorer, &budget.best.score(), steps)? {
            budget.is_settled.store(true, Relaxed);
        } else if let Some(candidate) = listing.next_candidate() {
            walker.examine(candidate)?;
        }
        Ok(())
    }

    /// Offers a win to every budget that can afford it.
    fn share(&self, scored: &Scored) -> Result<(), Stopped> {
        for budget in &self.budgets {
            if scored.score.succeeds(budget.problem)
                && scored.score.traitors <= budget.problem.most_traitors()
            {
                budget.best.offer(scored)?;
            }
        }
        Ok(())
    }

    /// The place of the open budget that has had the least work for its promise.
    fn neediest(&self) -> Option<usize> {
        let wins = |budget: &Budget| budget.best.score().succeeds(budget.problem);
        let fewest = self.budgets.iter().position(wins);
        let promise = |at: usize, budget: &Budget| {
            let size = budget.problem.most_traitors();
            let weight = match fewest {
                None if at + 1 == self.budgets.len() => 256,
                None => 1 + size.min(USUAL_BUDGET),
                Some(fewest) if at + 1 < fewest => 1,
                Some(fewest) if at + 1 == fewest => 4,
                Some(fewest) if at == fewest => 48,
                Some(_) if budget.best.score().traitors == size => 24,
                Some(_) => 12,
            };
            let usual = USUAL_BUDGET.max(fewest.unwrap_or(at) as u64);
            let fading = (usual as f64 / size.max(usual) as f64).powi(3);
            weight as f64 * if fewest.is_some() { fading } else { 1.0 }
        };
        let open = self.budgets.iter().enumerate();
        open.filter(|(_, budget)| !budget.is_settled.load(Relaxed))
            .min_by_key(|&(at, budget)| {
                let work = budget.work.load(Relaxed) as f64 + 100.0;
                ((1000.0 * work / promise(at, budget)) as u64, Reverse(at))
            })
            .map(|(at, _)| at)
    }
}
