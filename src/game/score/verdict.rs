//! The score of a plan: its real end state, set against the goals and the theorems.

use std::sync::Arc;

use super::arrests::{Engine, worst_arrest};
use super::checks::{Check, attack_rules};
use crate::engine::{Adversary, Counts, Monitor, Outcome, Stopped, folded};
use crate::game::worst::{Reply, Ruling, Work};
use crate::game::{Invalid, Level, Plan, Price, Task};
use crate::grid::Pos;
use crate::rivals::Scenario;
use crate::theory::{Guarantees, Reliability};
use crate::words::{figure, listed};

#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    pub(crate) adversary: Adversary,
    pub(crate) outcome: Outcome,
    pub(crate) counts: Counts,
    /// The count that the level scores by.
    pub(crate) score: u64,
    /// The player's own traitors, without those that came with the level.
    pub(crate) traitors_used: u64,
    pub(crate) packets: u64,
    /// The most that any script could harm from this placement.
    pub(crate) most_harm: u64,
    pub(crate) reliability: Reliability,
    pub(crate) guarantees: Guarantees,
    pub(crate) checks: Vec<Check>,
    /// For each goal that is called, its place in the level's list and the ruling.
    pub(crate) rulings: Vec<(usize, Ruling)>,
    /// For a defence, the attack whose outcome this is. The score is then the nodes of the first
    /// limit that the worst attack spares, and `traitors_used` counts guards.
    pub(crate) reply: Option<Arc<Reply>>,
    /// If an arrest hurts the plan, the one that hurts most. The adversary, the outcome and the
    /// goals' checks are then those after it, and the prices are still the whole plan's.
    pub(crate) arrest: Option<Arc<Arrest>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Arrest {
    /// In row order.
    pub(crate) traitors: Vec<Pos>,
    /// The verdict with nobody arrested.
    pub(crate) before: Arc<Verdict>,
}

impl Level {
    /// The traitors of `plan`, without those that come with the level.
    pub(super) fn own_traitors(&self, plan: &Plan) -> Vec<Pos> {
        let given = self.given_traitors();
        let mut own = plan.traitors.clone();
        own.retain(|traitor| given.binary_search(traitor).is_err());
        own
    }

    /// Where the traitors of `adversary` stand on this level, without their orders.
    pub(crate) fn scenario(&self, adversary: &Adversary) -> Scenario {
        Scenario {
            grid: self.grid(),
            source: self.source,
            traitors: adversary.traitors.clone(),
        }
    }
}

impl Verdict {
    pub(crate) fn of(level: &Level, plan: &Plan) -> Result<Self, Invalid> {
        let adversary = plan.adversary(level)?;
        Ok(Monitor::unstopped(|monitor| {
            Self::monitored(level, plan, adversary, monitor)
        }))
    }

    /// `adversary` is what `plan` compiles to.
    pub(crate) fn monitored(
        level: &Level,
        plan: &Plan,
        adversary: Adversary,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        if let Task::Defence { .. } = level.task {
            let reply = Reply::to(level, &plan.choices, monitor)?;
            let adversary = reply
                .plan
                .adversary(&reply.level)
                .expect("the proof keeps to the rules");
            let attack = Self::monitored(&reply.level, &reply.plan, adversary, monitor)?;
            return Ok(attack.of_defence(level, plan, reply));
        }
        let whole = Self::with_no_arrest(level, plan, adversary, monitor)?;
        let run = |rest: &Adversary| match level.rival {
            Some(rival) => rival.monitored(&level.scenario(rest), monitor),
            None => folded::run_monitored(&level.rules(), rest, monitor),
        };
        let judge = |rest| Self::with_no_arrest(level, plan, rest, monitor);
        whole.with_worst_arrest(level, plan, (&run, level.k > 1), judge)
    }

    /// Turns the verdict with nobody arrested into the one that counts. The engine `run` plays each
    /// arrest, on several threads if the flag is set, and `judge` gives the verdict after the worst.
    pub(crate) fn with_worst_arrest<E: Send>(
        self,
        level: &Level,
        plan: &Plan,
        (run, in_parallel): (Engine<E>, bool),
        judge: impl FnOnce(Adversary) -> Result<Self, E>,
    ) -> Result<Self, E> {
        if level.arrests == 0 {
            return Ok(self);
        }
        let rules = || self.checks.iter().filter(|check| !check.is_goal);
        let played = (&self.adversary, rules().any(|check| !check.met));
        let traitors = worst_arrest(level, &level.own_traitors(plan), played, run, in_parallel)?;
        if traitors.is_empty() {
            return Ok(self);
        }
        let mut after = judge(self.adversary.without(level.grid(), &traitors))?;
        after.checks.retain(|check| check.is_goal);
        after.checks.extend(rules().cloned());
        after.packets = self.packets;
        let before = Arc::new(self);
        after.arrest = Some(Arc::new(Arrest { traitors, before }));
        Ok(after)
    }

    pub(crate) fn price(&self) -> Price {
        Price {
            traitors: self.traitors_used,
            packets: self.packets,
        }
    }

    /// The traitors of the arrest that hurts most, if any does.
    pub(crate) fn arrested(&self) -> &[Pos] {
        self.arrest.as_ref().map_or(&[], |arrest| &arrest.traitors)
    }

    /// The verdict on the plan as it was laid, with nobody arrested.
    pub(crate) fn planned(&self) -> &Self {
        self.arrest.as_ref().map_or(self, |arrest| &arrest.before)
    }

