//! A district with dirty clusters in it.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cluster::Cluster;
use super::region::{Block, Region};
use crate::engine::Watch;
use crate::grid::{Board, Cell, Edge, NodeSet, Side};
use crate::protocol::{PacketCode, Rules, TopicCode};

/// Packets and topics that no `Send` names all behave alike, so the memos file them under `None`.
#[derive(Default)]
pub(crate) struct District {
    pub(crate) clusters: Region<Cluster>,
    named_topics: FxHashSet<TopicCode>,
    named_packets: FxHashSet<(Side, PacketCode)>,
    votes: Memo<(Cell, Option<TopicCode>, Board)>,
    heard: Memo<(Side, Option<PacketCode>, Edge)>,
}

type Memo<K> = RefCell<FxHashMap<K, Rc<NodeSet>>>;

impl District {
    /// Notes that a `Send` tampers with the `packet` that the cluster at `cell` hears from `side`.
    pub(crate) fn name(&mut self, n: u32, cell: Cell, side: Side, packet: PacketCode) {
        if cell.checked_move(n, side.offset()).is_none() {
            self.named_packets.insert((side, packet));
            return;
        }
        let (_, topic) = packet.as_local(side.opposite());
        self.named_topics.insert(topic);
        self.named_packets.extend(topic.as_vote(n).map(|(side, _, packet)| (side, packet)));
    }

    fn vote(
        &self,
        rules: &Rules,
        side: Side,
        lane: u32,
        packet: PacketCode,
        edge: Edge,
        watch: &Watch,
    ) -> Rc<NodeSet> {
        let n = rules.grid.n;
        let (voter, topic) = (Cell::on_side(n, side, lane), TopicCode::vote(n, side, lane, packet));
        let started = match self.clusters.get(voter) {
            Some(cluster) => cluster.hear(rules, side, packet, edge, watch),
            None if Cluster::clean_hears(rules, edge) => Board::whole(n),
            None => Board::EMPTY,
        };
        let key = (voter, self.named_topics.contains(&topic).then_some(topic), started);
        let spread = || Rc::new(self.clusters.spread(rules, topic, &started, watch));
        self.votes.borrow_mut().entry(key).or_insert_with(spread).clone()
    }
}

impl Block for District {
    type Members = NodeSet;
    type Heard = Rc<NodeSet>;
    const TIER: u32 = 2;

    fn hear(&self, rules: &Rules, side: Side, packet: PacketCode, edge: Edge, watch: &Watch) -> Rc<NodeSet> {
        let count = || {
            let vote = |lane| self.vote(rules, side, lane, packet, edge.part(Self::TIER, lane), watch);
            let votes: Vec<_> = (0..rules.grid.n).map(vote).collect();
            let votes: Vec<&NodeSet> = votes.iter().map(Rc::as_ref).collect();
            Rc::new(NodeSet::in_at_least(rules.grid.n, rules.quorum, &votes))
        };
        let key = (side, self.named_packets.contains(&(side, packet)).then_some(packet), edge);
        self.heard.borrow_mut().entry(key).or_insert_with(count).clone()
    }

    fn is_restless(&self, rules: &Rules) -> bool {
        self.clusters.is_restless(rules)
    }

    fn clean_hears(rules: &Rules, edge: Edge) -> bool {
        let voters =
            (0..rules.grid.n).filter(|&lane| Cluster::clean_hears(rules, edge.part(Self::TIER, lane)));
        voters.count() >= rules.quorum as usize
    }

    fn edge(n: u32, members: &NodeSet, side: Side) -> Edge {
        members.edge(n, Self::TIER, side)
    }

    fn nodes(members: NodeSet) -> NodeSet {
        members
    }
}
