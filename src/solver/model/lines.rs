//! From a plan to script lines, in the finest verbs that the level allows.

use std::collections::BTreeMap;

use super::compiled::{CompiledPlan, Purpose};
use super::problem::Problem;
use crate::game::{Level, Line, Order, Placement, Plan, Stuff, Turn, Verb};
use crate::grid::{Place, Pos};
use crate::protocol::{Forged, PacketCode, Topic, Value};

/// `plan` as the solver hands it out: `Send`s that repeat from lane to lane are written once, as recipes.
pub(crate) fn in_recipes(level: &Level, plan: Plan) -> Plan {
    let placement = Placement::new(level, &plan.traitors).ok();
    match placement.and_then(|placement| placement.folded(&plan.script).ok()) {
        Some(script) => Plan { script, ..plan },
        None => plan,
    }
}

impl Problem {
    pub(crate) fn plan(&self, compiled: &CompiledPlan) -> Plan {
        let mut script = Vec::new();
        for (value, conduct) in self.values.iter().zip(&compiled.conducts) {
            script.extend(
                conduct
                    .relays
                    .iter()
                    .map(|&at| Line::By(at, Order::Relay(value.clone()))),
            );
            script.extend(
                conduct
                    .floods
                    .iter()
                    .map(|&at| Line::By(at, Order::Flood(value.clone()))),
            );
            script.extend(self.lines(value, &conduct.forged));
        }
        let mut traitors = compiled.traitors.clone();
        traitors.sort_unstable();
        // In this order a file shows each traitor's orders beside it.
        script.sort_by_key(|line| match line {
            Line::By(at, _) => traitors.binary_search(at).unwrap_or(traitors.len()),
            _ => usize::MAX,
        });
        Plan {
            traitors,
            script,
            ..Plan::default()
        }
    }

    /// With no `Send`, a line covers the packets asked for and more. Those that no verb covers are lost.
    pub(crate) fn lines(&self, value: &Value, forged: &[Forged]) -> Vec<Line> {
        let rules = &self.rules;
        let grid = self.grid;
        let allows = |verb| self.level.allows(verb);
        let send = |by: Pos, side, packet| {
            Line::By(
                by,
                Order::Send(
                    value.clone(),
                    side,
                    rules.decode(Place::node(by), side, packet),
                ),
            )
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
                    lines.extend(
                        slots
                            .iter()
                            .map(|slot| send(by, slot.side(), PacketCode::local(slot, topic))),
                    );
                }
                Forged::Cross { by, side, packet } if allows(Verb::Send) => {
                    lines.push(send(by, side, packet))
                }
                Forged::Local { by, .. } if allows(Verb::Forge) => {
                    lines.push(Line::By(
                        by,
                        Order::Forge(value.clone(), rules.decode_topic(cluster, topic)),
                    ));
                }
                Forged::Local { .. } if allows(Verb::Stuff) && vote.is_some() => {
                    lanes.entry(own.above(grid)).or_default().extend(lane);
                }
                Forged::Local { .. } if allows(Verb::Turn) && grid.k > 1 => {
                    let turned = match own.above(grid).above(grid) {
                        Purpose::Topic(_, topic) => Purpose::Topic(cluster, topic),
                        Purpose::Hearing(..) => {
                            unreachable!("a topic stands two steps above a topic")
                        }
                    };
                    lanes.entry(turned).or_default().extend(lane);
                }
                _ if allows(Verb::Flood) => {
                    lines.push(Line::By(forged.sender(), Order::Flood(value.clone())))
                }
                _ => {}
            }
        }
        lines.dedup();
        lines.extend(
            lanes
                .into_iter()
                .map(|(purpose, lanes)| self.verb(value.clone(), purpose, lanes)),
        );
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
