//! The cheapest way to make one topic spread in one N x N block, by branch and bound.
//!
//! The same task turns up at every tier. Among nodes a forgery is a packet that a traitor sends.
//! Among clusters or districts it is a packet that a member is made to hear, at the price of its votes.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::engine::folded::Wave;
use crate::grid::{Cell, CellSet};
use crate::protocol::{Rules, Slot, Slots};

/// The simulations that one task may run, once it has any answer. A *wave* is one topic spreading
/// in one block.
const MOST_WAVES: u32 = 600;
/// Tasks remembered, at about half a KiB each.
const REMEMBERED: usize = 1 << 16;

/// A packet that can be forged about the topic, and its price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Forgery {
    pub(crate) sender: Cell,
    pub(crate) slot: Slot,
    pub(crate) cost: u32,
}

impl Forgery {
    /// One for each of the `slots` of `sender`, all at one price.
    pub(crate) fn each(sender: Cell, slots: Slots, cost: u32) -> impl Iterator<Item = Self> {
        slots.iter().map(move |slot| Self { sender, slot, cost })
    }

    pub(crate) fn receiver(self) -> Cell {
        self.sender.moved(self.slot.side().offset())
    }

    fn centre(self) -> Option<Cell> {
        self.slot.centre().map(|offset| self.sender.moved(offset))
    }
}

/// A block, and the forgeries that are on offer in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SpreadTask {
    /// The members that follow the protocol.
    pub(crate) followers: CellSet,
    /// The member in whose name the topic speaks.
    pub(crate) author: Cell,
    /// The price of making the author broadcast the topic itself.
    pub(crate) start: Option<u32>,
    pub(crate) forgeries: Vec<Forgery>,
    /// Reach every member that can be reached, and not just three quarters of them.
    pub(crate) thorough: bool,
}

/// An answer: the chosen forgeries, and the members that then accept the topic.
#[derive(Clone, Debug)]
pub(crate) struct Spreading {
    pub(crate) cost: u32,
    pub(crate) reach: CellSet,
    /// The author is made to broadcast the topic itself.
    pub(crate) started: bool,
    pub(crate) forgeries: Vec<Forgery>,
}

/// Solves tasks under one set of rules, and remembers the answers.
pub(crate) struct Spreader {
    rules: Rules,
    known: FxHashMap<SpreadTask, Option<Rc<Spreading>>>,
}

impl Spreader {
    pub(crate) fn new(rules: Rules) -> Self {
        Self {
            rules,
            known: FxHashMap::default(),
        }
    }

    /// `None` if nobody can be reached.
    pub(crate) fn solve(&mut self, task: SpreadTask) -> Option<Rc<Spreading>> {
        if task.forgeries.is_empty() && task.start.is_none() {
            return None;
        }
        if self.known.len() >= REMEMBERED {
            self.known.clear();
        }
        let rules = &self.rules;
        self.known
            .entry(task)
            .or_insert_with_key(|task| cheapest(rules, task).map(Rc::new))
            .clone()
    }
}

impl SpreadTask {
    /// To reach every follower that can be reached, by the `forgeries` alone.
    pub(crate) fn by_forgery(followers: CellSet, author: Cell, forgeries: Vec<Forgery>) -> Self {
        Self {
            followers,
            author,
            start: None,
            forgeries,
            thorough: true,
        }
    }

    /// The settled wave that these forgeries make.
    pub(crate) fn wave(&self, rules: &Rules, started: bool, forgeries: &[Forgery]) -> Wave {
        let speakers = started.then_some(self.author).into_iter().collect();
        let wave = Wave::new(rules, self.followers, speakers, self.author);
        with_forgeries(wave, forgeries)
    }
}

fn with_forgeries(mut wave: Wave, forgeries: &[Forgery]) -> Wave {
    for forgery in forgeries {
        wave.inject(forgery.sender, forgery.slot);
    }
    wave.settle();
    wave
}

