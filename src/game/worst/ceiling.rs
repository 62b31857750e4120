//! Ceilings on the count, for all the placements that share some choices. `docs/solver.md` argues each.
//!
//! Sets of lost nodes include the traitors, so that they only grow as traitors are added. The
//! traitors are taken off at the end, which is why sums are signed.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::costs::Costs;
use super::meter::price_of_run;
use super::profile::Profile;
use super::question::Question;
use crate::engine::{Monitor, Stopped};
use crate::grid::{CellSet, Grid, NodeSet, Place, Pos, Side};

/// Runs of a tier that are remembered.
const REMEMBERED: usize = 1 << 12;
/// With more broken links than this, only one way to cover them is tried.
const MOST_CHOICES: usize = 4;

/// One block of an allotment. It has faulty members, of which only the number may be known yet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part {
    pub(super) block: Place,
    /// Its faulty members, but for the fixed ones.
    pub(super) size: u32,
    /// The fewest traitors that they take.
    pub(super) cost: u64,
    /// As bad as any pattern that it may still be given.
    pub(super) profile: Profile,
}

/// Each side of one of `parts` that has a block beyond it, and that block.
pub(super) fn borders(grid: Grid, parts: &[Part]) -> impl Iterator<Item = (&Part, Side, Place)> {
    let sides = parts
        .iter()
        .flat_map(|part| Side::ALL.map(|side| (part, side)));
    sides.filter_map(move |(part, side)| Some((part, side, grid.neighbour(part.block, side)?)))
}

/// A tier, and the blocks of it that are silent and that flood.
type RunKey = (u32, Vec<Pos>, Vec<Pos>);

pub(super) struct Ceilings<'a> {
    question: &'a Question,
    costs: &'a Costs<'a>,
    monitor: &'a Monitor,
    budget: u64,
    /// The nodes that count and could be harmed.
    exposed: i64,
    /// By tier: what the light blocks of the given traitors lose up to it, less those traitors.
    given: Vec<i64>,
    /// By tier, then by spare traitors: the most that they add in light blocks up to that tier.
    spare: Vec<Vec<i64>>,
    /// By tier, the cost and the gain of the best light block.
    light: Vec<(u64, i64)>,
    runs: FxHashMap<RunKey, Rc<(NodeSet, i64)>>,
}

impl<'a> Ceilings<'a> {
    pub(super) fn new(
        question: &'a Question,
        costs: &'a Costs,
        budget: u64,
        monitor: &'a Monitor,
    ) -> Self {
        let counted = question.counted(&question.given);
        let mut ceilings = Self {
            question,
            costs,
            monitor,
            budget,
            exposed: question.region.area() as i64 - question.share(costs.sealed()) - counted,
            given: vec![-counted],
            spare: vec![vec![0; budget as usize + 1]],
            light: vec![(1, 0)],
            runs: FxHashMap::default(),
        };
        for tier in 1..=question.grid().k {
            ceilings.add_tier(tier);
        }
        ceilings
    }

    fn add_tier(&mut self, tier: u32) {
        let question = self.question;
        let costs = self.costs;
        let below = tier as usize - 1;
        let loss = |block: Place| {
            let family = costs.family(block, costs.members(block).fixed, CellSet::EMPTY, 0);
            self.loss(block, &family.profile(CellSet::EMPTY))
        };
        let given: i64 = costs.light_blocks(tier).into_iter().map(loss).sum();
        self.given.push(self.given[below] + given);
        let cost = costs.least_cost(tier - 1);
        let nodes = costs.light_loss.unwrap_or(0) * question.area(tier - 1);
        let gain = (nodes - cost as i64).clamp(0, question.region.area() as i64);
        // A member that only juts into the region may have its traitors outside it.
        let gain = if tier == 1 || self.counts_all() {
            gain
        } else {
            nodes.min(question.region.area() as i64)
        };
        let mut spare = self.spare[below].clone();
        for traitors in cost as usize..spare.len() {
            spare[traitors] = spare[traitors].max(spare[traitors - cost as usize] + gain);
        }
        self.spare.push(spare);
        self.light.push((cost, gain));
    }

    fn counts_all(&self) -> bool {
        self.question.region == self.question.grid().bounds()
    }

    /// For placements of at least `traitors`: each takes the place of a node that could be harmed.
    pub(super) fn by_room(&self, traitors: u64) -> i64 {
        let displaced = if self.counts_all() { traitors } else { 0 };
        (self.exposed - displaced as i64).max(0)
    }

    /// Adds to `count` what the rest of the budget can do in light blocks of `tier` and below.
    pub(super) fn with_spare(&self, tier: u32, count: i64, spent: u64) -> i64 {
        (count + self.spare[tier as usize][(self.budget - spent) as usize]).min(self.by_room(spent))
    }

    /// The same, where at least one of those light blocks is of `tier`. `None` if none can be.
    pub(super) fn with_light_block(&self, tier: u32, count: i64, spent: u64) -> Option<i64> {
        let (cost, gain) = self.light[tier as usize];
        (self.costs.light_loss.is_some() && spent + cost <= self.budget)
            .then(|| self.with_spare(tier, count + gain, spent + cost))
    }

    /// The nodes that count, outside the core of `block`.
    pub(super) fn loss(&self, block: Place, profile: &Profile) -> i64 {
        (i64::from(profile.lost) * self.question.area(block.tier - 1))
            .min(self.question.share(block))
    }

