//! The branches, from the top tier down. At each tier they choose an allotment, then a class of pattern
//! for each of its blocks, then the patterns, and last the light blocks that stand apart.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::allotment::Allotments;
use super::answer::{Observer, WorstCase};
use super::ceiling::{Ceilings, Part};
use super::costs::Costs;
use super::meter::Meter;
use super::profile::{Family, PatternClass, Profile};
use super::question::Question;
use crate::engine::Stopped;
use crate::grid::{CellSet, Place, Pos, Rect};

/// Allotments that are put in order at one time, the most promising first.
const SORTED: usize = 256;
/// A class is taken over the last so many members of a pattern. Any others are listed.
const CLASSED: u32 = 2;

pub(super) struct Branches<'a> {
    pub(super) question: &'a Question,
    pub(super) costs: &'a Costs<'a>,
    pub(super) ceilings: Ceilings<'a>,
    pub(super) observer: &'a mut dyn Observer,
    pub(super) budget: u64,
    pub(super) worst: WorstCase,
    /// This pass looks only for more than this.
    pub(super) aspiration: i64,
    /// The highest ceiling that this pass has cut.
    pub(super) highest_cut: i64,
    /// For each allotment that a pass has been through, the highest ceiling cut inside it.
    pub(super) left: FxHashMap<AllotmentKey, i64>,
    pub(super) joins: FxHashMap<Family, Profile>,
}

/// A tier, and the number of faulty members in each block of an allotment.
type AllotmentKey = (u32, Vec<(Pos, u32)>);

/// For one block, the members that all its patterns have, and those patterns.
type Patterns = (CellSet, Vec<CellSet>);

/// An allotment whose patterns are being chosen.
struct Chosen {
    tier: u32,
    parts: Vec<Part>,
    choices: Vec<Patterns>,
    /// The faulty members so far, on the grid of their own tier.
    faulty: Vec<Pos>,
}

