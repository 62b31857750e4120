//! A district with dirty clusters in it.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cluster::Cluster;
use super::pattern::Pattern;
use super::region::{Block, Region};
use super::spread::{Cast, Reach, Spread};
use super::tame;
use crate::engine::Watch;
use crate::grid::{Board, Cell, Edge, NodeSet, Side};
use crate::protocol::{PacketCode, Rules, TopicCode};

/// End states of one district that its values may share.
const ENDINGS: usize = 8;

/// Packets and topics that no `Send` names all behave alike, so the memos file them under `None`.
#[derive(Default)]
pub(crate) struct District {
    pub(crate) clusters: Region<Cluster>,
    /// With the clusters in which they are named.
    named_topics: FxHashMap<TopicCode, Board>,
    named_packets: FxHashSet<(Side, PacketCode)>,
    restless: OnceCell<bool>,
    cast: OnceCell<Cast<Board>>,
    /// The wave's clusters, seen as the nodes of one cluster.
    pattern: OnceCell<Rc<Pattern>>,
    votes: Memo<(Cell, Option<TopicCode>, Board), Rc<Reach<Board>>>,
    heard: Memo<(Side, Option<PacketCode>, Edge), NodeSet>,
    /// Equal sets are built once, so that the tier above compares them by address.
    sets: Memo<Reach<Board>, NodeSet>,
    endings: RefCell<Vec<NodeSet>>,
}

type Memo<K, V> = RefCell<FxHashMap<K, V>>;

impl District {
    pub(crate) fn post(&mut self, traitors: &NodeSet) {
        for (cell, inside) in traitors.parts() {
            self.clusters.dirtied(*cell).traitors = inside.whole();
        }
    }

    /// Notes that a `Send` tampers with the `packet` that the cluster at `cell` hears from `side`.
    pub(crate) fn name(&mut self, n: u32, cell: Cell, side: Side, packet: PacketCode) {
        if cell.checked_move(n, side.offset()).is_none() {
            self.named_packets.insert((side, packet));
            return;
        }
        let (_, topic) = packet.as_local(side.opposite());
        self.named_topics.entry(topic).or_default().insert(cell);
        self.named_packets.extend(topic.as_vote(n).map(|(side, _, packet)| (side, packet)));
    }

    /// Who accepts `Source`, in the district that holds the source.
    pub(crate) fn spread_source(&self, rules: &Rules, started: Board, watch: &Watch) -> NodeSet {
        self.nodes(rules, &self.spread(rules, TopicCode::SOURCE, started, watch))
    }

    /// `set`, or an equal one that another value has ended with.
    pub(crate) fn share(&self, set: NodeSet) -> NodeSet {
        let mut endings = self.endings.borrow_mut();
        if let Some(equal) = endings.iter().find(|ending| Rc::<Self>::same(ending, &set)) {
            return equal.clone();
        }
        endings.truncate(ENDINGS - 1);
        endings.insert(0, set.clone());
        set
    }

    fn has_restless_cluster(&self, rules: &Rules) -> bool {
        let any = || self.clusters.blocks().iter().any(|(_, cluster)| cluster.is_restless(rules));
        *self.restless.get_or_init(any)
    }

    fn cast(&self, rules: &Rules) -> &Cast<Board> {
        self.cast.get_or_init(|| tame::cast(rules, &self.clusters))
    }

    fn spread(&self, rules: &Rules, topic: TopicCode, started: Board, watch: &Watch) -> Reach<Board> {
        if started.is_empty() && !self.has_restless_cluster(rules) {
            return Reach::default();
        }
        let (cast, n) = (self.cast(rules), rules.grid.n);
        // The wave by itself spreads a vote as the nodes of a cluster would, so it can start from
        // there. But a pattern's flooders always speak, and these do not on their own topic.
        let known = |speaks: bool| match topic.as_vote(n) {
            Some((side, lane, _)) if speaks || !cast.speakers.has(Cell::on_side(n, side, lane)) => {
                let pattern =
                    self.pattern.get_or_init(|| Pattern::shared(rules, cast.listeners, cast.speakers));
                Some(pattern.vote(side, lane, speaks))
            }
            _ => None,
        };
        let named = self.named_topics.get(&topic).copied().unwrap_or_default();
        Spread::new(&self.clusters, cast, rules, topic, watch).run(&started, named, known)
    }

