//! Parts that are larger than one vote: a whole ballot with its lanes' own arrows, and a formation
//! of traitors.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::arrows::{Change, NewArrow};
use super::error::EditError;
use super::traitors::Edit;
use crate::game::script::{Arrow, Fitter, Pose, Route, Symmetry, lanes, recipe_of};
use crate::game::{Plan, Recipe, ScriptError, Usage};
use crate::grid::{Grid, Place, Pos, Side};
use crate::protocol::{Hearing, Value};

/// Where traitors stand in one block, counted from its top left node.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Formation {
    pub(crate) name: Arc<str>,
    /// The side of the block, in nodes.
    pub(crate) span: u32,
    pub(crate) traitors: Vec<Pos>,
}

impl Formation {
    /// The block round `cursor` that it would fill, if `grid` has blocks of its size.
    pub(crate) fn block_at(&self, grid: Grid, cursor: Pos) -> Option<Place> {
        let tier = (1..=grid.k).find(|&tier| grid.span(tier) == self.span)?;
        Some(grid.holder(cursor, tier))
    }

    /// Each different way to turn it in `block`, with the nodes that it then takes.
    pub(crate) fn turns(&self, grid: Grid, block: Place) -> Vec<(Pose, Vec<Pos>)> {
        let area = grid.rect(block);
        let mut turns = Vec::<(Pose, Vec<Pos>)>::new();
        for pose in Symmetry::default()
            .all()
            .map(|symmetry| symmetry.moved((0, 0)))
        {
            let inside = self
                .traitors
                .iter()
                .filter(|at| at.row.max(at.col) < self.span);
            let mut nodes = Vec::from_iter(inside.map(|&at| {
                let (row, col) = pose.point(self.span, at);
                Pos::new(area.from.row + row as u32, area.from.col + col as u32)
            }));
            nodes.sort_unstable();
            nodes.dedup();
            if turns.iter().all(|(_, known)| *known != nodes) {
                turns.push((pose, nodes));
            }
        }
        turns
    }
}

impl Recipe {
    /// If all its arrows are lanes of one ballot, the side that the ballot is heard from.
    pub(crate) fn ballot_side(&self) -> Option<Side> {
        let route @ Route::Inside { to, .. } = self.arrows.first()?.route else {
            return None;
        };
        let is_lane = |arrow: &Arrow| arrow.route == route && arrow.votes.is_some();
        self.arrows.iter().all(is_lane).then_some(to.opposite())
    }
}

