//! What the player can ask about a line: how near a failing verb came, and whether it matters.

use crate::engine::folded::World;
use crate::engine::{Adversary, Monitor, Stopped};
use crate::game::{Line, Order, Placement, Stuff, Verb, Verdict};
use crate::grid::{Cell, Edge, NodeSet, Place, Side};
use crate::protocol::{Packet, Rules, Topic, Value};
use crate::words::plural;

/// Judges the lines of one script, which compiles to `verdict`'s adversary.
pub(crate) struct Adviser<'a> {
    pub(crate) placement: &'a Placement,
    pub(crate) script: &'a [Line],
    pub(crate) verdict: &'a Verdict,
}

impl Adviser<'_> {
    /// Whether every node would end up the same without line `index`.
    pub(crate) fn is_idle(&self, index: usize, monitor: &Monitor) -> Result<bool, Stopped> {
        let value = self.script[index].value();
        let rules = &self.placement.rules;
        let others = self
            .script
            .iter()
            .enumerate()
            .filter(|(at, line)| *at != index && line.value() == value);
        let without = self
            .placement
            .compile(others.map(|(_, line)| line))
            .expect("part of a valid script is valid");
        let believers = world(rules, &without, value)
            .believers(monitor)
            .minus(rules.grid.n, &without.traitors);
        monitor.check()?;
        Ok(believers.same(rules.grid.n, &self.believers(value)))
    }

    /// Why the verb at `index` fails, if it does.
    pub(crate) fn near_miss(&self, index: usize, monitor: &Monitor) -> Option<String> {
        let line = &self.script[index];
        let grid = self.placement.rules.grid;
        let value = line.value();
        let reached = |place| {
            self.is_most_of(
                place,
                self.believers(value).count_in(grid, grid.rect(place)),
            )
        };
        if let Some(ballot) = self.ballot_of(line) {
            return match self.missing_lanes(&ballot, monitor) {
                Some(lanes) => (lanes > 0).then(|| self.short_of_quorum(lanes)),
                None => other_half(&self.placement.rules, &ballot)
                    .filter(|_| line.verb() != Verb::Flood && !reached(ballot.at)),
            };
        }
        match line {
            Line::By(by, Order::Forge(_, Topic::Source) | Order::Flood(_)) => {
                let home = grid.holder(*by, 1);
                let joins_in = |other: &Line| {
                    other.place().tier == 0
                        && other.place().pos.touches(*by)
                        && other.value() == value
                        && !other.is_off()
                };
                let unanswered = || {
                    (!self.script.iter().any(joins_in))
                        .then(|| "a traitor that touches it must join in".into())
                };
                (!reached(home))
                    .then(|| self.lacking_agents(home).or_else(unanswered))
                    .flatten()
            }
            Line::By(by, Order::Send(_, side, packet @ Packet::Claim(Topic::Source))) => {
                let at = grid.neighbour(Place::node(*by), *side)?;
                let side = side.opposite();
                let heard = Stuff {
                    value: value.clone(),
                    at,
                    side,
                    packet: packet.clone(),
                    lanes: None,
                    by: None,
                };
                other_half(&self.placement.rules, &heard)
                    .filter(|_| !reached(at) && !self.placement.has_traitor(at.pos))
            }
            Line::Turn(turn) if turn.topic == Topic::Source && reached(turn.at) => None,
            Line::Stuff(stuff) => self
                .failure(line, monitor)
                .or_else(|| self.lanes_above(stuff, monitor))
                .or_else(|| {
                    other_half(&self.placement.rules, stuff).filter(|_| !reached(stuff.at))
                }),
            Line::Turn(_) => self.failure(line, monitor),
            _ => None,
        }
    }

    fn is_most_of(&self, block: Place, nodes: u64) -> bool {
        2 * nodes > self.placement.rules.grid.rect(block).area()
    }

    fn believers(&self, value: &Value) -> NodeSet {
        match value {
            Value::Truth => self.verdict.outcome.truth.clone(),
            Value::Lie(words) => self
                .verdict
                .outcome
                .believers(words)
                .cloned()
                .unwrap_or_default(),
        }
    }

    fn failure(&self, line: &Line, monitor: &Monitor) -> Option<String> {
        let below = || {
            let lines = self.placement.unfold(line).ok()?;
            lines
                .iter()
                .filter(|line| line.place().tier > 0)
                .find_map(|line| self.failure(line, monitor))
        };
        let Line::Stuff(stuff) = line else {
            return below().or_else(|| self.lacking_agents(line.place()));
        };
        let counted = self.missing_lanes(stuff, monitor)?;
        self.lacking_agents(stuff.at)
            .or_else(|| match stuff.at.tier {
                1 => Some(self.short_of_quorum(counted)),
                _ => below().or_else(|| {
                    match self.placement.lanes(stuff.lanes.as_deref()).ok()?.len() as u32 {
                        lanes if lanes < self.placement.rules.quorum => {
                            Some(self.short_of_quorum(lanes))
                        }
                        _ => Some(format!(
                            "the forged votes do not spread from these {}s",
                            Place::noun(stuff.at.tier - 1)
                        )),
                    }
                }),
            })
    }

    /// The packet whose votes an order adds to: one that it sends over a border, or forges a vote for.
    fn ballot_of(&self, line: &Line) -> Option<Stuff> {
        let (Line::By(by, order), rules) = (line, &self.placement.rules) else {
            return None;
        };
        let grid = rules.grid;
        let node = Place::node(*by);
        let home = grid.parent(node);
        let (at, side, packet) = match order {
            Order::Send(_, side, Packet::Cross(packet)) => (
                grid.neighbour(home, *side)?,
                side.opposite(),
                Packet::clone(packet),
            ),
            Order::Send(
                _,
                _,
                Packet::Claim(Topic::Vote(side, _, packet))
                | Packet::Vouch(_, Topic::Vote(side, _, packet)),
            )
            | Order::Forge(_, Topic::Vote(side, _, packet)) => (home, *side, Packet::clone(packet)),
            Order::Flood(_) if self.lacking_agents(home).is_some() => {
                let side = Side::ALL
                    .into_iter()
                    .find(|&side| grid.faces_out(node, side))?;
                (
                    grid.neighbour(home, side)?,
                    side.opposite(),
                    rules.decode(home, side, *rules.packets(home, side).first()?),
                )
            }
            _ => return None,
        };
        Some(Stuff {
            value: line.value().clone(),
            at,
            side,
            packet,
            lanes: None,
            by: None,
        })
    }

    /// `None` if most of the block hears the packet. Else, in a cluster, the lanes that most of it counts.
    fn missing_lanes(&self, stuff: &Stuff, monitor: &Monitor) -> Option<u32> {
        let Rules { grid, quorum, .. } = self.placement.rules;
        let heard = |quorum| {
            let hearers = hearers(
                &Rules {
                    quorum,
                    ..self.placement.rules
                },
                &self.verdict.adversary,
                stuff,
                monitor,
            );
            self.is_most_of(stuff.at, hearers.count_at(grid, stuff.at.tier))
        };
        (!heard(quorum)).then(|| {
            (1..quorum)
                .rev()
                .find(|&lanes| stuff.at.tier == 1 && heard(lanes))
                .unwrap_or(0)
        })
    }

    /// A block that hears a `Cross` is one lane of the block above, which needs a quorum of them.
    fn lanes_above(&self, stuff: &Stuff, monitor: &Monitor) -> Option<String> {
        let Rules { grid, quorum, .. } = self.placement.rules;
        let voter = |lane| Stuff {
            at: grid.child(
                grid.parent(stuff.at),
                Cell::on_side(grid.n, stuff.side, lane),
            ),
            ..stuff.clone()
        };
        let lanes = (0..grid.n)
            .filter(|&lane| {
                matches!(stuff.packet, Packet::Cross(_))
                    && self.missing_lanes(&voter(lane), monitor).is_none()
            })
            .count() as u32;
        (1..quorum).contains(&lanes).then(|| {
            format!(
                "the {} has {}",
                Place::noun(stuff.at.tier + 1),
                self.short_of_quorum(lanes)
            )
        })
    }

    fn short_of_quorum(&self, lanes: u32) -> String {
        format!(
            "{lanes} of the {} needed",
            plural(self.placement.rules.quorum.into(), "lane")
        )
    }

    fn lacking_agents(&self, block: Place) -> Option<String> {
        let agents = self.placement.agents(block);
        let touch = agents
            .iter()
            .any(|a| agents.iter().any(|b| a.pos.touches(b.pos)));
        let noun = if block.tier == 1 {
            "traitor"
        } else {
            Place::noun(block.tier - 1)
        };
        let one = if block.tier == 1 {
            noun.into()
        } else {
            format!("{noun} with a pair")
        };
        match agents.len() {
            0 => Some(format!(
                "no {one} in {}",
                self.placement.rules.grid.name(block)
            )),
            _ if touch || !self.placement.rules.zones => None,
            1 if block.tier == 1 => Some("a lone traitor: it takes two that touch".into()),
            1 => Some(format!(
                "one {noun} has a pair: it takes two such {noun}s, touching"
            )),
            2 => Some(format!("these two {noun}s do not touch")),
            _ => Some(format!("no two of these {noun}s touch")),
        }
    }
}