    fn vote(
        &self,
        rules: &Rules,
        side: Side,
        lane: u32,
        packet: PacketCode,
        edge: &Edge,
        watch: &Watch,
    ) -> Rc<Reach<Board>> {
        let n = rules.grid.n;
        let (voter, topic) = (Cell::on_side(n, side, lane), TopicCode::vote(n, side, lane, packet));
        let started = match self.clusters.get(voter) {
            Some(cluster) => cluster.hear(rules, side, packet, edge, watch),
            None if Cluster::clean_hears(rules, edge) => Board::whole(n),
            None => Board::EMPTY,
        };
        let key = (voter, self.named_topics.contains_key(&topic).then_some(topic), started);
        let spread = || Rc::new(self.spread(rules, topic, started, watch));
        self.votes.borrow_mut().entry(key).or_insert_with(spread).clone()
    }

    fn usual(&self, rules: &Rules, cell: Cell) -> Board {
        self.cast(rules).usual[self.clusters.index(cell)]
    }

    /// Rule 8: who has accepted a quorum of `votes`.
    fn count(&self, rules: &Rules, votes: &[Rc<Reach<Board>>]) -> Reach<Board> {
        let odd: Board = votes.iter().flat_map(|vote| &vote.odd).map(|(cell, _)| *cell).collect();
        let usual = Board::in_at_least(rules.quorum, votes.iter().map(|vote| vote.usual)) - odd;
        let mut reach = Reach { usual, odd: Vec::new() };
        let mut unread = [0; 10];
        for cell in odd.cells() {
            let usual = self.usual(rules, cell);
            let members = votes.iter().zip(&mut unread).map(|(vote, unread)| match vote.odd.get(*unread) {
                Some(&(next, members)) if next == cell => {
                    *unread += 1;
                    members
                }
                _ if vote.usual.has(cell) => usual,
                _ => Board::EMPTY,
            });
            match Board::in_at_least(rules.quorum, members) {
                Board::EMPTY => {}
                heard if heard == usual => reach.usual.insert(cell),
                heard => reach.odd.push((cell, heard)),
            }
        }
        reach
    }

    fn nodes(&self, rules: &Rules, reach: &Reach<Board>) -> NodeSet {
        let dirty = self.clusters.dirty();
        let usual = (reach.usual & dirty).cells().map(|cell| (cell, self.usual(rules, cell)));
        let parts = usual.chain(reach.odd.iter().copied()).map(|(cell, members)| (cell, members.into()));
        NodeSet::new(reach.usual - dirty, parts)
    }
}

impl Block for Rc<District> {
    type Members = NodeSet;
    const TIER: u32 = 2;

    fn hear(&self, rules: &Rules, side: Side, packet: PacketCode, edge: &Edge, watch: &Watch) -> NodeSet {
        let count = || {
            let vote = |lane| self.vote(rules, side, lane, packet, edge.part(lane), watch);
            let reach = self.count(rules, &(0..rules.grid.n).map(vote).collect::<Vec<_>>());
            self.sets.borrow_mut().entry(reach).or_insert_with_key(|reach| self.nodes(rules, reach)).clone()
        };
        let key = (side, self.named_packets.contains(&(side, packet)).then_some(packet), edge.clone());
        self.heard.borrow_mut().entry(key).or_insert_with(count).clone()
    }

    fn is_restless(&self, rules: &Rules) -> bool {
        self.has_restless_cluster(rules)
    }

    fn clean_hears(rules: &Rules, edge: &Edge) -> bool {
        edge.has_quorum(rules.quorum)
    }

    fn edge(n: u32, members: &NodeSet, side: Side) -> Edge {
        members.edge(n, Self::TIER, side)
    }

    fn same(a: &NodeSet, b: &NodeSet) -> bool {
        a.covers(b) && b.covers(a)
    }
}