fn cheapest(rules: &Rules, task: &SpreadTask) -> Option<Spreading> {
    let fullest = task.wave(rules, task.start.is_some(), &task.forgeries);
    let most = fullest.speakers().count();
    if most == 0 {
        return None;
    }
    let costs = task.forgeries.iter().map(|forgery| forgery.cost);
    let mut descent = Descent {
        task,
        needed: if task.thorough {
            most
        } else {
            (3 * most).div_ceil(4)
        },
        least_step: costs.min().unwrap_or(0),
        started: false,
        chosen: Vec::new(),
        waves: 0,
        best: None,
    };
    let started = task.start.map(|cost| (true, cost));
    for (started, cost) in started.into_iter().chain([(false, 0)]) {
        descent.started = started;
        let wave = task.wave(rules, started, &[]);
        if !descent.arrives(&wave, cost, &[]) {
            descent.descend(&wave, cost);
        }
    }
    descent.best
}

/// The depth-first search for one task.
struct Descent<'a> {
    task: &'a SpreadTask,
    needed: u32,
    least_step: u32,
    started: bool,
    chosen: Vec<Forgery>,
    waves: u32,
    best: Option<Spreading>,
}

impl Descent<'_> {
    /// Whether an answer of this `cost` is still worth looking for.
    fn affords(&self, cost: u32) -> bool {
        self.best
            .as_ref()
            .is_none_or(|best| cost < best.cost && self.waves < MOST_WAVES)
    }

    /// Whether `wave` reaches enough. If so it is kept, as the caller has checked its cost.
    fn arrives(&mut self, wave: &Wave, cost: u32, last: &[Forgery]) -> bool {
        let arrives = wave.speakers().count() >= self.needed;
        if arrives {
            let forgeries = [&self.chosen, last].concat();
            self.best = Some(Spreading {
                cost,
                reach: wave.speakers(),
                started: self.started,
                forgeries,
            });
        }
        arrives
    }

    /// Each step wins a new member: by a vouch for one that has accepted, by a claim, or by a claim
    /// together with a vouch for its sender. Any cheapest answer can be put in such an order.
    fn descend(&mut self, wave: &Wave, cost: u32) {
        let forgeries = &self.task.forgeries;
        let before = wave.speakers();
        let listeners = self.task.followers - CellSet::of(self.task.author) - before;
        let mut onward = Vec::new();
        let mut gains = |descent: &mut Self, step: &[Forgery]| {
            let cost = cost + step.iter().map(|forgery| forgery.cost).sum::<u32>();
            if !descent.affords(cost) {
                return false;
            }
            descent.waves += 1;
            let next = with_forgeries(wave.clone(), step);
            let gains = next.speakers() != before;
            if gains && !descent.arrives(&next, cost, step) {
                onward.push((cost, next, step.to_vec()));
            }
            gains
        };
        for &forgery in forgeries
            .iter()
            .filter(|forgery| listeners.has(forgery.receiver()))
        {
            match forgery.centre() {
                Some(centre) if before.has(centre) => drop(gains(self, &[forgery])),
                Some(_) => {}
                None => {
                    if !gains(self, &[forgery]) {
                        let backs = |vouch: &&Forgery| vouch.centre() == Some(forgery.sender);
                        for &vouch in forgeries.iter().filter(backs) {
                            gains(self, &[forgery, vouch]);
                        }
                    }
                }
            }
        }
        onward.sort_by_key(|(cost, wave, _)| (std::cmp::Reverse(wave.speakers().count()), *cost));
        for (cost, wave, step) in onward {
            if self.affords(cost + self.least_step) {
                self.chosen.extend(&step);
                self.descend(&wave, cost);
                self.chosen.truncate(self.chosen.len() - step.len());
            }
            // No forgery undoes another, so if the first descent found no answer, there is none.
            if self.best.is_none() {
                return;
            }
        }
    }
}
