//! Edits that make a recipe from a board, change one wherever it is used, or find where one can lie.

use std::sync::Arc;

use super::arrows::Change;
use super::error::EditError;
use super::traitors::Edit;
use crate::game::script::{
    Arrow, Fitter, Pose, Route, Symmetry, Votes, drawn, home_of, recipe_of, unfold,
};
use crate::game::{Level, Line, Misfit, Placement, Plan, Recipe, ScriptError, Usage, Verb};
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Broadcast, Value};

/// One way to lay a recipe in a block.
#[derive(Clone, Debug)]
pub(crate) struct Laying {
    pub(crate) usage: Usage,
    /// The traitors that would have to be placed.
    pub(crate) recruits: Vec<Pos>,
}

impl Edit<'_> {
    /// Makes the change in `recipe`, which lies on the board in `pose`, and so wherever it is used.
    pub(crate) fn with_recipe_changed(
        self,
        change: &Change,
        recipe: &Arc<Recipe>,
        pose: Pose,
    ) -> Result<Plan, EditError> {
        let mut plan = self.with_traitors(change.recruits())?;
        let placement = self.level.placement(&plan.traitors)?;
        let usage = Usage::posed(recipe.clone(), pose);
        let using = Line::using(&placement.rules, change.about, &change.value, usage);
        let before = unfold(&placement, &using)?;
        let mut after = before.clone();
        change.apply(&placement, &mut after);
        let mut arrows = Vec::new();
        for line in &after {
            arrows.push(match before.iter().position(|old| old == line) {
                Some(untouched) => recipe.arrows[untouched].clone(),
                None => arrow_of(&placement, line, change.about)?
                    .posed(self.level.n, pose.inverse())
                    .map_err(ScriptError::from)?,
            });
        }
        let changed = Recipe::new(recipe.name.clone(), arrows);
        let replaced = Recipe::replacing(&plan.recipes(), recipe, &changed);
        for usage in plan.script.iter_mut().filter_map(Line::usage_mut) {
            usage.recipe = replaced[&usage.recipe].clone();
        }
        plan.adversary(self.level)
            .map_err(EditError::BreaksAnotherUse)?;
        Ok(plan)
    }

    /// Keeps the arrows of one board as a recipe, which then stands in the script in place of their lines.
    pub(crate) fn with_recipe_kept(
        self,
        value: &Value,
        about: Broadcast,
        name: Arc<str>,
    ) -> Result<(Plan, Arc<Recipe>), EditError> {
        let script = &self.plan.script;
        let placement = self.level.placement(&self.plan.traitors)?;
        let grid = placement.rules.grid;
        let recipe = recipe_of(&placement, script, value, about, name)?;
        // A verb keeps its line, as the level may allow it and not the Sends of a recipe.
        let is_replaced = |line: &Line| {
            !line.is_off()
                && line.value() == value
                && line.verb() == Verb::Send
                && home_of(&placement, line).is_some_and(|home| home.leads_to(grid, about))
        };
        let replaces_all = drawn(&placement, script, value, about)
            .iter()
            .filter(|arrow| arrow.hearing.broadcast(grid) == about)
            .all(|arrow| is_replaced(&script[arrow.line]));
        let mut plan = self.plan.clone();
        if replaces_all && let Some(first) = script.iter().position(is_replaced) {
            let as_drawn = Usage::posed(recipe.clone(), Pose::default());
            let usage = Fitter::new(&placement).plainest(as_drawn, about.block);
            plan.script.retain(|line| !is_replaced(line));
            plan.script
                .insert(first, Line::using(&placement.rules, about, value, usage));
        }
        Ok((plan, recipe))
    }

    /// Every way in which `recipe` fits `block`, or why there is none. For a ballot, give its side and lanes.
    pub(crate) fn layings(
        self,
        recipe: &Arc<Recipe>,
        block: Place,
        ballot: Option<(Side, &[u32])>,
    ) -> Result<Vec<Laying>, EditError> {
        let placement = self.level.placement(&self.plan.traitors)?;
        let mut fitter = Fitter::recruiting(&placement, &self.level.barred);
        let mut layings = Vec::new();
        for fit in fitter.every_fit(recipe, block)? {
            let usage = Usage::posed(recipe.clone(), fit.pose);
            let recruits = match ballot {
                Some((side, lanes)) => fitter.ballot_needs(&fit, block, side, Some(lanes))?,
                None => fit.missing.clone(),
            };
            layings.push(Laying { usage, recruits });
        }
        let recruits = &layings[0].recruits;
        if !recruits.is_empty() && self.with_traitors(recruits).is_err() {
            return Err(Misfit::OverBudget(recruits[0]).into());
        }
        Ok(layings)
    }
}

impl Plan {
    /// Drops the pose of each use that would take it anyway, so that it follows its traitors when they move.
    pub(crate) fn with_plain_poses(mut self, level: &Level) -> Self {
        let Ok(placement) = level.placement(&self.traitors) else {
            return self;
        };
        let mut fitter = Fitter::new(&placement);
        for line in self.script.iter_mut().filter(|line| !line.is_off()) {
            let block = match line {
                Line::Use(using) => using.at.unwrap_or(level.grid().top()),
                _ => line.place(),
            };
            if let Some(usage) = line.usage_mut().filter(|usage| usage.pose.is_some()) {
                *usage = fitter.plainest(usage.clone(), block);
            }
        }
        self
    }
}

/// A line that is one arrow of `about`, as a recipe in no pose would have it.
fn arrow_of(placement: &Placement, line: &Line, about: Broadcast) -> Result<Arrow, EditError> {
    let grid = placement.rules.grid;
    let hearing = line.hearing(placement)?.expect("the line is one arrow");
    if hearing.broadcast(grid) != about {
        return Err(EditError::OtherTopic);
    }
    let route = Route::of_hearing(grid, hearing);
    let Line::Stuff(stuff) = line else {
        return Ok(Arrow { route, votes: None });
    };
    let by = stuff.by.as_ref().ok_or(EditError::BallotWithoutRecipe)?;
    let by = Fitter::new(placement).with_pose(by, Symmetry::default(), hearing.at)?;
    let lanes = stuff.lanes.clone();
    let votes = Some(Votes { lanes, by });
    Ok(Arrow { route, votes })
}
