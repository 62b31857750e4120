//! The ways to share a budget among the faulty blocks of one tier and the light blocks joined to them.

use super::ceiling::ShapeBlock;
use super::ground::Ground;
use super::profile::Profile;
use crate::grid::{Grid, Place, Pos, Side};

/// A choice still to be made, after those in `parts`.
struct Partial {
    parts: Vec<ShapeBlock>,
    spent: u64,
    /// The neighbours that may yet be made light. Those before them were passed over for good.
    frontier: Vec<Place>,
    passed: Vec<Place>,
}

/// Yields each *shape* once: how many faulty members each faulty block has, and which light blocks
/// are joined to them side by side. The profiles are left for the caller.
pub(super) struct Shapes<'a> {
    grid: Grid,
    ground: &'a Ground<'a>,
    budget: u64,
    faulty: Vec<Place>,
    stack: Vec<Partial>,
}

impl<'a> Shapes<'a> {
    pub(super) fn new(
        grid: Grid,
        ground: &'a Ground,
        budget: u64,
        tier: u32,
        faulty: &[Pos],
    ) -> Self {
        let faulty: Vec<Place> = faulty.iter().map(|&at| Place::new(tier, at)).collect();
        let light = ground
            .light_blocks(tier)
            .into_iter()
            .filter(|block| !faulty.contains(block));
        let parts = light.map(|block| part(block, 0, 0)).collect();
        let first = Partial {
            parts,
            spent: 0,
            frontier: Vec::new(),
            passed: Vec::new(),
        };
        let mut shapes = Self {
            grid,
            ground,
            budget,
            faulty,
            stack: vec![first],
        };
        if shapes.faulty.is_empty() {
            let mut first = shapes.stack.remove(0);
            shapes.widen(&mut first, 0);
            shapes.stack.push(first);
        }
        shapes
    }

    /// Gives the next faulty block each size that leaves enough for the others.
    fn size(&mut self, partial: &Partial, left: &[Place]) {
        let block = left[0];
        let members = self.ground.members(left[0]);
        let reserved: u64 = left[1..].iter().map(|&other| self.ground.cost(other)).sum();
        // The whole grid is searched whatever it holds.
        let least = if block == self.grid.top() {
            0
        } else {
            self.ground.threshold(block)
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
                frontier: Vec::new(),
                passed: Vec::new(),
            };
            if left.len() == 1 {
                self.widen(&mut next, 0);
            }
            self.stack.push(next);
        }
    }

    /// Adds to the frontier the neighbours of the parts from `first` on.
    fn widen(&self, partial: &mut Partial, first: usize) {
        let Partial {
            parts,
            spent,
            frontier,
            passed,
        } = partial;
        for (part, side) in parts[first..]
            .iter()
            .flat_map(|part| Side::ALL.map(|side| (part, side)))
        {
            let Some(next) = self.grid.neighbour(part.block, side) else {
                continue;
            };
            let is_known = frontier.contains(&next)
                || passed.contains(&next)
                || parts.iter().any(|part| part.block == next);
            if !is_known
                && self
                    .light_cost(next)
                    .is_some_and(|cost| *spent + cost <= self.budget)
            {
                frontier.push(next);
            }
        }
    }

    fn light_cost(&self, block: Place) -> Option<u64> {
        self.ground
            .members(block)
            .cheapest(1)
            .filter(|_| self.ground.threshold(block) > 1)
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

impl Iterator for Shapes<'_> {
    type Item = Vec<ShapeBlock>;

    fn next(&mut self) -> Option<Vec<ShapeBlock>> {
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

fn part(block: Place, size: u32, cost: u64) -> ShapeBlock {
    ShapeBlock {
        block,
        size,
        cost,
        profile: Profile::default(),
    }
}
