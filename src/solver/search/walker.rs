//! One thread's local search. A *walk* makes one small random change after another, and keeps those
//! that do no worse. An *episode* walks among lineups, prunes the best one's script, and then walks
//! among scripts, packet by packet.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::best::Best;
use super::lineup::{Lineup, any_style};
use super::prune::Pruner;
use super::spread::Spreader;
use crate::engine::Stopped;
use crate::game::{Category, Measure};
use crate::grid::Pos;
use crate::solver::model::compiled::CompiledPlan;
use crate::solver::model::places::pick;
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::{Priorities, Rank, Score, Scored, Scorer};

/// The steps of the shortest walk. Every second walk is twice as long, every fourth four times, and so on.
const SHORTEST: u64 = 40;
const DOUBLINGS: u32 = 7;
/// The most packets of flood that an episode spells out, when no draft does as well.
const MOST_SPELT: u64 = 60_000;
/// The largest formation to start from. A walk may add to it.
const LARGEST: u64 = 120;

/// The resizings of a placement that are drafted, of which the best is walked from.
const RESIZINGS: u32 = 16;

/// How far the walk of a lineup may stray from the placement that it starts with.
#[derive(Clone, Copy, PartialEq)]
enum Leeway {
    Fixed,
    Near,
    /// It spends its first steps on other formations.
    Anywhere,
}

/// Late acceptance: a step is taken if it is no worse than the walk is now, or was a while ago. It
/// needs only an order, so there is no temperature to tune and no floating point.
struct LateAcceptance {
    past: Vec<Rank>,
    now: Rank,
    step: usize,
}

impl LateAcceptance {
    fn new(start: Rank, steps: u64) -> Self {
        Self {
            past: vec![start; 1 + steps as usize / 60],
            now: start,
            step: 0,
        }
    }

    fn accepts(&mut self, rank: Rank) -> bool {
        self.step = (self.step + 1) % self.past.len();
        let accepts = rank <= self.now || rank <= self.past[self.step];
        if accepts {
            self.now = rank;
        }
        self.past[self.step] = self.now;
        accepts
    }
}

