//! The best attack so far, which all the threads of a search share.

use std::sync::{Mutex, MutexGuard};

use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Plan, Verb, Verdict};
use crate::solver::model::problem::Problem;
use crate::solver::model::scheme::Scheme;
use crate::solver::model::scorer::{Score, Scorer, Tried};

#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) plan: Plan,
    pub(crate) verdict: Verdict,
    /// It wins, if there are goals, and it is proved that no attack does better at the aim.
    pub(crate) optimal: bool,
    /// The least ceiling on the level's score that the search proved.
    pub(crate) ceiling: Option<u64>,
}

pub(super) struct Best<'a> {
    problem: &'a Problem,
    monitor: &'a Monitor,
    on_better: &'a (dyn Fn(&Found) + Sync),
    best: Mutex<(Tried, Found)>,
}

impl<'a> Best<'a> {
    /// Starts from the better of doing nothing and the attack to improve on. A stop does not cut this
    /// short, since there must be something to return.
    pub(super) fn new(
        problem: &'a Problem,
        start: Option<&Plan>,
        monitor: &'a Monitor,
        on_better: &'a (dyn Fn(&Found) + Sync),
    ) -> Self {
        let start = start
            .and_then(|plan| Scheme::of(problem, plan))
            .map(|start| lawful(problem, start));
        let best = Monitor::unstopped(|unstopped| {
            let mut scorer = Scorer::new(problem, unstopped);
            let nothing = scorer.attempt(Scheme::silent(problem, Vec::new()))?;
            let start = start.map(|start| scorer.attempt(start)).transpose()?;
            let best = start
                .filter(|start| start.score.rank(problem) < nothing.score.rank(problem))
                .unwrap_or(nothing);
            let found = found(problem, &best, unstopped)?;
            Ok((best, found))
        });
        on_better(&best.1);
        Self {
            problem,
            monitor,
            on_better,
            best: Mutex::new(best),
        }
    }

    fn lock(&self) -> MutexGuard<'_, (Tried, Found)> {
        self.best
            .lock()
            .expect("no thread panics with the lock held")
    }

    pub(super) fn score(&self) -> Score {
        self.lock().0.score.clone()
    }

    pub(super) fn found(&self) -> Found {
        self.lock().1.clone()
    }

    pub(super) fn tried(&self) -> Tried {
        self.lock().0.clone()
    }

    /// Whether `score` meets the goals, and falls short of the best in packets at most.
    pub(super) fn is_matched_by(&self, score: &Score) -> bool {
        let nodes_count = self.problem.aims[0] == Category::Nodes;
        score.misses.iter().all(|&miss| miss == 0)
            && (!nodes_count || score.nodes >= self.lock().0.score.nodes)
    }

    /// Whether `score` would lead with half of its packets.
    pub(super) fn is_rivalled_by(&self, score: &Score) -> bool {
        let halved = Score {
            packets: score.packets / 2,
            forbidden: false,
            ..score.clone()
        };
        let best = self.score();
        halved.rank(self.problem) <= best.rank(self.problem)
            || self.is_matched_by(score)
                && (!best.succeeds(self.problem) || score.nodes > best.nodes)
    }

    pub(super) fn offer(&self, tried: &Tried) -> Result<(), Stopped> {
        self.replace_if(tried, |best| {
            tried.score.rank(self.problem) < best.score.rank(self.problem)
        })
    }

    /// On a tie, fewer relays win.
    pub(super) fn offer_tidier(&self, tried: &Tried) -> Result<(), Stopped> {
        let order = |tried: &Tried| {
            (
                tried.score.rank(self.problem),
                tried
                    .scheme
                    .conducts
                    .iter()
                    .map(|conduct| conduct.relays.len())
                    .sum::<usize>(),
            )
        };
        self.replace_if(tried, |best| order(tried) < order(best))
    }

    fn replace_if(&self, tried: &Tried, beats: impl Fn(&Tried) -> bool) -> Result<(), Stopped> {
        if !beats(&self.lock().0) {
            return Ok(());
        }
        let found = found(self.problem, tried, self.monitor)?;
        let mut best = self.lock();
        if beats(&best.0) {
            (self.on_better)(&found);
            *best = (tried.clone(), found);
        }
        Ok(())
    }
}

/// What is left of `scheme` within the rules on ground, traitors and relays.
pub(super) fn lawful(problem: &Problem, mut scheme: Scheme) -> Scheme {
    let (free, barred): (Vec<_>, Vec<_>) =
        scheme.traitors.iter().partition(|&&at| problem.is_free(at));
    let surplus = free.into_iter().skip(problem.most_traitors() as usize);
    barred
        .into_iter()
        .chain(surplus)
        .for_each(|at| scheme.dismiss(at));
    if !problem.level.allows(Verb::Relay) {
        scheme
            .conducts
            .iter_mut()
            .for_each(|conduct| conduct.relays.clear());
    }
    scheme
}

/// Plays the scheme as the game would, so that what is reported never rests on the search's own score.
fn found(problem: &Problem, tried: &Tried, monitor: &Monitor) -> Result<Found, Stopped> {
    let plan = problem.plan(&tried.scheme);
    let adversary = plan
        .adversary(&problem.level)
        .expect("the search writes well-formed scripts");
    let verdict = Verdict::monitored(&problem.level, &plan, adversary, monitor)?;
    assert_eq!(
        (verdict.score, verdict.packets),
        (tried.score.nodes, tried.score.packets),
        "the search misjudged"
    );
    Ok(Found {
        plan,
        verdict,
        optimal: false,
        ceiling: None,
    })
}
