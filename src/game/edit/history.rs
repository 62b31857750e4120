//! Undo and redo without limit. Only what an edit changed is kept, so long scripts stay cheap.

use std::iter::zip;
use std::sync::Arc;

use crate::game::{Choices, Line, Plan};
use crate::grid::Pos;

/// Swaps `length` items at `start` for `items`.
#[derive(Debug)]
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

/// What turns one plan into another.
#[derive(Debug)]
struct Difference {
    traitors: Splice<Pos>,
    script: Splice<Line>,
    choices: Choices,
}

#[derive(Debug, Default)]
pub(crate) struct History {
    plan: Arc<Plan>,
    past: Vec<Difference>,
    future: Vec<Difference>,
}

impl History {
    pub(crate) fn new(plan: Plan) -> Self {
        Self {
            plan: Arc::new(plan),
            ..Self::default()
        }
    }

    pub(crate) fn plan(&self) -> &Arc<Plan> {
        &self.plan
    }

    /// False if `plan` is no change.
    pub(crate) fn commit(&mut self, plan: Plan) -> bool {
        if plan == *self.plan {
            return false;
        }
        self.past.push(Difference {
            traitors: Splice::between(&plan.traitors, &self.plan.traitors),
            script: Splice::between(&plan.script, &self.plan.script),
            choices: self.plan.choices.clone(),
        });
        self.future.clear();
        self.plan = Arc::new(plan);
        true
    }

    /// False if there is nothing to undo.
    pub(crate) fn undo(&mut self) -> bool {
        Self::step(&mut self.plan, &mut self.past, &mut self.future)
    }

    /// Undoes the last edit for good.
    pub(crate) fn retract(&mut self) {
        Self::step(&mut self.plan, &mut self.past, &mut Vec::new());
    }

    pub(crate) fn redo(&mut self) -> bool {
        Self::step(&mut self.plan, &mut self.future, &mut self.past)
    }

    fn step(plan: &mut Arc<Plan>, from: &mut Vec<Difference>, to: &mut Vec<Difference>) -> bool {
        let Some(difference) = from.pop() else {
            return false;
        };
        let plan = Arc::make_mut(plan);
        to.push(Difference {
            traitors: difference.traitors.apply(&mut plan.traitors),
            script: difference.script.apply(&mut plan.script),
            choices: std::mem::replace(&mut plan.choices, difference.choices),
        });
        true
    }
}
