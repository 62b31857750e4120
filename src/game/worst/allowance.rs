//! Proofs for scoring. They share a fixed amount of counted work, so a file scores the same on every
//! machine, and no file takes long.

use std::collections::VecDeque;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::answer::{Observer, WorstCase};
use super::meter::price_of_run;
use super::question::{Question, Wrong};
use super::search::worst_case;
use crate::engine::{Monitor, Stopped};
use crate::game::{Goal, Level, Plan};

/// The units of work (see `meter.rs`) for all the proofs of one verdict.
const USUAL_WORK: u64 = 10_000_000;
/// How many times the usual work a verdict gets.
static MULTIPLE: AtomicU64 = AtomicU64::new(1);
/// Every edit scores the plan again, and most edits leave the questions as they were.
const REMEMBERED: usize = 32;

/// Stops a search when its steps are spent, or when it has reached the count that is sought.
pub(crate) struct Allowance<'a> {
    monitor: &'a Monitor,
    /// The steps not yet spent.
    pub(crate) left: u64,
    /// The count that is asked about, if the worst does not matter.
    sought: Option<u64>,
    is_reached: bool,
}

impl<'a> Allowance<'a> {
    pub(crate) fn new(monitor: &'a Monitor, steps: u64, sought: Option<u64>) -> Self {
        Self {
            monitor,
            left: steps,
            sought,
            is_reached: false,
        }
    }
}

impl Observer for Allowance<'_> {
    fn step(&mut self) -> Result<(), Stopped> {
        self.left = self
            .left
            .checked_sub(1)
            .filter(|_| !self.is_reached)
            .ok_or(Stopped)?;
        self.monitor.advance(1);
        self.monitor.check()
    }

    fn floor(&self) -> u64 {
        self.sought.unwrap_or(0).saturating_sub(1)
    }

    fn report(&mut self, worst: &WorstCase) {
        self.is_reached = self.sought.is_some_and(|sought| worst.count >= sought);
    }
}

/// The units of work that some proofs have left between them.
pub(crate) struct Work(u64);

/// An [`Allowance`] of units, in place of steps.
struct Metered<'a>(Allowance<'a>);

impl Observer for Metered<'_> {
    fn spend(&mut self, units: u64) -> Result<(), Stopped> {
        // The step that follows takes the last of them.
        let units = (units - 1).min(self.0.left);
        self.0.left -= units;
        self.0.monitor.advance(units);
        Ok(())
    }

    fn step(&mut self) -> Result<(), Stopped> {
        self.0.step()
    }

    fn floor(&self) -> u64 {
        self.0.floor()
    }

    fn report(&mut self, worst: &WorstCase) {
        self.0.report(worst);
    }
}

/// A search that has been made before.
struct Known {
    asked: (Question, Option<u64>),
    had: u64,
    spent: u64,
    worst: WorstCase,
}

impl Work {
    /// Gives every verdict of this process `multiple` times the usual work.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn multiply(multiple: u64) {
        MULTIPLE.store(multiple, Relaxed);
    }

    pub(crate) fn for_verdict(monitor: &Monitor) -> Self {
        Self::of(USUAL_WORK.saturating_mul(MULTIPLE.load(Relaxed)), monitor)
    }

    pub(crate) fn of(units: u64, monitor: &Monitor) -> Self {
        monitor.expect(units);
        Self(units)
    }

    /// The worst case of `goal`, or if it has an `at_least`, only whether that can be reached.
    pub(super) fn prove(
        &mut self,
        level: &Level,
        goal: &Goal,
        monitor: &Monitor,
    ) -> Result<WorstCase, Stopped> {
        static KNOWN: Mutex<VecDeque<Known>> = Mutex::new(VecDeque::new());
        let known = || KNOWN.lock().expect("no thread panics with the lock held");
        let had = self.0;
        if had == 0 {
            return Ok(WorstCase {
                ceiling: goal.area(level.grid()).area(),
                ..WorstCase::default()
            });
        }
        let question = Question::of(level, goal).expect("the level is valid");
        let asked = (question, goal.at_least);
        // With any more than it spent, a search that came to its end would go the same way.
        let is_same =
            |old: &&Known| old.asked == asked && (old.had == had || old.spent < old.had.min(had));
        if let Some(old) = known().iter().find(is_same) {
            self.0 -= old.spent;
            return Ok(old.worst.clone());
        }
        let mut allowance = Metered(Allowance::new(monitor, had, goal.at_least));
        let worst = worst_case(&asked.0, &[], &mut allowance, monitor);
        monitor.check()?;
        // A search pays for each step at the next, so the last run is still owed.
        let last_run = price_of_run(level.k, asked.0.given.len() + worst.traitors.len());
        self.0 = allowance.0.left.saturating_sub(last_run);
        let mut known = known();
        known.truncate(REMEMBERED - 1);
        known.push_front(Known {
            asked,
            had,
            spent: had - self.0,
            worst: worst.clone(),
        });
        Ok(worst)
    }
}

/// The attack that `worst` stands for, with no idle traitor, and no lie if silence does as much.
pub(super) fn attack(
    level: &Level,
    goal: &Goal,
    worst: &WorstCase,
    monitor: &Monitor,
) -> Result<Plan, Stopped> {
    let question = Question::of(level, goal).expect("the level is valid");
    let least = goal.at_least.unwrap_or(worst.count);
    let traitors = question.needed(worst.traitors.clone(), least, monitor)?;
    let silence = Question {
        wrong: Wrong::Truth,
        ..question.clone()
    };
    let needs_lies = match question.wrong {
        Wrong::Truth => false,
        Wrong::Either => silence.count(&traitors, monitor)? < question.count(&traitors, monitor)?,
        Wrong::Lie | Wrong::Both => worst.count > 0,
    };
    Ok(if needs_lies {
        Plan::flooding([traitors, level.given_traitors()].concat(), "retreat")
    } else {
        Plan {
            traitors,
            ..Plan::default()
        }
    })
}