impl Edit<'_> {
    /// The player's traitors in `block`.
    pub(crate) fn formation(self, block: Place, name: Arc<str>) -> Result<Formation, EditError> {
        let grid = self.level.grid();
        let area = grid.rect(block);
        let inside = |at: Pos| Pos::new(at.row - area.from.row, at.col - area.from.col);
        Ok(Formation {
            name,
            span: grid.span(block.tier),
            traitors: self.own_traitors(area)?.into_iter().map(inside).collect(),
        })
    }

    /// Places a traitor on each of `nodes` that has none.
    pub(crate) fn with_formation(self, nodes: &[Pos]) -> Result<Plan, EditError> {
        let placement = self.level.placement(&self.plan.traitors)?;
        let mut vacant = nodes.to_vec();
        vacant.retain(|&at| !placement.has_traitor(at));
        self.with_traitors(&vacant)
    }

    /// All that forges the votes of one ballot, as a recipe of that one arrow.
    pub(crate) fn ballot_recipe(
        self,
        value: &Value,
        ballot: Hearing,
        name: Arc<str>,
    ) -> Result<Arc<Recipe>, EditError> {
        let placement = self.level.placement(&self.plan.traitors)?;
        let grid = placement.rules.grid;
        let board = recipe_of(
            &placement,
            &self.plan.script,
            value,
            ballot.broadcast(grid),
            name.clone(),
        )?;
        let mut fitter = Fitter::new(&placement);
        let mut arrows = board.arrows.clone();
        arrows.retain(|arrow| arrow.route == Route::of_hearing(grid, ballot));
        for arrow in &mut arrows {
            // Only the side matters to a ballot, and from here every side has a neighbour.
            arrow.route = Route::Inside {
                from: Pos::new(1, 1),
                to: ballot.side.opposite(),
                centre: None,
            };
            if let Some(votes) = &mut arrow.votes {
                votes.by = fitter.with_pose(&votes.by, Symmetry::default(), ballot.at)?;
            }
        }
        Ok(Recipe::new(name, arrows))
    }

    /// Forges `ballot` as the whole ballot `recipe` does, in place of its own votes. The recipe is
    /// turned to the ballot's side, and mirrored if that places fewer traitors. If the budget has
    /// no room for them, it takes the place of the block's traitors too, unless another line needs those.
    pub(crate) fn with_ballot(
        self,
        value: &Value,
        ballot: Hearing,
        recipe: &Recipe,
    ) -> Result<Plan, EditError> {
        let grid = self.level.grid();
        let bare = self.with_change(&Change {
            value: value.clone(),
            about: ballot.broadcast(grid),
            erase: Some((ballot, None)),
            draw: None,
        })?;
        let edit = bare.edit(self.level);
        let area = grid.rect(ballot.at);
        let are_idle = bare
            .script
            .iter()
            .all(|line| grid.rect(line.place()).overlap(area).is_none());
        match edit.with_votes(value, ballot, recipe) {
            Err(EditError::OverBudget(most)) if are_idle => edit
                .without_traitors(area)
                .map_err(|_| EditError::OverBudget(most))?
                .edit(self.level)
                .with_votes(value, ballot, recipe),
            laid => laid,
        }
    }

    fn with_votes(
        self,
        value: &Value,
        ballot: Hearing,
        recipe: &Recipe,
    ) -> Result<Plan, EditError> {
        let side = recipe.ballot_side().expect("the recipe is a whole ballot");
        let turns = Symmetry::default()
            .all()
            .filter(|turn| turn.side(side) == ballot.side);
        let laid = turns.map(|turn| self.with_votes_turned(value, ballot, recipe, turn));
        laid.min_by_key(|plan| plan.as_ref().map_or(usize::MAX, |plan| plan.traitors.len()))
            .expect("two symmetries take a side to another")
    }

    fn with_votes_turned(
        self,
        value: &Value,
        ballot: Hearing,
        recipe: &Recipe,
        turn: Symmetry,
    ) -> Result<Plan, EditError> {
        let level = self.level;
        let change = |draw| Change {
            value: value.clone(),
            about: ballot.broadcast(level.grid()),
            erase: None,
            draw: Some(draw),
        };
        let mut plan = self.plan.clone();
        for arrow in &recipe.arrows {
            let mut arrow = arrow.clone();
            let votes = arrow.votes.as_mut().expect("each arrow is a ballot");
            // The default lanes are not their own mirror image.
            let chosen = lanes::chosen(&level.rules(), votes.lanes.as_deref());
            votes.lanes = Some(chosen.map_err(ScriptError::from)?);
            let posed = arrow
                .posed(level.n, turn.moved((0, 0)))
                .map_err(ScriptError::from)?;
            let votes = posed.votes.expect("a pose keeps the votes");
            let placement = level.placement(&plan.traitors)?;
            let mut fitter = Fitter::recruiting(&placement, &level.barred);
            let fit = fitter.fit_line(&votes.by, turn, ballot.at)?;
            let draw = NewArrow {
                hearing: ballot,
                recruits: fitter.ballot_needs(
                    &fit,
                    ballot.at,
                    ballot.side,
                    votes.lanes.as_deref(),
                )?,
                lanes: votes.lanes.unwrap_or_default(),
                by: Some(Usage::posed(votes.by.recipe, fit.pose)),
            };
            plan = plan.edit(level).with_change(&change(draw))?;
        }
        plan.adversary(level)?;
        Ok(plan.with_plain_poses(level))
    }
}