    /// How many of the `traitors` in `place` are sure to stand on nodes that would count.
    pub(super) fn displaced(&self, place: Place, traitors: u64) -> i64 {
        if self.question.share(place) == self.question.area(place.tier) {
            traitors as i64
        } else {
            0
        }
    }

    /// The paper's induction: the `faulty` blocks of `tier` do no more than traitors would in their
    /// place. At tier 0 this is the exact count.
    pub(super) fn of_faulty(&self, tier: u32, faulty: &[Pos]) -> Result<i64, Stopped> {
        let lost = self.lost(tier, faulty, faulty)?;
        let cost = |&at: &Pos| match Place::new(tier, at) {
            node if tier == 0 => {
                self.displaced(node, self.question.given.binary_search(&at).is_err().into())
            }
            block => self.displaced(block, self.costs.cost(block)),
        };
        let displaced: i64 = faulty.iter().map(cost).sum();
        Ok(self.question.weigh(tier, &lost) + self.given[tier as usize] - displaced)
    }

    /// For blocks of `tier` with these profiles, and light ones that are not next to them. A block
    /// counts as silent, or as a flooder, only as far as its profile and its links require.
    pub(super) fn of_parts(&mut self, tier: u32, parts: &[Part]) -> Result<i64, Stopped> {
        let rules = self.question.rules;
        self.costs.meter.charge(parts.len().pow(2) as u64 / 16);
        let forging = parts.iter().filter(|part| part.profile.forges);
        let forgers = forging.map(|part| part.block.pos).collect();
        let forgeable = self.broken_links(parts, |here, side, there| {
            here.stops_lies(&rules, side, there)
        });
        let flooding = covers(&forgeable, forgers, false).remove(0);
        let cut = self.broken_links(parts, |here, side, there| {
            here.carries_truth(&rules, side, there)
        });
        let mut least = i64::MAX;
        for silent in covers(&cut, Vec::new(), cut.len() <= MOST_CHOICES) {
            let run = self.run((tier, silent, flooding.clone()))?;
            let stands =
                |part: &&Part| !run.0.contains(self.question.grid_of(tier), part.block.pos);
            let loss = |part: &Part| self.loss(part.block, &part.profile);
            let local: i64 = parts.iter().filter(stands).map(loss).sum();
            least = least.min(run.1 + local);
        }
        let displaced: i64 = parts
            .iter()
            .map(|part| self.displaced(part.block, part.cost))
            .sum();
        let spent = parts.iter().map(|part| part.cost).sum();
        let count = least + self.given[tier as usize - 1] - displaced;
        Ok(self.with_spare(tier, count, spent))
    }

    /// For each link that fails `works`, the blocks that may take the blame, the likelier first.
    fn broken_links(
        &self,
        parts: &[Part],
        works: impl Fn(&Profile, Side, &Profile) -> bool,
    ) -> Vec<[Pos; 2]> {
        let mut links = Vec::new();
        for (part, side, next) in borders(self.question.grid(), parts) {
            let other = parts.iter().find(|other| other.block == next);
            let profile = other.map_or_else(Profile::default, |other| other.profile);
            if other.is_some() && next < part.block || works(&part.profile, side, &profile) {
                continue;
            }
            let here = part.block.pos;
            let there = next.pos;
            links.push(match other {
                _ if self.costs.holds_source(part.block) => [there, here],
                Some(_) => [here, there],
                None => [here, here],
            });
        }
        links
    }

    fn lost(&self, tier: u32, silent: &[Pos], flooding: &[Pos]) -> Result<NodeSet, Stopped> {
        let price = price_of_run(
            self.question.grid().k - tier,
            silent.len().max(flooding.len()),
        );
        self.costs.meter.charge(price);
        self.question.lost(tier, silent, flooding, self.monitor)
    }

    fn run(&mut self, run: RunKey) -> Result<Rc<(NodeSet, i64)>, Stopped> {
        if let Some(known) = self.runs.get(&run) {
            return Ok(known.clone());
        }
        if self.runs.len() >= REMEMBERED {
            self.runs.clear();
        }
        let lost = self.lost(run.0, &run.1, &run.2)?;
        let weight = self.question.weigh(run.0, &lost);
        let found = Rc::new((lost, weight));
        self.runs.insert(run, found.clone());
        Ok(found)
    }
}

/// Ways to add to `blamed` so that it holds an end of every link: one way, or with `every` all of them.
fn covers(links: &[[Pos; 2]], mut blamed: Vec<Pos>, every: bool) -> Vec<Vec<Pos>> {
    // A link with one block to blame leaves no choice, and may settle others.
    let (forced, free): (Vec<[Pos; 2]>, _) =
        links.iter().partition(|[first, second]| first == second);
    blamed.extend(forced.iter().map(|link| link[0]));
    blamed.sort_unstable();
    blamed.dedup();
    let mut ways = vec![blamed];
    for link in free {
        let extended = |way: Vec<Pos>| {
            if link.iter().any(|end| way.contains(end)) {
                vec![way]
            } else {
                link[..1 + usize::from(every)]
                    .iter()
                    .map(|&end| [&way[..], &[end]].concat())
                    .collect()
            }
        };
        ways = ways.into_iter().flat_map(extended).collect();
    }
    ways
}
