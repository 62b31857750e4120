//! Undo and redo without limit. Only what an edit changed is kept, so long scripts stay cheap.

use std::iter::zip;
use std::mem::{replace, take};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::game::{Choices, Line, Plan, Recipe, is_default};
use crate::grid::Pos;

/// Swaps `length` items at `start` for `items`.
#[derive(Clone, Debug)]
struct Splice<T> {
    start: usize,
    length: usize,
    items: Vec<T>,
}

impl<T: Clone + PartialEq> Splice<T> {
    fn between(from: &[T], to: &[T]) -> Self {
        let start = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let from_the_end = zip(from[start..].iter().rev(), to[start..].iter().rev());
        let end = from_the_end.take_while(|(a, b)| a == b).count();
        Self {
            start,
            length: from.len() - start - end,
            items: to[start..to.len() - end].to_vec(),
        }
    }

    /// Returns the splice that takes this one back.
    fn apply(self, list: &mut Vec<T>) -> Self {
        let length = self.items.len();
        Self {
            start: self.start,
            length,
            items: list
                .splice(self.start..self.start + self.length, self.items)
                .collect(),
        }
    }
}

/// A plan as it once was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Moment {
    pub(crate) plan: Plan,
    /// The solver or the solution had a hand in it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) helped: bool,
}

/// What turns one plan into another.
#[derive(Clone, Debug)]
struct Difference {
    traitors: Splice<Pos>,
    script: Splice<Line>,
    choices: Choices,
    spare_recipes: Vec<Arc<Recipe>>,
    helped: bool,
    /// It leads to a plan that was made for the level as it was earlier, and may not fit it now.
    is_doubtful: bool,
}

impl Difference {
    fn between(from: &Plan, to: &Plan, helped: bool) -> Self {
        Self {
            traitors: Splice::between(&from.traitors, &to.traitors),
            script: Splice::between(&from.script, &to.script),
            choices: to.choices.clone(),
            spare_recipes: to.spare_recipes.clone(),
            helped,
            is_doubtful: false,
        }
    }

    /// Returns the difference that takes this one back.
    fn apply(self, plan: &mut Plan, helped: &mut bool, is_doubtful: &mut bool) -> Self {
        Self {
            traitors: self.traitors.apply(&mut plan.traitors),
            script: self.script.apply(&mut plan.script),
            choices: replace(&mut plan.choices, self.choices),
            spare_recipes: replace(&mut plan.spare_recipes, self.spare_recipes),
            helped: replace(helped, self.helped),
            is_doubtful: replace(is_doubtful, self.is_doubtful),
        }
    }
}

/// A clone is cheap.
#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    plan: Arc<Plan>,
    helped: bool,
    is_doubtful: bool,
    past: Vec<Arc<Difference>>,
    future: Vec<Arc<Difference>>,
}

#[derive(Clone, Copy)]
enum Way {
    Back,
    Forward,
}

impl History {
    pub(crate) fn new(plan: Plan) -> Self {
        Self {
            plan: Arc::new(plan),
            ..Self::default()
        }
    }

    /// From what [`History::past`] and [`History::future`] gave in an earlier game.
    pub(crate) fn restored(past: Vec<Moment>, now: Moment, future: Vec<Moment>) -> Self {
        let steps = |moments: Vec<Moment>| {
            let mut from = &now.plan;
            let mut steps = Vec::new();
            for Moment { plan, helped } in &moments {
                if plan != from {
                    steps.push(Arc::new(Difference::between(from, plan, *helped)));
                }
                from = plan;
            }
            steps.into_iter().rev().collect()
        };
        let mut history = Self {
            past: steps(past),
            future: steps(future),
            plan: Arc::new(now.plan),
            helped: now.helped,
            is_doubtful: false,
        };
        history.doubt();
        history
    }

    pub(crate) fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    /// Whether the solver or the solution had a hand in the plan.
    pub(crate) fn is_helped(&self) -> bool {
        self.helped
    }

    pub(crate) fn set_helped(&mut self, helped: bool) {
        self.helped = helped;
    }

    /// The plans that undo leads to, the nearest first.
    pub(crate) fn past(&self) -> impl Iterator<Item = Moment> {
        self.moments(&self.past)
    }

    pub(crate) fn future(&self) -> impl Iterator<Item = Moment> {
        self.moments(&self.future)
    }

    fn moments(&self, steps: &[Arc<Difference>]) -> impl Iterator<Item = Moment> {
        let mut plan = self.plan.clone();
        steps.iter().rev().map(move |step| {
            Difference::clone(step).apply(Arc::make_mut(&mut plan), &mut false, &mut false);
            Moment {
                plan: Plan::clone(&plan),
                helped: step.helped,
            }
        })
    }

    /// The level has changed, so each earlier plan must be checked before it is brought back.
    pub(crate) fn doubt(&mut self) {
        for step in self.past.iter_mut().chain(&mut self.future) {
            Arc::make_mut(step).is_doubtful = true;
        }
    }

    /// False if `plan` is no change.
    pub(crate) fn commit(&mut self, plan: Plan) -> bool {
        if plan == *self.plan {
            return false;
        }
        if self.future.iter().any(|step| step.is_doubtful) {
            self.move_future_to_past();
        }
        let back = Difference::between(&plan, &self.plan, self.helped);
        self.past.push(Arc::new(back));
        self.future.clear();
        self.plan = Arc::new(plan);
        true
    }

    /// An edit drops what was undone. That would lose plans which the player has not seen in this game.
    fn move_future_to_past(&mut self) {
        let plan = self.plan.clone();
        let helped = self.helped;
        while self.step(Way::Forward) {}
        let mut back = Difference::between(&plan, &self.plan, self.helped);
        back.is_doubtful = take(&mut self.is_doubtful);
        self.past.push(Arc::new(back));
        self.plan = plan;
        self.helped = helped;
    }

    /// Goes back to the nearest plan that `fits` the level. False if there is none.
    pub(crate) fn undo(&mut self, fits: &dyn Fn(&Plan) -> bool) -> bool {
        self.travel(Way::Back, fits)
    }

    pub(crate) fn redo(&mut self, fits: &dyn Fn(&Plan) -> bool) -> bool {
        self.travel(Way::Forward, fits)
    }

    /// Undoes the last edit for good.
    pub(crate) fn retract(&mut self) {
        if self.step(Way::Back) {
            self.future.pop();
        }
    }

    /// Help is not forgotten by undoing it, since the player has seen it.
    fn travel(&mut self, way: Way, fits: &dyn Fn(&Plan) -> bool) -> bool {
        let mut there = self.clone();
        while there.step(way) {
            if there.plan != self.plan && (!there.is_doubtful || fits(&there.plan)) {
                there.is_doubtful = false;
                there.helped |= self.helped;
                *self = there;
                return true;
            }
        }
        false
    }

    fn step(&mut self, way: Way) -> bool {
        let (from, to) = match way {
            Way::Back => (&mut self.past, &mut self.future),
            Way::Forward => (&mut self.future, &mut self.past),
        };
        let Some(step) = from.pop() else {
            return false;
        };
        let plan = Arc::make_mut(&mut self.plan);
        let back = Arc::unwrap_or_clone(step).apply(plan, &mut self.helped, &mut self.is_doubtful);
        to.push(Arc::new(back));
        true
    }
}
