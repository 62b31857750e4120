//! The scripts that take no thought, and whether one of them wins from a placement.

use std::collections::BTreeSet;

use crate::engine::folded;
use crate::game::{Choices, Level, Line, Order, Plan, Turn, Verb, Verdict};
use crate::grid::{NodeSet, Pos};
use crate::protocol::{Topic, Value};
use crate::theory::Reliability;

/// Tries placements on a level of attack. Its calls are taken as rightly made, since a guesser
/// calls whatever is left unharmed.
pub(super) struct PlainPlayer<'a> {
    level: &'a Level,
    calls: Choices,
    lie: Value,
}

impl<'a> PlainPlayer<'a> {
    pub(super) fn new(level: &'a Level, solution: &Plan) -> Self {
        let named = level.goals().iter().find_map(|goal| goal.lie.clone());
        Self {
            level,
            calls: solution.choices.clone(),
            lie: Value::Lie(named.unwrap_or("retreat".into())),
        }
    }

    pub(super) fn wins_in_silence(&self, traitors: &[Pos]) -> bool {
        let needs_lies = self.level.goals().iter().enumerate().any(|(index, goal)| {
            goal.count.counts_believers() && goal.shortfall(0) > 0 && !self.calls.is_called(index)
        });
        !needs_lies && self.wins(traitors, Vec::new())
    }

    /// The verb that wins when it is given, with its defaults, to every traitor or block that can take it.
    pub(super) fn winning_verb(&self, traitors: &[Pos]) -> Option<Verb> {
        let level = self.level;
        let grid = self.level.grid();
        let placement = level
            .placement(traitors)
            .ok()
            .filter(|_| level.can_forge())?;
        let everyone = placement.traitors.positions(grid);
        let orders = |order: Order, is_able: &dyn Fn(Pos) -> bool| {
            everyone
                .iter()
                .filter(|&&at| is_able(at))
                .map(|&at| Line::By(at, order.clone()))
                .collect()
        };
        let flood = orders(Order::Flood(self.lie.clone()), &|_| true);
        let at_home = |at| grid.holder(at, 1) == grid.holder(level.source, 1);
        let forge = orders(Order::Forge(self.lie.clone(), Topic::Source), &at_home);
        let turns = (1..grid.k).map(|tier| {
            let blocks = BTreeSet::from_iter(everyone.iter().map(|&at| grid.holder(at, tier)));
            let enough = if tier == 1 { 2 } else { 1 };
            let able = blocks
                .into_iter()
                .filter(|&block| placement.agents(block).len() >= enough);
            able.map(|block| Line::Turn(Turn::new(self.lie.clone(), block, Topic::Source)))
                .collect()
        });
        [flood, forge]
            .into_iter()
            .chain(turns)
            .find_map(|script: Vec<Line>| {
                let verb = script.first()?.verb();
                (level.allows(verb) && self.wins(traitors, script)).then_some(verb)
            })
    }

    fn wins(&self, traitors: &[Pos], script: Vec<Line>) -> bool {
        let plan = Plan {
            traitors: traitors.to_vec(),
            script,
            ..Plan::choosing(self.calls.clone())
        };
        self.meets_the_goals(&plan)
            && Verdict::of(self.level, &plan).is_ok_and(|verdict| verdict.won() == Some(true))
    }

    /// Nearly every guess fails here, at a fraction of the cost of a verdict.
    fn meets_the_goals(&self, plan: &Plan) -> bool {
        let level = self.level;
        let rules = self.level.rules();
        let Ok(adversary) = plan.adversary(level) else {
            return false;
        };
        if let Some(most) = level.budget().packets
            && adversary.packets(&rules) > most
        {
            return false;
        }
        let outcome = folded::run(&rules, &adversary);
        let nobody = NodeSet::default();
        let needs_theory = level.goals().iter().any(|goal| goal.count.is_theory());
        let judged = if needs_theory {
            &adversary.traitors
        } else {
            &nobody
        };
        let reliability = Reliability::of(rules.grid, judged);
        level.goals().iter().enumerate().all(|(index, goal)| {
            self.calls.is_called(index) || goal.shortfall(goal.tally(&outcome, &reliability)) == 0
        })
    }
}
