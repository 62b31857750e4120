//! The recipe that the campaign lends, since a player's own may need its pair to stand otherwise than
//! a later level lets it.

use std::sync::Arc;

use super::state::PlayState;
use crate::format::campaign;
use crate::game::Recipe;
use crate::game::script::{Arrow, Route, Symmetry};
use crate::grid::{Pos, Side};

/// Two claims and one vouch, from two traitors side by side.
fn standard_issue() -> Arc<Recipe> {
    let voucher = Pos::new(4, 4);
    let claimant = Pos::new(4, 5);
    let arrow = |from, to, centre| Arrow {
        route: Route::Inside { from, to, centre },
        votes: None,
    };
    let arrows = vec![
        arrow(voucher, Side::North, Some(claimant)),
        arrow(claimant, Side::East, None),
        arrow(claimant, Side::South, None),
    ];
    Recipe::new("standard issue".into(), arrows)
}

/// The same for two recipes just when one is the other turned, mirrored or moved.
/// Each arrow is its sender, its side and whom it vouches for.
pub(in crate::ui) type Outline = Vec<((i64, i64), usize, Option<(i64, i64)>)>;

pub(in crate::ui) fn outline(recipe: &Recipe) -> Outline {
    let turned = |symmetry: Symmetry| {
        let point = |at: Pos| symmetry.moved((0, 0)).point(1, at);
        let mut arrows = Outline::new();
        for arrow in &recipe.arrows {
            if let Route::Inside { from, to, centre } = arrow.route {
                arrows.push((point(from), symmetry.side(to) as usize, centre.map(point)));
            }
        }
        arrows.sort_unstable();
        let origin = arrows.first().map_or((0, 0), |first| first.0);
        let moved = |(row, col): (i64, i64)| (row - origin.0, col - origin.1);
        let arrows = arrows.into_iter();
        Outline::from_iter(arrows.map(|(from, to, centre)| (moved(from), to, centre.map(moved))))
    };
    let outlines = Symmetry::default().all().map(turned);
    outlines.min().expect("there are eight symmetries")
}

impl PlayState {
    /// The player's recipes whose arrows join members of `tier`, then the lent one unless they have its like.
    /// It is lent only on the grids of clusters, which come after the level that it would give away.
    pub(in crate::ui) fn recipes_on_offer(&self, tier: u32) -> Vec<Arc<Recipe>> {
        let mut recipes = self.library.on_offer(self.plan(), tier);
        if tier == 0 && self.level.k > 1 && campaign::place_of(&self.level.name).is_some() {
            let lent = standard_issue();
            let is_its_like = |own: &Arc<Recipe>| {
                own.name == lent.name
                    || own.arrows.len() == lent.arrows.len() && outline(own) == outline(&lent)
            };
            if !recipes.iter().any(is_its_like) {
                recipes.push(lent);
            }
        }
        recipes
    }
}
