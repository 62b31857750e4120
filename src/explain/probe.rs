//! One value's run, opened for questions.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Trace;
use crate::engine::folded::World;
use crate::engine::{Adversary, Conduct, Monitor, Stopped};
use crate::grid::{Cell, CellSet, Edge, NodeSet, Place, Pos, Side};
use crate::protocol::{Broadcast, Forged, Hearing, PacketCode, Rules, Slots, TopicCode, Value};

pub(super) struct Probe<'a> {
    pub(super) rules: &'a Rules,
    pub(super) value: Value,
    pub(super) conduct: &'a Conduct,
    pub(super) monitor: &'a Monitor,
    pub(super) traitors: &'a NodeSet,
    world: World,
    relays: NodeSet,
    floods: NodeSet,
    pub(super) traces: RefCell<FxHashMap<(Place, TopicCode, Edge), Arc<Trace>>>,
}

impl<'a> Probe<'a> {
    pub(super) fn new(
        rules: &'a Rules,
        adversary: &'a Adversary,
        value: &Value,
        monitor: &'a Monitor,
    ) -> Self {
        let grid = rules.grid;
        let conduct = adversary.conduct(value);
        Self {
            rules,
            value: value.clone(),
            conduct,
            monitor,
            traitors: &adversary.traitors,
            world: World::new(rules, &adversary.traitors, conduct, *value == Value::Truth),
            relays: NodeSet::of_nodes(grid, conduct.relays.iter().copied()),
            floods: NodeSet::of_nodes(grid, conduct.floods.iter().copied()),
            traces: RefCell::default(),
        }
    }

    pub(super) fn is_traitor(&self, node: Pos) -> bool {
        self.traitors.contains(self.rules.grid, node)
    }

    /// Whether `place` is a traitor that does not run the protocol for this value.
    pub(super) fn is_deaf(&self, place: Place) -> bool {
        place.tier == 0
            && self.is_traitor(place.pos)
            && !self.relays.contains(self.rules.grid, place.pos)
    }

    /// The nodes of `cluster` that do not run the protocol for this value.
    pub(super) fn deaf(&self, cluster: Place) -> CellSet {
        self.traitors.within(self.rules.grid, cluster)
            - self.relays.within(self.rules.grid, cluster)
    }

    pub(super) fn is_clean(&self, block: Place) -> bool {
        self.world.is_clean(block)
    }

    /// A node near the middle of `place` that runs the protocol, if any does.
    pub(super) fn spokesman(&self, place: Place) -> Pos {
        let rect = self.rules.grid.rect(place);
        let mut nodes = std::iter::once(rect.centre())
            .chain(rect.positions().skip(rect.area() as usize / 2))
            .chain(rect.positions());
        nodes
            .find(|&node| !self.is_deaf(Place::node(node)))
            .unwrap_or(rect.from)
    }

    /// What the traitors of `cluster` forge about `topic`.
    pub(super) fn forgeries(
        &self,
        cluster: Place,
        topic: TopicCode,
    ) -> impl Iterator<Item = (Cell, Slots)> {
        let rules = self.rules;
        let sent = self.world.sent(Broadcast {
            block: cluster,
            topic,
        });
        let flooders = self.floods.within(rules.grid, cluster).cells();
        let flooded =
            flooders.map(move |cell| (cell, Slots::open_to(cell, rules.grid.n, rules.zones)));
        sent.iter().copied().chain(flooded)
    }

    /// The forged `Cross` that brings `packet` to `voter` from `side`, if there is one.
    pub(super) fn smuggled(&self, voter: Place, side: Side, packet: PacketCode) -> Option<Forged> {
        let grid = self.rules.grid;
        let hearing = Hearing {
            at: grid.parent(voter),
            side,
            packet,
        };
        let is_crossed = self.world.is_crossed(hearing, grid.cell(voter).lane(side));
        let by = grid.neighbour(voter, side)?.pos;
        let side = side.opposite();
        let sent = is_crossed || self.floods.contains(grid, by);
        sent.then_some(Forged::Cross { by, side, packet })
    }

    /// Who in `place` receives `packet` from outside its cluster, when correct nodes send it over `edge`.
    pub(super) fn hear(
        &self,
        place: Place,
        side: Side,
        packet: PacketCode,
        edge: &Edge,
    ) -> Result<NodeSet, Stopped> {
        let heard = match place.tier {
            0 if self.is_deaf(place)
                || edge.is_none() && self.smuggled(place, side, packet).is_none() =>
            {
                NodeSet::default()
            }
            0 => NodeSet::everything(self.rules.grid.n),
            _ => self.world.hear(
                Hearing {
                    at: place,
                    side,
                    packet,
                },
                edge,
                self.monitor,
            ),
        };
        // A stopped search leaves a partial set behind.
        self.monitor.check().map(|()| heard)
    }

    /// Who accepts the topic of `about` in the end, when the nodes `started` of its author start it.
    pub(super) fn accepted(&self, about: Broadcast, started: &NodeSet) -> Result<NodeSet, Stopped> {
        let accepted = self.world.accepted(about, started, self.monitor);
        self.monitor.check().map(|()| accepted)
    }

    /// Who accepts `Source` in the block of `tier` that holds the source.
    pub(super) fn source_accepted(&self, tier: u32) -> Result<NodeSet, Stopped> {
        let accepted = self.world.source_accepted(tier, self.monitor);
        self.monitor.check().map(|()| accepted)
    }
}
