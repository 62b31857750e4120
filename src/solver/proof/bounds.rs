//! Upper bounds on what any script could achieve, from one placement or from every placement of
//! some size. A bound may be too generous, but it never rules out an attack that exists.

use std::sync::Mutex;

use crate::engine::folded::World;
use crate::engine::{Conduct, Monitor, Outcome, Stopped};
use crate::game::{Category, Goal, Measure};
use crate::grid::{CellSet, NodeSet, Pos, Rect};
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::{Score, reliability};
use crate::theory::Standing;

/// The range in which one count must end up.
#[derive(Clone, Copy, Debug)]
struct CountRange {
    least: u64,
    most: u64,
    /// The most that it can be with nobody fooled.
    without_lies: u64,
}

impl CountRange {
    /// The range of `measure`, given the most that can be fooled, starved and harmed. A measure
    /// that follows from none of those is at most `otherwise`.
    fn new(measure: Measure, fooled: u64, starved: u64, harmed: u64, otherwise: u64) -> Self {
        let (most, without_lies) = match measure {
            Measure::Fooled | Measure::Torn | Measure::Captive | Measure::Confused => (fooled, 0),
            Measure::Starved => (starved, starved),
            Measure::Harmed => (harmed, starved),
            _ => (otherwise, otherwise),
        };
        Self {
            least: 0,
            most,
            without_lies,
        }
    }
}

/// The best that some set of attacks could do at each of the three records.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bound {
    traitors: u64,
    /// The fewest packets that could meet the goals. `None` if nothing could.
    packets: Option<u64>,
    score: CountRange,
}

impl Bound {
    pub(crate) fn most_nodes(&self) -> u64 {
        self.score.most
    }
}

/// The ceilings that the branch and bound has proved so far, shared between threads.
#[derive(Default)]
pub(crate) struct Proved(Mutex<Vec<ProvedCeiling>>);

/// No attack with up to `traitors` takes the count of a measure in a region past `ceiling`.
struct ProvedCeiling {
    counted: (Measure, Option<Rect>),
    traitors: u64,
    ceiling: u64,
}

impl Proved {
    pub(crate) fn add(&self, goal: &Goal, traitors: u64, ceiling: u64) {
        let mut known = self.0.lock().expect("no thread panics with the lock held");
        known.push(ProvedCeiling {
            counted: (goal.count, goal.region),
            traitors,
            ceiling,
        });
    }

    pub(crate) fn ceiling(&self, goal: &Goal, traitors: u64) -> Option<u64> {
        let known = self.0.lock().expect("no thread panics with the lock held");
        let applies = |it: &&ProvedCeiling| {
            it.counted == (goal.count, goal.region) && traitors <= it.traitors
        };
        known.iter().filter(applies).map(|it| it.ceiling).min()
    }
}

/// What the bounds need to know of a level, worked out once.
pub(crate) struct Bounds<'a> {
    problem: &'a Problem,
    /// The tier of the largest block round the source in which no traitor can stand.
    sealed: u32,
    /// The most members that one faulty member makes unreliable in its block. `None` if the
    /// theorems do not apply, or if one faulty member can make a block incorrect.
    pub(crate) lone_loss: Option<u64>,
    /// No single faulty member of the top tier makes the source's unreliable.
    source_is_safe: bool,
}

