//! Runs the worst-case branch and bound beside the walkers. It gives them the attacks and ceilings
//! that it finds, and skips whatever cannot beat their best.

use super::walker::Walker;
use crate::engine::Stopped;
use crate::game::worst::{Observer, Question, WorstCase, worst_case};
use crate::game::{Category, Goal};
use crate::grid::Pos;
use crate::solver::model::compiled::{CompiledPlan, normalise};

/// Passes results between the branch and bound and the rest of the search, during one question.
struct ProofObserver<'a, 'b> {
    walker: &'b mut Walker<'a>,
    goal: &'b Goal,
    budget: u64,
    /// Placements that cannot count more than this are of no interest.
    floor: u64,
    /// An attack has reached the goal, so no ceiling will rule it out.
    is_reached: bool,
}

impl Walker<'_> {
    pub(super) fn prove(&mut self) -> Result<(), Stopped> {
        let problem = self.problem;
        match problem.aims[0] {
            Category::Nodes => {
                self.ask(&problem.score(), problem.most_traitors())?;
            }
            Category::Traitors => {
                for goal in problem.level.goals() {
                    self.fewest_for(goal)?;
                }
            }
            Category::Packets => {}
        }
        Ok(())
    }

    /// Rules out each budget that is too small for `goal`, from the smallest up.
    fn fewest_for(&mut self, goal: &Goal) -> Result<(), Stopped> {
        let problem = self.problem;
        let Some(least) = goal.at_least.filter(|&least| least > 0) else {
            return Ok(());
        };
        for budget in 0..=problem.most_traitors() {
            let best = self.shared.score();
            let is_beaten = best.succeeds(problem) && budget >= best.traitors;
            if is_beaten || self.ask(goal, budget)?.is_none_or(|most| most >= least) {
                break;
            }
        }
        Ok(())
    }

    /// The ceiling on `goal`, if it is a count that has one.
    fn ask(&mut self, goal: &Goal, budget: u64) -> Result<Option<u64>, Stopped> {
        let monitor = self.scorer.monitor;
        let Some(mut question) = Question::of(&self.problem.level, goal) else {
            return Ok(None);
        };
        question.budget = budget;
        let floor = goal.at_least.unwrap_or(0).saturating_sub(1);
        let mut observer = ProofObserver {
            walker: self,
            goal,
            budget,
            floor,
            is_reached: false,
        };
        let worst = worst_case(&question, &[], &mut observer, monitor);
        self.shared.proved.add(goal, budget, worst.ceiling);
        // The level may not afford the flood, so a script is sought too.
        self.examine(worst.traitors)?;
        Ok(Some(worst.ceiling))
    }

    /// Offers the placement with its traitors silent, and with them flooding.
    fn offer_placement(&mut self, traitors: &[Pos]) -> Result<(), Stopped> {
        let problem = self.problem;
        let mut compiled = CompiledPlan::silent(problem, traitors.to_vec());
        self.shared.offer(&self.scorer.attempt(compiled.clone())?)?;
        compiled.conducts[1].floods = [traitors, &problem.given].concat();
        normalise(&mut compiled.conducts[1]);
        self.shared.offer(&self.scorer.attempt(compiled)?)
    }
}

impl Observer for ProofObserver<'_, '_> {
    fn step(&mut self) -> Result<(), Stopped> {
        let walker = &mut self.walker;
        if self.goal.at_least.is_none() && walker.scorer.work.is_multiple_of(64) {
            let best = walker.shared.score();
            if best.succeeds(walker.problem) {
                self.floor = self.floor.max(best.nodes);
            }
        }
        if self.is_reached {
            Err(Stopped)
        } else {
            walker.scorer.step()
        }
    }

    fn floor(&self) -> u64 {
        self.floor
    }

    fn report(&mut self, worst: &WorstCase) {
        let proved = &self.walker.shared.proved;
        proved.add(self.goal, self.budget, worst.ceiling);
        self.is_reached = self.goal.at_least.is_some_and(|least| worst.count >= least);
        // If this is stopped, so is the next step.
        let _ = self.walker.offer_placement(&worst.traitors);
    }
}
