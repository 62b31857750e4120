//! What the script panel says about each line: how near a failing verb came, and whether it matters.

use super::{Line, Order, Stage, Stuff, Verdict, plural};
use crate::engine::folded::World;
use crate::engine::{Adversary, Stopped, Watch};
use crate::grid::{Edge, NodeSet, Place};
use crate::protocol::{Rules, Topic, Value};

/// Judges the lines of one script, which compiles to `verdict`'s adversary.
pub(crate) struct Adviser<'a> {
    pub(crate) stage: &'a Stage,
    pub(crate) script: &'a [Line],
    pub(crate) verdict: &'a Verdict,
}

impl Adviser<'_> {
    /// Whether every node would end up the same without line `index`.
    pub(crate) fn is_idle(&self, index: usize, watch: &Watch) -> Result<bool, Stopped> {
        let (value, rules) = (self.script[index].value(), &self.stage.rules);
        let others =
            self.script.iter().enumerate().filter(|(at, line)| *at != index && line.value() == value);
        let without =
            self.stage.compile(others.map(|(_, line)| line)).expect("part of a valid script is valid");
        let believers = world(rules, &without, value).believers(watch).minus(rules.grid.n, &without.traitors);
        watch.check()?;
        Ok(believers.same(rules.grid.n, &self.believers(value)))
    }

    /// Why the verb at `index` fails, if it does.
    pub(crate) fn near_miss(&self, index: usize, watch: &Watch) -> Option<String> {
        let line = &self.script[index];
        let (grid, value) = (self.stage.rules.grid, line.value());
        let reached = |place| self.is_most_of(place, self.believers(value).count_in(grid, grid.rect(place)));
        match line {
            Line::By(by, Order::Forge(_, Topic::Source) | Order::Flood(_)) => {
                let home = grid.holder(*by, 1);
                let unanswered = || "a traitor that touches it must back it up".into();
                (!reached(home)).then(|| self.lacking_agents(home).unwrap_or_else(unanswered))
            }
            Line::Turn(turn) if turn.topic == Topic::Source && reached(turn.at) => None,
            Line::Stuff(_) | Line::Turn(_) => self.failure(line, watch),
            _ => None,
        }
    }

    fn is_most_of(&self, block: Place, nodes: u64) -> bool {
        2 * nodes > self.stage.rules.grid.rect(block).area()
    }

    fn believers(&self, value: &Value) -> NodeSet {
        match value {
            Value::Truth => self.verdict.outcome.truth.clone(),
            Value::Lie(words) => self.verdict.outcome.believers(words).cloned().unwrap_or_default(),
        }
    }

    fn failure(&self, line: &Line, watch: &Watch) -> Option<String> {
        let below = || {
            let lines = self.stage.unfold(line).ok()?;
            lines.iter().filter(|line| line.place().tier > 0).find_map(|line| self.failure(line, watch))
        };
        let Line::Stuff(stuff) = line else { return below().or_else(|| self.lacking_agents(line.place())) };
        let count = |quorum| {
            let (rules, grid) = (Rules { quorum, ..self.stage.rules }, self.stage.rules.grid);
            hearers(&rules, &self.verdict.adversary, stuff, watch).count_at(grid, stuff.at.tier)
        };
        let (quorum, heard) = (self.stage.rules.quorum, |quorum| self.is_most_of(stuff.at, count(quorum)));
        if heard(quorum) {
            return None;
        }
        let short = |lanes| format!("{lanes} of the {} needed", plural(quorum.into(), "lane"));
        self.lacking_agents(stuff.at).or_else(|| match stuff.at.tier {
            1 => Some(short((1..quorum).rev().find(|&lanes| heard(lanes)).unwrap_or(0))),
            _ => below().or_else(|| {
                let lanes = self.stage.lanes(stuff.lanes.as_deref()).ok()?.len() as u32;
                Some(if lanes < quorum {
                    short(lanes)
                } else {
                    "the forged votes do not spread from these clusters".into()
                })
            }),
        })
    }

    fn lacking_agents(&self, block: Place) -> Option<String> {
        let agents = self.stage.agents(block);
        let touch = agents.iter().any(|a| agents.iter().any(|b| a.pos.touches(b.pos)));
        let (one, many) =
            if block.tier == 1 { ("traitor", "traitors") } else { ("cluster with a pair", "clusters") };
        match agents.len() {
            0 => Some(format!("no {one} in {}", self.stage.rules.grid.name(block))),
            _ if touch || !self.stage.rules.zones => None,
            1 => Some(format!("a lone {one}: it takes two that touch")),
            2 => Some(format!("these two {many} do not touch")),
            _ => Some(format!("no two of these {many} touch")),
        }
    }
}

fn world(rules: &Rules, adversary: &Adversary, value: &Value) -> World {
    World::new(rules, &adversary.traitors, adversary.conduct(value), *value == Value::Truth)
}

/// Who hears the stuffed packet with no help from any correct sender.
pub(super) fn hearers(rules: &Rules, adversary: &Adversary, stuff: &Stuff, watch: &Watch) -> NodeSet {
    let packet = rules.encode_incoming(stuff.at, stuff.side, &stuff.packet).expect("the line is valid");
    world(rules, adversary, &stuff.value).hear(stuff.at, stuff.side, packet, Edge::NONE, watch)
}
