//! The ways into the search. It runs the walkers and the proofs side by side, and they share the best
//! attack so far.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::best::{Best, Found, within_rules};
use super::defender::Defender;
use super::placement_only::PlacementSearch;
use super::walker::Walker;
use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Level, Plan, Verdict};
use crate::solver::model::calls::{after_calls, right_calls, with_calls};
use crate::solver::model::compiled::CompiledPlan;
use crate::solver::model::lines::in_recipes;
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::Scorer;
use crate::solver::proof::listing::Listing;

#[derive(Clone, Debug, Default)]
pub(crate) struct SearchOptions {
    pub(crate) seed: u64,
    /// The record to go for once the goals are won. With none: the score, and then the fewest packets.
    pub(crate) aim: Option<Category>,
    /// An attack to improve on.
    pub(crate) start: Option<Plan>,
}

impl SearchOptions {
    pub(crate) fn aiming_at(aim: Category) -> Self {
        Self {
            aim: Some(aim),
            ..Self::default()
        }
    }
}

/// The best plan found by the time `monitor` is stopped or the search is complete. It runs on all cores.
pub(crate) fn solve(
    level: &Level,
    options: &SearchOptions,
    monitor: &Monitor,
    on_better: &(dyn Fn(&Found) + Sync),
) -> Found {
    let helpers = std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    let search = Search {
        monitor,
        on_better,
        helpers,
        work: u64::MAX,
    };
    let mut found = search.run(level, options);
    found.plan = in_recipes(level, found.plan);
    found
}

/// The best plan found on this thread alone, in `work` runs of the engine. It is the same on every machine.
pub(crate) fn solve_within(
    level: &Level,
    options: &SearchOptions,
    monitor: &Monitor,
    work: u64,
) -> Found {
    let search = Search {
        monitor,
        on_better: &|_| (),
        helpers: 0,
        work,
    };
    search.run(level, options)
}

/// What a search may use, and whom it tells.
#[derive(Clone, Copy)]
struct Search<'a> {
    monitor: &'a Monitor,
    on_better: &'a (dyn Fn(&Found) + Sync),
    /// Threads beside the caller's. The last runs the prover, and the others walk.
    helpers: u64,
    work: u64,
}

impl Search<'_> {
    fn run(self, level: &Level, options: &SearchOptions) -> Found {
        if let Some(defence) = level.defence() {
            let start = options.start.clone().unwrap_or_default().choices;
            let defender = Defender::new(level, defence, self.monitor, self.work);
            defender.best(options.aim, &start, self.on_better)
        } else if level.rival.is_some() {
            let problem = Problem::new(level, options.aim, None);
            let allowance = (self.monitor, self.work);
            PlacementSearch::new(&problem, options.start.as_ref(), allowance, self.on_better)
                .run(options.seed)
        } else if level.has_calls() {
            self.call_and_attack(level, options)
        } else {
            self.attack(level, options)
        }
    }

    fn call_and_attack(self, level: &Level, options: &SearchOptions) -> Found {
        let calls = right_calls(level, self.monitor);
        let called = |found: &Found| {
            let plan = with_calls(found.plan.clone(), &calls);
            let verdict = Verdict::of(level, &plan).expect("the search writes well-formed scripts");
            Found {
                plan,
                verdict,
                ..*found
            }
        };
        let options = SearchOptions {
            start: options.start.clone().map(|plan| with_calls(plan, &[])),
            ..*options
        };
        let search = Search {
            on_better: &|found| (self.on_better)(&called(found)),
            ..self
        };
        called(&search.attack(&after_calls(level, &calls), &options))
    }

    fn attack(self, level: &Level, options: &SearchOptions) -> Found {
        let start = options.start.as_ref();
        let problem = Problem::new(level, options.aim, start);
        let start = start.and_then(|plan| within_rules(&problem, plan));
        let shared = &Best::new(&problem, start.clone(), self.monitor, self.on_better);
        let complete = AtomicBool::new(false);
        let walker = |stream| {
            let mut scorer = Scorer::new(&problem, self.monitor);
            scorer.complete = (stream > 0).then_some(&complete);
            scorer.allowance = self.work;
            Walker::new(scorer, shared, options.seed, stream)
        };
        let help = |stream| -> Result<(), Stopped> {
            let mut walker = walker(stream);
            if stream == self.helpers {
                return walker.prove();
            }
            loop {
                walker.episode()?;
            }
        };
        let mut first = walker(0);
        let optimal = std::thread::scope(|scope| {
            for stream in 1..=self.helpers {
                // Where no thread can be started, as in a browser, the first walker searches alone.
                let _ = std::thread::Builder::new().spawn_scoped(scope, move || help(stream));
            }
            let optimal = lead(&mut first, start).is_ok();
            complete.store(true, Relaxed);
            optimal
        });
        if optimal {
            // The aim is proved, so a stop from here on loses only some pruning.
            let _ = first.tidy();
        }
        let proved = &shared.proved;
        let ceiling = proved.ceiling(&problem.score(), problem.most_traitors());
        Found {
            optimal,
            ceiling,
            ..shared.found()
        }
    }
}

/// The first walker's loop, which also lists placements. It returns `Ok` once the best attack is
/// proved optimal.
fn lead(walker: &mut Walker, start: Option<CompiledPlan>) -> Result<(), Stopped> {
    let problem = walker.problem;
    let shared = walker.shared;
    if let Some(start) = start {
        walker.improve(start)?;
    }
    let mut listing = Listing::new(problem, &shared.proved);
    // On one block a placement is judged in microseconds, and listing them is the better bet.
    let share = if problem.grid.k == 1 { 4 } else { 1 };
    loop {
        let before = walker.scorer.work;
        walker.episode()?;
        let steps = share * (1 + walker.scorer.work - before);
        if listing.advance(&mut walker.scorer, &shared.score(), steps)? {
            return Ok(());
        }
        if let Some(candidate) = listing.next_candidate() {
            walker.examine(candidate)?;
        }
    }
}
