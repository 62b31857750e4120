//! The player's own recipes, and the ways in which each can be put to work on a board.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::game::script::{Fitter, WrittenRecipe};
use crate::game::{FORMAT_VERSION, Level, Line, Placement, Plan, Recipe, Usage};
use crate::grid::{Place, Pos, Side};

/// The recipes that last across levels, the oldest first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Written", into = "Written")]
pub(crate) struct Library {
    recipes: Vec<Arc<Recipe>>,
    /// The names of those kept from a plan that was helped. Using one is help too.
    helped: Vec<Arc<str>>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Library", deny_unknown_fields)]
struct Written {
    version: u32,
    #[serde(default)]
    recipes: Vec<WrittenRecipe>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    helped: Vec<Arc<str>>,
}

impl From<Written> for Library {
    fn from(
        Written {
            recipes, helped, ..
        }: Written,
    ) -> Self {
        let mut usages = Vec::from_iter(
            recipes
                .iter()
                .map(|recipe| Usage::named(recipe.name.clone(), None)),
        );
        WrittenRecipe::link(&recipes, usages.iter_mut());
        Self {
            recipes: usages.into_iter().map(|usage| usage.recipe).collect(),
            helped,
        }
    }
}

impl From<Library> for Written {
    fn from(Library { recipes, helped }: Library) -> Self {
        let mut usages = Vec::from_iter(recipes.into_iter().map(Usage::of));
        Self {
            version: FORMAT_VERSION,
            recipes: WrittenRecipe::gather(usages.iter_mut()),
            helped,
        }
    }
}

/// One way to lay a recipe in a block.
#[derive(Clone, Debug)]
pub(crate) struct Laying {
    pub(crate) usage: Usage,
    /// The traitors that would have to be placed.
    pub(crate) recruits: Vec<Pos>,
}

impl Library {
    pub(crate) fn recipes(&self) -> &[Arc<Recipe>] {
        &self.recipes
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
            let name = Recipe::unused_name(&part.name, |name| {
                self.recipes.iter().any(|known| *known.name == *name)
            });
            self.helped.extend(is_helped.then(|| name.clone()));
            self.recipes.push(Recipe::new(name, part.arrows.clone()));
            self.recipes[self.recipes.len() - 1].clone()
        });
    }

    /// Puts `new` in the place of `old`, in the recipes above it too.
    pub(crate) fn replace(&mut self, old: &Arc<Recipe>, new: &Arc<Recipe>) {
        let replaced = Recipe::rewritten(&self.recipes, |recipe| {
            if recipe == *old { new.clone() } else { recipe }
        });
        self.recipes = Recipe::closure(self.recipes.iter().map(|recipe| &replaced[recipe]));
    }

    pub(crate) fn forget(&mut self, name: &str) -> Result<(), String> {
        if let Some(above) = self
            .recipes
            .iter()
            .find(|recipe| recipe.below().any(|below| *below.name == *name))
        {
            return Err(format!(
                "{} uses that recipe. Forget it first.",
                above.quoted()
            ));
        }
        self.recipes.retain(|recipe| *recipe.name != *name);
        self.helped.retain(|helped| **helped != *name);
        Ok(())
    }

    /// The recipes whose arrows join members of `tier`, the newest first. The plan's own stand in for any of their name.
    pub(crate) fn on_offer(&self, plan: &Plan, tier: u32) -> Vec<Arc<Recipe>> {
        let in_plan = plan.recipes();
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

impl Plan {
    /// Every way in which `recipe` fits `block`, or why there is none. For a ballot, give its side and lanes.
    pub(crate) fn layings(
        &self,
        level: &Level,
        recipe: &Arc<Recipe>,
        block: Place,
        ballot: Option<(Side, &[u32])>,
    ) -> Result<Vec<Laying>, String> {
        let placement = Placement::new(level, &self.traitors).map_err(|invalid| invalid.reason)?;
        let mut fitter = Fitter::recruiting(&placement, &level.barred);
        let mut layings = Vec::new();
        for fit in fitter.every_fit(recipe, block)? {
            let recruits = match ballot {
                Some((side, lanes)) => fitter.ballot_needs(&fit, block, side, Some(lanes))?,
                None => fit.missing.clone(),
            };
            layings.push(Laying {
                usage: Usage {
                    recipe: recipe.clone(),
                    pose: Some(fit.pose),
                },
                recruits,
            });
        }
        match layings[0].recruits[..] {
            [first, ..] if self.with_traitors(level, &layings[0].recruits).is_err() => {
                Err(format!(
                    "it needs a traitor at {first}, and the budget has no room for all that it needs"
                ))
            }
            _ => Ok(layings),
        }
    }

    /// Drops the pose of each use that would take it anyway, so that it follows its traitors when they move.
    pub(crate) fn with_plain_poses(mut self, level: &Level) -> Self {
        let Ok(placement) = Placement::new(level, &self.traitors) else {
            return self;
        };
        for line in &mut self.script {
            let block = if let Line::Use(using) = line {
                using.at.unwrap_or(level.grid().top())
            } else {
                line.place()
            };
            if !line.is_off()
                && let Some(usage) = line.usage_mut().filter(|usage| usage.pose.is_some())
            {
                *usage = placement.plainest(usage.clone(), block);
            }
        }
        self
    }
}
