//! A recipe as a part with a price: a bench to improve it on, and plans refitted with the result.

use std::sync::Arc;

use super::error::EditError;
use crate::engine::Monitor;
use crate::engine::folded::World;
use crate::game::script::{Fitter, Pose, Symmetry};
use crate::game::{Level, Line, Plan, Recipe, Usage};
use crate::grid::{Grid, NodeSet, Place, Pos, Side};
use crate::protocol::{Broadcast, Hearing, Slot, Value};

/// An empty grid, with one use of a recipe on it.
#[derive(Clone)]
pub(crate) struct Bench {
    pub(crate) level: Level,
    pub(crate) plan: Plan,
    pub(crate) packets: u64,
}

impl Bench {
    /// Some recipes work for one voter only, so it is laid on the vote that it spreads furthest.
    pub(crate) fn of(recipe: &Arc<Recipe>) -> Result<Self, EditError> {
        let level = Level {
            name: "bench".into(),
            title: format!("Bench: {}", recipe.name),
            ..Level::sandbox((recipe.tier + 2).min(Grid::MAX_K))
        };
        let grid = level.grid();
        let top = Broadcast::source(grid.top());
        if recipe.tier + 1 >= grid.k {
            return Ok(Self::laid(&level, recipe, top, None)?.0);
        }
        let block = Place::new(grid.k - 1, Pos::new(3, 3));
        let mut laid = Vec::new();
        for side in Side::ALL {
            let sender = grid
                .neighbour(block, side)
                .expect("the block is in the open");
            let ballot = top.hearing(grid, sender, Slot::claim(side.opposite()));
            for lane in 0..grid.n {
                let (bench, reach) = Self::laid(
                    &level,
                    recipe,
                    ballot.vote(grid, lane),
                    Some((ballot, lane)),
                )?;
                laid.push(((u64::MAX - reach, lane.abs_diff(grid.n / 2)), bench));
            }
        }
        Ok(laid
            .into_iter()
            .min_by_key(|(rank, _)| *rank)
            .expect("a side has lanes")
            .1)
    }

    /// Also returns how many nodes accept the topic.
    fn laid(
        level: &Level,
        recipe: &Arc<Recipe>,
        about: Broadcast,
        vote: Option<(Hearing, u32)>,
    ) -> Result<(Self, u64), EditError> {
        let empty = level.placement(&[])?;
        let usage = Usage::posed(recipe.clone(), Pose::default());
        let mut fitter = Fitter::recruiting(&empty, &[]);
        let fit = fitter.fit_line(&usage, Symmetry::default(), about.block)?;
        let lie = Value::Lie("retreat".into());
        let plan = Plan {
            traitors: match vote {
                Some((ballot, lane)) => {
                    fitter.ballot_needs(&fit, ballot.at, ballot.side, Some(&[lane]))?
                }
                None => fit.missing.clone(),
            },
            script: vec![Line::using(&empty.rules, about, &lie, usage)],
            ..Plan::default()
        };
        let adversary = plan.adversary(level)?;
        let world = World::of_value(&empty.rules, &adversary, &lie);
        let accepted = world.accepted(about, &NodeSet::default(), &Monitor::default());
        let bench = Self {
            level: level.clone(),
            plan,
            packets: adversary.packets(&empty.rules),
        };
        Ok((bench, accepted.count_at(level.grid(), about.block.tier)))
    }
}

impl Plan {
    /// With `recipe` in the place of each of its name. `None` if the plan has none of its name.
    pub(crate) fn refitted(&self, recipe: &Arc<Recipe>) -> Option<Self> {
        let used = self.recipes();
        let is_namesake = |old: &Arc<Recipe>| old.name == recipe.name && old.tier == recipe.tier;
        used.iter().find(|old| is_namesake(old))?;
        let new = Recipe::rewritten(&used, |old| {
            if is_namesake(&old) {
                recipe.clone()
            } else {
                old
            }
        });
        let mut plan = self.clone();
        for usage in plan.script.iter_mut().filter_map(Line::usage_mut) {
            usage.recipe = new[&usage.recipe].clone();
        }
        Some(plan)
    }
}
