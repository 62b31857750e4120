//! The way into the branch and bound, and the passes by which it lowers the ceiling.

use super::answer::{Observer, WorstCase};
use super::branch::Branches;
use super::ceiling::Ceilings;
use super::costs::Costs;
use super::question::Question;
use crate::engine::{Monitor, Stopped};
use crate::grid::Pos;

/// Larger placements are not searched, and only counting bounds them.
const MOST_TRAITORS: u64 = 64;
/// Nor is a level searched that comes with more traitors than this.
const MOST_GIVEN: usize = 400;

/// Starts from the best of the `seeds` that the rules admit. The ends meet unless it is stopped, or
/// the observer has a floor. They are true whenever it returns.
pub(crate) fn worst_case(
    question: &Question,
    seeds: &[Vec<Pos>],
    observer: &mut dyn Observer,
    monitor: &Monitor,
) -> WorstCase {
    let mut worst = WorstCase::default();
    if question.is_void {
        return worst;
    }
    worst.ceiling = question.region.area();
    if let Some(traitors) = question.all_free_nodes(MOST_GIVEN) {
        let Ok(count) = question.count(&traitors, monitor) else {
            return worst;
        };
        return WorstCase {
            traitors,
            count,
            ceiling: count,
        };
    }
    let Ok(costs) = Costs::new(question, monitor) else {
        return worst;
    };
    let budget = question.budget.min(MOST_TRAITORS);
    let ceilings = Ceilings::new(question, &costs, budget, monitor);
    worst.ceiling = ceilings.by_room(0) as u64;
    let mut branches = Branches {
        question,
        costs: &costs,
        ceilings,
        observer,
        budget,
        worst,
        aspiration: 0,
        highest_cut: 0,
        left: Default::default(),
        joins: Default::default(),
    };
    // A stop leaves both ends as they were last proved.
    let _ = narrow(&mut branches, seeds);
    branches.worst
}

/// Lowers the ceiling pass by pass. Each pass looks only near the ceiling, so the strong attacks are
/// met first, and a search that is cut short has still proved something.
fn narrow(branches: &mut Branches, seeds: &[Vec<Pos>]) -> Result<(), Stopped> {
    let question = branches.question;
    let none = Vec::new();
    let seeds = [&none].into_iter().chain(seeds);
    for seed in seeds.filter(|seed| question.admits(seed)) {
        branches.visit(0, &[&seed[..], &question.given].concat(), 0, 0)?;
    }
    let unsearched = if question.budget > MOST_TRAITORS {
        branches.ceilings.by_room(MOST_TRAITORS + 1)
    } else {
        0
    };
    let mut searched = branches.worst.ceiling as i64;
    loop {
        let floor = branches.worst.count.max(branches.observer.floor()) as i64;
        if searched <= floor || question.given.len() > MOST_GIVEN {
            return Ok(());
        }
        let gap = searched - floor;
        branches.aspiration = if gap <= 8 { floor } else { searched - gap / 4 };
        branches.highest_cut = 0;
        branches.descend(question.grid().k, &[Pos::default()], searched)?;
        searched = branches.highest_cut.max(branches.worst.count as i64);
        branches.worst.ceiling = searched.max(unsearched) as u64;
        branches.observer.report(&branches.worst);
    }
}
