//! A whole run as frames that show who believes what. It is one real order of delivery, in which all
//! values spread at the same time. Time goes in *ticks*, which [`super::schedule`] hands out.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::probe::Probe;
use super::schedule::{BEAT, Filling, Scheduler};
use super::trace::assemble;
use crate::engine::{Adversary, Counts, Monitor, Outcome, Stopped};
use crate::game::Level;
use crate::grid::{CellSet, NodeSet, Place};
use crate::protocol::{Rules, Value};

/// A run with more ticks than this, such as one through a maze, shows an even sample of them.
const FRAME_LIMIT: usize = 200;
/// Only the first lies have times of arrival, so that a thousand cost a picture little more than one.
const LIES_TIMED: usize = 5;

/// The steps in which a rival's values are shown to spread.
const WAVES: usize = 40;

/// Frame 0 has only the source informed, and the last frame is the score.
#[derive(Debug)]
pub(crate) struct Timeline {
    rules: Rules,
    /// Whether the values fill block after block, which on a flat grid they do not.
    has_blocks: bool,
    traitors: NodeSet,
    truth: Vec<Filling>,
    lies: Vec<(Arc<str>, Vec<Filling>)>,
    /// The tick that each frame shows, and its counts.
    frames: Vec<(u32, Counts)>,
}

impl Timeline {
    /// Under the level's own protocol.
    pub(crate) fn of_level(
        level: &Level,
        adversary: &Adversary,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let rules = level.rules();
        let Some(rival) = level.rival else {
            return Self::of(&rules, adversary, monitor);
        };
        let scenario = level.scenario(adversary);
        let Some(waves) = rival.waves(&scenario, WAVES) else {
            return Self::of(&rules, &scenario.adversary(), monitor);
        };
        let n = rules.grid.n;
        let fillings = |believers: fn(&Outcome) -> &NodeSet| {
            let filling = |member| {
                let shares = waves
                    .iter()
                    .map(|wave| believers(wave).member(n, member).into_owned());
                let stages: Arc<[NodeSet]> = shares.skip_while(NodeSet::is_empty).collect();
                let start = (waves.len() - stages.len()) as u32;
                (!stages.is_empty()).then_some(Filling {
                    member,
                    start,
                    stages,
                })
            };
            CellSet::whole(n).cells().filter_map(filling).collect()
        };
        monitor.expect(1);
        let timeline = Self {
            rules,
            has_blocks: false,
            traitors: scenario.traitors,
            truth: fillings(|wave| &wave.truth),
            lies: vec![(waves[0].lies[0].0.clone(), fillings(|wave| &wave.fooled))],
            frames: Vec::new(),
        };
        timeline.with_frames(monitor)
    }

    pub(crate) fn of(
        rules: &Rules,
        adversary: &Adversary,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        monitor.expect(2 + adversary.lies.len() as u64);
        let mut scheduler = Scheduler::new(rules);
        let mut fillings = |value: Value| {
            let fillings = scheduler.fillings(&Probe::new(rules, adversary, &value, monitor));
            monitor.advance(1);
            fillings
        };
        // Lies go first, since their dirty blocks are the ones most worth tracing.
        let mut lies = Vec::new();
        for (words, _) in &adversary.lies {
            lies.push((words.clone(), fillings(Value::Lie(words.clone()))?));
        }
        let truth = fillings(Value::Truth)?;
        let timeline = Self {
            rules: *rules,
            has_blocks: rules.grid.k > 1,
            traitors: adversary.traitors.clone(),
            truth,
            lies,
            frames: Vec::new(),
        };
        timeline.with_frames(monitor)
    }

    fn with_frames(mut self, monitor: &Monitor) -> Result<Self, Stopped> {
        let mut shown = None;
        for tick in self.sampled_ticks() {
            monitor.check()?;
            let outcome = self.at(tick);
            // Beliefs only grow, so a frame with no more of them than the last shows nothing new.
            let lies = outcome.lies.iter().map(|(_, believers)| believers);
            let beliefs: u64 = lies
                .chain([&outcome.truth])
                .map(|set| set.count(self.rules.grid))
                .sum();
            if shown != Some(beliefs) {
                shown = Some(beliefs);
                self.frames.push((tick, outcome.counts()));
            }
        }
        monitor.advance(1);
        Ok(self)
    }

    /// At least 1.
    pub(crate) fn len(&self) -> usize {
        self.frames.len()
    }

    /// Who believes what in frame `index`. Past the end, that is the last frame.
    pub(crate) fn frame(&self, index: usize) -> Outcome {
        self.at(self.tick(index))
    }

    pub(crate) fn counts(&self, index: usize) -> Counts {
        self.frames[index.min(self.len() - 1)].1
    }

    /// The moment that frame `index` shows, on the clock of [`Timeline::arrivals`].
    pub(crate) fn tick(&self, index: usize) -> u32 {
        self.frames[index.min(self.len() - 1)].0
    }

    /// How far through the filling of its block a tick is, from 0 to 1.
    pub(crate) fn phase(&self, tick: u32) -> f32 {
        if !self.has_blocks {
            0.0
        } else {
            (tick % BEAT) as f32 / (BEAT - 1) as f32
        }
    }

    /// When the truth, or the lies, reached each node: ticks, each with a member of the top tier and
    /// those of its nodes that believe by then.
    pub(crate) fn arrivals(&self, of_lies: bool) -> impl Iterator<Item = (u32, Place, &NodeSet)> {
        let grid = self.rules.grid;
        let lies = self.lies.iter().take(if of_lies { LIES_TIMED } else { 0 });
        let fillings = lies
            .map(|(_, fillings)| fillings)
            .chain((!of_lies).then_some(&self.truth))
            .flatten();
        fillings.flat_map(move |filling| {
            let member = grid.child(grid.top(), filling.member);
            (filling.start..)
                .zip(filling.stages.iter())
                .map(move |(tick, stage)| (tick, member, stage))
        })
    }

    /// Tick 0, and evenly spaced ones of those at which anything happens, the last among them.
    fn sampled_ticks(&self) -> BTreeSet<u32> {
        let lies = self.lies.iter().flat_map(|(_, fillings)| fillings);
        let fillings = self.truth.iter().chain(lies);
        let ticks: BTreeSet<u32> = fillings
            .flat_map(|filling| filling.start..filling.start + filling.stages.len() as u32)
            .collect();
        let step = ticks.len().div_ceil(FRAME_LIMIT);
        ticks.into_iter().rev().step_by(step).chain([0]).collect()
    }

    fn at(&self, tick: u32) -> Outcome {
        let grid = self.rules.grid;
        let believers = |fillings: &[Filling]| {
            // A member may fill more than once, and its latest filling includes the earlier ones.
            let mut seen = CellSet::EMPTY;
            let mut shares = Vec::new();
            for filling in fillings.iter().rev() {
                if filling.start <= tick && !seen.has(filling.member) {
                    seen.insert(filling.member);
                    let stage = ((tick - filling.start) as usize).min(filling.stages.len() - 1);
                    shares.push((filling.member, filling.stages[stage].clone()));
                }
            }
            assemble(grid.n, shares.into_iter())
        };
        let mut truth = believers(&self.truth);
        truth.insert(grid, Place::node(self.rules.source));
        let lies = self
            .lies
            .iter()
            .map(|(words, fillings)| (words.clone(), believers(fillings)));
        Outcome::new(grid, &self.traitors, &truth, lies.collect())
    }
}
