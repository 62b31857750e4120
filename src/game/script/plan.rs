//! What the player has made: where the traitors stand, and their script.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::choices::Choices;
use super::line::{Line, Order};
use super::recipe::{self, Recipe, Usage};
use crate::grid::Pos;
use crate::protocol::Value;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub(crate) struct Plan {
    pub(crate) traitors: Vec<Pos>,
    pub(crate) script: Vec<Line>,
    pub(crate) choices: Choices,
    /// Recipes that were written down with it, and that no line used.
    pub(crate) spare_recipes: Vec<Arc<Recipe>>,
}

/// In a file, orders stand beside their traitor, and any other lines follow in `script`.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Plan", deny_unknown_fields)]
pub(in crate::game) struct Written {
    #[serde(default)]
    pub(crate) traitors: Vec<Traitor>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) recipes: Vec<recipe::Written>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) script: Vec<Line>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) calls: Vec<usize>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) guards: Vec<Pos>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) source: Option<Pos>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) quorum: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Traitor {
    at: Pos,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    orders: Vec<Order>,
}

impl From<Written> for Plan {
    fn from(written: Written) -> Self {
        let mut plan = Self::default();
        plan.choices.calls = written.calls;
        plan.choices.guards = written.guards;
        plan.choices.source = written.source;
        plan.choices.quorum = written.quorum;
        for Traitor { at, orders } in written.traitors {
            plan.traitors.push(at);
            plan.script
                .extend(orders.into_iter().map(|order| Line::By(at, order)));
        }
        plan.script.extend(written.script);
        let by_name = |recipe: &recipe::Written| Usage::named(recipe.name.clone(), None);
        let mut all = Vec::from_iter(written.recipes.iter().map(by_name));
        let used = plan.script.iter_mut().filter_map(Line::usage_mut);
        recipe::Written::link(&written.recipes, used.chain(&mut all));
        let used = FxHashSet::from_iter(plan.recipes());
        let recipes = all.into_iter().map(|usage| usage.recipe);
        plan.spare_recipes = recipes.filter(|recipe| !used.contains(recipe)).collect();
        plan
    }
}

impl From<Plan> for Written {
    /// Only a leading run of orders moves beside the traitors, so that the lines keep their order.
    fn from(mut plan: Plan) -> Self {
        let mut spare = Vec::from_iter(plan.spare_recipes.into_iter().map(Usage::of));
        let used = plan.script.iter_mut().filter_map(Line::usage_mut);
        let recipes = recipe::Written::gather(used.chain(&mut spare));
        let mut lines = plan.script.into_iter().peekable();
        let with_orders = |at| {
            let mut orders = Vec::new();
            while let Some(Line::By(_, order)) =
                lines.next_if(|line| matches!(line, Line::By(by, _) if *by == at))
            {
                orders.push(order);
            }
            Traitor { at, orders }
        };
        let traitors = plan.traitors.into_iter().map(with_orders).collect();
        Self {
            traitors,
            recipes,
            script: lines.collect(),
            calls: plan.choices.calls,
            guards: plan.choices.guards,
            source: plan.choices.source,
            quorum: plan.choices.quorum,
        }
    }
}

impl Plan {
    /// Every traitor floods `lie`: the most harm that this placement can do.
    pub(crate) fn flooding(traitors: Vec<Pos>, lie: &str) -> Self {
        let lie = Value::Lie(lie.into());
        let script = traitors
            .iter()
            .map(|&traitor| Line::By(traitor, Order::Flood(lie.clone())))
            .collect();
        Self {
            traitors,
            script,
            ..Self::default()
        }
    }

    /// No traitors and no script.
    pub(crate) fn choosing(choices: Choices) -> Self {
        Self {
            choices,
            ..Self::default()
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Puts `lines` in the place of the lines in `range`.
    pub(crate) fn with_lines(
        &self,
        range: Range<usize>,
        lines: impl IntoIterator<Item = Line>,
    ) -> Self {
        let mut plan = self.clone();
        plan.script.splice(range, lines);
        plan
    }

    /// The recipes that its lines use, each after those that it uses in turn.
    pub(crate) fn recipes(&self) -> Vec<Arc<Recipe>> {
        let usages = self.script.iter().filter_map(Line::usage);
        Recipe::closure(usages.map(|usage| &usage.recipe))
    }

    /// The lies that it tells, in order of first appearance.
    pub(crate) fn lies(&self) -> Vec<Arc<str>> {
        let mut seen = FxHashSet::default();
        let new = |line: &Line| match line.value() {
            Value::Lie(words) if seen.insert(words.clone()) => Some(words.clone()),
            _ => None,
        };
        self.script.iter().filter_map(new).collect()
    }
}
