//! Writes a compiled plan back as script lines, in the finest verbs that the level allows.

use std::collections::BTreeMap;

use super::compiled::{CompiledPlan, Purpose};
use super::plans::scripted;
use super::problem::Problem;
use crate::game::{Level, Line, Order, Plan, Stuff, Turn, Verb, script};
use crate::grid::{Place, Pos};
use crate::protocol::{Forged, PacketCode, Topic, Value};

/// `plan` as the solver hands it out: `Send`s that repeat from lane to lane are written once, as recipes.
pub(crate) fn in_recipes(level: &Level, plan: Plan) -> Plan {
    let placement = level.placement(&plan.traitors).ok();
    match placement.and_then(|placement| script::fold(&placement, &plan.script).ok()) {
        Some(script) => Plan { script, ..plan },
        None => plan,
    }
}

impl Problem {
    pub(crate) fn plan(&self, compiled: &CompiledPlan) -> Plan {
        let mut script = Vec::new();
        for (value, conduct) in self.values.iter().zip(&compiled.conducts) {
            for &at in &conduct.relays {
                script.push(Line::By(at, Order::Relay(value.clone())));
            }
            for &at in &conduct.floods {
                script.push(Line::By(at, Order::Flood(value.clone())));
            }
            script.extend(self.lines(value, &conduct.forged));
        }
        let mut traitors = compiled.traitors.clone();
        traitors.sort_unstable();
        // In this order a file shows each traitor's orders beside it.
        script.sort_by_key(|line| match line {
            Line::By(at, _) => traitors.binary_search(at).unwrap_or(traitors.len()),
            _ => usize::MAX,
        });
        scripted(&traitors, script)
    }

    /// Lines that send the `forged` packets. Where the level forbids `Send`, a coarser line sends
    /// them and more. A packet that no allowed verb can send is left out.
    pub(crate) fn lines(&self, value: &Value, forged: &[Forged]) -> Vec<Line> {
        let rules = &self.rules;
        let grid = self.grid;
        let allows = |verb| self.level.allows(verb);
        let send = |by: Pos, side, packet| {
            let packet = rules.decode(Place::node(by), side, packet);
            Line::By(by, Order::Send(value.clone(), side, packet))
        };
        let mut lines = Vec::new();
        let mut lanes: BTreeMap<Purpose, Vec<u32>> = BTreeMap::new();
        for &forged in forged {
            let (cluster, topic) = Purpose::topic_of(grid, forged);
            let own = Purpose::Topic(cluster, topic);
            let vote = topic.as_vote(grid.n);
            let lane = vote.map(|(_, lane, _)| lane);
            match forged {
                Forged::Local { by, slots, .. } if allows(Verb::Send) => {
                    for slot in slots.iter() {
                        lines.push(send(by, slot.side(), PacketCode::local(slot, topic)));
                    }
                }
                Forged::Cross { by, side, packet } if allows(Verb::Send) => {
                    lines.push(send(by, side, packet))
                }
                Forged::Local { by, .. } if allows(Verb::Forge) => {
                    let topic = rules.decode_topic(cluster, topic);
                    lines.push(Line::By(by, Order::Forge(value.clone(), topic)));
                }
                Forged::Local { .. } if allows(Verb::Stuff) && vote.is_some() => {
                    lanes.entry(own.above(grid)).or_default().extend(lane);
                }
                Forged::Local { .. } if allows(Verb::Turn) && grid.k > 1 => {
                    let Purpose::Topic(_, topic) = own.above(grid).above(grid) else {
                        unreachable!("a topic stands two steps above a topic")
                    };
                    let turned = Purpose::Topic(cluster, topic);
                    lanes.entry(turned).or_default().extend(lane);
                }
                _ if allows(Verb::Flood) => {
                    lines.push(Line::By(forged.sender(), Order::Flood(value.clone())))
                }
                _ => {}
            }
        }
        lines.dedup();
        for (purpose, lanes) in lanes {
            lines.push(self.verb(value.clone(), purpose, lanes));
        }
        lines
    }

    /// A `Stuff` for a hearing, and a `Turn` for a topic among the cluster and its siblings.
    fn verb(&self, value: Value, purpose: Purpose, mut lanes: Vec<u32>) -> Line {
        lanes.sort_unstable();
        lanes.dedup();
        let lanes = (!lanes.is_empty()).then_some(lanes);
        match purpose {
            Purpose::Hearing(at, side, packet) => Line::Stuff(Stuff {
                by: None,
                value,
                at,
                side,
                packet: self.rules.decode_incoming(at, side, packet),
                lanes,
            }),
            Purpose::Topic(at, topic) => {
                let topic: Topic = self.rules.decode_topic(self.grid.parent(at), topic);
                Line::Turn(Turn {
                    lanes,
                    ..Turn::new(value, at, topic)
                })
            }
        }
    }
}
