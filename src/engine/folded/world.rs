//! The whole grid, as one value finds it.

use std::rc::Rc;

use super::cluster::Cluster;
use super::district::District;
use super::region::{Block, Region};
use super::spread::{Cast, Spread};
use crate::engine::{Conduct, Watch};
use crate::grid::{Board, Cell, Edge, NodeSet, Place, Side};
use crate::protocol::{Forged, PacketCode, Rules, TopicCode};

/// G_1 is one cluster and G_2 one district, so the smaller grids sit in a corner of G_3's shape.
pub(crate) struct World {
    rules: Rules,
    is_truth: bool,
    districts: Region<Rc<District>>,
}

/// The districts of one placement with their traitors silent. Every value that gives no order in
/// a district finds it the same, so they share it, and all that it has worked out.
#[derive(Default)]
pub(super) struct Silent(Region<Rc<District>>);

impl World {
    pub(crate) fn new(rules: &Rules, traitors: &NodeSet, conduct: &Conduct, is_truth: bool) -> Self {
        Self::sharing(rules, traitors, conduct, is_truth, &mut Silent::default(), &Watch::default())
    }

    /// If `watch` is stopped, some orders may be missing.
    pub(super) fn sharing(
        rules: &Rules,
        traitors: &NodeSet,
        conduct: &Conduct,
        is_truth: bool,
        Silent(silent): &mut Silent,
        watch: &Watch,
    ) -> Self {
        let mut world = Self { rules: *rules, is_truth, districts: Region::default() };
        world.give_orders(conduct, watch);
        let mut post = |cell: Cell, traitors: &NodeSet| {
            if world.districts.get(cell).is_some() {
                return unshared(world.districts.dirtied(cell)).post(traitors);
            }
            if silent.get(cell).is_none() {
                unshared(silent.dirtied(cell)).post(traitors);
            }
            world.districts.insert(cell, silent.dirtied(cell).clone());
        };
        let corner = Cell::new(0, 0);
        match rules.grid.k {
            _ if traitors.is_empty() => {}
            1 => post(corner, &NodeSet::new(Board::EMPTY, [(corner, traitors.clone())])),
            2 => post(corner, traitors),
            _ => traitors.parts().iter().for_each(|(cell, traitors)| post(*cell, traitors)),
        }
        world
    }

    fn give_orders(&mut self, conduct: &Conduct, watch: &Watch) {
        let grid = self.rules.grid;
        for relay in conduct.relays.iter().copied().map(Place::node) {
            self.dirtied(grid.parent(relay)).relays.insert(grid.cell(relay));
        }
        for flooder in conduct.floods.iter().take_while(|_| !watch.is_stopped()).copied().map(Place::node) {
            let (cell, home) = (grid.cell(flooder), grid.parent(flooder));
            self.dirtied(home).flooders.insert(cell);
            for side in
                Side::ALL.into_iter().filter(|side| cell.checked_move(grid.n, side.offset()).is_none())
            {
                let Some(next) = grid.neighbour(home, side) else { continue };
                self.dirtied(next).flooded_lanes[side.opposite() as usize] |= 1 << cell.lane(side);
            }
        }
        conduct.forged.iter().take_while(|_| !watch.is_stopped()).for_each(|forged| self.forge(*forged));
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
        if grid.k > 1 {
            let district = unshared(self.districts.dirtied(grid.cell(grid.parent(cluster))));
            district.name(grid.n, grid.cell(cluster), side, packet);
        }
    }

    fn dirtied(&mut self, cluster: Place) -> &mut Cluster {
        let grid = self.rules.grid;
        unshared(self.districts.dirtied(grid.cell(grid.parent(cluster)))).clusters.dirtied(grid.cell(cluster))
    }

    fn district(&self, district: Place) -> Option<&Rc<District>> {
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
        self.source_accepted_reporting(tier, watch, &|| ())
    }

    /// Calls `step` when a packet first reaches a side of a dirty district, which is where the time goes.
    pub(super) fn source_accepted_reporting(&self, tier: u32, watch: &Watch, step: &dyn Fn()) -> NodeSet {
        let (rules, block) = (&self.rules, self.rules.source_at(tier));
        if tier == 0 {
            return self.all_or_nobody(self.is_truth);
        }
        let started = self.source_accepted(tier - 1, watch);
        let dirty = match tier {
            1 => self.cluster(block).map(|cluster| cluster.spread_source(rules, self.is_truth).into()),
            2 => self.district(block).map(|district| district.spread_source(rules, started.whole(), watch)),
            _ => Some(self.spread_among_districts(&started, watch, step)),
        };
        dirty.unwrap_or_else(|| self.all_or_nobody(!started.is_empty()))
    }

    fn spread_among_districts(&self, started: &NodeSet, watch: &Watch, step: &dyn Fn()) -> NodeSet {
        let cast = Cast::untamed(&self.rules, &self.districts);
        let spread = Spread::new(&self.districts, &cast, &self.rules, TopicCode::SOURCE, watch);
        let reach = spread.reporting(step).run(started, Board::EMPTY, |_| None);
        let shared = |(cell, set)| Some((cell, self.districts.get(cell)?.share(set)));
        NodeSet::new(reach.usual, reach.odd.into_iter().filter_map(shared))
    }

    /// Who in a cluster or district receives `packet` from `side`, when correct nodes send it over `edge`.
    pub(crate) fn hear(
        &self,
        block: Place,
        side: Side,
        packet: PacketCode,
        edge: &Edge,
        watch: &Watch,
    ) -> NodeSet {
        let rules = &self.rules;
        match block.tier {
            1 => match self.cluster(block) {
                Some(cluster) => cluster.hear(rules, side, packet, edge, watch).into(),
                None => self.all_or_nobody(Cluster::clean_hears(rules, edge)),
            },
            _ => match self.district(block) {
                Some(district) => district.hear(rules, side, packet, edge, watch),
                None => self.all_or_nobody(Rc::<District>::clean_hears(rules, edge)),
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

fn unshared(district: &mut Rc<District>) -> &mut District {
    Rc::get_mut(district).expect("a district is shared only once it is complete")
}
