//! Edits to a plan. Each returns a new plan that is well-formed, or says why it refuses.

use rustc_hash::FxHashSet;

use crate::game::{Level, Line, Order, Placement, Plan};
use crate::grid::{Place, Pos, Rect};
use crate::protocol::{Packet, Topic};
use crate::words::plural;

impl Plan {
    pub(crate) fn with_traitor(&self, level: &Level, node: Pos) -> Result<Self, String> {
        self.with_traitors(level, &[node])
    }

    pub(crate) fn with_traitors(&self, level: &Level, nodes: &[Pos]) -> Result<Self, String> {
        let given = level.given_traitors();
        let mut taken: FxHashSet<Pos> = self.traitors.iter().chain(&given).copied().collect();
        for &node in nodes {
            match node {
                _ if !level.grid().bounds().contains(node) => {
                    return Err("That runs off the grid.".into());
                }
                _ if node == level.source => {
                    return Err("That is the source. It is always correct.".into());
                }
                _ if !taken.insert(node) => {
                    return Err(format!("A traitor already stands at {node}."));
                }
                _ if level.bars(node) => {
                    return Err(format!("{node} is barred: no traitor may stand there."));
                }
                _ => {}
            }
        }
        match level.budget().traitors {
            Some(most) if !nodes.is_empty() && (taken.len() - given.len()) as u64 > most => {
                Err(format!(
                    "The budget is {}. Move or remove one first.",
                    plural(most, "traitor")
                ))
            }
            _ => Ok(Self {
                traitors: [&self.traitors, nodes].concat(),
                ..self.clone()
            }),
        }
    }

    /// Removes the player's traitors in `area`, and their orders.
    pub(crate) fn without_traitors(&self, level: &Level, area: Rect) -> Result<Self, String> {
        let leaving: FxHashSet<Pos> = self.own_traitors(level, area)?.into_iter().collect();
        let mut plan = self.clone();
        plan.traitors.retain(|traitor| !leaving.contains(traitor));
        plan.script
            .retain(|line| line.place().tier > 0 || !leaving.contains(&line.place().pos));
        plan.refitted(level)
    }

    /// A traitor takes its orders along. Those that are ill-formed at `to` are switched off.
    pub(crate) fn with_traitor_moved(
        &self,
        level: &Level,
        from: Pos,
        to: Pos,
    ) -> Result<Self, String> {
        self.own_traitors(level, Rect::square(from, 1))?;
        let mut plan = self.clone();
        plan.traitors.retain(|&traitor| traitor != from);
        // A plan that is already over budget may still be rearranged.
        let unlimited = Level {
            task: crate::game::Task::default(),
            ..level.clone()
        };
        plan = plan.with_traitor(&unlimited, to)?;
        plan.traitors = self
            .traitors
            .iter()
            .map(|&traitor| if traitor == from { to } else { traitor })
            .collect();
        let placement = Placement::new(level, &plan.traitors).map_err(|invalid| invalid.reason)?;
        for line in plan
            .script
            .iter_mut()
            .filter(|line| line.place() == Place::node(from))
        {
            *line = carried(&placement, line, from, to);
        }
        plan.refitted(level)
    }

    /// A recipe that has lost a traitor takes another pose, or else its line is switched off.
    fn refitted(mut self, level: &Level) -> Result<Self, String> {
        let placement = Placement::new(level, &self.traitors).map_err(|invalid| invalid.reason)?;
        for line in self
            .script
            .iter_mut()
            .filter(|line| line.usage().is_some() && placement.cost(line).is_err())
        {
            let mut freed = line.clone();
            freed
                .usage_mut()
                .into_iter()
                .for_each(|usage| usage.pose = None);
            *line = if placement.cost(&freed).is_ok() {
                freed
            } else {
                line.clone().switched_off()
            };
        }
        Ok(self)
    }

    /// Puts `lines` in the place of the lines in `range`.
    pub(crate) fn with_lines(
        &self,
        range: std::ops::Range<usize>,
        lines: impl IntoIterator<Item = Line>,
    ) -> Self {
        let mut plan = self.clone();
        plan.script.splice(range, lines);
        plan
    }

    pub(crate) fn own_traitors(&self, level: &Level, area: Rect) -> Result<Vec<Pos>, String> {
        let given = level.given_traitors();
        let is_own =
            |traitor: &Pos| area.contains(*traitor) && given.binary_search(traitor).is_err();
        let own: Vec<Pos> = self.traitors.iter().copied().filter(is_own).collect();
        match own.is_empty() {
            false => Ok(own),
            true if given.iter().any(|&traitor| area.contains(traitor)) => Err(
                "That traitor came with the level. It takes orders, but stays where it is.".into(),
            ),
            true => Err("None of your traitors is there.".into()),
        }
    }
}

/// An order, with every place in it moved as its tier's holder of `from` moves to that of `to`.
fn carried(placement: &Placement, line: &Line, from: Pos, to: Pos) -> Line {
    let grid = placement.rules.grid;
    let shift = |pos: &mut Pos, tier: u32| {
        let tier = tier.min(grid.k);
        *pos = pos
            .offset(
                grid.holder(from, tier)
                    .pos
                    .offset_to(grid.holder(to, tier).pos),
            )
            .unwrap_or(*pos);
    };
    let mut moved = line.switched_on().clone();
    if let Line::By(by, order) = &mut moved {
        *by = to;
        match order {
            Order::Send(_, _, packet) => shift_packet(packet, 0, &shift),
            Order::Forge(_, topic) => shift_topic(topic, 0, &shift),
            Order::Flood(_) | Order::Relay(_) => {}
        }
    }
    if line.is_off() || placement.cost(&moved).is_err() {
        moved.switched_off()
    } else {
        moved
    }
}

fn shift_packet(packet: &mut Packet, tier: u32, shift: &impl Fn(&mut Pos, u32)) {
    match packet {
        Packet::Claim(topic) => shift_topic(topic, tier, shift),
        Packet::Vouch(centre, topic) => {
            shift(centre, tier);
            shift_topic(topic, tier, shift);
        }
        Packet::Cross(inner) => shift_packet(inner, tier + 1, shift),
    }
}

fn shift_topic(topic: &mut Topic, tier: u32, shift: &impl Fn(&mut Pos, u32)) {
    if let Topic::Vote(_, _, packet) = topic {
        shift_packet(packet, tier + 1, shift);
    }
}