impl Branches<'_> {
    fn step(&mut self) -> Result<(), Stopped> {
        self.observer.spend(1 + self.costs.meter.take())?;
        self.observer.step()
    }

    /// Whether a branch with this ceiling must be searched, where patterns are being chosen for
    /// blocks of `tier`. Clusters are searched to the end, since their patterns are real attacks.
    fn survives(&mut self, tier: u32, ceiling: i64) -> bool {
        let floor = self.worst.count.max(self.observer.floor()) as i64;
        let survives = ceiling > floor && (tier == 1 || ceiling > self.aspiration);
        if !survives {
            self.highest_cut = ceiling.max(self.highest_cut);
        }
        survives
    }

    /// The same, for a branch that is not yet inside an allotment.
    fn is_sought(&mut self, ceiling: i64) -> bool {
        self.survives(0, ceiling)
    }

    /// Searches the placements whose faulty blocks of `tier` are exactly `faulty`.
    pub(super) fn descend(
        &mut self,
        tier: u32,
        faulty: &[Pos],
        ceiling: i64,
    ) -> Result<(), Stopped> {
        let mut allotments =
            Allotments::new(self.question.grid(), self.costs, self.budget, tier, faulty).peekable();
        while allotments.peek().is_some() && self.is_sought(ceiling) {
            let mut batch = Vec::new();
            for mut parts in allotments.by_ref().take(SORTED) {
                self.step()?;
                let own = self.ceiling_of_allotment(tier, &mut parts)?;
                batch.push((own.min(ceiling), parts));
            }
            batch.sort_by_key(|(ceiling, _)| Reverse(*ceiling));
            for (ceiling, parts) in batch {
                let sizes = parts.iter().map(|part| (part.block.pos, part.size));
                let name = (tier, sizes.collect());
                let ceiling = self
                    .left
                    .get(&name)
                    .map_or(ceiling, |&left| left.min(ceiling));
                if !self.is_sought(ceiling) {
                    continue;
                }
                let outside = std::mem::take(&mut self.highest_cut);
                let mut chosen = Chosen {
                    tier,
                    parts,
                    choices: Vec::new(),
                    faulty: Vec::new(),
                };
                if tier == self.question.grid().k {
                    self.list_top(&mut chosen, ceiling)?
                } else {
                    self.choose_class(&mut chosen, ceiling)?
                }
                self.left.insert(name, self.highest_cut);
                self.highest_cut = self.highest_cut.max(outside);
            }
        }
        Ok(())
    }

    /// Gives each part the profile of its size.
    fn ceiling_of_allotment(&mut self, tier: u32, parts: &mut [Part]) -> Result<i64, Stopped> {
        if tier == self.question.grid().k {
            return Ok(self.ceilings.by_room(parts[0].cost));
        }
        for part in parts.iter_mut() {
            let members = self.costs.members(part.block);
            let family = self
                .costs
                .family(part.block, members.fixed, members.open, part.size);
            part.profile = *self.joins.entry(family).or_insert_with(|| {
                if part.size > CLASSED {
                    Profile::worst(family.n)
                } else {
                    Profile::covering(&open_classes(&self.costs.meter, family))
                }
            });
        }
        self.ceilings.of_parts(tier, parts)
    }

    /// The whole grid has no neighbours to be classed for.
    fn list_top(&mut self, chosen: &mut Chosen, ceiling: i64) -> Result<(), Stopped> {
        let members = self.costs.members(chosen.parts[0].block);
        for cells in members.choices(chosen.parts[0].size) {
            if !self.survives(chosen.tier, ceiling) {
                break;
            }
            chosen.choices = vec![(members.fixed, vec![cells.into_iter().collect()])];
            self.choose_pattern(chosen, 0, 0, ceiling)?;
        }
        Ok(())
    }

    fn choose_class(&mut self, chosen: &mut Chosen, ceiling: i64) -> Result<(), Stopped> {
        let index = chosen.choices.len();
        let Some(&part) = chosen.parts.get(index) else {
            return self.choose_pattern(chosen, 0, 0, ceiling);
        };
        let members = self.costs.members(part.block);
        for first in members.choices(part.size.saturating_sub(CLASSED)) {
            if !self.survives(chosen.tier, ceiling) {
                break;
            }
            let later = members
                .open
                .cells()
                .filter(|cell| Some(cell) > first.last())
                .collect();
            let fixed = members.fixed | first.into_iter().collect();
            let mut ranked = Vec::new();
            let size = part.size.min(CLASSED);
            for class in open_classes(
                &self.costs.meter,
                self.costs.family(part.block, fixed, later, size),
            ) {
                self.step()?;
                chosen.parts[index].profile = class.profile;
                let own = self.ceilings.of_parts(chosen.tier, &chosen.parts)?;
                ranked.push((own.min(ceiling), class));
            }
            ranked.sort_by_key(|(ceiling, _)| Reverse(*ceiling));
            for (ceiling, PatternClass { profile, patterns }) in ranked {
                if !self.survives(chosen.tier, ceiling) {
                    break;
                }
                chosen.parts[index].profile = profile;
                chosen.choices.push((fixed, patterns));
                self.choose_class(chosen, ceiling)?;
                chosen.choices.pop();
            }
        }
        chosen.parts[index] = part;
        Ok(())
    }

    fn choose_pattern(
        &mut self,
        chosen: &mut Chosen,
        index: usize,
        spent: u64,
        ceiling: i64,
    ) -> Result<(), Stopped> {
        let Some(&Part { block, .. }) = chosen.parts.get(index) else {
            let count = self.visit(chosen.tier - 1, &chosen.faulty, spent, ceiling)?;
            return self.add_apart(chosen, 0, count, spent, ceiling);
        };
        let grid = self.question.grid();
        let before = chosen.faulty.len();
        let given = self.costs.members(block).fixed;
        for at in 0..chosen.choices[index].1.len() {
            if !self.survives(chosen.tier, ceiling) {
                break;
            }
            let pattern = chosen.choices[index].0 | chosen.choices[index].1[at];
            let cost: u64 = (pattern - given)
                .cells()
                .map(|cell| self.costs.cost(grid.child(block, cell)))
                .sum();
            if spent + cost <= self.budget {
                chosen
                    .faulty
                    .extend(pattern.cells().map(|cell| grid.child(block, cell).pos));
                self.choose_pattern(chosen, index + 1, spent + cost, ceiling)?;
                chosen.faulty.truncate(before);
            }
        }
        Ok(())
    }

    /// Adds light blocks that no part is next to, from the `first` in row order. Each adds at most
    /// its own loss to `count`.
    fn add_apart(
        &mut self,
        chosen: &mut Chosen,
        first: usize,
        count: i64,
        spent: u64,
        ceiling: i64,
    ) -> Result<(), Stopped> {
        let grid = self.question.grid();
        let tier = chosen.tier;
        let Some(most) = self
            .ceilings
            .with_light_block(tier, count, spent)
            .filter(|_| tier < grid.k)
        else {
            return Ok(());
        };
        let blocks = Rect::square(Pos::default(), grid.span(grid.k - tier)).positions();
        for (index, at) in blocks.enumerate().skip(first) {
            let block = Place::new(tier, at);
            if !self.survives(tier, most.min(ceiling)) {
                break;
            }
            let is_near = chosen
                .parts
                .iter()
                .any(|part| part.block.pos.distance(block.pos) <= 1);
            let open = self.costs.members(block).open;
            if is_near || open.is_empty() || self.costs.holds_source(block) {
                continue;
            }
            self.step()?;
            let classes = open_classes(
                &self.costs.meter,
                self.costs.family(block, CellSet::EMPTY, open, 1),
            );
            for class in classes.iter().rev() {
                for cell in class.patterns.iter().flat_map(|pattern| pattern.cells()) {
                    let member = grid.child(block, cell);
                    let cost = self.costs.cost(member);
                    if spent + cost > self.budget {
                        continue;
                    }
                    let count = count + self.ceilings.loss(block, &class.profile)
                        - self.ceilings.displaced(member, cost);
                    let ceiling = self
                        .ceilings
                        .with_spare(tier, count, spent + cost)
                        .min(ceiling);
                    if self.survives(tier, ceiling) {
                        chosen.faulty.push(member.pos);
                        self.visit(tier - 1, &chosen.faulty, spent + cost, ceiling)?;
                        self.add_apart(chosen, index + 1, count, spent + cost, ceiling)?;
                        chosen.faulty.pop();
                    }
                }
            }
        }
        Ok(())
    }

    /// Runs the engine with `faulty` as the traitors of `tier`, and goes on down. Returns their count.
    pub(super) fn visit(
        &mut self,
        tier: u32,
        faulty: &[Pos],
        spent: u64,
        ceiling: i64,
    ) -> Result<i64, Stopped> {
        self.step()?;
        let count = self.ceilings.of_faulty(tier, faulty)?;
        if tier > 0 {
            let ceiling = self.ceilings.with_spare(tier, count, spent).min(ceiling);
            if self.is_sought(ceiling) {
                self.descend(tier, faulty, ceiling)?;
            }
        } else if count > self.worst.count as i64 {
            let own = faulty
                .iter()
                .filter(|at| self.question.given.binary_search(at).is_err());
            self.worst.traitors = own.copied().collect();
            self.worst.count = count as u64;
            self.worst.traitors.sort_unstable();
            self.observer.report(&self.worst);
        }
        Ok(count)
    }
}

/// The classes of `family`. Guards and barred ground only remove patterns, so unless they remove
/// most, the classes are taken from those of an open block, which are remembered.
fn open_classes(meter: &Meter, family: Family) -> Vec<PatternClass> {
    let from_first = CellSet::whole(family.n)
        .cells()
        .filter(|&cell| Some(cell) >= family.cells.cells().next());
    let wider = from_first.collect::<CellSet>() - family.fixed;
    let cells = if 3 * family.cells.count() > wider.count() {
        wider
    } else {
        family.cells
    };
    let is_open = |pattern: &CellSet| (*pattern - family.cells).is_empty();
    let open = |class: &PatternClass| {
        let profile = class.profile;
        let patterns = Vec::from_iter(class.patterns.iter().copied().filter(is_open));
        (!patterns.is_empty()).then_some(PatternClass { profile, patterns })
    };
    let listed = Family { cells, ..family };
    let classes = listed.classes();
    meter.charge_classes(
        listed,
        classes.iter().map(|class| class.patterns.len()).sum(),
    );
    classes.iter().filter_map(open).collect()
}
