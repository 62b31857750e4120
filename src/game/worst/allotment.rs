//! The ways to share a budget among the blocks of one tier.
//!
//! An *allotment* says how many faulty members each faulty block has, and which light blocks are
//! joined to them side by side. It leaves open which members those are. `costs.rs` defines the terms.

use super::ceiling::{Part, borders};
use super::costs::Costs;
use super::profile::Profile;
use crate::grid::{Grid, Place, Pos};

/// A choice still to be made, after those in `parts`.
#[derive(Default)]
struct Partial {
    parts: Vec<Part>,
    spent: u64,
    /// The neighbours that may yet be made light. Those before them were passed over for good.
    frontier: Vec<Place>,
    passed: Vec<Place>,
}

/// Yields each allotment once. The profiles are left for the caller.
pub(super) struct Allotments<'a> {
    grid: Grid,
    costs: &'a Costs<'a>,
    budget: u64,
    faulty: Vec<Place>,
    stack: Vec<Partial>,
}

impl<'a> Allotments<'a> {
    pub(super) fn new(
        grid: Grid,
        costs: &'a Costs,
        budget: u64,
        tier: u32,
        faulty: &[Pos],
    ) -> Self {
        let faulty: Vec<Place> = faulty.iter().map(|&at| Place::new(tier, at)).collect();
        let light = costs
            .light_blocks(tier)
            .into_iter()
            .filter(|block| !faulty.contains(block));
        let parts = light.map(|block| part(block, 0, 0)).collect();
        let mut first = Partial {
            parts,
            ..Partial::default()
        };
        let mut allotments = Self {
            grid,
            costs,
            budget,
            faulty,
            stack: Vec::new(),
        };
        if allotments.faulty.is_empty() {
            allotments.widen(&mut first, 0);
        }
        allotments.stack.push(first);
        allotments
    }

    /// Gives the next faulty block each size that leaves enough for the others.
    fn size(&mut self, partial: &Partial, left: &[Place]) {
        let block = left[0];
        let members = self.costs.members(left[0]);
        let reserved: u64 = left[1..].iter().map(|&other| self.costs.cost(other)).sum();
        // The whole grid is searched whatever it holds.
        let least = if block == self.grid.top() {
            0
        } else {
            self.costs.threshold(block)
        };
        let sizes = least.saturating_sub(members.fixed.count())..;
        let costs = sizes.map_while(|size| Some((size, members.cheapest(size)?)));
        let fitting: Vec<_> = costs
            .take_while(|(_, cost)| partial.spent + cost + reserved <= self.budget)
            .collect();
        for (size, cost) in fitting.into_iter().rev() {
            let parts = [&partial.parts[..], &[part(block, size, cost)]].concat();
            let mut next = Partial {
                parts,
                spent: partial.spent + cost,
                ..Partial::default()
            };
            if left.len() == 1 {
                self.widen(&mut next, 0);
            }
            self.stack.push(next);
        }
    }

    /// Adds to the frontier the neighbours of the parts from `first` on.
    fn widen(&self, partial: &mut Partial, first: usize) {
        for (_, _, next) in borders(self.grid, &partial.parts[first..]) {
            let is_known = partial.frontier.contains(&next)
                || partial.passed.contains(&next)
                || partial.parts.iter().any(|part| part.block == next);
            let is_affordable = |cost: u64| partial.spent + cost <= self.budget;
            if !is_known && self.light_cost(next).is_some_and(is_affordable) {
                partial.frontier.push(next);
            }
        }
    }

    fn light_cost(&self, block: Place) -> Option<u64> {
        self.costs
            .members(block)
            .cheapest(1)
            .filter(|_| self.costs.threshold(block) > 1)
    }

    /// Makes each block of the frontier light in turn, with those before it left clean.
    fn join(&mut self, partial: &Partial) {
        for (index, &block) in partial.frontier.iter().enumerate().rev() {
            let cost = self
                .light_cost(block)
                .expect("the frontier can be made light");
            if partial.spent + cost <= self.budget {
                let mut next = Partial {
                    parts: [&partial.parts[..], &[part(block, 1, cost)]].concat(),
                    spent: partial.spent + cost,
                    frontier: partial.frontier[index + 1..].to_vec(),
                    passed: [&partial.passed, &partial.frontier[..index]].concat(),
                };
                self.widen(&mut next, partial.parts.len());
                self.stack.push(next);
            }
        }
    }
}

impl Iterator for Allotments<'_> {
    type Item = Vec<Part>;

    fn next(&mut self) -> Option<Vec<Part>> {
        loop {
            let partial = self.stack.pop()?;
            let is_sized = |block: &&Place| partial.parts.iter().any(|part| part.block == **block);
            let left: Vec<Place> = self.faulty.iter().skip_while(is_sized).copied().collect();
            if left.is_empty() {
                self.join(&partial);
                return Some(partial.parts);
            }
            self.size(&partial, &left);
        }
    }
}

fn part(block: Place, size: u32, cost: u64) -> Part {
    Part {
        block,
        size,
        cost,
        profile: Profile::default(),
    }
}
