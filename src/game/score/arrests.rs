//! Finds the arrest that hurts a plan most, by playing every one.

use rayon::prelude::*;

use crate::engine::{Adversary, Outcome};
use crate::game::{Goal, Level};
use crate::grid::{NodeSet, Pos};
use crate::theory::Reliability;

/// Plays an adversary to its end.
pub(super) type Engine<'a, E> = &'a (dyn Fn(&Adversary) -> Result<Outcome, E> + Sync);

/// Of the ways to arrest the player's `own` traitors: one that loses, then the one with the lowest
/// score, then the first in row order. If the plan `breaks_a_rule`, all of them lose.
pub(super) fn worst_arrest<E: Send>(
    level: &Level,
    own: &[Pos],
    (adversary, breaks_a_rule): (&Adversary, bool),
    run: Engine<E>,
    in_parallel: bool,
) -> Result<Vec<Pos>, E> {
    let grid = level.grid();
    let counts_theory =
        level.score.is_theory() || level.goals().iter().any(|goal| goal.count.is_theory());
    let blank = Reliability::of(grid, &NodeSet::default());
    let rank = |arrested: Vec<Pos>| {
        let rest = adversary.without(grid, &arrested);
        let outcome = run(&rest)?;
        // The reliable set costs more than a run.
        let surveyed = counts_theory.then(|| Reliability::of(grid, &rest.traitors));
        let reliability = surveyed.as_ref().unwrap_or(&blank);
        let is_met = |goal: &Goal| goal.shortfall(goal.tally(&outcome, reliability)) == 0;
        let wins = !breaks_a_rule && level.goals().iter().all(is_met);
        Ok((wins, level.score.total(&outcome, reliability), arrested))
    };
    let ways = Vec::from_iter(level.ways_to_arrest(own));
    let ranks: Result<Vec<_>, E> = if in_parallel {
        ways.into_par_iter().map(rank).collect()
    } else {
        ways.into_iter().map(rank).collect()
    };
    let (.., worst) = ranks?.into_iter().min().expect("nobody need be arrested");
    Ok(worst)
}
