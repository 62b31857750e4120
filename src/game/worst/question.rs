//! What a proof is about: the most nodes that any placement within a level's rules can harm.

use crate::engine::folded::World;
use crate::engine::{Conduct, Monitor, Stopped};
use crate::game::{Goal, Level, Measure};
use crate::grid::{Grid, NodeSet, Place, Pos, Rect};
use crate::protocol::Rules;

/// Which values a node must get wrong to be counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Wrong {
    /// It misses the truth.
    Truth,
    /// It accepts a lie.
    Lie,
    Either,
    Both,
}

impl Wrong {
    pub(super) fn minds_truth(self) -> bool {
        self != Self::Lie
    }

    pub(super) fn minds_lies(self) -> bool {
        self != Self::Truth
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Question {
    pub(super) rules: Rules,
    pub(super) barred: Vec<Rect>,
    pub(super) given: Vec<Pos>,
    /// The traitors that may be added to the given ones.
    pub(crate) budget: u64,
    pub(super) wrong: Wrong,
    /// Only nodes in here count.
    pub(super) region: Rect,
    /// The answer is 0, because it counts believers of a lie and no packet may be forged.
    pub(super) is_void: bool,
}

impl Question {
    /// The most that `goal` can count. `None` for a count that silence and a flood do not bound.
    /// Limits on verbs and packets are ignored, unless they allow no forgery at all.
    pub(crate) fn of(level: &Level, goal: &Goal) -> Option<Self> {
        let wrong = match goal.count {
            Measure::Starved => Wrong::Truth,
            Measure::Harmed if !level.can_forge() => Wrong::Truth,
            Measure::Harmed => Wrong::Either,
            Measure::Captive => Wrong::Both,
            Measure::Fooled | Measure::Torn | Measure::Confused => Wrong::Lie,
            _ => return None,
        };
        Some(Self {
            rules: level.rules(),
            barred: level.barred.clone(),
            given: level.given_traitors(),
            budget: level.budget().traitors.unwrap_or(u64::MAX),
            wrong,
            region: goal.area(level.grid()),
            is_void: wrong.minds_lies() && !level.can_forge(),
        })
    }

    pub(super) fn grid(&self) -> Grid {
        self.rules.grid
    }

    /// Whether the attacker may put a traitor on `node`.
    pub(super) fn is_free(&self, node: Pos) -> bool {
        self.grid().bounds().contains(node)
            && node != self.rules.source
            && !self.barred.iter().any(|rect| rect.contains(node))
            && self.given.binary_search(&node).is_err()
    }

    /// Whether the attacker may add all these `traitors`.
    pub(crate) fn admits(&self, traitors: &[Pos]) -> bool {
        let is_new =
            |(index, at): (usize, &Pos)| self.is_free(*at) && !traitors[..index].contains(at);
        traitors.len() as u64 <= self.budget && traitors.iter().enumerate().all(is_new)
    }

    /// Every free node, if the grid has at most `nodes`, the budget covers them all, and none of them counts.
    /// One more traitor never spares another node, so no placement is then worse.
    pub(super) fn all_free_nodes(&self, nodes: usize) -> Option<Vec<Pos>> {
        let bounds = Some(self.grid().bounds()).filter(|bounds| bounds.area() <= nodes as u64)?;
        let free: Vec<Pos> = bounds.positions().filter(|&at| self.is_free(at)).collect();

        (free.len() as u64 <= self.budget && self.counted(&free) == 0).then_some(free)
    }

    /// The most that any script makes of it, with `own` beside the given traitors.
    pub(crate) fn count(&self, own: &[Pos], monitor: &Monitor) -> Result<u64, Stopped> {
        if self.is_void {
            return Ok(0);
        }
        let traitors = [own, &self.given].concat();
        let lost = self.weigh(0, &self.lost(0, &traitors, &traitors, monitor)?);
        Ok((lost - self.counted(&traitors)) as u64)
    }

    /// How many of `nodes` lie in the region.
    pub(super) fn counted(&self, nodes: &[Pos]) -> i64 {
        nodes.iter().filter(|&&at| self.region.contains(at)).count() as i64
    }

    /// `own`, less each traitor that is not needed to count `least`.
    pub(crate) fn needed(
        &self,
        mut own: Vec<Pos>,
        least: u64,
        monitor: &Monitor,
    ) -> Result<Vec<Pos>, Stopped> {
        for index in (0..own.len()).rev() {
            let fewer = [&own[..index], &own[index + 1..]].concat();
            if self.count(&fewer, monitor)? >= least {
                own = fewer;
            }
        }
        Ok(own)
    }

    /// The smaller grid whose nodes are the blocks of `tier`.
    pub(super) fn grid_of(&self, tier: u32) -> Grid {
        Grid {
            k: self.grid().k - tier,
            ..self.grid()
        }
    }

    /// The nodes of `place` that count.
    pub(super) fn share(&self, place: Place) -> i64 {
        self.grid()
            .rect(place)
            .overlap(self.region)
            .map_or(0, |part| part.area() as i64)
    }

    /// The nodes of one block of `tier`.
    pub(super) fn area(&self, tier: u32) -> i64 {
        i64::from(self.grid().span(tier)).pow(2)
    }

    /// Runs the protocol with the blocks of `tier` as its nodes. The `silent` ones pass on no truth,
    /// and the `flooding` ones flood a lie. Returns those, with the blocks that go wrong.
    pub(super) fn lost(
        &self,
        tier: u32,
        silent: &[Pos],
        flooding: &[Pos],
        monitor: &Monitor,
    ) -> Result<NodeSet, Stopped> {
        let rules = Rules {
            grid: self.grid_of(tier),
            source: self.rules.source_at(tier).pos,
            ..self.rules
        };
        let grid = rules.grid;
        let everything = NodeSet::everything(rules.grid.n);
        let starved = || {
            if silent.contains(&rules.source) {
                return everything.clone();
            }
            let traitors = NodeSet::of_nodes(grid, silent.iter().copied());
            let informed =
                World::new(&rules, &traitors, &Conduct::default(), true).believers(monitor);
            everything.minus(grid.n, &informed).union(&traitors)
        };
        let fooled = || {
            if flooding.contains(&rules.source) {
                return everything.clone();
            }
            let traitors = NodeSet::of_nodes(grid, flooding.iter().copied());
            if !self.can_start_a_lie(flooding) {
                return traitors;
            }
            let flood = Conduct {
                floods: flooding.to_vec(),
                ..Conduct::default()
            };
            World::new(&rules, &traitors, &flood, false)
                .believers(monitor)
                .union(&traitors)
        };
        let lost = match self.wrong {
            Wrong::Truth => starved(),
            Wrong::Lie => fooled(),
            Wrong::Either => starved().union(&fooled()),
            Wrong::Both => starved().intersection(&fooled()),
        };
        monitor.check().map(|()| lost)
    }

    /// A forged vouch takes two that touch, and a ballot takes a traitor for each lane of its quorum.
    fn can_start_a_lie(&self, traitors: &[Pos]) -> bool {
        !self.rules.zones
            || traitors.len() >= self.rules.quorum as usize
            || traitors
                .iter()
                .any(|one| traitors.iter().any(|&other| one.touches(other)))
    }

    /// The nodes that count, in a set of blocks of `tier`.
    pub(super) fn weigh(&self, tier: u32, blocks: &NodeSet) -> i64 {
        let grid = self.grid();
        let small = self.grid_of(tier);
        if self.region == grid.bounds() {
            return blocks.count(small) as i64 * self.area(tier);
        }
        let [from, to] =
            [self.region.from, self.region.to].map(|corner| grid.holder(corner, tier).pos);
        let mut nodes = 0;
        blocks.for_each_rect(small, Rect { from, to }, &mut |rect| {
            let [first, last] = [rect.from, rect.to].map(|at| grid.rect(Place::new(tier, at)));
            nodes += first
                .joined(last)
                .overlap(self.region)
                .map_or(0, Rect::area) as i64;
        });
        nodes
    }
}
