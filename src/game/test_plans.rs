//! Plans for tests: a few by hand, and seeded ones with every kind of line.

use std::sync::Arc;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::script::{self, Arrow, Route, Symmetry, Votes};
use super::{Attack, Level, Line, Order, Placement, Plan, Recipe, Turn, Usage};
use crate::engine;
use crate::grid::{Grid, Place, Pos, Side};
use crate::protocol::{Broadcast, Hearing, PacketCode, Slot, Topic, Value};

/// The traitors that take G_3 over, by turning its districts (2, 2) and (2, 3).
pub(crate) const TAKEOVER: [(u32, u32); 8] = [
    (244, 244),
    (244, 245),
    (244, 254),
    (244, 255),
    (244, 344),
    (244, 345),
    (244, 354),
    (244, 355),
];

pub(crate) fn lie() -> Value {
    Value::Lie("retreat".into())
}

pub(crate) fn turn(tier: u32, at: (u32, u32)) -> Line {
    Line::Turn(Turn::new(lie(), Place::new(tier, at.into()), Topic::Source))
}

pub(crate) fn plan(traitors: &[(u32, u32)], script: Vec<Line>) -> Plan {
    Plan {
        traitors: traitors.iter().map(|&at| at.into()).collect(),
        script,
        ..Plan::default()
    }
}

/// `script`, unfolded as far as it goes.
pub(crate) fn sends(placement: &Placement, script: &[Line]) -> Vec<Line> {
    let sends = |line| script::sends(placement, line).unwrap();
    script.iter().flat_map(sends).collect()
}

/// For each `(n, k, count)`, so many attacks, each after its seed.
pub(crate) fn cases(
    sizes: &[(u32, u32, u64)],
) -> impl Iterator<Item = (u64, Level, Plan, Placement)> {
    sizes.iter().flat_map(|&(n, k, count)| {
        (0..count).map(move |seed| {
            let Attack { level, plan, .. } = attack(Grid { n, k }, seed);
            let placement = level.placement(&plan.traitors).unwrap();
            (seed, level, plan, placement)
        })
    })
}

pub(crate) fn attack(grid: Grid, seed: u64) -> Attack {
    with_names(grid, seed, u32::MAX)
}

/// Its recipes share `distinct_names` names, as those from different libraries may.
pub(crate) fn with_names(grid: Grid, seed: u64, distinct_names: u32) -> Attack {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (rules, adversary) = engine::test_attacks::flood(grid, seed);
    let mut level = Level::new(grid, rules.source);
    level.protocol.zones = rng.random_bool(0.9);
    let mut plan = Plan {
        traitors: adversary.traitors.positions(grid),
        ..Plan::default()
    };
    let mut writer = Writer {
        placement: level.placement(&plan.traitors).unwrap(),
        rng,
        names: 0,
        distinct_names,
    };
    let values = [Value::Truth, lie(), lie(), Value::Lie("say \"é\"\n".into())];
    for _ in 0..writer.rng.random_range(0..10) {
        let Some(&traitor) = plan.traitors.choose(&mut writer.rng) else {
            break;
        };
        let value = values.choose(&mut writer.rng).unwrap();
        for line in writer.lines(traitor, value) {
            let is_off = writer.rng.random_bool(0.1);
            let line = if is_off { line.switched_off() } else { line };
            plan.script.push(line);
        }
    }
    Attack::new(level, plan)
}

struct Writer {
    placement: Placement,
    rng: ChaCha8Rng,
    names: u32,
    distinct_names: u32,
}

