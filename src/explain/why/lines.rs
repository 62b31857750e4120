//! Ties the answer to "why?" to the player's script: which line sent each forged packet in it, and
//! which lines are enough by themselves to fool the node.

use super::Chain;
use crate::engine::folded::World;
use crate::engine::{Adversary, Conduct, Monitor, Stopped};
use crate::game::script;
use crate::game::{Level, Line, Placement, Plan};
use crate::grid::{NodeSet, Pos};
use crate::protocol::{Forged, Value};

/// The search for fewer lines ends after this much work, counted as the lines, forged entries and
/// traitors of all its runs.
const WORK_LIMIT: u64 = 3_000_000;
/// What a run costs even when it has nothing in it.
const WORK_PER_RUN: u64 = 1_000;

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    pub(crate) chain: Chain,
    /// For each step of the chain, the line of the script that sends its forged packet.
    pub(crate) senders: Vec<Option<usize>>,
    /// For a fooled node, lines that are enough by themselves to fool it, in order.
    pub(crate) lines: Vec<usize>,
    /// Apart from those that the steps name, none of `lines` can be left out. False if the search was cut short.
    pub(crate) minimal: bool,
}

/// `plan` is well-formed. The answer is about what is left of it without the `arrested`.
pub(crate) fn explain(
    level: &Level,
    (plan, arrested): (&Plan, &[Pos]),
    node: Pos,
    monitor: &Monitor,
) -> Result<Explanation, Stopped> {
    let placement = level
        .placement(&plan.traitors)
        .expect("the plan is well-formed");
    let adversary = script::compile(&placement, &plan.script).expect("the plan is well-formed");
    let adversary = adversary.without(level.grid(), arrested);
    let chain = super::fate::why(&placement.rules, &adversary, node, monitor)?;
    let Adversary { traitors, .. } = adversary;
    let mut search = LineSearch {
        placement: &placement,
        arrested,
        at_large: &traitors,
        script: &plan.script,
        node,
        monitor,
        work: 0,
    };
    // Values never interact, so only the lines about this one can matter.
    let is_relevant = |line: &Line| !line.is_off() && *line.value() == chain.value;
    let mut relevant = Vec::from_iter(0..plan.script.len());
    relevant.retain(|&index| is_relevant(&plan.script[index]));
    let mut senders = Vec::new();
    for step in &chain.steps {
        let sender = step.forged.map(|packet| search.sender(&relevant, packet));
        senders.push(sender.transpose()?.flatten());
    }
    let mut lines = Vec::new();
    if chain.value != Value::Truth
        && !traitors.contains(level.grid(), node)
        && search.fools(&relevant)?
    {
        lines.extend(senders.iter().flatten());
        relevant.retain(|index| !lines.contains(index));
        let needed = search.needed(&mut lines, true, &relevant)?;
        lines.extend(needed);
        lines.sort_unstable();
        lines.dedup();
    }
    let minimal = search.work < WORK_LIMIT;
    Ok(Explanation {
        chain,
        senders,
        lines,
        minimal,
    })
}

struct LineSearch<'a> {
    placement: &'a Placement,
    arrested: &'a [Pos],
    at_large: &'a NodeSet,
    script: &'a [Line],
    node: Pos,
    monitor: &'a Monitor,
    work: u64,
}

