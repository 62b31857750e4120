//! What mattered in a run: the lies and the silences that met its goals, or that missed one. The film
//! and the verdict tell these, and leave out whatever else the traitors did.

use std::borrow::Cow;

use crate::engine::{Adversary, Outcome};
use crate::game::{Goal, Level, Measure, Verdict};
use crate::grid::{Grid, NodeSet, Place, Pos, Rect};
use crate::protocol::{Rules, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Strand {
    /// The value reached correct nodes of the region.
    Reached(Value, Rect),
    /// It did not reach them all.
    Stopped(Value, Rect),
    /// A goal wants a lie that no traitor told.
    Untold,
}

impl Strand {
    /// Of a win, what met each goal. Of a loss, what missed the first.
    pub(super) fn all(level: &Level, verdict: &Verdict) -> Vec<Self> {
        let rules = &level.rules();
        let run = EndState {
            rules,
            adversary: &acting(level, verdict),
            outcome: &verdict.outcome,
        };
        let tally = |goal: &Goal| goal.tally(&verdict.outcome, &verdict.reliability);
        if let Some(reply) = &verdict.reply {
            return run.against_limit(&reply.level.goals()[reply.shown]);
        }
        if level.goals().is_empty() {
            return run.with_no_goal();
        }
        let is_called = |index| verdict.rulings.iter().any(|(called, _)| *called == index);
        let goals = level.goals().iter().enumerate();
        let mut goals =
            Vec::from_iter(goals.filter_map(|(at, goal)| (!is_called(at)).then_some(goal)));
        if let Some(missed) = goals.iter().find(|goal| goal.shortfall(tally(goal)) > 0) {
            goals = vec![*missed];
        }
        let mut strands: Vec<Self> = Vec::new();
        for strand in goals.iter().flat_map(|goal| run.of_goal(goal, tally(goal))) {
            if !strands.iter().any(|known| known.repeats(&strand)) {
                strands.push(strand);
            }
        }
        strands
    }

    /// Its value, and a node that it reached or did not reach.
    pub(super) fn example(&self, run: EndState) -> Option<(&Value, Pos)> {
        let (value, nodes, region) = match self {
            Self::Reached(value, region) => (value, run.believers(value), region),
            Self::Stopped(value, region) => (value, run.unbelievers(value), region),
            Self::Untold => return None,
        };
        Some((value, typical(run.rules.grid, &nodes, *region)?))
    }

    fn repeats(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Reached(a, _), Self::Reached(b, _))
            | (Self::Stopped(a, _), Self::Stopped(b, _)) => a == b,
            _ => self == other,
        }
    }
}

/// What the traitors really did. Under a rival protocol they take no orders, and do their worst.
pub(super) fn acting<'a>(level: &Level, verdict: &'a Verdict) -> Cow<'a, Adversary> {
    match level.rival {
        Some(_) => Cow::Owned(level.scenario(&verdict.adversary).adversary()),
        None => Cow::Borrowed(&verdict.adversary),
    }
}

#[derive(Clone, Copy)]
pub(super) struct EndState<'a> {
    pub(super) rules: &'a Rules,
    pub(super) adversary: &'a Adversary,
    pub(super) outcome: &'a Outcome,
}

