//! Puts questions about one value, the truth or a lie, to the folded engine: who hears this packet,
//! who accepts this topic, and what do the traitors send here?

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Trace;
use crate::engine::folded::World;
use crate::engine::{Adversary, Conduct, Monitor, Stopped};
use crate::grid::{Cell, CellSet, Edge, NodeSet, Place, Pos};
use crate::protocol::{Broadcast, Forged, Hearing, Rules, Slots, Value};

pub(super) struct Probe<'a> {
    pub(super) rules: &'a Rules,
    pub(super) value: Value,
    pub(super) conduct: &'a Conduct,
    pub(super) monitor: &'a Monitor,
    pub(super) traitors: &'a NodeSet,
    /// Whether the traitors tell any lie at all.
    pub(super) has_lies: bool,
    world: World,
    relays: NodeSet,
    floods: NodeSet,
    /// The replays made so far, each with the links that brought the packet that it votes on.
    pub(super) traces: RefCell<FxHashMap<(Broadcast, Edge), Arc<Trace>>>,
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
            has_lies: !adversary.lies.is_empty(),
            world: World::of_value(rules, adversary, value),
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

    /// The members of `block` that do not run the protocol for this value. Only real nodes can be such.
    pub(super) fn deaf(&self, block: Place) -> CellSet {
        let grid = self.rules.grid;
        match block.tier {
            1 => self.traitors.within(grid, block) - self.relays.within(grid, block),
            _ => CellSet::EMPTY,
        }
    }

    /// Whether `block` holds no traitor and is sent nothing by one, so that it acts as one correct node.
    pub(super) fn is_clean(&self, block: Place) -> bool {
        self.world.is_clean(block)
    }

    /// A node near the middle of `place` that runs the protocol, if any does.
    pub(super) fn typical_node(&self, place: Place) -> Pos {
        let rect = self.rules.grid.rect(place);
        let mut nodes = std::iter::once(rect.centre())
            .chain(rect.positions().skip(rect.area() as usize / 2))
            .chain(rect.positions());
        nodes
            .find(|&node| !self.is_deaf(Place::node(node)))
            .unwrap_or(rect.from)
    }

    /// What the traitors of a cluster forge about one of its topics.
    pub(super) fn forgeries(&self, about: Broadcast) -> impl Iterator<Item = (Cell, Slots)> {
        let rules = self.rules;
        let sent = self.world.sent(about);
        let flooders = self.floods.within(rules.grid, about.block).cells();
        let flooded = flooders.map(move |cell| (cell, rules.slots_of(cell)));
        sent.iter().copied().chain(flooded)
    }

    /// The forged `Cross` that brings the packet of `hearing` to a real node, if there is one.
    pub(super) fn smuggled(&self, hearing: Hearing) -> Option<Forged> {
        let grid = self.rules.grid;
        let Hearing { at, side, packet } = hearing;
        let by = grid.neighbour(at, side)?.pos;
        let (ballot, lane) = hearing.ballot(grid);
        let is_sent = self.world.is_crossed(ballot, lane) || self.floods.contains(grid, by);
        let side = side.opposite();
        is_sent.then_some(Forged::Cross { by, side, packet })
    }

    /// Who hears a packet from another cluster, when correct nodes send it over `edge`.
    pub(super) fn hear(&self, hearing: Hearing, edge: &Edge) -> Result<NodeSet, Stopped> {
        let arrives = || !edge.is_none() || self.smuggled(hearing).is_some();
        let heard = if hearing.at.tier > 0 {
            self.world.hear(hearing, edge, self.monitor)
        } else if !self.is_deaf(hearing.at) && arrives() {
            NodeSet::everything(self.rules.grid.n)
        } else {
            NodeSet::default()
        };
        // A stopped engine returns a partial set.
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