pub(super) struct Walker<'a> {
    pub(super) problem: &'a Problem,
    pub(super) shared: &'a Best<'a>,
    pub(super) scorer: Scorer<'a>,
    pub(super) spreader: Spreader,
    pub(super) rng: ChaCha8Rng,
    episodes: u64,
    /// Work earned by walking placements, and spent on scripts. Without it, the first long script on
    /// G_3 would be pruned for seconds before any better placement was seen.
    credit: i64,
    /// The best plan that waits for enough credit.
    waiting: Option<(Scored, Priorities)>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(scorer: Scorer<'a>, shared: &'a Best<'a>, seed: u64, stream: u64) -> Self {
        let problem = scorer.problem;
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(stream);
        Self {
            problem,
            shared,
            scorer,
            spreader: Spreader::new(problem.rules),
            rng,
            episodes: 0,
            credit: 0,
            waiting: None,
        }
    }

    /// Starts from the best attack so far, from its traitors, or from a new formation.
    pub(super) fn episode(&mut self) -> Result<(), Stopped> {
        self.scorer.step()?;
        self.episodes += 1;
        let steps = SHORTEST << self.episodes.trailing_zeros().min(DOUBLINGS);
        let best = self.shared.scored();
        let has_lead = !best.compiled.traitors.is_empty() || best.score.packets > 0;
        match self.rng.random_range(0..8) {
            0 if has_lead => self.queue(best, Priorities::plain(self.problem), steps),
            1 | 2 if has_lead => self.explore(best.compiled.traitors, steps, Leeway::Near),
            roll => {
                let count = self.traitors_to_try(&best.score);
                let traitors = self.problem.formation(&mut self.rng, count as usize);
                // A lineup fools as many as it can, which misleads the walk when a goal caps the
                // harm. So the traitors sometimes stay put, and only their script is searched.
                if self.problem.is_capped() && roll < 5 && !best.score.succeeds(self.problem) {
                    self.explore(traitors, steps.min(4 * SHORTEST), Leeway::Fixed)
                } else {
                    self.explore(traitors, steps, Leeway::Anywhere)
                }
            }
        }
    }

    /// Starts from a placement that did well under another budget of traitors.
    pub(super) fn adapt(&mut self, traitors: &[Pos]) -> Result<(), Stopped> {
        let problem = self.problem;
        let priorities = Priorities::plain(problem);
        let mut drafts = Vec::new();
        for _ in 0..RESIZINGS {
            let resized = problem.resized(&mut self.rng, traitors);
            let mut lineup = Lineup::new(problem, &mut self.rng, resized, false);
            lineup.style = Some(any_style(problem, &mut self.rng));
            let scored = self
                .scorer
                .attempt(lineup.compiled(problem, &mut self.spreader))?;
            drafts.push((priorities.rank(problem, &scored.score), lineup.traitors));
        }
        let (_, best) = drafts.into_iter().min().expect("there are several");
        let steps = SHORTEST << self.rng.random_range(0..3);
        self.explore(best, steps, Leeway::Near)
    }

    /// Looks for the best script from one placement.
    pub(super) fn examine(&mut self, traitors: Vec<Pos>) -> Result<(), Stopped> {
        self.explore(traitors, SHORTEST / 2, Leeway::Fixed)
    }

    /// Prunes and polishes an attack from elsewhere, even one that is over the budget.
    pub(super) fn improve(&mut self, compiled: CompiledPlan) -> Result<(), Stopped> {
        let mut scored = self.scorer.attempt(compiled)?;
        let priorities = Priorities::plain(self.problem);
        self.prune(&mut scored, &priorities)?;
        self.finish(scored, &priorities, 4 * SHORTEST)
    }

    /// Prunes the best attack so far.
    pub(super) fn tidy(&mut self) -> Result<(), Stopped> {
        self.prune(&mut self.shared.scored(), &Priorities::plain(self.problem))
    }

    /// A random number of traitors for a new formation.
    fn traitors_to_try(&mut self, best: &Score) -> u64 {
        let Problem {
            level, grid, aims, ..
        } = self.problem;
        // 2^k traitors can take over G_k. Goals may call for walls, or for a traitor on each lane.
        let goals = level.goals().iter();
        let wanted = goals.filter(|goal| goal.count == Measure::Traitors);
        let wanted = wanted.filter_map(|goal| goal.at_least);
        let wanted = wanted.fold(0, u64::saturating_add);
        // Under arrests, each of its pairs needs so many traitors to spare.
        let takeover = (2 + u64::from(level.arrests)) << (grid.k - 1);
        let sizes = [takeover, 2 * u64::from(grid.n), wanted.max(6)];
        let usual = match level.budget().traitors {
            Some(most) => most,
            None if level.goals().is_empty() => takeover,
            None => pick(&mut self.rng, &sizes),
        };
        let mut most = usual.min(self.problem.most_traitors()).min(LARGEST);
        if aims[0] == Category::Traitors
            && best.succeeds(self.problem)
            && self.rng.random_ratio(7, 8)
        {
            most = most.min(best.traitors.saturating_sub(1));
        }
        match self.rng.random_range(0..8) {
            0 => self.rng.random_range(most.min(1)..=most),
            1 => most.min(1 << self.rng.random_range(1..=grid.k)),
            2 | 3 => most.min(takeover),
            _ => most,
        }
    }

    /// Walks among lineups from `traitors`, and goes on with the script of the best.
    fn explore(&mut self, traitors: Vec<Pos>, steps: u64, leeway: Leeway) -> Result<(), Stopped> {
        let problem = self.problem;
        let may_move = leeway != Leeway::Fixed;
        let begun = self.scorer.work;
        let silent = self.rng.random_ratio(problem.silent_eighths(), 8);
        let mut lineup = Lineup::new(problem, &mut self.rng, traitors, silent);
        if silent && problem.grid.k > 2 && leeway == Leeway::Anywhere && self.rng.random() {
            lineup.nest(problem);
        }
        let weight = |_| pick(&mut self.rng, &[1, 1, 4, 32]);
        let mut priorities = Priorities {
            weights: problem.level.goals().iter().map(weight).collect(),
            minds_budget: !problem.level.goals().is_empty() || self.rng.random(),
            minds_packets: lineup.style.is_some(),
        };
        let compiled = lineup.compiled(problem, &mut self.spreader);
        let mut best = self.scorer.attempt(compiled)?;
        let mut acceptance = LateAcceptance::new(priorities.rank(problem, &best.score), steps);
        // Half of the walks that have caught up with the best look only for a cheaper script.
        let thrifty = priorities.minds_packets && self.rng.random();
        let mut most_packets = u64::MAX;
        let walk = if !may_move {
            SHORTEST / 4
        } else if silent {
            4 * steps
        } else {
            steps
        };
        for step in 0..walk {
            let next = if leeway == Leeway::Anywhere && step < SHORTEST / 2 + steps / 8 {
                Some(lineup.afresh(problem, &mut self.rng))
            } else {
                lineup.varied(problem, &mut self.rng, may_move)
            };
            let Some(next) = next else { continue };
            let compiled = next.compiled(problem, &mut self.spreader);
            let conducts = compiled.conducts.iter();
            let packets: u64 = conducts.map(|it| it.packets(&problem.rules)).sum();
            if packets > most_packets {
                self.scorer.step()?;
                continue;
            }
            let scored = self.scorer.attempt(compiled)?;
            if acceptance.accepts(priorities.rank(problem, &scored.score)) {
                lineup = next;
                if self.keep(&mut best, scored, &priorities)?
                    && thrifty
                    && self.shared.is_matched_by(&best.score)
                {
                    most_packets = best.score.packets + best.score.packets / 8;
                }
            }
        }
        priorities.minds_budget = true;
        priorities.minds_packets = true;
        if !may_move {
            return self.finish(best, &priorities, steps);
        }
        self.credit += 2 * (self.scorer.work - begun) as i64;
        self.queue(best, priorities, steps)
    }

    /// Finishes `scored`, or a better plan that has been waiting, if the credit covers it.
    fn queue(&mut self, scored: Scored, priorities: Priorities, steps: u64) -> Result<(), Stopped> {
        let Problem { rules, grid, .. } = self.problem;
        self.shared.offer(&scored)?;
        let mut plain = Priorities::plain(self.problem);
        plain.minds_budget = false;
        let order = |scored: &Scored| plain.rank(self.problem, &scored.score);
        let waiting = self
            .waiting
            .take()
            .filter(|(waiting, _)| order(waiting) < order(&scored));
        let (scored, priorities) = waiting.unwrap_or((scored, priorities));
        // A flood comes down to about two hearings of each tier, at three packets a vote.
        let pruned_flood = 6 * u64::from(2 * rules.quorum).pow(grid.k - 1);
        let pruning = scored.score.packets.min(pruned_flood);
        if self.credit < pruning as i64 {
            self.waiting = Some((scored, priorities));
            return Ok(());
        }
        let begun = self.scorer.work;
        self.finish(scored, &priorities, steps)?;
        self.credit -= (self.scorer.work - begun) as i64;
        Ok(())
    }

    /// Makes `scored` the `best` of its walk, if it is.
    fn keep(
        &self,
        best: &mut Scored,
        scored: Scored,
        priorities: &Priorities,
    ) -> Result<bool, Stopped> {
        let better = priorities.rank(self.problem, &scored.score)
            < priorities.rank(self.problem, &best.score);
        self.shared.offer(&scored)?;
        if better {
            *best = scored;
        }
        Ok(better)
    }

    /// Prunes the script of `best`, walks among scripts from there, and prunes again.
    fn finish(
        &mut self,
        mut best: Scored,
        priorities: &Priorities,
        steps: u64,
    ) -> Result<(), Stopped> {
        let problem = self.problem;
        self.shared.offer(&best)?;
        // Pruning costs a run for each packet, so it is mostly kept for the plans that might lead.
        let odds = 1 + best.score.packets.min(400) as u32 / 20;
        if !self.shared.is_rivalled_by(&best.score) && !self.rng.random_ratio(1, odds) {
            return Ok(());
        }
        self.prune(&mut best, priorities)?;
        let mut now = best.compiled.clone();
        let before = best.compiled.clone();
        let mut acceptance = LateAcceptance::new(priorities.rank(problem, &best.score), steps);
        let has_room = best.score.packets > 0 || !best.score.succeeds(problem);
        let walk = if has_room { 2 * steps } else { steps / 4 };
        for _ in 0..walk {
            let Some(next) = self.polished(&now) else {
                continue;
            };
            let scored = self.scorer.attempt(next)?;
            if acceptance.accepts(priorities.rank(problem, &scored.score)) {
                now.clone_from(&scored.compiled);
                self.keep(&mut best, scored, priorities)?;
            }
        }
        if best.compiled == before {
            Ok(())
        } else {
            self.prune(&mut best, priorities)
        }
    }

    fn prune(&mut self, kept: &mut Scored, priorities: &Priorities) -> Result<(), Stopped> {
        let problem = self.problem;
        // With no goals to hold on to, a pruner that minded the budget would drop everything at once.
        let priorities = Priorities {
            minds_budget: !problem.level.goals().is_empty(),
            ..priorities.clone()
        };
        let passes = |new: &Score, old: &Score| {
            priorities.rank(problem, new) <= priorities.rank(problem, old)
        };
        let mut pruner = Pruner {
            scorer: &mut self.scorer,
            spreader: &mut self.spreader,
            kept,
            passes: &passes,
        };
        let pruned = pruner.packets(MOST_SPELT).and_then(|()| pruner.extras());
        self.shared.offer_tidier(kept)?;
        pruned
    }
}
