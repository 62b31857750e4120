//! The *staircase*: the most harm that each number of traitors can do, on the paper's grids with the
//! source in the middle. It is slow to prove, so it is stored in `assets/staircase.ron`.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::engine::{Monitor, Stopped};
use crate::game::worst::{Limit, Question, worst_case};
use crate::game::{Goal, Level};
use crate::grid::{Grid, Pos};
use crate::solver::model::places::mirrored;

/// The steps of proof that each budget is allowed. G_4 gets fewer, since most of its budgets stay
/// unproved with either amount.
const WORK: u64 = 10_000_000;
const WORK_ON_THE_LARGEST: u64 = 1_500_000;

/// One step: a lower and an upper bound on the worst case for one budget of traitors.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Stair {
    pub(crate) budget: u64,
    /// The nodes that the strongest known attack harms.
    pub(crate) harmed: u64,
    /// It is proved that no attack harms more.
    pub(crate) ceiling: u64,
    /// The strongest attack known: these keep silent on the truth, and flood a lie.
    pub(crate) traitors: Vec<Pos>,
}

impl Stair {
    pub(crate) fn is_proved(&self) -> bool {
        self.harmed == self.ceiling
    }
}

/// The stored steps of `grid`, from one traitor to the 2^k that take it. The source is that of the
/// sandbox, and its member of the top tier is barred. Only clusters of 10 x 10 have any.
pub(crate) fn staircase(grid: Grid) -> &'static [Stair] {
    static STORED: LazyLock<Vec<Vec<Stair>>> = LazyLock::new(|| {
        ron::from_str(include_str!("../../../assets/staircase.ron"))
            .expect("a test reads the stored steps")
    });
    STORED
        .get(grid.k as usize - 1)
        .filter(|_| grid.n == 10)
        .map_or(&[], Vec::as_slice)
}

/// Computes afresh the steps of each grid up to G_k. They are the same on every machine.
pub(crate) fn prove_staircases(k: u32, monitor: &Monitor) -> Result<Vec<Vec<Stair>>, Stopped> {
    monitor.expect((2 << k) - 2);
    let mut grids: Vec<Vec<Stair>> = Vec::new();
    for k in 1..=k {
        let below = grids.last().map_or(&[][..], Vec::as_slice);
        grids.push(prove_grid(k, below, monitor)?);
    }
    Ok(grids)
}

fn prove_grid(k: u32, below: &[Stair], monitor: &Monitor) -> Result<Vec<Stair>, Stopped> {
    let mut steps: Vec<Stair> = Vec::new();
    for budget in 1..=1 << k {
        steps.push(prove_step(k, &steps, below.get(budget - 1), monitor));
        monitor.check()?;
        monitor.advance(1);
    }
    // A budget need not be spent, so its ceiling holds for the smaller ones too.
    for index in (1..steps.len()).rev() {
        steps[index - 1].ceiling = steps[index - 1].ceiling.min(steps[index].ceiling);
    }
    Ok(steps)
}

/// The sandbox of G_k, with the source's member of the top tier barred.
fn level_of(k: u32, budget: u64) -> Level {
    let mut level = Level::sandbox(k);
    let home = level.grid().rect(level.rules().source_at(k - 1));
    level.barred.push(home);
    level.task.limit_traitors(budget);
    level
}

/// The step after the `smaller` ones. It starts from the attack on the grid `below`, and from pairs
/// of the smaller attacks, one of them mirrored into another corner.
fn prove_step(k: u32, smaller: &[Stair], below: Option<&Stair>, monitor: &Monitor) -> Stair {
    let budget = smaller.len() as u64 + 1;
    let level = level_of(k, budget);
    let grid = level.grid();
    let question = Question::of(&level, &Goal::default()).expect("harm has a ceiling");
    let mut seeds = Vec::from_iter(below.map(|step| step.traitors.clone()));
    for (first, second) in smaller.iter().zip(smaller.iter().rev()) {
        seeds.extend((0..8).map(|symmetry| {
            let mirror = |&at: &Pos| mirrored(grid.bounds(), symmetry, at);
            let moved = second.traitors.iter().map(mirror);
            first.traitors.iter().copied().chain(moved).collect()
        }));
    }
    let work = if k < Grid::MAX_K {
        WORK
    } else {
        WORK_ON_THE_LARGEST
    };
    let worst = worst_case(&question, &seeds, &mut Limit(work), monitor);
    Stair {
        budget,
        harmed: worst.count,
        ceiling: worst.ceiling,
        traitors: worst.traitors,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Plan, Verdict};
    use crate::theory::tolerated_traitors;

    #[test]
    fn every_stored_attack_does_its_harm_and_every_ceiling_fits_the_theorems() {
        for k in 1..=Grid::MAX_K {
            let steps = staircase(Grid { n: 10, k });
            assert_eq!(steps.len(), 1 << k);
            for (budget, step) in (1..).zip(steps) {
                let plan = Plan::flooding(step.traitors.clone(), "retreat");
                let verdict = Verdict::of(&level_of(k, budget), &plan).unwrap();
                assert!(verdict.checks.iter().all(|check| check.met), "{step:?}");
                assert_eq!(
                    (step.budget, step.harmed),
                    (budget, verdict.counts.harmed())
                );
                let allowed = verdict.guarantees.theorem_2.value();
                assert_eq!(allowed.is_some(), budget <= tolerated_traitors(k));
                assert!(
                    (step.harmed..=allowed.unwrap_or(u64::MAX)).contains(&step.ceiling),
                    "{step:?}"
                );
            }
            assert!(steps.is_sorted_by_key(|step| step.harmed));
            assert!(steps.is_sorted_by_key(|step| step.ceiling));
        }
    }

    fn assert_proved(k: u32, budgets: &[usize]) {
        let stored = staircase(Grid { n: 10, k });
        for &budget in budgets {
            let step = &stored[budget - 1];
            let proved = prove_step(k, &stored[..budget - 1], None, &Monitor::default());
            let figures = [proved.harmed, proved.ceiling, step.ceiling];
            assert_eq!(figures, [step.harmed; 3], "{step:?} on G_{k}");
        }
    }

    /// The other steps, and those of G_4, take too long to prove in a test.
    #[test]
    fn the_quick_stored_steps_are_what_the_proof_gives() {
        assert_proved(1, &[1, 2]);
        assert_proved(2, &[1, 2, 3, 4]);
        assert_proved(3, &[1, 2, 3, 4, 5, 8]);
    }
}
