//! Proofs for scoring. Each has a fixed allowance of work, so a file scores the same on every machine.

use std::collections::VecDeque;
use std::sync::Mutex;

use super::answer::{Observer, WorstCase};
use super::question::{Question, Wrong};
use super::search::worst_case;
use crate::engine::{Monitor, Stopped};
use crate::game::{Goal, Level, Plan};

/// The steps that one goal is allowed: under a minute on G_2.
pub(super) const WORK: u64 = 5_000_000;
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

/// The worst case of `goal`, or if it has an `at_least`, only whether that can be reached.
pub(super) fn prove(
    level: &Level,
    goal: &Goal,
    work: u64,
    monitor: &Monitor,
) -> Result<WorstCase, Stopped> {
    type Asked = (Question, Option<u64>, u64);
    static KNOWN: Mutex<VecDeque<(Asked, WorstCase)>> = Mutex::new(VecDeque::new());
    let known = || KNOWN.lock().expect("no thread panics with the lock held");
    let question = Question::of(level, goal).expect("the level is valid");
    let asked = (question, goal.at_least, work);
    if let Some((_, worst)) = known().iter().find(|(other, _)| *other == asked) {
        return Ok(worst.clone());
    }
    monitor.expect(work);
    let mut allowance = Allowance::new(monitor, work, goal.at_least);
    let worst = worst_case(&asked.0, &[], &mut allowance, monitor);
    monitor.check()?;
    let mut known = known();
    known.truncate(REMEMBERED - 1);
    known.push_front((asked, worst.clone()));
    Ok(worst)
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
