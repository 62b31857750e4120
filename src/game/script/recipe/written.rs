//! Recipes in a file, where each stands once and is used by its name.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{Arrow, Pose, Recipe, Route, Usage, Votes};
use crate::game::error::Flaw;
use crate::grid::{Pos, Side};

/// Deeper than any grid has tiers, so that a short circle of recipes is named as one.
const MAX_DEPTH: usize = 16;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Recipe", deny_unknown_fields)]
pub(crate) struct Written {
    pub(crate) name: Arc<str>,
    arrows: Vec<WrittenArrow>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Arrow", deny_unknown_fields)]
enum WrittenArrow {
    Claim {
        from: Pos,
        to: Side,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        lanes: Option<Vec<u32>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        by: Option<Arc<str>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pose: Option<Pose>,
    },
    Vouch {
        from: Pos,
        to: Side,
        centre: Pos,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        lanes: Option<Vec<u32>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        by: Option<Arc<str>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pose: Option<Pose>,
    },
    Cross {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        lanes: Option<Vec<u32>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        by: Option<Arc<str>>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pose: Option<Pose>,
    },
}

impl Usage {
    /// A use as a line of a file has it, until [`Written::link`] finds the recipe.
    pub(crate) fn named(name: Arc<str>, pose: Option<Pose>) -> Self {
        let flaw = Flaw::Missing(name.clone());
        Self {
            recipe: Recipe::flawed(name, flaw),
            pose,
        }
    }
}

impl Written {
    /// Writes out the recipes of `usages`. Two that differ but share a name are given different names.
    pub(crate) fn gather<'a>(usages: impl Iterator<Item = &'a mut Usage>) -> Vec<Self> {
        let mut usages: Vec<_> = usages.collect();
        let mut taken = FxHashSet::default();
        let renamed = Recipe::rewritten(usages.iter().map(|usage| &usage.recipe), |recipe| {
            if is_absent(&recipe) {
                return recipe;
            }
            let name = Recipe::unused_name(&recipe.name, |name| taken.contains(name));
            taken.insert(name.clone());
            if name == recipe.name {
                recipe
            } else {
                Recipe::new(name, recipe.arrows.clone())
            }
        });
        for usage in &mut usages {
            usage.recipe = renamed[&usage.recipe].clone();
        }
        let recipes = Recipe::closure(usages.iter().map(|usage| &usage.recipe));
        recipes
            .iter()
            .filter(|recipe| !is_absent(recipe))
            .map(|recipe| Self::of(recipe))
            .collect()
    }

    fn of(recipe: &Recipe) -> Self {
        let arrow = |Arrow { route, votes }: &Arrow| {
            let lanes = votes.as_ref().and_then(|votes| votes.lanes.clone());
            let by = votes.as_ref().map(|votes| votes.by.recipe.name.clone());
            let pose = votes.as_ref().and_then(|votes| votes.by.pose);
            match *route {
                Route::Inside { from, to, centre } => match centre {
                    None => WrittenArrow::Claim {
                        from,
                        to,
                        lanes,
                        by,
                        pose,
                    },
                    Some(centre) => WrittenArrow::Vouch {
                        from,
                        to,
                        centre,
                        lanes,
                        by,
                        pose,
                    },
                },
                Route::Cross => WrittenArrow::Cross { lanes, by, pose },
            }
        };
        Self {
            name: recipe.name.clone(),
            arrows: recipe.arrows.iter().map(arrow).collect(),
        }
    }

    /// Gives each use its recipe. What is wrong with one is kept in it, and reported at a line that runs it.
    pub(crate) fn link<'a>(written: &[Self], usages: impl Iterator<Item = &'a mut Usage>) {
        let mut linker = Linker::default();
        for recipe in written {
            if linker.written.insert(&recipe.name, recipe).is_some() {
                let name = &recipe.name;
                let flawed = Recipe::flawed(name.clone(), Flaw::NamedTwice(name.clone()));
                linker.linked.insert(name.clone(), flawed);
            }
        }
        for usage in usages {
            usage.recipe = linker.recipe(&usage.recipe.name);
        }
    }
}

impl Recipe {
    /// `wanted`, or else that with the first number after it that is free.
    pub(crate) fn unused_name(wanted: &str, is_taken: impl Fn(&str) -> bool) -> Arc<str> {
        let mut names = std::iter::once(wanted.to_owned())
            .chain((2..).map(|number| format!("{wanted} {number}")));
        names
            .find(|name| !is_taken(name))
            .expect("numbers do not run out")
            .into()
    }
}

/// Whether it is only a placeholder, with nothing to write out.
fn is_absent(recipe: &Recipe) -> bool {
    recipe.flaw.is_some() && recipe.arrows.is_empty()
}

/// Turns the names that recipes use each other by into the recipes themselves.
#[derive(Default)]
struct Linker<'a> {
    written: FxHashMap<&'a str, &'a Written>,
    linked: FxHashMap<Arc<str>, Arc<Recipe>>,
    /// The recipes that are waiting for this one, the outermost first.
    waiting: Vec<Arc<str>>,
}

impl Linker<'_> {
    fn recipe(&mut self, name: &Arc<str>) -> Arc<Recipe> {
        if let Some(known) = self.linked.get(name) {
            return known.clone();
        }
        let flawed = |flaw| Recipe::flawed(name.clone(), flaw);
        let Some(&written) = self.written.get(&**name) else {
            return flawed(Flaw::Missing(name.clone()));
        };
        if let Some(start) = self.waiting.iter().position(|waiting| waiting == name) {
            let name = name.clone();
            let others = self.waiting[start + 1..].into();
            return flawed(Flaw::Circle { name, others });
        }
        if self.waiting.len() == MAX_DEPTH {
            return flawed(Flaw::TooDeep(self.waiting[0].clone()));
        }
        self.waiting.push(name.clone());
        let arrows: Option<_> = written
            .arrows
            .iter()
            .map(|arrow| self.arrow(arrow))
            .collect();
        self.waiting.pop();
        let recipe = match arrows {
            Some(arrows) => Recipe::new(name.clone(), arrows),
            None => flawed(Flaw::VotesWithoutRecipe(name.clone())),
        };
        self.linked.insert(name.clone(), recipe.clone());
        recipe
    }

    /// `None` if it has lanes or a pose, but no recipe for them to belong to.
    fn arrow(&mut self, written: &WrittenArrow) -> Option<Arrow> {
        use WrittenArrow::{Claim, Cross, Vouch};
        let inside = |from, to, centre| Route::Inside { from, to, centre };
        let route = match *written {
            Claim { from, to, .. } => inside(from, to, None),
            Vouch {
                from, to, centre, ..
            } => inside(from, to, Some(centre)),
            Cross { .. } => Route::Cross,
        };
        let (Claim {
            lanes, by, pose, ..
        }
        | Vouch {
            lanes, by, pose, ..
        }
        | Cross { lanes, by, pose }) = written.clone();
        let Some(name) = by else {
            return (lanes.is_none() && pose.is_none()).then_some(Arrow { route, votes: None });
        };
        let recipe = self.recipe(&name);
        let by = Usage { recipe, pose };
        let votes = Some(Votes { lanes, by });
        Some(Arrow { route, votes })
    }
}