/// What rule 4 still wants of a block that has heard the stuffed packet.
fn other_half(rules: &Rules, stuff: &Stuff) -> Option<String> {
    let claimant = rules.grid.neighbour(stuff.at, stuff.side)?.pos;
    match stuff.packet {
        _ if stuff.at == rules.source_at(stuff.at.tier) => {
            Some("heard, but an author ignores word of its own topic".into())
        }
        Packet::Claim(Topic::Source) => Some(format!("heard; it needs a vouch for {claimant}")),
        Packet::Vouch(centre, Topic::Source) if centre.distance(stuff.at.pos) == 1 => {
            Some(format!("heard; it needs a claim from {centre}"))
        }
        Packet::Vouch(centre, Topic::Source) => {
            Some(format!("heard; but {centre} is no neighbour"))
        }
        _ => None,
    }
    .filter(|_| {
        matches!(
            stuff.packet,
            Packet::Claim(Topic::Source) | Packet::Vouch(_, Topic::Source)
        )
    })
}

fn world(rules: &Rules, adversary: &Adversary, value: &Value) -> World {
    World::new(
        rules,
        &adversary.traitors,
        adversary.conduct(value),
        *value == Value::Truth,
    )
}

/// Who hears the stuffed packet with no help from any correct sender.
fn hearers(rules: &Rules, adversary: &Adversary, stuff: &Stuff, monitor: &Monitor) -> NodeSet {
    let packet = rules
        .encode_incoming(stuff.at, stuff.side, &stuff.packet)
        .expect("the line is valid");
    world(rules, adversary, &stuff.value).hear(
        crate::protocol::Hearing {
            at: stuff.at,
            side: stuff.side,
            packet,
        },
        &Edge::NONE,
        monitor,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Level, Plan, Turn};
    use crate::grid::Pos;

    fn lie() -> Value {
        Value::Lie("flee".into())
    }

    fn plan(traitors: &[(u32, u32)], script: Vec<Line>) -> Plan {
        Plan {
            traitors: traitors.iter().map(|&at| at.into()).collect(),
            script,
            ..Plan::default()
        }
    }

    fn turn(tier: u32, at: (u32, u32)) -> Line {
        Line::Turn(Turn::new(
            lie(),
            Place::new(tier, Pos::from(at)),
            Topic::Source,
        ))
    }

    #[test]
    fn a_failing_verb_says_how_near_it_came() {
        let stuff = |lanes: u32| {
            let at = Place::new(1, Pos::new(1, 1));
            let packet = Packet::Claim(Topic::Source);
            Line::Stuff(Stuff {
                value: lie(),
                at,
                side: Side::West,
                packet,
                lanes: Some((2..2 + lanes).collect()),
                by: None,
            })
        };
        let cases = [
            (
                plan(&[(14, 14), (14, 15)], vec![stuff(5)]),
                Some("5 of the 6 lanes needed"),
                true,
            ),
            (
                plan(&[(14, 14), (14, 16)], vec![turn(1, (1, 1))]),
                Some("these two traitors do not touch"),
                true,
            ),
            (
                plan(&[(14, 14)], vec![turn(1, (1, 1))]),
                Some("a lone traitor: it takes two that touch"),
                true,
            ),
            (
                plan(
                    &[(19, 14)],
                    vec![Line::By(Pos::new(19, 14), Order::Flood(lie()))],
                ),
                Some("1 of the 6 lanes needed"),
                true,
            ),
            (
                plan(&[(14, 14), (14, 15)], vec![stuff(7)]),
                Some("heard; it needs a vouch for (1, 0)"),
                true,
            ),
            (
                plan(&[(14, 14), (14, 15)], vec![turn(1, (1, 1))]),
                None,
                false,
            ),
        ];
        for (plan, near_miss, idle) in cases {
            let level = Level::sandbox(2);
            let placement = Placement::new(&level, &plan.traitors).unwrap();
            let verdict = Verdict::of(&level, &plan).unwrap();
            let adviser = Adviser {
                placement: &placement,
                script: &plan.script,
                verdict: &verdict,
            };
            assert_eq!(
                adviser.near_miss(0, &Monitor::default()).as_deref(),
                near_miss
            );
            assert_eq!(adviser.is_idle(0, &Monitor::default()), Ok(idle));
        }
    }
}