impl EndState<'_> {
    /// The correct nodes that accept `value`.
    pub(super) fn believers(&self, value: &Value) -> NodeSet {
        match value {
            Value::Truth => self.outcome.truth.clone(),
            Value::Lie(words) => self.outcome.believers(words).cloned().unwrap_or_default(),
        }
    }

    /// The correct nodes that do not, but for the source, which no lie could fool.
    fn unbelievers(&self, value: &Value) -> NodeSet {
        let grid = self.rules.grid;
        let mut rest = self.believers(value).union(&self.outcome.traitors);
        rest.insert(grid, Place::node(self.rules.source));
        NodeSet::everything(grid.n).minus(grid.n, &rest)
    }

    fn reach(&self, value: &Value, region: Rect) -> u64 {
        self.believers(value).count_in(self.rules.grid, region)
    }

    fn reached(&self, value: Value, region: Rect) -> Option<Strand> {
        (self.reach(&value, region) > 0).then_some(Strand::Reached(value, region))
    }

    fn stopped(&self, value: Value, region: Rect) -> Option<Strand> {
        let missed = self.unbelievers(&value).count_in(self.rules.grid, region);
        (missed > 0).then_some(Strand::Stopped(value, region))
    }

    /// The lie that `goal` names, or else the one that did best in its region, if it was told at all.
    fn lie_for(&self, goal: &Goal) -> Option<Value> {
        let grid = self.rules.grid;
        let lies = self.adversary.lies.iter().rev();
        lies.filter(|(words, _)| goal.lie.as_ref().is_none_or(|named| named == words))
            .filter(|(_, conduct)| conduct.packets(self.rules) > 0)
            .map(|(words, _)| Value::Lie(words.clone()))
            .max_by_key(|lie| {
                (
                    self.reach(lie, goal.area(grid)),
                    self.reach(lie, grid.bounds()),
                )
            })
    }

    /// The harm of the kind that `goal` counts, in its region.
    fn harm(&self, goal: &Goal) -> Vec<Strand> {
        let region = goal.area(self.rules.grid);
        let lie = self
            .lie_for(goal)
            .filter(|_| goal.count != Measure::Starved);
        let minds_silence = !matches!(
            goal.count,
            Measure::Fooled | Measure::Torn | Measure::Confused
        );
        let silence = self.stopped(Value::Truth, region).filter(|_| minds_silence);
        let lie = lie.and_then(|lie| self.reached(lie, region));
        lie.into_iter().chain(silence).collect()
    }

    /// Why there is no more of that harm.
    fn lack(&self, goal: &Goal) -> Option<Strand> {
        let region = goal.area(self.rules.grid);
        let truth = self.reached(Value::Truth, region);
        let is_believed_enough = |lie: &Value| {
            goal.at_least
                .is_some_and(|least| self.reach(lie, region) >= least)
        };
        match (goal.count, self.lie_for(goal)) {
            (Measure::Starved, _) | (Measure::Harmed | Measure::Informed, None) => truth,
            (_, None) => Some(Strand::Untold),
            (Measure::Captive, Some(lie)) if is_believed_enough(&lie) => truth,
            (Measure::Torn, Some(lie)) if is_believed_enough(&lie) => {
                self.stopped(Value::Truth, region)
            }
            (_, Some(lie)) => self.stopped(lie, region),
        }
    }

    /// `tally` is the goal's count.
    pub(super) fn of_goal(&self, goal: &Goal, tally: u64) -> Vec<Strand> {
        if goal.count.is_theory() || goal.count == Measure::Traitors {
            return Vec::new();
        }
        if goal.protects() && goal.shortfall(tally) == 0 {
            // That a lie stopped matters only where it was believed, and had to spare someone.
            let lie = self
                .lie_for(goal)
                .filter(|_| !self.outcome.fooled.is_empty());
            let spared = lie
                .zip(goal.region)
                .filter(|_| goal.count != Measure::Starved);
            return Vec::from_iter(spared.and_then(|(lie, region)| self.stopped(lie, region)));
        }
        let wants_more = if goal.count == Measure::Informed {
            goal.at_most.is_some_and(|most| tally > most)
        } else {
            goal.at_least.is_some_and(|least| tally < least)
        };
        let mut strands = self.harm(goal);
        strands.extend(self.lack(goal).filter(|_| wants_more));
        strands
    }

    /// The enemy's harm against a defender's limit, or why it does none.
    fn against_limit(&self, limit: &Goal) -> Vec<Strand> {
        let harm = self.harm(limit);
        if harm.is_empty() {
            return Vec::from_iter(self.lack(limit).filter(|lack| *lack != Strand::Untold));
        }
        harm
    }

    /// The strongest lie and, unless it won most of the grid, what stopped it. With no lie, the silence.
    pub(super) fn with_no_goal(&self) -> Vec<Strand> {
        let grid = self.rules.grid;
        let Some(lie) = self.lie_for(&Goal::default()) else {
            return Vec::from_iter(self.stopped(Value::Truth, grid.bounds()));
        };
        let is_contained = 2 * self.reach(&lie, grid.bounds()) < grid.nodes();
        let stopped = self
            .stopped(lie.clone(), grid.bounds())
            .filter(|_| is_contained);
        self.reached(lie, grid.bounds())
            .into_iter()
            .chain(stopped)
            .collect()
    }
}

/// A node to stand for those of `nodes` in `region`: the middle of their largest stretch.
fn typical(grid: Grid, nodes: &NodeSet, region: Rect) -> Option<Pos> {
    let mut largest: Option<Rect> = None;
    nodes.for_each_rect(grid, region, &mut |rect| {
        if largest.is_none_or(|largest| rect.area() > largest.area()) {
            largest = Some(rect);
        }
    });
    largest.map(Rect::centre)
}
