//! The cheapest way to make one topic spread in one N x N block, by branch and bound.
//!
//! The same puzzle turns up at every tier. Among nodes a spark is a packet that a traitor sends.
//! Among clusters or districts it is a packet that a member is made to hear, at the price of its votes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::folded::Wave;
use crate::grid::{Board, Cell};
use crate::protocol::{Rules, Slot};

/// Waves that one puzzle may run once it has any answer.
const PATIENCE: u32 = 600;
/// Puzzles remembered, at about half a KiB each.
const REMEMBERED: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spark {
    pub(super) sender: Cell,
    pub(super) slot: Slot,
    pub(super) cost: u32,
}

impl Spark {
    pub(super) fn receiver(self) -> Cell {
        self.sender.moved(self.slot.side().offset())
    }

    fn centre(self) -> Option<Cell> {
        self.slot.centre().map(|offset| self.sender.moved(offset))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Puzzle {
    pub(super) followers: Board,
    pub(super) author: Cell,
    /// The price of making the author broadcast the topic itself.
    pub(super) start: Option<u32>,
    pub(super) sparks: Vec<Spark>,
    /// Reach every member that can be reached, and not just three quarters of them.
    pub(super) thorough: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Ignition {
    pub(super) cost: u32,
    pub(super) reach: Board,
    pub(super) started: bool,
    pub(super) sparks: Vec<Spark>,
}

/// Solves puzzles under one set of rules, and remembers the answers.
pub(super) struct Igniter {
    rules: Rules,
    known: FxHashMap<Puzzle, Option<Rc<Ignition>>>,
}

impl Igniter {
    pub(super) fn new(rules: Rules) -> Self {
        Self { rules, known: FxHashMap::default() }
    }

    /// `None` if nobody can be reached.
    pub(super) fn solve(&mut self, puzzle: Puzzle) -> Option<Rc<Ignition>> {
        if puzzle.sparks.is_empty() && puzzle.start.is_none() {
            return None;
        }
        if self.known.len() >= REMEMBERED {
            self.known.clear();
        }
        let rules = &self.rules;
        self.known.entry(puzzle).or_insert_with_key(|puzzle| cheapest(rules, puzzle).map(Rc::new)).clone()
    }
}

impl Puzzle {
    /// The settled wave that these sparks make.
    pub(super) fn wave(&self, rules: &Rules, started: bool, sparks: &[Spark]) -> Wave {
        let speakers = if started { Board::of(self.author) } else { Board::EMPTY };
        lit(Wave::new(rules, self.followers, speakers, self.author), sparks)
    }
}

fn lit(mut wave: Wave, sparks: &[Spark]) -> Wave {
    sparks.iter().for_each(|spark| wave.inject(spark.sender, spark.slot));
    wave.settle();
    wave
}

fn cheapest(rules: &Rules, puzzle: &Puzzle) -> Option<Ignition> {
    let most = puzzle.wave(rules, puzzle.start.is_some(), &puzzle.sparks).speakers().count();
    if most == 0 {
        return None;
    }
    let mut descent = Descent {
        puzzle,
        needed: if puzzle.thorough { most } else { (3 * most).div_ceil(4) },
        least_step: puzzle.sparks.iter().map(|spark| spark.cost).min().unwrap_or(0),
        started: false,
        chosen: Vec::new(),
        waves: 0,
        best: None,
    };
    for (started, cost) in puzzle.start.map(|cost| (true, cost)).into_iter().chain([(false, 0)]) {
        descent.started = started;
        let wave = puzzle.wave(rules, started, &[]);
        if !descent.arrives(&wave, cost, &[]) {
            descent.descend(&wave, cost);
        }
    }
    descent.best
}

struct Descent<'a> {
    puzzle: &'a Puzzle,
    needed: u32,
    least_step: u32,
    started: bool,
    chosen: Vec<Spark>,
    waves: u32,
    best: Option<Ignition>,
}

impl Descent<'_> {
    fn affords(&self, cost: u32) -> bool {
        self.best.as_ref().is_none_or(|best| cost < best.cost && self.waves < PATIENCE)
    }

    /// Whether `wave` reaches enough. If so it is kept, as the caller has checked its cost.
    fn arrives(&mut self, wave: &Wave, cost: u32, last: &[Spark]) -> bool {
        let arrives = wave.speakers().count() >= self.needed;
        if arrives {
            let sparks = [&self.chosen, last].concat();
            self.best = Some(Ignition { cost, reach: wave.speakers(), started: self.started, sparks });
        }
        arrives
    }

    /// Each step wins a new member: by a vouch for one that has accepted, by a claim, or by a claim
    /// together with a vouch for its sender. Any cheapest answer can be put in such an order.
    fn descend(&mut self, wave: &Wave, cost: u32) {
        let Puzzle { followers, author, sparks, .. } = self.puzzle;
        let (before, listeners) = (wave.speakers(), *followers - Board::of(*author));
        let mut onward = Vec::new();
        let mut gains = |descent: &mut Self, step: &[Spark]| {
            let cost = cost + step.iter().map(|spark| spark.cost).sum::<u32>();
            if !descent.affords(cost) {
                return false;
            }
            descent.waves += 1;
            let next = lit(wave.clone(), step);
            let gains = next.speakers() != before;
            if gains && !descent.arrives(&next, cost, step) {
                onward.push((cost, next, step.to_vec()));
            }
            gains
        };
        for &spark in sparks.iter().filter(|spark| (listeners - before).has(spark.receiver())) {
            match spark.centre() {
                Some(centre) if before.has(centre) => drop(gains(self, &[spark])),
                None if !gains(self, &[spark]) => {
                    for &vouch in sparks.iter().filter(|vouch| vouch.centre() == Some(spark.sender)) {
                        gains(self, &[spark, vouch]);
                    }
                }
                _ => {}
            }
        }
        onward.sort_by_key(|(cost, wave, _)| (std::cmp::Reverse(wave.speakers().count()), *cost));
        for (cost, wave, step) in onward {
            // With no answer yet, the first descent settles whether this root has one.
            if self.affords(cost + self.least_step) {
                self.chosen.extend(&step);
                self.descend(&wave, cost);
                self.chosen.truncate(self.chosen.len() - step.len());
            }
            if self.best.is_none() {
                return;
            }
        }
    }
}
