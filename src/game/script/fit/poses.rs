//! The poses that keep a recipe inside a block, in the order in which they are tried.
//!
//! A use with no pose takes the first that fits, so the order is part of the file format: the fewest
//! traitors lacking, then as drawn before turned before mirrored, then the shortest move.

use std::ops::Range;

use crate::game::script::recipe::{Pose, Recipe, Route, Symmetry};
use crate::grid::{Cell, CellSet};

/// A row and a column that may lie outside the block, or a move by so many of each.
type Point = (i64, i64);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Candidate {
    /// The members that must forge in this pose, but hold no traitor.
    pub(super) vacant: u32,
    /// The place of its symmetry in the order of trying.
    turn: usize,
    pub(super) pose: Pose,
}

/// A recipe in one symmetry, before it is moved.
struct Footprint {
    turn: usize,
    symmetry: Symmetry,
    /// The members that need traitors, each once.
    forgers: Vec<Point>,
    /// The moves that keep every arrow inside the block.
    downs: Range<i64>,
    rights: Range<i64>,
}

/// Every pose of `recipe` in a block of side `n`, whose `occupied` members hold traitors.
pub(super) fn all(recipe: &Recipe, first: Symmetry, n: u32, occupied: CellSet) -> Vec<Candidate> {
    let mut found = Vec::new();
    for footprint in footprints(recipe, first, n) {
        found.extend(footprint.moves().map(|by| footprint.moved(by, occupied)));
    }
    found.sort_unstable_by_key(Candidate::order);
    found
}

/// Those of [`all`] that lack no traitor. It tries only the moves that put the first forger on an
/// occupied member, which are two or three where `all` tries some sixty.
pub(super) fn manned(
    recipe: &Recipe,
    first: Symmetry,
    n: u32,
    occupied: CellSet,
) -> Vec<Candidate> {
    let mut found = Vec::new();
    for footprint in footprints(recipe, first, n) {
        let Some(&(row, col)) = footprint.forgers.first() else {
            found.extend(footprint.moves().map(|by| footprint.moved(by, occupied)));
            continue;
        };
        let candidates = occupied
            .cells()
            .map(|cell| (i64::from(cell.row()) - row, i64::from(cell.col()) - col))
            .filter(|(down, right)| {
                footprint.downs.contains(down) && footprint.rights.contains(right)
            })
            .map(|by| footprint.moved(by, occupied));
        found.extend(candidates.filter(|candidate| candidate.vacant == 0));
    }
    found.sort_unstable_by_key(Candidate::order);
    found
}

fn footprints(recipe: &Recipe, first: Symmetry, n: u32) -> impl Iterator<Item = Footprint> {
    let symmetries = first.all().enumerate();
    symmetries.map(move |(turn, symmetry)| Footprint::new(recipe, turn, symmetry, n))
}

impl Candidate {
    fn order(&self) -> (u32, usize, u64, (i32, i32)) {
        let (down, right) = self.pose.moved;
        let distance = u64::from(down.unsigned_abs()) + u64::from(right.unsigned_abs());
        (self.vacant, self.turn, distance, (down, right))
    }
}

impl Footprint {
    fn new(recipe: &Recipe, turn: usize, symmetry: Symmetry, n: u32) -> Self {
        let pose = symmetry.moved((0, 0));
        let mut forgers = Vec::new();
        let mut points = Vec::with_capacity(3 * recipe.arrows.len());
        for arrow in &recipe.arrows {
            let Route::Inside { from, to, centre } = arrow.route else {
                continue;
            };
            let sender = pose.point(n, from);
            let step = symmetry.side(to).offset();
            let receiver = (sender.0 + i64::from(step.0), sender.1 + i64::from(step.1));
            // A node forges what it sends. A block's traitors forge what it hears.
            match &arrow.votes {
                None => forgers.push(sender),
                Some(votes) => forgers.extend(votes.by.recipe.is_inside.then_some(receiver)),
            }
            points.extend([sender, receiver]);
            points.extend(centre.map(|centre| pose.point(n, centre)));
        }
        forgers.sort_unstable();
        forgers.dedup();
        let room = |along: fn(&Point) -> i64| match points.iter().map(along).min() {
            Some(least) => -least..i64::from(n) - points.iter().map(along).max().unwrap_or(0),
            None => 0..1,
        };
        Self {
            turn,
            symmetry,
            forgers,
            downs: room(|point| point.0),
            rights: room(|point| point.1),
        }
    }

    fn moves(&self) -> impl Iterator<Item = Point> {
        self.downs
            .clone()
            .flat_map(|down| self.rights.clone().map(move |right| (down, right)))
    }

    fn moved(&self, (down, right): Point, occupied: CellSet) -> Candidate {
        let cell = |(row, col): &Point| Cell::new((row + down) as u32, (col + right) as u32);
        let forgers: CellSet = self.forgers.iter().map(cell).collect();
        Candidate {
            vacant: (forgers - occupied).count(),
            turn: self.turn,
            pose: self.symmetry.moved((down as i32, right as i32)),
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::game::test_plans;
    use crate::grid::Grid;

    #[test]
    fn anchoring_on_traitors_finds_the_poses_that_trying_every_move_does() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let mut compared = 0;
        for (n, k, seed) in (0..40).flat_map(|seed| [(10, 1, seed), (4, 2, seed)]) {
            for recipe in test_plans::attack(Grid { n, k }, seed).plan.recipes() {
                let density = rng.random();
                let cells = CellSet::whole(n).cells();
                let occupied = cells.filter(|_| rng.random_bool(density)).collect();
                let first = Symmetry::default()
                    .all()
                    .nth(rng.random_range(0..8))
                    .unwrap();
                let mut slow = all(&recipe, first, n, occupied);
                slow.retain(|candidate| candidate.vacant == 0);
                assert_eq!(manned(&recipe, first, n, occupied), slow, "seed {seed}");
                compared += slow.len();
            }
        }
        assert!(compared > 1_000, "only {compared} poses were compared");
    }
}
