//! The score of a plan: its real end state, set against the goals and the theorems.

use std::sync::Arc;

use super::barred::trespassers;
use super::checks::{Check, misplaced_choices};
use crate::engine::{Adversary, Counts, Monitor, Outcome, Stopped, folded};
use crate::game::worst::{Reply, Ruling};
use crate::game::{Budget, Invalid, Level, Plan, Verb};
use crate::theory::{Guarantees, Reliability};
use crate::words::figure;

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
        if level.is_defence() {
            let reply = Reply::to(level, &plan.choices, monitor)?;
            let adversary = reply
                .plan
                .adversary(&reply.level)
                .expect("the proof keeps to the rules");
            let attack = Self::monitored(&reply.level, &reply.plan, adversary, monitor)?;
            return Ok(attack.of_defence(level, plan, reply));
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
        let (outcome, most_harm) = run?;
        Self::assemble(
            level,
            plan,
            adversary,
            outcome,
            most_harm,
            reliability?,
            monitor,
        )
    }

    /// Turns the verdict on the attack in `reply` into the verdict on the defence.
    pub(crate) fn of_defence(self, level: &Level, plan: &Plan, reply: Reply) -> Self {
        Self {
            score: level.goals()[0]
                .region
                .unwrap_or(level.grid().bounds())
                .area()
                - reply.worst[0].ceiling,
            traitors_used: plan.choices.guards_used(),
            checks: reply.checks(level, &level.defence().unwrap_or_default(), plan),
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
        let most_harm = if adversary.is_worst(&rules) {
            outcome.counts().harmed()
        } else {
            folded::run_monitored(&rules, &adversary.worst(&rules), monitor)?
                .counts()
                .harmed()
        };
        let reliability = Reliability::monitored(rules.grid, &adversary.traitors, monitor)?;
        Self::assemble(
            level,
            plan,
            adversary,
            outcome,
            most_harm,
            reliability,
            monitor,
        )
    }

    fn assemble(
        level: &Level,
        plan: &Plan,
        adversary: Adversary,
        outcome: Outcome,
        most_harm: u64,
        reliability: Reliability,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let rules = level.rules();
        let counts = outcome.counts();
        let guarantees = Guarantees::of(&rules, counts.traitors, &reliability);
        for ceiling in [&guarantees.theorem_1, &guarantees.theorem_2] {
            assert!(
                ceiling.value().is_none_or(|allowed| most_harm <= allowed),
                "the engine broke a theorem"
            );
        }
        let given = level.given_traitors();
        let own = plan
            .traitors
            .iter()
            .filter(|traitor| given.binary_search(traitor).is_err());
        let mut verdict = Self {
            score: level.score.total(&outcome, &reliability),
            traitors_used: own.clone().count() as u64,
            packets: adversary.packets(&rules),
            checks: Vec::new(),
            rulings: Vec::new(),
            reply: None,
            adversary,
            outcome,
            counts,
            most_harm,
            reliability,
            guarantees,
        };
        verdict.checks = verdict.checklist(
            level,
            plan,
            trespassers(&level.barred, own.copied().collect()),
            monitor,
        );
        // A stopped checklist lacks some goals.
        monitor.check()?;
        for (index, goal) in level.goals().iter().enumerate() {
            if goal.callable && plan.choices.is_called(index) {
                let ruling = Ruling::on(level, goal, monitor)?;
                ruling.amend(&mut verdict.checks[index]);
                verdict.rulings.push((index, ruling));
            }
        }
        verdict.checks.extend(misplaced_choices(level, plan));
        Ok(verdict)
    }

    fn checklist(
        &self,
        level: &Level,
        plan: &Plan,
        trespassers: u64,
        monitor: &Monitor,
    ) -> Vec<Check> {
        let goals = level
            .goals()
            .iter()
            .take_while(|_| !monitor.is_stopped())
            .map(|goal| {
                let now = goal.tally(&self.outcome, &self.reliability);
                Check {
                    text: goal.sentence(),
                    now,
                    met: goal.shortfall(now) == 0,
                    is_goal: true,
                }
            });
        let limit = |text, now, most| Check {
            text,
            now,
            met: now <= most,
            is_goal: false,
        };
        let budgets = [
            (level.budget().traitors, self.traitors_used, "traitor"),
            (level.budget().packets, self.packets, "packet"),
        ];
        let budgets = budgets.into_iter().filter_map(|(most, now, noun)| {
            let text = Budget::own_sentence(most?, noun, self.counts.traitors > now);
            Some(limit(text, now, most?))
        });
        let forbidden = Verb::ALL
            .into_iter()
            .filter(|&verb| !level.allows(verb))
            .map(|verb| {
                let uses = plan
                    .script
                    .iter()
                    .filter(|line| !line.is_off() && line.verb() == verb)
                    .count();
                limit(format!("No {verb} on this level"), uses as u64, 0)
            });
        let broken = forbidden.chain([limit("No traitor on barred ground".into(), trespassers, 0)]);
        goals
            .chain(budgets)
            .chain(broken.filter(|check| !check.met))
            .collect()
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
        if self.checks.iter().all(|check| check.met) {
            self.checks
                .iter()
                .any(|check| check.is_goal)
                .then_some(true)
        } else {
            Some(false)
        }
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
        failed
            .map(|check| format!("{} ({} {})", check.text, whose(check), figure(check.now)))
            .collect()
    }
}
