//! Which blocks can be made faulty, and for how many traitors.
//!
//! A node is *faulty* when it is a traitor. A block is faulty when it has two faulty members, and
//! *light* when it has one. Where the rules let one member do more than local damage, as they always
//! do beside the source, one makes the block faulty.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::meter::Meter;
use super::profile::{Family, Profile};
use super::question::Question;
use crate::engine::{Monitor, Stopped};
use crate::grid::{Cell, CellSet, Place, Pos, Rect, Side, subsets};

/// What can be made of the members of one block.
#[derive(Clone, Debug, Default)]
pub(super) struct Members {
    /// Those that the given traitors make faulty.
    pub(super) fixed: CellSet,
    /// Those that more traitors can make faulty.
    pub(super) open: CellSet,
    /// What each open member takes, the cheapest first.
    costs: Vec<u64>,
    /// What it takes to make the block itself faulty.
    cost: Option<u64>,
    /// Some node of it holds a traitor, or may.
    has_room: bool,
}

impl Members {
    /// Each way to choose `size` of the open members.
    pub(super) fn choices(&self, size: u32) -> impl Iterator<Item = Vec<Cell>> + use<> {
        subsets(self.open.cells().collect(), size as usize)
    }

    /// The fewest traitors that make `size` more members faulty.
    pub(super) fn cheapest(&self, size: u32) -> Option<u64> {
        Some(self.costs.get(..size as usize)?.iter().sum())
    }
}

pub(super) struct Costs<'a> {
    question: &'a Question,
    /// It is kept here because every part of a search has the costs at hand.
    pub(super) meter: Meter,
    /// The most members that a light block loses. `None` if no block can be light.
    pub(super) light_loss: Option<i64>,
    /// The blocks that are neither wholly open nor wholly barred.
    irregular: FxHashMap<Place, Members>,
    /// By tier, a wholly open block.
    plain: Vec<Members>,
}

impl<'a> Costs<'a> {
    pub(super) fn new(question: &'a Question, monitor: &Monitor) -> Result<Self, Stopped> {
        let rules = &question.rules;
        let grid = question.grid();
        let mut costs = Self {
            question,
            meter: Meter::default(),
            light_loss: None,
            irregular: FxHashMap::default(),
            plain: Vec::new(),
        };
        let lone = Family {
            source: None,
            ..costs.family(grid.top(), CellSet::EMPTY, CellSet::whole(grid.n), 1)
        };
        let lone = Profile::covering(&lone.classes());
        let is_sound =
            |side| lone.carries_truth(rules, side, &lone) && lone.stops_lies(rules, side, &lone);
        costs.light_loss =
            (!lone.forges && Side::ALL.into_iter().all(is_sound)).then_some(lone.lost.into());
        let each: u64 = if costs.light_loss.is_some() { 2 } else { 1 };
        let plain = |tier: u32| Members {
            fixed: CellSet::EMPTY,
            open: CellSet::whole(grid.n),
            costs: vec![each.pow(tier.saturating_sub(1)); grid.n.pow(2) as usize],
            cost: Some(each.pow(tier)),
            has_room: true,
        };
        costs.plain = (0..=grid.k).map(plain).collect();
        costs.survey(grid.top(), &question.barred, &question.given, monitor)?;
        Ok(costs)
    }

