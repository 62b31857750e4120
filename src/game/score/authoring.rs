//! An author's edits to a level, and how its stored answers keep in step with them.

use crate::game::{Budget, Category, Defence, Goal, Level, Par, Plan, Task, Verdict};

impl Level {
    /// Makes a winning `plan` the solution. Each par goes to the best stored attack that still wins.
    pub(crate) fn adopt_solution(&mut self, plan: Plan) {
        let old = self.clone();
        let win = |plan: &Plan| {
            let verdict = Verdict::of(&old, plan).ok();
            verdict.filter(|verdict| verdict.won() == Some(true))
        };
        let verdict = win(&plan);
        for category in Category::ALL {
            *category.par_mut(self) = verdict.as_ref().map(|verdict| {
                let mut par = Par {
                    value: category.figure(verdict),
                    optimal: false,
                    by: None,
                };
                if let Some(rival) = category.par_attack(&old)
                    && let Some(value) = win(rival).map(|verdict| category.figure(&verdict))
                    && category.beats(value, par.value)
                {
                    par.value = value;
                    par.by = Some(rival.clone());
                }
                par
            });
        }
        self.solution = Some(plan);
    }

    /// If the score was that of a goal in `old`, and no goal counts it now, it follows the first that is left.
    pub(crate) fn follow_goals(&mut self, old: &Self) {
        let scores_a_goal = |level: &Self| level.goals().iter().any(|goal| goal.count == old.score);
        let was_by_goal = scores_a_goal(old) || old.goals().is_empty();
        let aim = self.goals().iter().find(|goal| goal.at_least.is_some());
        if let Some(aim) = aim.map(|goal| goal.count)
            && self.score == old.score
            && was_by_goal
            && !scores_a_goal(self)
        {
            self.score = aim;
        }
    }

    /// Drops the answers that an edit has made ill-formed, and each claim to be optimal if the puzzle differs from `old`.
    pub(crate) fn drop_stale_answers(&mut self, old: &Self) {
        let bare = self.without_answers();
        let is_same = self.rules() == old.rules()
            && self.rival == old.rival
            && self.task == old.task
            && self.arrests == old.arrests
            && self.barred == old.barred
            && self.given_traitors() == old.given_traitors()
            && self.verbs == old.verbs
            && self.score == old.score;
        if !is_same {
            self.best = Default::default();
            self.frontier.clear();
        }
        if self.is_defence() != old.is_defence() {
            self.solution = None;
            self.par = Default::default();
        }
        self.solution.take_if(|plan| plan.adversary(&bare).is_err());
        let has_solution = self.solution.is_some();
        for category in Category::ALL {
            let par = category.par_mut(self);
            par.take_if(|par| {
                par.by
                    .as_ref()
                    .map_or(!has_solution, |plan| plan.adversary(&bare).is_err())
            });
            if let Some(par) = par {
                par.optimal &= is_same;
            }
        }
    }

    /// Turns an attack into the defence against it, or back: each goal for harm becomes the limit
    /// just short of it. What the other kind of level cannot have is dropped.
    pub(crate) fn change_sides(&mut self) {
        if let Task::Defence { limits, .. } = &self.task {
            let past = |limit: &Goal| Goal {
                at_least: limit.at_most.map(|most| most.saturating_add(1)),
                at_most: None,
                says: None,
                ..limit.clone()
            };
            self.task = Task::attack(self.budget(), limits.iter().map(past).collect());
            return;
        }
        let short_of = |goal: &Goal| {
            Some(Goal {
                count: goal.count,
                region: goal.region,
                at_most: Some(goal.at_least?.saturating_sub(1)),
                ..Goal::default()
            })
        };
        let provable = self.goals().iter().filter(|goal| goal.has_worst_case());
        let mut limits: Vec<Goal> = provable.filter_map(short_of).collect();
        if limits.is_empty() {
            limits.push(Goal {
                at_most: Some(0),
                ..Goal::default()
            });
        }
        let enemy = Budget {
            traitors: self.budget().traitors.or(Some(2)),
            packets: (!self.can_forge()).then_some(0),
        };
        let powers = Defence {
            guards: 4,
            ..Defence::default()
        };
        self.verbs = None;
        self.arrests = 0;
        self.task = Task::attack(enemy, limits)
            .into_defence(powers)
            .expect("it has a budget and a limit");
    }
}
