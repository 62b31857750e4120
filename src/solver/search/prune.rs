//! Drops the packets that a plan can spare, coarsest first: all those behind one hearing, then all
//! those of one vote, then single packets.

use std::collections::{BTreeMap, BTreeSet};

use super::scripter::{Scripter, Style};
use super::spread::{Forgery, SpreadTask, Spreader};
use crate::engine::Stopped;
use crate::game::Verb;
use crate::grid::{CellSet, NodeSet, Place, Pos, Side};
use crate::protocol::{Forged, Rules};
use crate::solver::model::compiled::{CompiledPlan, Purpose, normalise, single, singles, withdraw};
use crate::solver::model::scorer::{Score, Scored, Scorer};

/// To *spell out* a flood is to list its packets, so that they can be dropped one by one. This is
/// the most that are listed at one time: eight floods of G_3. A larger flood is left whole.
const SPELT_AT_ONCE: u64 = 8_000_000;

pub(crate) struct Pruner<'a, 'p> {
    pub(crate) scorer: &'a mut Scorer<'p>,
    pub(crate) spreader: &'a mut Spreader,
    /// Only ever replaced by a plan that passes, so it holds the best so far when the work stops.
    pub(crate) kept: &'a mut Scored,
    /// Whether the first score may take the place of the second.
    pub(crate) passes: &'a dyn Fn(&Score, &Score) -> bool,
}

impl Pruner<'_, '_> {
    /// Goes on until no single packet can be spared. A flood that the scripter cannot replace is
    /// spelt out, unless all the floods together are more than `most_spelt` packets.
    pub(crate) fn packets(&mut self, most_spelt: u64) -> Result<(), Stopped> {
        loop {
            let before = self.kept.compiled.clone();
            for value in 0..before.conducts.len() {
                self.floods(value, most_spelt)?;
                self.forgeries(value)?;
            }
            if self.kept.compiled == before {
                return Ok(());
            }
        }
    }

    /// Drops the traitors and the relays that do nothing.
    pub(crate) fn extras(&mut self) -> Result<(), Stopped> {
        let traitors = self.kept.compiled.traitors.clone();
        self.sift(&traitors, 1, |compiled, gone| {
            for &at in gone {
                compiled.dismiss(at);
            }
        })?;
        for value in 0..self.kept.compiled.conducts.len() {
            let relays = self.kept.compiled.conducts[value].relays.clone();
            self.sift(&relays, relays.len(), |compiled, gone| {
                compiled.conducts[value]
                    .relays
                    .retain(|at| !gone.contains(at))
            })?;
        }
        Ok(())
    }

    /// Keeps `compiled` if it passes, and says whether it did.
    fn offer(&mut self, compiled: CompiledPlan) -> Result<bool, Stopped> {
        let scored = self.scorer.attempt(compiled)?;
        let passes = (self.passes)(&scored.score, &self.kept.score);
        if passes {
            *self.kept = scored;
        }
        Ok(passes)
    }

    /// Tries `edit` on every item, in runs that grow while they pass and shrink when they fail.
    fn sift<T>(
        &mut self,
        mut items: &[T],
        mut run: usize,
        edit: impl Fn(&mut CompiledPlan, &[T]),
    ) -> Result<(), Stopped> {
        let mut passed_last = false;
        while !items.is_empty() {
            let (now, later) = items.split_at(run.min(items.len()));
            let mut compiled = self.kept.compiled.clone();
            edit(&mut compiled, now);
            let passed = self.offer(compiled)?;
            if passed || now.len() == 1 {
                items = later;
            }
            run = if passed {
                now.len() << usize::from(passed_last)
            } else {
                now.len().div_ceil(2)
            };
            passed_last = passed;
        }
        Ok(())
    }

    /// Replaces the floods of one value with something cheaper, where it can.
    fn floods(&mut self, value: usize, most_spelt: u64) -> Result<(), Stopped> {
        let problem = self.scorer.problem;
        let flooders = |pruner: &Self| pruner.kept.compiled.conducts[value].floods.clone();
        let finer = [Verb::Send, Verb::Forge, Verb::Stuff, Verb::Turn]
            .into_iter()
            .any(|verb| problem.level.allows(verb));
        if finer && self.redraft(value)? {
            return Ok(());
        }
        let all = flooders(self);
        self.sift(&all, 1, |compiled, gone| {
            compiled.conducts[value]
                .floods
                .retain(|at| !gone.contains(at))
        })?;
        let left = flooders(self);
        let size = problem.rules.floods_size(&left);
        if !finer
            || left.is_empty()
            || left.len() < all.len() && self.redraft(value)?
            || size > most_spelt.min(SPELT_AT_ONCE * left.len() as u64)
        {
            return Ok(());
        }
        for batch in left.chunks((SPELT_AT_ONCE * left.len() as u64 / size).max(1) as usize) {
            let mut compiled = self.kept.compiled.clone();
            let conduct = &mut compiled.conducts[value];
            conduct.floods.retain(|at| !batch.contains(at));
            for &at in batch {
                spell(&problem.rules, at, &mut conduct.forged);
            }
            normalise(conduct);
            if self.offer(compiled)? {
                self.forgeries(value)?;
            }
        }
        Ok(())
    }