impl LineSearch<'_> {
    fn conduct(&self, lines: &[usize]) -> Conduct {
        let script = lines.iter().map(|&index| &self.script[index]);
        let mut adversary = script::compile(self.placement, script)
            .expect("part of a well-formed script is well-formed");
        adversary
            .lies
            .pop()
            .map_or(adversary.truth, |(_, conduct)| conduct)
            .without(self.arrested)
    }

    /// The first of `lines` that sends `packet`, found by halving.
    fn sender(&self, lines: &[usize], packet: Forged) -> Result<Option<usize>, Stopped> {
        let grid = self.placement.rules.grid;
        let area = |index: usize| grid.rect(self.script[index].place());
        let commands = |&index: &usize| area(index).contains(packet.sender());
        let lines: Vec<_> = lines.iter().copied().filter(commands).collect();
        let mut rest = &lines[..];
        while rest.len() > 1 {
            self.monitor.check()?;
            let (early, late) = rest.split_at(rest.len() / 2);
            rest = if self.conduct(early).sends(packet) {
                early
            } else {
                late
            };
        }
        Ok(rest.first().copied())
    }

    /// Whether `lines` are enough by themselves to fool the node.
    fn fools(&mut self, lines: &[usize]) -> Result<bool, Stopped> {
        let rules = &self.placement.rules;
        let traitors = self.at_large;
        let conduct = self.conduct(lines);
        self.work +=
            WORK_PER_RUN + (lines.len() + conduct.forged.len()) as u64 + traitors.count(rules.grid);
        let believers = World::new(rules, traitors, &conduct, false).believers(self.monitor);
        self.monitor
            .check()
            .map(|()| believers.contains(rules.grid, self.node))
    }

    /// Junker's QuickXplain: those of `candidates` that must join `kept`, given that all of them together
    /// would do. More lines never fool fewer nodes, so keeping too many when work runs out is safe.
    fn needed(
        &mut self,
        kept: &mut Vec<usize>,
        has_grown: bool,
        candidates: &[usize],
    ) -> Result<Vec<usize>, Stopped> {
        if self.work >= WORK_LIMIT {
            return Ok(candidates.to_vec());
        }
        if has_grown && self.fools(kept)? {
            return Ok(Vec::new());
        }
        if candidates.len() <= 1 {
            return Ok(candidates.to_vec());
        }
        let (early, late) = candidates.split_at(candidates.len() / 2);
        let base = kept.len();
        kept.extend(early);
        let from_late = self.needed(kept, true, late)?;
        kept.truncate(base);
        kept.extend(&from_late);
        let from_early = self.needed(kept, !from_late.is_empty(), early)?;
        kept.truncate(base);
        Ok([from_early, from_late].concat())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::literal::{self, Delivery};
    use crate::engine::{Adversary, folded};
    use crate::game::test_plans::{self, TAKEOVER, sends, turn};
    use crate::protocol::Rules;

    fn only(placement: &Placement, plan: &Plan, lines: &[usize]) -> Adversary {
        script::compile(placement, lines.iter().map(|&index| &plan.script[index])).unwrap()
    }

    fn fools(rules: &Rules, adversary: &Adversary, node: Pos) -> bool {
        let outcome = folded::run(rules, adversary);
        outcome.fooled.contains(rules.grid, node)
    }

    #[test]
    fn the_lines_named_are_enough_to_fool_the_node_and_none_is_idle() {
        let mut explained = 0;
        for (seed, level, mut plan, placement) in
            test_plans::cases(&[(10, 1, 60), (4, 2, 120), (3, 3, 12)])
        {
            let rules = &placement.rules;
            let grid = rules.grid;
            if seed % 2 == 0 && grid.k < 3 {
                plan.script = sends(&placement, &plan.script);
            }
            let fooled = folded::run(rules, &plan.adversary(&level).unwrap()).fooled;
            let Some(node) = fooled.any_node(grid, grid.top()) else {
                continue;
            };
            let found = Monitor::unstopped(|monitor| explain(&level, (&plan, &[]), node, monitor));
            let Explanation { lines, senders, .. } = &found;
            let only = |lines: &[usize]| only(&placement, &plan, lines);
            let slow = literal::run(rules, &only(lines), Delivery::Fixed).unwrap();
            assert!(found.minimal, "seed {seed}, {grid}");
            assert!(slow.outcome.fooled.contains(grid, node), "seed {seed}");
            for spared in lines.iter().filter(|&&line| !senders.contains(&Some(line))) {
                let rest = Vec::from_iter(lines.iter().copied().filter(|line| line != spared));
                assert!(!fools(rules, &only(&rest), node));
            }
            for (step, sender) in found.chain.steps.iter().zip(senders) {
                let Some(packet) = step.forged else { continue };
                let sender = sender.unwrap();
                assert!(only(&[sender]).conduct(&found.chain.value).sends(packet));
                assert!(lines.contains(&sender));
            }
            explained += 1;
        }
        assert!(explained > 30, "only {explained} scripts fooled anyone");
    }

    #[test]
    fn a_far_node_of_the_takeover_leads_back_to_all_eight_floods() {
        let plan = Plan::flooding(TAKEOVER.map(Pos::from).into(), "retreat");
        let node = Pos::new(990, 900);
        let found =
            Monitor::unstopped(|monitor| explain(&Level::sandbox(3), (&plan, &[]), node, monitor));
        assert!(found.chain.steps.last().unwrap().forged.is_some());
        assert!(found.senders.last().unwrap().is_some());
        assert_eq!(found.lines, Vec::from_iter(0..8));
    }

    #[test]
    fn a_huge_script_is_cut_short_with_lines_that_still_suffice() {
        let level = Level::sandbox(3);
        let mut plan = test_plans::plan(&TAKEOVER, vec![turn(2, (2, 2)), turn(2, (2, 3))]);
        let placement = level.placement(&plan.traitors).unwrap();
        plan.script = sends(&placement, &plan.script);
        let node = Pos::new(990, 900);
        let found = Monitor::unstopped(|monitor| explain(&level, (&plan, &[]), node, monitor));
        let kept = only(&placement, &plan, &found.lines);
        assert!(!found.minimal && found.lines.len() < plan.script.len());
        assert!(fools(&placement.rules, &kept, node));
    }
}
