//! The best attack so far, which all the threads of a search share.

use std::sync::{Mutex, MutexGuard};

use crate::engine::{Monitor, Stopped};
use crate::game::{Category, Plan, Verb, Verdict};
use crate::solver::model::compiled::CompiledPlan;
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::{Score, Scored, Scorer};
use crate::solver::proof::bounds::Proved;

/// A plan that a search found, with the game's verdict on it.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) plan: Plan,
    pub(crate) verdict: Verdict,
    /// It wins, if there are goals, and it is proved that no attack does better at the aim.
    pub(crate) optimal: bool,
    /// The least ceiling on the level's score that the search proved.
    pub(crate) ceiling: Option<u64>,
}

impl Found {
    /// A plan of which nothing is proved.
    pub(crate) fn unproved(plan: Plan, verdict: Verdict) -> Self {
        Self {
            plan,
            verdict,
            optimal: false,
            ceiling: None,
        }
    }

    pub(crate) fn wins(&self) -> bool {
        self.verdict.won() == Some(true)
    }
}

/// The best attack so far, as the search scored it and as the game did.
pub(super) struct Best<'a> {
    problem: &'a Problem,
    monitor: &'a Monitor,
    on_better: &'a (dyn Fn(&Found) + Sync),
    best: Mutex<(Scored, Found)>,
    pub(super) proved: Proved,
}

impl<'a> Best<'a> {
    /// Starts from the better of doing nothing and the attack to improve on. A stop does not cut this
    /// short, since there must be something to return.
    pub(super) fn new(
        problem: &'a Problem,
        start: Option<CompiledPlan>,
        monitor: &'a Monitor,
        on_better: &'a (dyn Fn(&Found) + Sync),
    ) -> Self {
        let best = Monitor::unstopped(|unstopped| {
            let mut scorer = Scorer::new(problem, unstopped);
            let nothing = scorer.attempt(CompiledPlan::silent(problem, Vec::new()))?;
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
            proved: Proved::default(),
        }
    }

    fn lock(&self) -> MutexGuard<'_, (Scored, Found)> {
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

    pub(super) fn scored(&self) -> Scored {
        self.lock().0.clone()
    }

    /// Whether `score` meets the goals, and falls short of the best in packets at most.
    pub(super) fn is_matched_by(&self, score: &Score) -> bool {
        let nodes_count = self.problem.aims[0] == Category::Nodes;
        score.misses.iter().all(|&miss| miss == 0)
            && (!nodes_count || score.nodes >= self.lock().0.score.nodes)
    }

    /// Whether `score` might become the best once it is pruned, which is taken to halve its
    /// packets.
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

    /// Makes `scored` the best, if it ranks better.
    pub(super) fn offer(&self, scored: &Scored) -> Result<(), Stopped> {
        self.replace_if(scored, |best| {
            scored.score.rank(self.problem) < best.score.rank(self.problem)
        })
    }

    /// As [`Self::offer`], but on a tie fewer relays win.
    pub(super) fn offer_tidier(&self, scored: &Scored) -> Result<(), Stopped> {
        let order = |scored: &Scored| {
            let conducts = scored.compiled.conducts.iter();
            let relays: usize = conducts.map(|conduct| conduct.relays.len()).sum();
            (scored.score.rank(self.problem), relays)
        };
        self.replace_if(scored, |best| order(scored) < order(best))
    }

    fn replace_if(&self, scored: &Scored, beats: impl Fn(&Scored) -> bool) -> Result<(), Stopped> {
        if !beats(&self.lock().0) {
            return Ok(());
        }
        let found = found(self.problem, scored, self.monitor)?;
        let mut best = self.lock();
        if beats(&best.0) {
            (self.on_better)(&found);
            *best = (scored.clone(), found);
        }
        Ok(())
    }
}

/// What is left of `plan` within the rules on ground, traitors and relays. `None` if it is ill-formed.
pub(super) fn within_rules(problem: &Problem, plan: &Plan) -> Option<CompiledPlan> {
    let mut compiled = CompiledPlan::of(problem, plan)?;
    let traitors = compiled.traitors.iter();
    let (free, barred): (Vec<_>, Vec<_>) = traitors.partition(|&&at| problem.is_free(at));
    let surplus = free.into_iter().skip(problem.most_traitors() as usize);
    for at in barred.into_iter().chain(surplus) {
        compiled.dismiss(at);
    }
    if !problem.level.allows(Verb::Relay) {
        for conduct in &mut compiled.conducts {
            conduct.relays.clear();
        }
    }
    Some(compiled)
}

/// Plays the plan as the game would, so that what is reported never rests on the search's own score.
fn found(problem: &Problem, scored: &Scored, monitor: &Monitor) -> Result<Found, Stopped> {
    let plan = problem.plan(&scored.compiled);
    let adversary = plan
        .adversary(&problem.level)
        .expect("the search writes well-formed scripts");
    let verdict = Verdict::monitored(&problem.level, &plan, adversary, monitor)?;
    assert_eq!(
        (verdict.score, verdict.packets),
        (scored.score.nodes, scored.score.packets),
        "the search misjudged"
    );
    Ok(Found::unproved(plan, verdict))
}