    fn with_no_arrest(
        level: &Level,
        plan: &Plan,
        adversary: Adversary,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        if let Some(rival) = level.rival {
            let outcome = rival.monitored(&level.scenario(&adversary), monitor)?;
            return Self::of_outcome(level, plan, adversary, outcome, monitor);
        }
        let rules = level.rules();
        monitor.expect(Reliability::steps(&adversary.traitors));
        let run = || folded::run_with_worst(&rules, &adversary, monitor);
        let survey = || Reliability::monitored(rules.grid, &adversary.traitors, monitor);
        let (run, reliability) = if folded::is_heavy(&rules, &adversary) {
            rayon::join(run, survey)
        } else {
            (run(), survey())
        };
        Self::assemble(level, plan, adversary, run?, reliability?, monitor)
    }

    /// Turns the verdict on the attack in `reply` into the verdict on the defence.
    pub(crate) fn of_defence(self, level: &Level, plan: &Plan, reply: Reply) -> Self {
        let Task::Defence { limits, powers, .. } = &level.task else {
            panic!("only a defence has a reply");
        };
        Self {
            score: limits[0].area(level.grid()).area() - reply.worst[0].ceiling,
            traitors_used: plan.choices.guards_used(),
            checks: reply.checks(level, powers, plan),
            reply: Some(Arc::new(reply)),
            ..self
        }
    }

    /// The level that the outcome belongs to. A defence may have moved the source, or set the quorum.
    pub(crate) fn played<'a>(&'a self, level: &'a Level) -> &'a Level {
        self.reply.as_ref().map_or(level, |reply| &reply.level)
    }

    /// Scores the `outcome` that either engine gave.
    pub(crate) fn of_outcome(
        level: &Level,
        plan: &Plan,
        adversary: Adversary,
        outcome: Outcome,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let rules = level.rules();
        monitor.expect(Reliability::steps(&adversary.traitors));
        let worst = if level.rival.is_some() || adversary.is_worst(&rules) {
            outcome.counts()
        } else {
            folded::run_monitored(&rules, &adversary.worst(&rules), monitor)?.counts()
        };
        let reliability = Reliability::monitored(rules.grid, &adversary.traitors, monitor)?;
        let run = (outcome, worst.harmed());
        Self::assemble(level, plan, adversary, run, reliability, monitor)
    }

    fn assemble(
        level: &Level,
        plan: &Plan,
        adversary: Adversary,
        (outcome, most_harm): (Outcome, u64),
        reliability: Reliability,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let rules = level.rules();
        let counts = outcome.counts();
        let mut guarantees = Guarantees::of(&rules, counts.traitors, &reliability);
        if level.is_flat() {
            guarantees.switch_off("The theorems are off: this level runs another protocol.");
        }
        for ceiling in [&guarantees.theorem_1, &guarantees.theorem_2] {
            assert!(
                ceiling.value().is_none_or(|allowed| most_harm <= allowed),
                "the engine broke a theorem"
            );
        }
        let own = level.own_traitors(plan);
        let traitors_used = own.len() as u64;
        let packets = adversary.packets(&rules);
        let mut checks = Vec::new();
        let mut rulings = Vec::new();
        let mut work = None;
        for (index, goal) in level.goals().iter().enumerate() {
            monitor.check()?;
            let mut check = Check::goal(goal, goal.tally(&outcome, &reliability));
            if goal.callable && plan.choices.is_called(index) {
                let work = work.get_or_insert_with(|| Work::for_verdict(monitor));
                let ruling = Ruling::within(work, level, goal, monitor)?;
                check.call(&ruling);
                rulings.push((index, ruling));
            }
            checks.push(check);
        }
        checks.extend(attack_rules(level, plan, own, counts.traitors, packets));
        monitor.check()?;
        Ok(Self {
            score: level.score.total(&outcome, &reliability),
            reply: None,
            arrest: None,
            adversary,
            outcome,
            counts,
            traitors_used,
            packets,
            most_harm,
            reliability,
            guarantees,
            checks,
            rulings,
        })
    }

    /// The places in the level's list of the goals that are rightly called.
    pub(crate) fn right_calls(&self) -> impl Iterator<Item = usize> {
        self.rulings
            .iter()
            .filter(|(_, ruling)| *ruling == Ruling::Right)
            .map(|(index, _)| *index)
    }

    /// `None` with no goals and no rule broken.
    pub(crate) fn won(&self) -> Option<bool> {
        let is_met = self.checks.iter().all(|check| check.met);
        let has_goals = self.checks.iter().any(|check| check.is_goal);
        (has_goals || !is_met).then_some(is_met)
    }

    /// Whether it fails only for proofs that ran out of work.
    pub(crate) fn is_unsettled(&self) -> bool {
        let mut failed = self.checks.iter().filter(|check| !check.met).peekable();
        failed.peek().is_some() && failed.all(|check| !check.is_settled)
    }

    /// Each goal or rule that is not met, with its count.
    pub(crate) fn failures(&self) -> Vec<String> {
        let failed = self.checks.iter().filter(|check| !check.met);
        let whose = |check: &Check| {
            if check.is_goal && self.reply.is_some() {
                "the enemy gets"
            } else {
                "you have"
            }
        };
        let when = |check: &Check| match self.arrested() {
            arrested @ [_, ..] if check.is_goal => {
                format!(" after the arrest of {}", listed(arrested))
            }
            _ => String::new(),
        };
        failed
            .map(|check| {
                format!(
                    "{} ({} {}{})",
                    check.text,
                    whose(check),
                    figure(check.now),
                    when(check)
                )
            })
            .collect()
    }
}