    /// Returns what it takes to make `place` faulty, and whether a traitor can stand in it at all.
    fn survey(
        &mut self,
        place: Place,
        barred: &[Rect],
        given: &[Pos],
        monitor: &Monitor,
    ) -> Result<(Option<u64>, bool), Stopped> {
        let grid = self.question.grid();
        let area = self.question.grid().rect(place);
        let barred: Vec<Rect> = barred
            .iter()
            .filter_map(|rect| rect.overlap(area))
            .collect();
        let given: Vec<Pos> = given
            .iter()
            .copied()
            .filter(|&at| area.contains(at))
            .collect();
        let is_special = !given.is_empty() || self.holds_source(place);
        if is_special && place.tier == 0 {
            return Ok((given.first().map(|_| 0), !given.is_empty()));
        }
        if !is_special && barred.is_empty() {
            return Ok((self.plain[place.tier as usize].cost, true));
        }
        if !is_special && barred.contains(&area) {
            return Ok((None, false));
        }
        monitor.check()?;
        self.meter
            .charge(2 + (barred.len() + given.len()) as u64 / 4);
        let mut members = Members::default();
        for cell in CellSet::whole(grid.n).cells() {
            let (cost, has_room) =
                self.survey(grid.child(place, cell), &barred, &given, monitor)?;
            members.has_room |= has_room;
            match cost {
                Some(0) => members.fixed.insert(cell),
                Some(cost) => {
                    members.open.insert(cell);
                    members.costs.push(cost);
                }
                None => {}
            }
        }
        members.costs.sort_unstable();
        members.cost =
            members.cheapest(self.threshold(place).saturating_sub(members.fixed.count()));
        let found = (members.cost, members.has_room);
        self.irregular.insert(place, members);
        Ok(found)
    }

    pub(super) fn holds_source(&self, place: Place) -> bool {
        place == self.question.rules.source_at(place.tier)
    }

    /// The faulty members that make `block` faulty.
    pub(super) fn threshold(&self, block: Place) -> u32 {
        if self.light_loss.is_none() || self.holds_source(block) {
            1
        } else {
            2
        }
    }

    pub(super) fn members(&self, block: Place) -> Cow<'_, Members> {
        let grid = self.question.grid();
        match self.irregular.get(&block) {
            Some(members) => Cow::Borrowed(members),
            None if self.members(grid.parent(block)).open.has(grid.cell(block)) => {
                Cow::Borrowed(&self.plain[block.tier as usize])
            }
            None => Cow::Owned(Members::default()),
        }
    }

    /// The fewest traitors that make faulty a `place` which can be.
    pub(super) fn cost(&self, place: Place) -> u64 {
        let members = self
            .irregular
            .get(&place)
            .unwrap_or(&self.plain[place.tier as usize]);
        members.cost.expect("the place is open or fixed")
    }

    /// No more than it takes to make faulty any place of `tier` away from the source, but for the fixed ones.
    pub(super) fn least_cost(&self, tier: u32) -> u64 {
        let is_other = |place: Place| place.tier == tier && !self.holds_source(place);
        let others = self.irregular.iter().filter(|(place, _)| is_other(**place));
        let all = others
            .map(|(_, members)| members)
            .chain([&self.plain[tier as usize]]);
        all.filter_map(|members| members.cost)
            .filter(|&cost| cost > 0)
            .min()
            .expect("plain blocks cost something")
    }

    /// The blocks of `tier` that the given traitors make light, in row order.
    pub(super) fn light_blocks(&self, tier: u32) -> Vec<Place> {
        let is_light = |(place, members): &(&Place, &Members)| {
            place.tier == tier && !members.fixed.is_empty() && members.cost != Some(0)
        };
        let mut blocks: Vec<Place> = self
            .irregular
            .iter()
            .filter(is_light)
            .map(|(place, _)| *place)
            .collect();
        blocks.sort_unstable();
        blocks
    }

    /// The largest place round the source in which no traitor can stand. Rule 5 keeps it safe.
    pub(super) fn sealed(&self) -> Place {
        let rules = &self.question.rules;
        let is_sealed = |block: &Place| !self.members(*block).has_room;
        let homes = (1..=rules.grid.k).map(|tier| rules.source_at(tier));
        let largest = homes.take_while(is_sealed).last();
        largest.unwrap_or(rules.source_at(0))
    }

    pub(super) fn family(&self, block: Place, fixed: CellSet, cells: CellSet, size: u32) -> Family {
        let Question { rules, wrong, .. } = self.question;
        let source = self
            .holds_source(block)
            .then(|| rules.grid.cell(rules.source_at(block.tier - 1)));
        Family {
            n: rules.grid.n,
            zones: rules.zones,
            wrong: *wrong,
            source,
            fixed,
            cells,
            size,
        }
    }
}
