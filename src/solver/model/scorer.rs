//! Scores compiled plans with the real engine, ranks the scores, and counts the work done.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::compiled::{CompiledPlan, normalised};
use super::problem::Problem;
use crate::engine::folded::{self, World};
use crate::engine::{Adversary, Conduct, Monitor, Outcome, Stopped};
use crate::game::{Category, Goal, Measure, Placement, Verb, script};
use crate::grid::{NodeSet, Pos};
use crate::protocol::Value;
use crate::theory::Reliability;

/// A goal that is wholly missed counts this much.
const WHOLE_MISS: u64 = 1 << 24;

/// Lower is better, and an earlier entry outweighs all the later ones.
pub(crate) type Rank = [u64; 6];

#[derive(Clone, Debug)]
pub(crate) struct Score {
    /// For each goal, the share by which it is missed, out of [`WHOLE_MISS`].
    pub(crate) misses: Vec<u64>,
    /// It uses a verb that the level forbids.
    pub(crate) forbidden: bool,
    pub(crate) nodes: u64,
    pub(crate) traitors: u64,
    pub(crate) packets: u64,
    /// The lesser of the fooled and the starved, on a level that counts only harm. Else 0.
    pub(crate) mixed_harm: u64,
    pub(crate) harmed: u64,
}

/// A plan with its score.
#[derive(Clone, Debug)]
pub(crate) struct Scored {
    pub(crate) compiled: CompiledPlan,
    pub(crate) score: Score,
}

impl Score {
    /// The figure for a record, turned so that lower is better.
    pub(crate) fn cost(&self, category: Category) -> u64 {
        match category {
            Category::Nodes => u64::MAX - self.nodes,
            Category::Traitors => self.traitors,
            Category::Packets => self.packets,
        }
    }

    /// The packets over the budget.
    pub(crate) fn excess(&self, problem: &Problem) -> u64 {
        self.packets
            .saturating_sub(problem.level.budget().packets.unwrap_or(u64::MAX))
    }

    /// Every goal met, if there are any, and no rule broken.
    pub(crate) fn succeeds(&self, problem: &Problem) -> bool {
        self.rank(problem)[..2] == [0, 0]
    }

    /// In order of weight: broken rules, missed goals, the first aim, mixed harm, and the other two
    /// records. Mixed harm counts against a plan so that, of two takeovers that harm as many, the
    /// one that leaves no corner unfooled comes first.
    pub(crate) fn rank(&self, problem: &Problem) -> Rank {
        let others = [Category::Nodes, Category::Packets, Category::Traitors].into_iter();
        let others = others.filter(|other| !problem.aims.contains(other));
        let order = problem.aims.iter().copied().chain(others);
        let broken = if self.forbidden {
            u64::MAX
        } else {
            self.excess(problem)
        };
        let mut rank = [broken, self.misses.iter().sum(), 0, self.mixed_harm, 0, 0];
        for (at, category) in [2, 4, 5].into_iter().zip(order) {
            rank[at] = self.cost(category);
        }
        rank
    }
}

/// How one walk of the local search ranks plans. Unlike [`Score::rank`], it can weigh goals
/// unequally and overlook packets, so that the walk can pass through plans that break the budget.
#[derive(Clone, Debug)]
pub(crate) struct Priorities {
    /// The weight of missing each goal.
    pub(crate) weights: Vec<u64>,
    pub(crate) minds_budget: bool,
    pub(crate) minds_packets: bool,
}

impl Priorities {
    pub(crate) fn plain(problem: &Problem) -> Self {
        Self {
            weights: vec![1; problem.level.goals().len()],
            minds_budget: true,
            minds_packets: true,
        }
    }

    pub(crate) fn rank(&self, problem: &Problem, score: &Score) -> Rank {
        let weighed = score.misses.iter().zip(&self.weights);
        let missed = weighed.map(|(miss, weight)| miss * weight).sum();
        if missed > 0 {
            // Nothing is saved until the goals are met, since they may need every traitor and packet.
            return [missed, 0, 0, 0, 0, 0];
        }
        let packets = if self.minds_packets { score.packets } else { 0 };
        let seen = Score {
            packets,
            misses: Vec::new(),
            ..*score
        };
        let mut rank = seen.rank(problem);
        rank[..2].fill(0);
        if self.minds_budget {
            rank[1] = seen.excess(problem);
        }
        rank
    }
}

pub(crate) struct Scorer<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) monitor: &'a Monitor,
    /// Set when another thread has completed the search.
    pub(crate) complete: Option<&'a AtomicBool>,
    /// Runs of the engine so far. The search stops when they pass `allowance`.
    pub(crate) work: u64,
    pub(crate) allowance: u64,
    /// The last plan's traitors, and what follows from them. Values never interact, so each is run
    /// again only when its own orders or the traitors change.
    own: Vec<Pos>,
    placement: Placement,
    reliability: Reliability,
    believers: Vec<Option<(Conduct, NodeSet)>>,
}

impl<'a> Scorer<'a> {
    pub(crate) fn new(problem: &'a Problem, monitor: &'a Monitor) -> Self {
        let placement = Placement {
            rules: problem.rules,
            traitors: problem.given_set.clone(),
        };
        Self {
            problem,
            monitor,
            complete: None,
            work: 0,
            allowance: u64::MAX,
            own: Vec::new(),
            reliability: reliability(problem, &placement.traitors),
            placement,
            believers: vec![None; problem.values.len()],
        }
    }

    /// Counts one step of work, if there is still time for it.
    pub(crate) fn step(&mut self) -> Result<(), Stopped> {
        self.work += 1;
        if self.work > self.allowance
            || self.complete.is_some_and(|complete| complete.load(Relaxed))
        {
            Err(Stopped)
        } else {
            self.monitor.check()
        }
    }

