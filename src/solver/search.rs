//! Runs the walkers and the proof side by side, round the best attack so far.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard};

use super::judge::{Judge, Score, Tried};
use super::problem::Problem;
use super::proof::Proof;
use super::scheme::Scheme;
use super::walker::Walker;
use super::{Found, Search};
use crate::engine::{Stopped, Watch};
use crate::game::{Category, Level, Verb, Verdict};

/// The best attack so far, shared by all threads.
pub(super) struct Leader<'a> {
    problem: &'a Problem,
    watch: &'a Watch,
    on_better: &'a (dyn Fn(&Found) + Sync),
    best: Mutex<(Tried, Found)>,
}

impl<'a> Leader<'a> {
    /// Starts from the better of doing nothing and the attack to improve on. A stop does not cut this
    /// short, since there must be something to return.
    fn new(
        problem: &'a Problem,
        search: &Search,
        watch: &'a Watch,
        on_better: &'a (dyn Fn(&Found) + Sync),
    ) -> Self {
        let start = search
            .start
            .as_ref()
            .and_then(|plan| Scheme::of(problem, plan))
            .map(|start| lawful(problem, start));
        let best = Watch::unstopped(|unstopped| {
            let mut judge = Judge::new(problem, unstopped);
            let nothing = judge.attempt(Scheme::silent(problem, Vec::new()))?;
            let start = start.map(|start| judge.attempt(start)).transpose()?;
            let best = start
                .filter(|start| start.score.rank(problem) < nothing.score.rank(problem))
                .unwrap_or(nothing);
            let found = found(problem, &best, unstopped)?;
            Ok((best, found))
        });
        on_better(&best.1);
        Self { problem, watch, on_better, best: Mutex::new(best) }
    }

    fn lock(&self) -> MutexGuard<'_, (Tried, Found)> {
        self.best.lock().expect("no thread panics while it leads")
    }

    fn score(&self) -> Score {
        self.lock().0.score.clone()
    }

    pub(super) fn best(&self) -> Tried {
        self.lock().0.clone()
    }

    /// Whether `score` meets the goals, and falls short of the leader in packets at most.
    pub(super) fn is_matched_by(&self, score: &Score) -> bool {
        let nodes_count = self.problem.aims[0] == Category::Nodes;
        score.misses.iter().all(|&miss| miss == 0)
            && (!nodes_count || score.nodes >= self.lock().0.score.nodes)
    }

    /// Whether `score` would lead with half of its packets.
    pub(super) fn is_rivalled_by(&self, score: &Score) -> bool {
        let halved = Score { packets: score.packets / 2, forbidden: false, ..score.clone() };
        let best = self.score();
        halved.rank(self.problem) <= best.rank(self.problem)
            || self.is_matched_by(score) && (!best.succeeds(self.problem) || score.nodes > best.nodes)
    }

    pub(super) fn offer(&self, tried: &Tried) -> Result<(), Stopped> {
        self.replace_if(tried, |best| tried.score.rank(self.problem) < best.score.rank(self.problem))
    }

    /// On a tie, fewer relays win.
    pub(super) fn offer_tidier(&self, tried: &Tried) -> Result<(), Stopped> {
        let order = |tried: &Tried| {
            (
                tried.score.rank(self.problem),
                tried.scheme.voices.iter().map(|voice| voice.relays.len()).sum::<usize>(),
            )
        };
        self.replace_if(tried, |best| order(tried) < order(best))
    }

    fn replace_if(&self, tried: &Tried, beats: impl Fn(&Tried) -> bool) -> Result<(), Stopped> {
        if !beats(&self.lock().0) {
            return Ok(());
        }
        let found = found(self.problem, tried, self.watch)?;
        let mut best = self.lock();
        if beats(&best.0) {
            (self.on_better)(&found);
            *best = (tried.clone(), found);
        }
        Ok(())
    }
}

