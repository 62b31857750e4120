//! Turns a good placement into one of another size, for the search under a neighbouring budget.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::grid::{Pos, Side};
use crate::protocol::RING;
use crate::solver::model::places::{inside, pick};
use crate::solver::model::problem::Problem;

impl Problem {
    /// About as many traitors as the budget allows. Those of a cluster work together, so they are
    /// often dropped or copied together.
    pub(super) fn resized(&self, rng: &mut ChaCha8Rng, from: &[Pos]) -> Vec<Pos> {
        let grid = self.grid;
        let most = self.most_traitors() as usize;
        let mut traitors = from.to_vec();
        let squad_of = |traitors: &[Pos], at: Pos| {
            let mates = traitors
                .iter()
                .filter(|&&mate| grid.holder(mate, 1) == grid.holder(at, 1));
            Vec::from_iter(mates.copied())
        };
        // At the same size, some must go for anything to change.
        let kept = most.saturating_sub(usize::from(from.len() == most));
        while traitors.len() > kept {
            let at = pick(rng, &traitors);
            let gone = if grid.k > 1 && rng.random() {
                squad_of(&traitors, at)
            } else {
                vec![at]
            };
            traitors.retain(|at| !gone.contains(at));
        }
        for _ in 0..8 * most {
            if traitors.len() == most || from.is_empty() {
                break;
            }
            let model = pick(rng, from);
            let recruits = match rng.random_range(0..6) {
                0 => vec![Some(inside(rng, grid.rect(grid.holder(model, 1))))],
                1 => vec![model.offset(pick(rng, &RING))],
                _ => {
                    let (down, right) = pick(rng, &Side::ALL).offset();
                    let far = (grid.n * rng.random_range(1..=4)) as i32;
                    let copy = |at: Pos| at.offset((down * far, right * far));
                    squad_of(from, model).into_iter().map(copy).collect()
                }
            };
            let larger = Vec::from_iter(
                traitors
                    .iter()
                    .copied()
                    .chain(recruits.into_iter().flatten()),
            );
            if larger.len() <= most && self.admits(&larger) {
                traitors = larger;
            }
        }
        traitors
    }
}
