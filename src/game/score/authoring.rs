//! Keeps a level's stored answers in step with its author's edits.

use crate::game::{Category, Level, Par, Plan, Verdict};

impl Level {
    /// Makes a winning `plan` the solution. Each par goes to the best stored attack that still wins.
    pub(crate) fn adopt_solution(&mut self, plan: Plan) {
        let old = self.clone();
        for category in Category::ALL {
            let rival = category.par_attack(&old);
            let scored = |plan: &Plan| {
                Verdict::of(&old, plan)
                    .ok()
                    .filter(|verdict| verdict.won() == Some(true))
                    .map(|verdict| category.figure(&verdict))
            };
            *category.par_mut(self) = scored(&plan).map(|value| match rival.and_then(scored) {
                Some(better) if category.beats(better, value) => Par {
                    value: better,
                    optimal: false,
                    by: rival.cloned(),
                },
                _ => Par {
                    value,
                    optimal: false,
                    by: None,
                },
            });
        }
        self.solution = Some(plan);
    }

    /// Drops the answers that an edit has made ill-formed, and each claim to be optimal if the puzzle differs from `old`.
    pub(crate) fn drop_stale_answers(&mut self, old: &Self) {
        let bare = self.without_answers();
        let puzzle = |level: &Self| {
            (
                level.rules(),
                level.task.clone(),
                level.barred.clone(),
                level.given_traitors(),
                level.verbs.clone(),
                level.score,
            )
        };
        let is_same = puzzle(self) == puzzle(old);
        if !is_same {
            self.best = Default::default();
        }
        if self.is_defence() != old.is_defence() {
            (self.solution, self.par) = Default::default();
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
            par.iter_mut().for_each(|par| par.optimal &= is_same);
        }
    }
}
