//! Each cut by itself. A ceiling that is too low may never meet the worst placement, so here every
//! placement is held to each ceiling that covers it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use super::{played, seeds, small_level};
use crate::engine::Monitor;
use crate::game::worst::allotment::Allotments;
use crate::game::worst::ceiling::{Ceilings, Part};
use crate::game::worst::costs::Costs;
use crate::game::worst::question::Question;
use crate::grid::{CellSet, Grid, Place, Pos, Side, subsets};

/// A level's question, and each of its placements with what that really counts.
type Listed = (Question, Vec<(Vec<Pos>, i64)>);

static LISTED: LazyLock<Vec<Listed>> = LazyLock::new(|| {
    let list = |grid: Grid, seed: u64| {
        let (level, goal, open) = small_level(grid, 1_000 + seed);
        let question = Question::of(&level, &goal).filter(|question| !question.is_void)?;
        let placements =
            (0..=question.budget).flat_map(|size| subsets(open.clone(), size as usize));
        let counted = |own: Vec<Pos>| (own.clone(), played(&level, &goal, &own) as i64);
        Some((question, placements.map(counted).collect()))
    };
    let grids = [(4, 2, 10), (7, 2, 10), (10, 2, 20), (3, 3, 3), (9, 3, 3)].into_iter();
    grids
        .flat_map(|(n, k, cases)| seeds(cases).filter_map(move |seed| list(Grid { n, k }, seed)))
        .collect()
});

/// One placement, as the search sees it at one tier.
struct View<'a> {
    grid: Grid,
    costs: &'a Costs<'a>,
    budget: u64,
    tier: u32,
    traitors: u64,
    /// The faulty members of each block that has some.
    patterns: BTreeMap<Place, CellSet>,
}

impl<'a> View<'a> {
    fn new(question: &Question, costs: &'a Costs, own: &[Pos], tier: u32) -> Self {
        let grid = question.grid();
        let members = match tier {
            1 => [own, &question.given].concat(),
            _ => Self::new(question, costs, own, tier - 1).faulty(),
        };
        let mut patterns = BTreeMap::<Place, CellSet>::new();
        for member in members.into_iter().map(|at| Place::new(tier - 1, at)) {
            patterns
                .entry(grid.parent(member))
                .or_default()
                .insert(grid.cell(member));
        }
        Self {
            grid,
            costs,
            budget: question.budget,
            tier,
            traitors: own.len() as u64,
            patterns,
        }
    }

    fn faulty(&self) -> Vec<Pos> {
        let is_faulty = |(block, pattern): &(&Place, &CellSet)| {
            pattern.count() >= self.costs.threshold(**block)
        };
        self.patterns
            .iter()
            .filter(is_faulty)
            .map(|(block, _)| block.pos)
            .collect()
    }

    /// The faulty blocks and those of the given traitors, with the light ones joined to them; and the rest.
    fn parts(&self) -> (Vec<Part>, Vec<Part>) {
        let mut joined = BTreeSet::from_iter(self.costs.light_blocks(self.tier));
        joined.extend(self.faulty().iter().map(|&at| Place::new(self.tier, at)));
        for _ in 0..self.traitors {
            let beside = joined
                .iter()
                .flat_map(|&block| Side::ALL.map(|side| self.grid.neighbour(block, side)));
            joined.extend(Vec::from_iter(
                beside
                    .flatten()
                    .filter(|next| self.patterns.contains_key(next)),
            ));
        }
        let part = |(&block, &pattern): (&Place, &CellSet)| {
            let members = self.costs.members(block);
            let size = (pattern - members.fixed).count();
            let profile = self
                .costs
                .family(block, pattern, CellSet::EMPTY, 0)
                .profile(CellSet::EMPTY);
            Part {
                block,
                size,
                cost: members.cheapest(size).unwrap(),
                profile,
            }
        };
        self.patterns
            .iter()
            .map(part)
            .partition(|part| joined.contains(&part.block))
    }

    /// The faulty members of `part`, each with the fewest traitors that it takes.
    fn members(&self, part: &Part) -> Vec<(Place, u64)> {
        let fixed = self.costs.members(part.block).fixed;
        let priced = |cell| {
            let member = self.grid.child(part.block, cell);
            let cost = (!fixed.has(cell)).then(|| self.costs.cost(member));
            (member, cost.unwrap_or(0))
        };
        self.patterns[&part.block].cells().map(priced).collect()
    }
}

