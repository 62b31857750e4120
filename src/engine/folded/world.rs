//! The whole grid with the traitors' orders for one value. It tells who accepts that value in the
//! end, and answers the same for any one broadcast or packet inside the run.

use super::induction::Block;
use super::macro_node::{MacroNode, RunContext, clean_block_hears};
use crate::engine::adversary::{Adversary, Conduct};
use crate::engine::forgery::Tree;
use crate::engine::monitor::Monitor;
use crate::grid::{Cell, Edge, NodeSet, Place, Side};
use crate::protocol::{Broadcast, Hearing, Rules, Slots, TopicCode, Value};

pub(crate) struct World {
    rules: Rules,
    is_truth: bool,
    top: Block,
    forged: Tree,
}

impl World {
    pub(crate) fn new(
        rules: &Rules,
        traitors: &NodeSet,
        conduct: &Conduct,
        is_truth: bool,
    ) -> Self {
        Self::with_orders(
            rules,
            Block::new(rules.grid.k, traitors),
            conduct,
            is_truth,
            &Monitor::default(),
        )
    }

    /// The grid as `value` finds it under `adversary`.
    pub(crate) fn of_value(rules: &Rules, adversary: &Adversary, value: &Value) -> Self {
        let is_truth = *value == Value::Truth;
        Self::new(
            rules,
            &adversary.traitors,
            adversary.conduct(value),
            is_truth,
        )
    }

    /// `top` is the grid with its traitors silent. If `monitor` is stopped, some orders may be missing.
    pub(super) fn with_orders(
        rules: &Rules,
        mut top: Block,
        conduct: &Conduct,
        is_truth: bool,
        monitor: &Monitor,
    ) -> Self {
        let grid = rules.grid;
        let forged = conduct.forged.tree(rules, monitor);
        for relay in conduct.relays.iter().copied().map(Place::node) {
            top.traitors_mut(grid, grid.parent(relay))
                .relays
                .insert(grid.cell(relay));
        }
        for flooder in conduct
            .floods
            .iter()
            .take_while(|_| !monitor.is_stopped())
            .copied()
            .map(Place::node)
        {
            let cell = grid.cell(flooder);
            let home = grid.parent(flooder);
            top.traitors_mut(grid, home).flooders.insert(cell);
            let faces_out = |side: &Side| cell.checked_move(grid.n, side.offset()).is_none();
            for side in Side::ALL.into_iter().filter(faces_out) {
                let Some(next) = grid.neighbour(home, side) else {
                    continue;
                };
                top.traitors_mut(grid, next).flooded_lanes[side.opposite() as usize] |=
                    1 << cell.lane(side);
            }
        }
        for cluster in forged
            .receivers
            .iter()
            .map(|&cluster| Place::new(1, cluster))
        {
            if top.find(grid, cluster).is_none() {
                top.traitors_mut(grid, cluster);
            }
        }
        Self {
            rules: *rules,
            is_truth,
            top,
            forged,
        }
    }

    /// The nodes that accept the value in the end.
    pub(crate) fn believers(&self, monitor: &Monitor) -> NodeSet {
        self.source_accepted(self.rules.grid.k, monitor)
    }

    /// Who, in the block of `tier` that holds the source, accepts `Source` among that block's members.
    pub(crate) fn source_accepted(&self, tier: u32, monitor: &Monitor) -> NodeSet {
        self.broadcast(tier, monitor, &|| ())
    }

    /// The paper's broadcast on G_(k+1) (section 2.4, and rule 9): first the source broadcasts in
    /// its own macro-node, and then the nodes that accept there broadcast among the macro-nodes.
    pub(super) fn broadcast(&self, tier: u32, monitor: &Monitor, progress: &dyn Fn()) -> NodeSet {
        if tier == 0 {
            return if self.is_truth {
                NodeSet::everything(self.rules.grid.n)
            } else {
                NodeSet::default()
            };
        }
        let started = self.source_accepted(tier - 1, monitor);
        let about = Broadcast {
            block: self.rules.source_at(tier),
            topic: TopicCode::SOURCE,
        };
        self.spread(about, &started, monitor, progress)
    }

    /// Which nodes of a block hear the packet of `hearing`, when correct nodes send it over `edge`.
    pub(crate) fn hear(&self, hearing: Hearing, edge: &Edge, monitor: &Monitor) -> NodeSet {
        let rules = &self.rules;
        let Some(dirty) = self.top.find(rules.grid, hearing.at) else {
            return clean_block_hears(rules, edge);
        };
        let forged = self.forged.ballot(rules, hearing);
        dirty.hear(RunContext { rules, monitor }, hearing.side, edge, forged)
    }

    /// Who accepts the topic of `about`, when the nodes `started` of its author start it.
    pub(crate) fn accepted(
        &self,
        about: Broadcast,
        started: &NodeSet,
        monitor: &Monitor,
    ) -> NodeSet {
        self.spread(about, started, monitor, &|| ())
    }

    fn spread(
        &self,
        about: Broadcast,
        started: &NodeSet,
        monitor: &Monitor,
        progress: &dyn Fn(),
    ) -> NodeSet {
        let rules = &self.rules;
        let Broadcast { block, topic } = about;
        let author = rules.author(block.tier - 1, topic);
        let forged = self.forged.topic(rules, about).map(|forged| &**forged);
        match self.top.find(rules.grid, block) {
            Some(dirty) => dirty.broadcast(
                RunContext { rules, monitor },
                author,
                started,
                forged,
                progress,
            ),
            None if started.is_empty() => NodeSet::default(),
            None => NodeSet::everything(rules.grid.n),
        }
    }

    /// What traitors send about a topic of their own cluster, floods apart.
    pub(crate) fn sent(&self, about: Broadcast) -> &[(Cell, Slots)] {
        let forged = self.forged.topic(&self.rules, about);
        forged.map_or(&[], |forged| &forged.sent)
    }

    /// Whether a traitor sends a cluster the packet of `hearing` on `lane`, floods apart.
    pub(crate) fn is_crossed(&self, hearing: Hearing, lane: u32) -> bool {
        let forged = self.forged.ballot(&self.rules, hearing);
        forged.is_some_and(|forged| forged.crossed >> lane & 1 == 1)
    }

    /// Whether `block` is known to act as a single correct node.
    pub(crate) fn is_clean(&self, block: Place) -> bool {
        self.top.find(self.rules.grid, block).is_none()
    }
}