impl Writer {
    fn lines(&mut self, traitor: Pos, value: &Value) -> Vec<Line> {
        let rules = self.placement.rules;
        let grid = self.placement.rules.grid;
        let member = grid.holder(traitor, self.rng.random_range(0..grid.k));
        let about = self.broadcast(grid.parent(member));
        let topic = rules.decode_topic(about.block, about.topic);
        let lanes = self.lanes();
        let by_all = |order: Order| {
            let traitors = self.placement.agents(grid.holder(traitor, 1)).into_iter();
            traitors
                .map(|traitor| Line::By(traitor.pos, order.clone()))
                .collect()
        };
        match (self.rng.random_range(0..8), member.tier) {
            (0, _) => by_all(Order::Flood(value.clone())),
            (1, 0) => vec![Line::By(traitor, Order::Relay(value.clone()))],
            (2 | 3, 0) => by_all(Order::Forge(value.clone(), topic)),
            (1..=3, _) => vec![Line::Turn(Turn {
                lanes,
                ..Turn::new(value.clone(), member, topic)
            })],
            (4 | 5, _) => {
                let by = self.usage(about.block);
                vec![Line::using(&self.placement.rules, about, value, by)]
            }
            (kind, _) => {
                let side = *Side::ALL.choose(&mut self.rng).unwrap();
                let Some(next) = grid.neighbour(member, side) else {
                    return Vec::new();
                };
                let (from, side) = match member.tier {
                    0 => (member, side),
                    _ => (next, side.opposite()),
                };
                let hearing = Hearing::sent(grid, from, side, self.packet(from, side));
                let by = (kind == 6 && member.tier > 0).then(|| self.usage(member));
                vec![Line::arrow(&rules, hearing, value, lanes, by)]
            }
        }
    }

    fn lanes(&mut self) -> Option<Vec<u32>> {
        let lanes = (0..self.placement.rules.grid.n)
            .filter(|_| self.rng.random_bool(0.8))
            .collect();
        self.rng.random_bool(0.4).then_some(lanes)
    }

    /// Mostly `Source`, where there is such a topic.
    fn broadcast(&mut self, block: Place) -> Broadcast {
        let rules = self.placement.rules;
        let grid = self.placement.rules.grid;
        if block == rules.source_at(block.tier)
            && (block.tier == grid.k || self.rng.random_bool(0.7))
        {
            return Broadcast::source(block);
        }
        let mut sides = Side::ALL.to_vec();
        sides.retain(|&side| grid.neighbour(block, side).is_some());
        let side = *sides.choose(&mut self.rng).unwrap();
        let sender = grid.neighbour(block, side).unwrap();
        let packet = self.packet(sender, side.opposite());
        let ballot = Hearing::sent(grid, sender, side.opposite(), packet);
        ballot.vote(grid, self.rng.random_range(0..grid.n))
    }

    fn packet(&mut self, sender: Place, side: Side) -> PacketCode {
        let rules = self.placement.rules;
        let grid = self.placement.rules.grid;
        let slots = Vec::from_iter(rules.slots(sender).towards(side).iter());
        let Some(&slot) = slots.choose(&mut self.rng) else {
            return self.packet(grid.parent(sender), side);
        };
        let about = self.broadcast(grid.parent(sender));
        about.hearing(grid, sender, slot).packet
    }

    /// A recipe that fits the traitors of `block`, written in some other pose.
    fn usage(&mut self, block: Place) -> Usage {
        let rules = self.placement.rules;
        let grid = self.placement.rules.grid;
        let mut arrows = Vec::new();
        let share = if block.tier == 1 { 0.7 } else { 0.25 };
        for cell in self.placement.occupied(block).cells().take(4) {
            let member = grid.child(block, cell);
            let mut slots = Vec::from_iter(rules.slots(member).iter());
            slots.retain(|_| self.rng.random_bool(share));
            if member.tier == 0 {
                arrows.extend(slots.into_iter().map(|slot| Arrow {
                    route: Route::of(cell, slot),
                    votes: None,
                }));
                continue;
            }
            let by = self.usage(member);
            for slot in slots {
                let from = cell.moved(slot.side().offset());
                let back = Slot::new(slot.side().opposite(), slot.kind());
                let votes = Some(Votes {
                    lanes: self.lanes(),
                    by: by.clone(),
                });
                arrows.extend((!by.recipe.arrows.is_empty()).then(|| Arrow {
                    route: Route::of(from, back),
                    votes,
                }));
            }
        }
        let turn = self.rng.random_range(0..8);
        let pose = Symmetry::default().all().nth(turn).unwrap().moved((0, 0));
        let arrows = arrows
            .iter()
            .map(|arrow| arrow.posed(grid.n, pose.inverse()).unwrap())
            .collect();
        self.names += 1;
        let name: Arc<str> = format!("recipe {}", self.names % self.distinct_names).into();
        Usage {
            recipe: Recipe::new(name, arrows),
            pose: self.rng.random_bool(0.5).then_some(pose),
        }
    }
}
