//! Ties the answer to "why?" to the player's script: which line sent each forged packet in it, and
//! which lines are enough by themselves to fool the node.

use super::{Chain, WhyStep};
use crate::engine::folded::World;
use crate::engine::{Conduct, Monitor, Stopped};
use crate::game::{Level, Line, Placement, Plan};
use crate::grid::Pos;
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

/// `plan` is well-formed.
pub(crate) fn explain(
    level: &Level,
    plan: &Plan,
    node: Pos,
    monitor: &Monitor,
) -> Result<Explanation, Stopped> {
    let placement = Placement::new(level, &plan.traitors).expect("the plan is well-formed");
    let adversary = placement
        .compile(&plan.script)
        .expect("the plan is well-formed");
    let chain = super::fate::why(&placement.rules, &adversary, node, monitor)?;
    drop(adversary);
    let mut search = LineSearch {
        placement: &placement,
        script: &plan.script,
        value: &chain.value,
        node,
        monitor,
        work: 0,
    };
    let relevant: Vec<_> = (0..plan.script.len())
        .filter(|&index| search.is_relevant(index))
        .collect();
    let sender = |step: &WhyStep| {
        step.forged
            .map_or(Ok(None), |packet| search.sender(&relevant, packet))
    };
    let senders: Vec<_> = chain.steps.iter().map(sender).collect::<Result<_, _>>()?;
    let mut lines = Vec::new();
    if chain.value != Value::Truth && !placement.has_traitor(node) && search.fools(&relevant)? {
        lines.extend(senders.iter().flatten());
        let others: Vec<_> = relevant
            .into_iter()
            .filter(|index| !lines.contains(index))
            .collect();
        let needed = search.needed(&mut lines, true, &others)?;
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
    script: &'a [Line],
    value: &'a Value,
    node: Pos,
    monitor: &'a Monitor,
    work: u64,
}

impl LineSearch<'_> {
    /// Values never interact, so only the lines about this one can matter.
    fn is_relevant(&self, index: usize) -> bool {
        !self.script[index].is_off() && self.script[index].value() == self.value
    }

    fn conduct(&self, lines: &[usize]) -> Conduct {
        let script = lines.iter().map(|&index| &self.script[index]);
        let mut adversary = self
            .placement
            .compile(script)
            .expect("part of a well-formed script is well-formed");
        adversary
            .lies
            .pop()
            .map_or(adversary.truth, |(_, conduct)| conduct)
    }

    /// The first of `lines` that sends `packet`, found by halving.
    fn sender(&self, lines: &[usize], packet: Forged) -> Result<Option<usize>, Stopped> {
        let commands = |index: &usize| {
            self.placement
                .rules
                .grid
                .rect(self.script[*index].place())
                .contains(packet.sender())
        };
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
        let Placement { rules, traitors } = self.placement;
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
    use crate::engine::folded;
    use crate::engine::literal::{self, Delivery};
    use crate::game::{Attack, Turn, test_plans};
    use crate::grid::{Grid, Place};
    use crate::protocol::Topic;

    fn unfolded(placement: &Placement, mut script: Vec<Line>) -> Vec<Line> {
        while script.iter().any(Line::unfolds) {
            script = script
                .iter()
                .flat_map(|line| placement.unfold(line).unwrap())
                .collect();
        }
        script
    }

    #[test]
    fn the_lines_named_are_enough_to_fool_the_node_and_none_is_idle() {
        let mut explained = 0;
        for (n, k, attacks) in [(10, 1, 60), (4, 2, 120), (3, 3, 12)] {
            for seed in 0..attacks {
                let Attack {
                    level, mut plan, ..
                } = test_plans::attack(Grid { n, k }, seed);
                let placement = Placement::new(&level, &plan.traitors).unwrap();
                let grid = level.grid();
                if seed % 2 == 0 && k < 3 {
                    plan.script = unfolded(&placement, plan.script);
                }
                let fooled = folded::run(&placement.rules, &plan.adversary(&level).unwrap()).fooled;
                let Some(node) = fooled.any_node(grid, grid.top()) else {
                    continue;
                };
                let Explanation {
                    chain,
                    senders,
                    lines,
                    minimal,
                } = Monitor::unstopped(|monitor| explain(&level, &plan, node, monitor));
                let only = |lines: &[usize]| {
                    placement
                        .compile(lines.iter().map(|&index| &plan.script[index]))
                        .unwrap()
                };
                let slow = literal::run(&placement.rules, &only(&lines), Delivery::Fixed)
                    .unwrap()
                    .outcome;
                assert!(
                    minimal && slow.fooled.contains(grid, node),
                    "seed {seed}, n = {n}, k = {k}"
                );
                for spared in lines.iter().filter(|&&line| !senders.contains(&Some(line))) {
                    let rest: Vec<_> = lines
                        .iter()
                        .copied()
                        .filter(|line| line != spared)
                        .collect();
                    assert!(
                        !folded::run(&placement.rules, &only(&rest))
                            .fooled
                            .contains(grid, node)
                    );
                }
                for (step, sender) in chain.steps.iter().zip(senders) {
                    let Some(packet) = step.forged else { continue };
                    assert!(
                        only(&[sender.unwrap()]).conduct(&chain.value).sends(packet)
                            && lines.contains(&sender.unwrap())
                    );
                }
                explained += 1;
            }
        }
        assert!(explained > 30, "only {explained} scripts fooled anyone");
    }

    const TAKEOVER: [u32; 8] = [244, 245, 254, 255, 344, 345, 354, 355];

    #[test]
    fn a_far_node_of_the_takeover_leads_back_to_all_eight_floods() {
        let plan = Plan::flooding(TAKEOVER.map(|col| Pos::new(244, col)).into(), "retreat");
        let found = Monitor::unstopped(|monitor| {
            explain(&Level::sandbox(3), &plan, Pos::new(990, 900), monitor)
        });
        assert!(
            found.chain.steps.last().unwrap().forged.is_some()
                && found.senders.last().unwrap().is_some()
        );
        assert_eq!(found.lines, Vec::from_iter(0..8));
    }

    #[test]
    fn a_huge_script_is_cut_short_with_lines_that_still_suffice() {
        let level = Level::sandbox(3);
        let traitors = Vec::from(TAKEOVER.map(|col| Pos::new(244, col)));
        let placement = Placement::new(&level, &traitors).unwrap();
        let turn = |col| {
            Line::Turn(Turn::new(
                Value::Lie("retreat".into()),
                Place::new(2, Pos::new(2, col)),
                Topic::Source,
            ))
        };
        let plan = Plan {
            traitors,
            script: unfolded(&placement, vec![turn(2), turn(3)]),
            ..Plan::default()
        };
        let node = Pos::new(990, 900);
        let found = Monitor::unstopped(|monitor| explain(&level, &plan, node, monitor));
        let kept = placement
            .compile(found.lines.iter().map(|&index| &plan.script[index]))
            .unwrap();
        assert!(!found.minimal && found.lines.len() < plan.script.len());
        assert!(
            folded::run(&placement.rules, &kept)
                .fooled
                .contains(level.grid(), node)
        );
    }
}