/// What is left of `scheme` within the rules on ground, traitors and relays.
fn lawful(problem: &Problem, mut scheme: Scheme) -> Scheme {
    let (free, barred): (Vec<_>, Vec<_>) = scheme.traitors.iter().partition(|&&at| problem.is_free(at));
    let surplus = free.into_iter().skip(problem.most_traitors() as usize);
    barred.into_iter().chain(surplus).for_each(|at| scheme.dismiss(at));
    if !problem.level.allows(Verb::Relay) {
        scheme.voices.iter_mut().for_each(|voice| voice.relays.clear());
    }
    scheme
}

/// Plays the scheme as the game would, so that what is reported never rests on the search's own score.
fn found(problem: &Problem, tried: &Tried, watch: &Watch) -> Result<Found, Stopped> {
    let plan = problem.plan(&tried.scheme);
    let adversary = plan.adversary(&problem.level).expect("the search writes well-formed scripts");
    let verdict = Verdict::watched(&problem.level, &plan, adversary, watch)?;
    assert_eq!(
        (verdict.score, verdict.packets),
        (tried.score.nodes, tried.score.packets),
        "the search misjudged"
    );
    Ok(Found { plan, verdict, optimal: false })
}

/// The best attack found by the time the watch is stopped or the search is complete. It runs on all cores.
pub(crate) fn solve(
    level: &Level,
    search: &Search,
    watch: &Watch,
    on_better: &(dyn Fn(&Found) + Sync),
) -> Found {
    let threads = std::thread::available_parallelism().map_or(1, |cores| cores.get() as u64);
    run(level, search, watch, on_better, threads, u64::MAX)
}

/// The same search on one thread, for `work` runs of the engine. It ends the same on every machine.
pub(super) fn solve_within(level: &Level, search: &Search, watch: &Watch, work: u64) -> Found {
    run(level, search, watch, &|_| (), 1, work)
}

fn run(
    level: &Level,
    search: &Search,
    watch: &Watch,
    on_better: &(dyn Fn(&Found) + Sync),
    threads: u64,
    work: u64,
) -> Found {
    let problem = Problem::new(level, search.aim, search.start.as_ref());
    let (leader, complete) = (Leader::new(&problem, search, watch, on_better), AtomicBool::new(false));
    let walker = |stream| {
        let mut judge = Judge::new(&problem, watch);
        (judge.complete, judge.allowance) = ((stream > 0).then_some(&complete), work);
        Walker::new(judge, &leader, search.seed, stream)
    };
    let mut first = walker(0);
    let optimal = std::thread::scope(|scope| {
        for stream in 1..threads {
            scope.spawn(move || {
                let mut walker = walker(stream);
                while walker.episode().is_ok() {}
            });
        }
        let optimal = lead(&mut first, &leader, search).is_ok();
        complete.store(true, Relaxed);
        optimal
    });
    if optimal {
        // The aim is settled, and a stop now costs only polish.
        let _ = first.tidy();
    }
    Found { optimal, ..leader.lock().1.clone() }
}

/// The first thread shares its work between walking and proving. It returns once the proof is complete.
fn lead<'a>(walker: &mut Walker<'a>, leader: &Leader<'a>, search: &Search) -> Result<(), Stopped> {
    let problem = leader.problem;
    if let Some(start) = search.start.as_ref().and_then(|plan| Scheme::of(problem, plan)) {
        walker.improve(lawful(problem, start))?;
    }
    let mut proof = Proof::new(problem);
    // On one block a placement is judged in microseconds, and listing them is the better bet.
    let share = if problem.grid.k == 1 { 4 } else { 1 };
    loop {
        let before = walker.judge.work;
        walker.episode()?;
        let steps = share * (1 + walker.judge.work - before);
        if proof.advance(&mut walker.judge, &leader.score(), steps)? {
            return Ok(());
        }
        proof.next_doubt().map_or(Ok(()), |doubt| walker.examine(doubt))?;
    }
}