    /// Tries the scripter's scripts in the place of the floods, and says whether one passed. They
    /// forge only packets that the floods did.
    fn redraft(&mut self, value: usize) -> Result<bool, Stopped> {
        let problem = self.scorer.problem;
        let flooders = self.kept.compiled.conducts[value].floods.clone();
        if flooders.is_empty() {
            return Ok(false);
        }
        let traitors = problem.all_traitors(&self.kept.compiled.traitors);
        for (spare, thorough) in [(0, false), (1, false), (problem.grid.n, true)] {
            for salt in [0, 3, 5] {
                let style = Style {
                    spare_lanes: [spare; _],
                    thorough,
                    salt,
                    ..Style::default()
                };
                let mut compiled = self.kept.compiled.clone();
                let conduct = &mut compiled.conducts[value];
                conduct.floods.clear();
                let scripter = Scripter::new(problem, &traitors, &flooders, style, self.spreader);
                conduct.forged.extend(scripter.lie().forged);
                normalise(conduct);
                if self.offer(compiled)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Drops forged packets of one value, in groups that serve one purpose, from the highest
    /// purpose down.
    fn forgeries(&mut self, value: usize) -> Result<(), Stopped> {
        let level = &self.scorer.problem.level;
        let grid = self.scorer.problem.grid;
        let forged = |pruner: &Self| pruner.kept.compiled.conducts[value].forged.clone();
        for height in (0..2 * grid.k - 2).rev() {
            // Shortening the votes first makes every later run cheaper, unless most are about to go.
            if level.allows(Verb::Send) && (height == 0 || forged(self).len() < 4_000) {
                self.shorten(value)?;
            }
            let purpose = |forged: &Forged| Purpose::of(grid, *forged, height);
            let purposes: BTreeSet<_> = forged(self).iter().map(purpose).collect();
            self.sift(&Vec::from_iter(purposes), 1, |compiled, gone| {
                let stays = |forged: &Forged| gone.binary_search(&purpose(forged)).is_err();
                compiled.conducts[value].forged.retain(stays);
            })?;
        }
        let mut smallest = forged(self);
        if level.allows(Verb::Send) {
            self.shorten(value)?;
            smallest = forged(self).into_iter().flat_map(singles).collect();
        }
        self.sift(&smallest, 1, |compiled, gone| {
            for &packet in gone {
                withdraw(&mut compiled.conducts[value], packet);
            }
        })
    }

    /// Cuts each topic's packets down to the fewest of them that reach the same nodes of its cluster.
    fn shorten(&mut self, value: usize) -> Result<(), Stopped> {
        let problem = self.scorer.problem;
        let grid = self.scorer.problem.grid;
        let conduct = &self.kept.compiled.conducts[value];
        let mut topics: BTreeMap<_, Vec<Forgery>> = BTreeMap::new();
        for &forged in &conduct.forged {
            let Forged::Local { by, slots, .. } = forged else {
                continue;
            };
            let forgeries = topics.entry(Purpose::topic_of(grid, forged)).or_default();
            forgeries.extend(Forgery::each(grid.cell(Place::node(by)), slots, 1));
        }
        let relays = NodeSet::of_nodes(grid, conduct.relays.iter().copied());
        let traitors = problem.all_traitors(&self.kept.compiled.traitors);
        let deaf = traitors.minus(grid.n, &relays);
        let mut shorter = Vec::new();
        topics.retain(|_, forgeries| forgeries.len() > 3);
        for ((cluster, topic), forgeries) in topics {
            self.scorer.monitor.check()?;
            let followers = CellSet::whole(grid.n) - deaf.within(grid, cluster);
            let before = forgeries.len();
            let task = SpreadTask::by_forgery(followers, problem.rules.author(0, topic), forgeries);
            if let Some(found) = self.spreader.solve(task)
                && found.forgeries.len() < before
            {
                let packet =
                    |it: &Forgery| single(grid.child(cluster, it.sender).pos, topic, it.slot);
                let packets: Vec<Forged> = found.forgeries.iter().map(packet).collect();
                shorter.push(((cluster, topic), packets));
            }
        }
        self.sift(&shorter, shorter.len(), |compiled, changes| {
            let conduct = &mut compiled.conducts[value];
            conduct.forged.retain(|&forged| {
                let changed = changes
                    .binary_search_by_key(&Purpose::topic_of(grid, forged), |change| change.0);
                changed.is_err() || matches!(forged, Forged::Cross { .. })
            });
            conduct
                .forged
                .extend(changes.iter().flat_map(|change| &change.1));
            normalise(conduct);
        })
    }
}

/// Lists all that a flood by `by` stands for.
fn spell(rules: &Rules, by: Pos, out: &mut Vec<Forged>) {
    let node = Place::node(by);
    let slots = rules.slots(node);
    for topic in rules.topics(rules.grid.parent(node)) {
        out.push(Forged::Local { by, topic, slots });
    }
    for side in Side::ALL {
        if rules.grid.sibling(node, side).is_none() {
            for packet in rules.packets(node, side) {
                out.push(Forged::Cross { by, side, packet });
            }
        }
    }
}
