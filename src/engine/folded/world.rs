//! The whole grid, as one value finds it.

use super::cluster::Cluster;
use super::district::District;
use super::region::{Block, Region};
use crate::engine::{Conduct, Watch};
use crate::grid::{Board, Edge, NodeSet, Place, Side};
use crate::protocol::{Forged, PacketCode, Rules, TopicCode};

/// G_1 is one cluster and G_2 one district, so the smaller grids sit in a corner of G_3's shape.
pub(crate) struct World {
    rules: Rules,
    is_truth: bool,
    districts: Region<District>,
}

impl World {
    pub(crate) fn new(rules: &Rules, traitors: &NodeSet, conduct: &Conduct, is_truth: bool) -> Self {
        let grid = rules.grid;
        let mut world = Self { rules: *rules, is_truth, districts: Region::default() };
        traitors.for_each_cluster(grid, grid.top(), &mut |cluster, deaf| world.dirtied(cluster).deaf = deaf);
        for relay in conduct.relays.iter().copied().map(Place::node) {
            let cluster = world.dirtied(grid.parent(relay));
            cluster.deaf = cluster.deaf - Board::of(grid.cell(relay));
        }
        for flooder in conduct.floods.iter().copied().map(Place::node) {
            world.dirtied(grid.parent(flooder)).flooders.insert(grid.cell(flooder));
            for side in Side::ALL.into_iter().filter(|&side| grid.sibling(flooder, side).is_none()) {
                let Some(next) = grid.neighbour(grid.parent(flooder), side) else { continue };
                world.dirtied(next).flooded_lanes[side.opposite() as usize] |=
                    1 << grid.cell(flooder).lane(side);
            }
        }
        conduct.forged.iter().for_each(|forged| world.forge(*forged));
        world
    }

    fn forge(&mut self, forged: Forged) {
        let grid = self.rules.grid;
        let sender = Place::node(forged.sender());
        let (cell, home) = (grid.cell(sender), grid.parent(sender));
        let (cluster, side, packet) = match forged {
            Forged::Local { topic, slots, .. } => {
                self.dirtied(home).forge(grid.n, cell, topic, slots);
                let Some((side, _, packet)) = topic.as_vote(grid.n) else { return };
                (home, side, packet)
            }
            Forged::Cross { side, packet, .. } => {
                let next = grid.neighbour(home, side).expect("a Cross has a receiver");
                self.dirtied(next).smuggle(side.opposite(), cell.lane(side), packet);
                (next, side.opposite(), packet)
            }
        };
        if grid.k == 3 {
            self.districts.dirtied(grid.cell(grid.parent(cluster))).name(
                grid.n,
                grid.cell(cluster),
                side,
                packet,
            );
        }
    }

    fn dirtied(&mut self, cluster: Place) -> &mut Cluster {
        let grid = self.rules.grid;
        self.districts.dirtied(grid.cell(grid.parent(cluster))).clusters.dirtied(grid.cell(cluster))
    }

    fn district(&self, district: Place) -> Option<&District> {
        self.districts.get(self.rules.grid.cell(district))
    }

    fn cluster(&self, cluster: Place) -> Option<&Cluster> {
        let grid = self.rules.grid;
        self.district(grid.parent(cluster))?.clusters.get(grid.cell(cluster))
    }

    /// The nodes that accept the value in the end.
    pub(crate) fn believers(&self, watch: &Watch) -> NodeSet {
        self.source_accepted(self.rules.grid.k, watch)
    }

    /// Rule 9: who, in the block of `tier` that holds the source, accepts `Source` among that
    /// block's members. Their copies start it one tier up.
    pub(crate) fn source_accepted(&self, tier: u32, watch: &Watch) -> NodeSet {
        let (rules, block) = (&self.rules, self.rules.source_at(tier));
        if tier == 0 {
            return self.all_or_nobody(self.is_truth);
        }
        let started = self.source_accepted(tier - 1, watch);
        let dirty = match tier {
            1 => self.cluster(block).map(|cluster| cluster.spread_source(rules, self.is_truth).into()),
            2 => (self.district(block))
                .map(|district| district.clusters.spread(rules, TopicCode::SOURCE, &started.whole(), watch)),
            _ => Some(self.districts.spread(rules, TopicCode::SOURCE, &started, watch)),
        };
        dirty.unwrap_or_else(|| self.all_or_nobody(!started.is_empty()))
    }

    /// Who in a cluster or district receives `packet` from `side`, when correct nodes send it over `edge`.
    pub(crate) fn hear(
        &self,
        block: Place,
        side: Side,
        packet: PacketCode,
        edge: Edge,
        watch: &Watch,
    ) -> NodeSet {
        let rules = &self.rules;
        match block.tier {
            1 => match self.cluster(block) {
                Some(cluster) => cluster.hear(rules, side, packet, edge, watch).into(),
                None => self.all_or_nobody(Cluster::clean_hears(rules, edge)),
            },
            _ => match self.district(block) {
                Some(district) => NodeSet::clone(&district.hear(rules, side, packet, edge, watch)),
                None => self.all_or_nobody(District::clean_hears(rules, edge)),
            },
        }
    }

    /// Whether this cluster or district is known to act as a single correct node.
    pub(crate) fn is_clean(&self, block: Place) -> bool {
        if block.tier == 1 { self.cluster(block).is_none() } else { self.district(block).is_none() }
    }

    fn all_or_nobody(&self, all: bool) -> NodeSet {
        if all { NodeSet::everything(self.rules.grid.n) } else { NodeSet::default() }
    }
}