    /// Runs the engine on `compiled`, as one step of work.
    pub(crate) fn attempt(&mut self, compiled: CompiledPlan) -> Result<Scored, Stopped> {
        self.step()?;
        let Problem { level, rules, .. } = self.problem;
        if self.own != compiled.traitors {
            self.own.clone_from(&compiled.traitors);
            self.placement.traitors = self.problem.all_traitors(&self.own);
            self.reliability = reliability(self.problem, &self.placement.traitors);
            self.believers.fill(None);
        }
        let mut packets = 0;
        let mut forbidden = false;
        let mut truth = NodeSet::default();
        let mut lies = Vec::new();
        let mut sent = Adversary::default();
        for (index, value) in self.problem.values.iter().enumerate() {
            let Some(conduct) = self.as_written(value, &compiled.conducts[index]) else {
                forbidden = true;
                continue;
            };
            packets += conduct.packets(rules);
            forbidden |= !conduct.floods.is_empty() && !level.allows(Verb::Flood);
            let believers = self.believers(index, &conduct)?;
            match value {
                Value::Truth => truth = believers,
                Value::Lie(words) => lies.push((words.clone(), believers)),
            }
            match value {
                _ if level.arrests == 0 => {}
                Value::Truth => sent.truth = conduct.into_owned(),
                Value::Lie(words) => sent.lies.push((words.clone(), conduct.into_owned())),
            }
        }
        let outcome = Outcome::new(rules.grid, &self.placement.traitors, &truth, lies);
        let mut score = Score {
            forbidden,
            traitors: compiled.traitors.len() as u64,
            packets,
            ..self.of_outcome(&outcome, &self.reliability)
        };
        if level.arrests > 0 {
            sent.traitors.clone_from(&self.placement.traitors);
            self.arrest(&sent, &mut score)?;
        }
        Ok(Scored { compiled, score })
    }

    /// Gives `score` the counts of the worst arrest. The misses are summed over all the arrests, so
    /// that surviving one more of them is progress.
    fn arrest(&self, sent: &Adversary, score: &mut Score) -> Result<(), Stopped> {
        let Problem { level, rules, .. } = self.problem;
        let order = |score: &Score| (score.misses.iter().all(|&miss| miss == 0), score.nodes);
        let mut worst = order(score);
        for arrested in level.ways_to_arrest(&self.own).skip(1) {
            let rest = sent.without(rules.grid, &arrested);
            let outcome = folded::run_monitored(rules, &rest, self.monitor)?;
            let after = self.of_outcome(&outcome, &reliability(self.problem, &rest.traitors));
            if order(&after) < worst {
                worst = order(&after);
                score.nodes = after.nodes;
                score.mixed_harm = after.mixed_harm;
                score.harmed = after.harmed;
            }
            for (sum, miss) in score.misses.iter_mut().zip(after.misses) {
                *sum += miss;
            }
        }
        Ok(())
    }

    /// The score of an outcome that cost nothing.
    fn of_outcome(&self, outcome: &Outcome, reliability: &Reliability) -> Score {
        let level = &self.problem.level;
        let counts = outcome.counts();
        let miss = |goal: &Goal| self.miss(goal, goal.tally(outcome, reliability));
        let only_harm = level.goals().is_empty() && level.score == Measure::Harmed;
        Score {
            misses: level.goals().iter().map(miss).collect(),
            forbidden: false,
            nodes: level.score.total(outcome, reliability),
            traitors: 0,
            packets: 0,
            mixed_harm: if only_harm {
                counts.fooled().min(counts.starved)
            } else {
                0
            },
            harmed: counts.harmed(),
        }
    }

    /// What is really sent when `conduct` is written in the level's verbs, which may be too coarse
    /// to send exactly its packets. `None` if that is past the limits of a script.
    fn as_written<'v>(&self, value: &Value, conduct: &'v Conduct) -> Option<Cow<'v, Conduct>> {
        if conduct.forged.is_empty() || self.problem.level.allows(Verb::Send) {
            return Some(Cow::Borrowed(conduct));
        }
        let adversary =
            script::compile(&self.placement, &self.problem.lines(value, &conduct.forged)).ok()?;
        let mut as_written = adversary.conduct(value).clone();
        as_written.relays.extend(&conduct.relays);
        as_written.floods.extend(&conduct.floods);
        Some(Cow::Owned(normalised(as_written)))
    }

    fn believers(&mut self, index: usize, conduct: &Conduct) -> Result<NodeSet, Stopped> {
        if index > 0 && conduct.floods.is_empty() && conduct.forged.is_empty() {
            return Ok(NodeSet::default());
        }
        if let Some((known, believers)) = &self.believers[index]
            && known == conduct
        {
            return Ok(believers.clone());
        }
        let Placement { rules, traitors } = &self.placement;
        let believers = World::new(rules, traitors, conduct, index == 0).believers(self.monitor);
        self.monitor.check()?;
        self.believers[index] = Some((conduct.clone(), believers.clone()));
        Ok(believers)
    }

    /// The share by which `tally` misses `goal`.
    fn miss(&self, goal: &Goal, tally: u64) -> u64 {
        let scale = match goal.at_least {
            Some(least) if tally < least => least,
            _ => goal.area(self.problem.grid).area(),
        };
        (u128::from(goal.shortfall(tally)) * u128::from(WHOLE_MISS)).div_ceil(scale.into()) as u64
    }
}

/// The reliable set costs more than a run, so it is left blank for a level that never counts it.
pub(crate) fn reliability(problem: &Problem, traitors: &NodeSet) -> Reliability {
    if problem.counts(Measure::is_theory) {
        Reliability::of(problem.grid, traitors)
    } else {
        Reliability::of(problem.grid, &NodeSet::default())
    }
}