/// Holds every placement to the ceiling that `cut` gives it at each tier below the top, if it gives one.
fn holds(cut: impl Fn(&View, &mut Ceilings) -> Option<i64>) {
    let monitor = Monitor::default();
    let mut reached = 0;
    for (question, placements) in LISTED.iter() {
        let costs = Costs::new(question, &monitor).unwrap();
        let mut ceilings = Ceilings::new(question, &costs, question.budget, &monitor);
        for (tier, (own, count)) in
            (1..question.grid().k).flat_map(|tier| placements.iter().map(move |it| (tier, it)))
        {
            let Some(ceiling) = cut(&View::new(question, &costs, own, tier), &mut ceilings) else {
                continue;
            };
            assert!(
                *count <= ceiling,
                "{own:?} count {count}, over {ceiling} at tier {tier}: {question:?}"
            );
            reached += usize::from(*count > 0 && 2 * count > ceiling);
        }
    }
    assert!(
        reached > 5,
        "only {reached} placements came near their ceiling"
    );
}

#[test]
fn the_levels_have_weak_quorums_and_sound_ones_and_given_traitors() {
    let count =
        |test: fn(&Question) -> bool| LISTED.iter().filter(|(question, _)| test(question)).count();
    let has_light_blocks = |question: &Question| {
        Costs::new(question, &Monitor::default())
            .unwrap()
            .light_loss
            .is_some()
    };
    assert!(count(has_light_blocks) > 10 && count(has_light_blocks) + 10 < LISTED.len());
    assert!(count(|question| !question.rules.is_standard()) > 5);
    assert!(count(|question| !question.given.is_empty()) > 5);
}

#[test]
fn the_count_that_skips_lies_which_cannot_start_is_the_engines() {
    for (question, placements) in LISTED.iter() {
        for (own, count) in placements.iter().step_by(5) {
            let quick = question.count(own, &Monitor::default());
            assert_eq!(quick, Ok(*count as u64), "{own:?}: {question:?}");
        }
    }
}

#[test]
fn room_bounds_every_placement() {
    holds(|view, ceilings| Some(ceilings.by_room(view.traitors)));
}

#[test]
fn faulty_blocks_do_no_more_than_traitors_one_tier_up() {
    holds(|view, ceilings| {
        let faulty = view.faulty();
        let spent = faulty
            .iter()
            .map(|&at| view.costs.cost(Place::new(view.tier, at)))
            .sum();
        let count = ceilings.of_faulty(view.tier, &faulty).unwrap();
        Some(ceilings.with_spare(view.tier, count, spent))
    });
}

#[test]
fn profiles_bound_every_pattern_that_has_them() {
    holds(|view, ceilings| ceilings.of_parts(view.tier, &view.parts().0).ok());
}

#[test]
fn a_light_block_that_stands_apart_adds_only_its_own_loss() {
    holds(|view, ceilings| {
        let (joined, apart) = view.parts();
        let members = Vec::from_iter(joined.iter().flat_map(|part| view.members(part)));
        let faulty = Vec::from_iter(members.iter().map(|(member, _)| member.pos));
        let mut count = ceilings.of_faulty(view.tier - 1, &faulty).unwrap();
        let mut spent = members.iter().map(|(_, cost)| cost).sum();
        let mut bounds = Vec::new();
        for part in &apart {
            let (member, cost) = view.members(part)[0];
            let any = ceilings
                .with_light_block(view.tier, count, spent)
                .expect("the budget has room for it");
            count += ceilings.loss(part.block, &part.profile) - ceilings.displaced(member, cost);
            spent += cost;
            bounds.extend([any, ceilings.with_spare(view.tier, count, spent)]);
        }
        bounds.into_iter().min()
    });
}

#[test]
fn every_placement_has_exactly_one_allotment() {
    let name =
        |parts: &[Part]| BTreeSet::from_iter(parts.iter().map(|part| (part.block, part.size)));
    holds(|view, ceilings| {
        let own = name(&view.parts().0);
        let faulty = view.faulty();
        let allotments = Allotments::new(view.grid, view.costs, view.budget, view.tier, &faulty);
        let alike = allotments.filter(|parts| name(parts) == own);
        assert_eq!(alike.count(), 1, "{own:?}");
        Some(ceilings.by_room(0))
    });
}
