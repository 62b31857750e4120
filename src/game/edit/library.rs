//! The player's own recipes, which are kept from one level to the next.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::error::EditError;
use super::parts::Formation;
use crate::game::script::WrittenRecipe;
use crate::game::{FORMAT_VERSION, Plan, Recipe, Usage};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub(crate) struct Library {
    /// The oldest first.
    recipes: Vec<Arc<Recipe>>,
    formations: Vec<Formation>,
    /// The names of those kept from a plan that the solver or a solution helped with. A plan that
    /// uses one counts as helped too.
    helped: Vec<Arc<str>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Library", deny_unknown_fields)]
struct Written {
    version: u32,
    #[serde(default)]
    recipes: Vec<WrittenRecipe>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    formations: Vec<Formation>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    helped: Vec<Arc<str>>,
}

impl From<Written> for Library {
    fn from(written: Written) -> Self {
        let recipes = written.recipes;
        let by_name = |recipe: &WrittenRecipe| Usage::named(recipe.name.clone(), None);
        let mut usages = Vec::from_iter(recipes.iter().map(by_name));
        WrittenRecipe::link(&recipes, usages.iter_mut());
        Self {
            recipes: usages.into_iter().map(|usage| usage.recipe).collect(),
            formations: written.formations,
            helped: written.helped,
        }
    }
}

impl From<Library> for Written {
    fn from(
        Library {
            recipes,
            formations,
            helped,
        }: Library,
    ) -> Self {
        let mut usages = Vec::from_iter(recipes.into_iter().map(Usage::of));
        Self {
            version: FORMAT_VERSION,
            recipes: WrittenRecipe::gather(usages.iter_mut()),
            formations,
            helped,
        }
    }
}

impl Library {
    pub(crate) fn recipes(&self) -> &[Arc<Recipe>] {
        &self.recipes
    }

    pub(crate) fn formations(&self) -> &[Formation] {
        &self.formations
    }

    /// Whether a recipe or a formation has this name.
    pub(crate) fn has(&self, name: &str) -> bool {
        self.recipes.iter().any(|known| *known.name == *name)
            || self.formations.iter().any(|known| *known.name == *name)
    }

    /// Where its name is taken, it gets a number.
    pub(crate) fn keep_formation(&mut self, formation: Formation, is_helped: bool) {
        if !self.formations.contains(&formation) {
            let name = Recipe::unused_name(&formation.name, |name| self.has(name));
            self.helped.extend(is_helped.then(|| name.clone()));
            self.formations.push(Formation { name, ..formation });
        }
    }

    pub(crate) fn is_formation_helped(&self, formation: &Formation) -> bool {
        self.helped.contains(&formation.name)
    }

    /// Whether using `recipe` is help.
    pub(crate) fn is_helped(&self, recipe: &Arc<Recipe>) -> bool {
        Recipe::closure([recipe])
            .iter()
            .any(|part| self.helped.contains(&part.name) && self.recipes.contains(part))
    }

    /// Adds `recipe` and those that it uses. Where a name is taken by another recipe, the newcomer gets a number.
    pub(crate) fn keep(&mut self, recipe: &Arc<Recipe>, is_helped: bool) {
        Recipe::rewritten([recipe], |part| {
            if self.recipes.contains(&part) {
                return part;
            }
            let name = Recipe::unused_name(&part.name, |name| self.has(name));
            self.helped.extend(is_helped.then(|| name.clone()));
            self.recipes.push(Recipe::new(name, part.arrows.clone()));
            self.recipes[self.recipes.len() - 1].clone()
        });
    }

    /// Keeps each recipe of `other`.
    pub(crate) fn merge(&mut self, other: &Self) {
        for recipe in other.recipes() {
            self.keep(recipe, other.is_helped(recipe));
        }
    }

    /// Puts `new` in the place of `old`, in the recipes above it too.
    pub(crate) fn replace(&mut self, old: &Arc<Recipe>, new: &Arc<Recipe>) {
        let replaced = Recipe::replacing(&self.recipes, old, new);
        self.recipes = Recipe::closure(self.recipes.iter().map(|recipe| &replaced[recipe]));
    }

    pub(crate) fn remove(&mut self, name: &str) -> Result<(), EditError> {
        for recipe in &self.recipes {
            if recipe.below().any(|below| *below.name == *name) {
                let by = recipe.name.clone();
                return Err(EditError::RecipeInUse { by });
            }
        }
        self.recipes.retain(|recipe| *recipe.name != *name);
        self.formations.retain(|formation| *formation.name != *name);
        self.helped.retain(|helped| **helped != *name);
        Ok(())
    }

    /// The recipes whose arrows join members of `tier`, the newest first. The plan's own stand in for any of their name.
    pub(crate) fn on_offer(&self, plan: &Plan, tier: u32) -> Vec<Arc<Recipe>> {
        let in_plan = Recipe::closure(plan.spare_recipes.iter().chain(&plan.recipes()));
        let others = self
            .recipes
            .iter()
            .filter(|recipe| in_plan.iter().all(|used| used.name != recipe.name));
        others
            .chain(&in_plan)
            .rev()
            .filter(|recipe| recipe.tier == tier && !recipe.arrows.is_empty())
            .cloned()
            .collect()
    }
}