impl<'a> Bounds<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let Problem { grid, rules, .. } = problem;
        let is_sealed = |&tier: &u32| {
            let block = grid.rect(rules.source_at(tier));
            let mut open = problem.open.iter();
            open.all(|open| open.overlap(block).is_none())
                && !problem.given.iter().any(|&at| block.contains(at))
        };
        let sealed = (1..grid.k).take_while(is_sealed).last().unwrap_or(0);
        // The theorems speak of the paper's protocol only.
        let cells = CellSet::whole(grid.n)
            .cells()
            .filter(|_| sealed > 0 && rules.is_standard());
        let lone: Vec<_> = cells
            .map(|cell| (cell, Standing::of(grid.n, CellSet::of(cell))))
            .collect();
        let loss = lone
            .iter()
            .map(|(_, standing)| u64::from(grid.n.pow(2) - standing.reliable.count()))
            .max();
        let source = grid.cell(rules.source_at(grid.k - 1));
        Self {
            problem,
            sealed,
            lone_loss: loss.filter(|_| lone.iter().all(|(_, standing)| standing.correct)),
            source_is_safe: lone
                .iter()
                .all(|(cell, standing)| *cell == source || standing.reliable.has(source)),
        }
    }

    /// For any placement of `traitors`, by counting the nodes that could be harmed at all. It only
    /// falls as traitors are added, since each takes the place of such a node.
    pub(crate) fn by_counting(&self, traitors: u64) -> Bound {
        let grid = self.problem.grid;
        let safe = u64::from(grid.span(self.sealed)).pow(2) + self.problem.given.len() as u64;
        self.by_harm(traitors, grid.nodes().saturating_sub(safe + traitors))
    }

    /// For any placement of `traitors`, by Theorem 1. A block of tier t is incorrect only with 2^t
    /// traitors in it, so fewer than 2^k make at most one member of the top tier faulty.
    pub(crate) fn by_theorem(&self, traitors: u64) -> Option<Bound> {
        let grid = self.problem.grid;
        let all = traitors + self.problem.given.len() as u64;
        let applies = self.sealed + 1 == grid.k && self.source_is_safe && all < 1 << grid.k;
        let members = self.lone_loss.filter(|_| applies)? + all;
        Some(self.by_harm(traitors, members * u64::from(grid.span(grid.k - 1)).pow(2)))
    }

    /// For any placement of `traitors`, by what has been `proved`.
    pub(crate) fn by_ceilings(&self, traitors: u64, proved: &Proved) -> Bound {
        self.bound(traitors, |goal| {
            let most = proved.ceiling(goal, traitors).unwrap_or(u64::MAX);
            CountRange::new(goal.count, most, most, most, u64::MAX)
        })
    }

    /// For placements known to harm at most `harm` nodes.
    pub(crate) fn by_harm(&self, traitors: u64, harm: u64) -> Bound {
        self.bound(traitors, |goal| {
            let area = goal.area(self.problem.grid).area();
            let harm = harm.min(area);
            let can_forge = self.problem.level.can_forge();
            let fooled = if can_forge { harm } else { 0 };
            CountRange::new(goal.count, fooled, harm, harm, area)
        })
    }

    /// For one placement, which must win whoever is arrested.
    pub(crate) fn of(&self, own: &[Pos], monitor: &Monitor) -> Result<Bound, Stopped> {
        let mut bound = self.with_none_arrested(own, monitor)?;
        for arrested in self.problem.level.ways_to_arrest(own).skip(1) {
            let Some(packets) = bound.packets else { break };
            let mut rest = own.to_vec();
            rest.retain(|at| !arrested.contains(at));
            let after = self.with_none_arrested(&rest, monitor)?;
            bound.packets = after.packets.map(|needed| needed.max(packets));
            bound.score.most = bound.score.most.min(after.score.most);
        }
        Ok(bound)
    }

    /// Silence informs the fewest, and a flood fools the most.
    fn with_none_arrested(&self, own: &[Pos], monitor: &Monitor) -> Result<Bound, Stopped> {
        let Problem {
            grid, rules, given, ..
        } = self.problem;
        let traitors = self.problem.all_traitors(own);
        let truth = World::new(rules, &traitors, &Conduct::default(), true).believers(monitor);
        let fooled = if self.problem.level.can_forge() {
            let flood = Conduct {
                floods: [own, given].concat(),
                ..Conduct::default()
            };
            World::new(rules, &traitors, &flood, false).believers(monitor)
        } else {
            NodeSet::default()
        };
        monitor.check()?;
        let silent = Outcome::new(*grid, &traitors, &truth, Vec::new());
        let flooded = Outcome::new(*grid, &traitors, &truth, vec![("".into(), fooled)]);
        let reliability = reliability(self.problem, &traitors);
        Ok(self.bound(own.len() as u64, |goal| {
            let tally = |count, outcome| {
                let mut counted = Goal::at_least(count, 0);
                counted.region = goal.region;
                counted.tally(outcome, &reliability)
            };
            if goal.count.is_theory() || goal.count == Measure::Traitors {
                let exact = tally(goal.count, &silent);
                return CountRange {
                    least: exact,
                    most: exact,
                    without_lies: exact,
                };
            }
            let fooled = if goal.count == Measure::Captive {
                Measure::Captive
            } else {
                Measure::Fooled
            };
            let area = goal.area(*grid).area();
            let starved = tally(Measure::Starved, &silent);
            let harmed = tally(Measure::Harmed, &flooded);
            CountRange::new(goal.count, tally(fooled, &flooded), starved, harmed, area)
        }))
    }

    fn bound(&self, traitors: u64, range: impl Fn(&Goal) -> CountRange) -> Bound {
        let level = &self.problem.level;
        let needs = |goal: &Goal| {
            let range = range(goal);
            let least = goal.at_least.unwrap_or(0);
            let possible = range.most >= least && range.least <= goal.at_most.unwrap_or(u64::MAX);
            possible.then(|| self.packets_to_fool(least.saturating_sub(range.without_lies)))
        };
        let mut goals = level.goals().iter();
        let packets = goals.try_fold(0, |most: u64, goal| Some(most.max(needs(goal)?)));
        let mut score = range(&self.problem.score());
        // A goal that caps the score over the whole grid caps every win.
        for goal in level.goals() {
            if goal.count == level.score && goal.region.is_none() && goal.lie.is_none() {
                score.most = score.most.min(goal.at_most.unwrap_or(u64::MAX));
            }
        }
        Bound {
            traitors,
            packets: packets
                .filter(|&packets| packets <= level.budget().packets.unwrap_or(u64::MAX)),
            score,
        }
    }

    /// The fewest packets that could fool `nodes`. In the source's cluster, the first node needs a
    /// claim and a vouch, and the second one packet more. In any other, the first needs a quorum of
    /// forged votes, each with a packet of its own.
    fn packets_to_fool(&self, nodes: u64) -> u64 {
        let rules = &self.problem.rules;
        let by_source = if rules.zones { 1 + nodes.min(2) } else { 1 };
        match nodes {
            0 => 0,
            _ if rules.grid.k == 1 => by_source,
            _ if self.sealed > 0 => rules.quorum.into(),
            _ => by_source.min(rules.quorum.into()),
        }
    }

    /// Whether something within `bound` might do better than `best` at the aims.
    pub(crate) fn may_beat(&self, bound: &Bound, best: &Score) -> bool {
        let Some(mut packets) = bound.packets else {
            return false;
        };
        if !best.succeeds(self.problem) {
            return true;
        }
        for (index, &aim) in self.problem.aims.iter().enumerate() {
            if index > 0 && best.mixed_harm > 0 {
                return true;
            }
            let cost = match aim {
                Category::Nodes => u64::MAX - bound.score.most,
                Category::Traitors => bound.traitors,
                Category::Packets => packets,
            };
            if cost != best.cost(aim) {
                return cost < best.cost(aim);
            }
            if aim == Category::Nodes {
                packets = packets
                    .max(self.packets_to_fool(best.nodes.saturating_sub(bound.score.without_lies)));
            }
        }
        false
    }
}
