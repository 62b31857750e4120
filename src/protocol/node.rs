//! Rules 6 to 9: the automaton of a real node, with its copies of the programs of the tiers above.
//!
//! A packet comes in, and packets go out. Who delivers them, and when, is the caller's business.

use super::zone::{self, Seat};
use super::{Fact, PacketCode, Rules, Slot, Slots, TopicCode};
use crate::grid::{Board, Cell, Place, Pos, Side};

/// A real node: its cluster, and its seat there, both numbered in row order.
#[derive(Clone, Copy, Debug)]
struct Address {
    cluster: u16,
    seat: u8,
}

/// A packet on a real link. Only [`Nodes`] makes one, from a sender and one of its own links.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transit {
    cluster: u16,
    seat: u8,
    payload: Payload,
    code: u32,
}

#[derive(Clone, Copy, Debug)]
enum Payload {
    /// The code is the topic.
    Local(Fact),
    /// The code is the packet inside, and the side is the one it comes in over.
    Cross(Side),
}

/// The memory of the copies of one tier. It is laid out by cluster, then topic, then seat, so
/// that a local broadcast stays within a few cache lines.
struct Tier {
    topics: usize,
    authors: Vec<Cell>,
    knowledge: Vec<u16>,
    /// For rule 8, the lanes accepted so far for each side and packet.
    tallies: Vec<u8>,
}

/// What every correct node of the grid knows about one value.
pub(crate) struct Nodes {
    rules: Rules,
    tiers: Vec<Tier>,
    /// For each seat, its cell and the links it has.
    seats: Vec<(Cell, Slots)>,
    /// For each slot, the distance in seats to its receiver.
    strides: [i8; Slot::COUNT],
    accepted: Vec<Pos>,
}

impl Nodes {
    pub(crate) fn new(rules: Rules) -> Self {
        let n = rules.grid.n;
        let nodes = rules.grid.nodes() as usize;
        let tier = |tier| {
            let topics = Self::topics(&rules, tier);
            let authors = (0..topics).map(|topic| rules.author(tier, TopicCode(topic as u32))).collect();
            let tallies = vec![0; nodes * (topics / n as usize)];
            Tier { topics, authors, knowledge: vec![0; nodes * topics], tallies }
        };
        let mut strides = [0; Slot::COUNT];
        for slot in Slots::ALL.iter() {
            let (down, right) = slot.side().offset();
            strides[slot.index()] = (down * n as i32 + right) as i8;
        }
        Self {
            rules,
            tiers: (0..rules.grid.k).map(tier).collect(),
            seats: Board::whole(n).cells().map(|cell| (cell, Slots::open_to(cell, n, rules.zones))).collect(),
            strides,
            accepted: Vec::new(),
        }
    }

    /// The memory that [`Nodes::new`] asks for, in bytes.
    pub(crate) fn footprint(rules: &Rules) -> u64 {
        (0..rules.grid.k).map(|tier| 2 * rules.grid.nodes() * Self::topics(rules, tier) as u64).sum()
    }

    fn topics(rules: &Rules, tier: u32) -> usize {
        (tier + 1..rules.grid.k).fold(1, |above, _| 1 + above * (4 * Slot::PER_SIDE * rules.grid.n) as usize)
    }

    /// The real nodes that have accepted the value, in the order in which they did.
    pub(crate) fn accepted(&self) -> &[Pos] {
        &self.accepted
    }

    /// The source starts the broadcast.
    pub(crate) fn start(&mut self, out: &mut Vec<Transit>) {
        self.broadcast(self.address(self.rules.source), 0, TopicCode::SOURCE, out);
    }

    /// The packet `packet` on the link from `sender` towards `side`.
    pub(crate) fn transit(&self, sender: Pos, side: Side, packet: PacketCode) -> Transit {
        let receiver = sender.offset(side.offset()).expect("a code belongs to a link that exists");
        let Address { cluster, seat } = self.address(receiver);
        if self.rules.grid.sibling(Place::node(sender), side).is_none() {
            return Transit { cluster, seat, payload: Payload::Cross(side.opposite()), code: packet.0 };
        }
        let (slot, topic) = packet.as_local(side);
        Transit { cluster, seat, payload: Payload::Local(slot.teaches()), code: topic.0 }
    }

    /// A number below [`Grid::nodes`](crate::grid::Grid::nodes) for each real node.
    pub(crate) fn number(&self, node: Pos) -> usize {
        let at = self.address(node);
        usize::from(at.cluster) * self.seats.len() + usize::from(at.seat)
    }

    pub(crate) fn receiver_number(&self, packet: Transit) -> usize {
        usize::from(packet.cluster) * self.seats.len() + usize::from(packet.seat)
    }

    /// The receiver of `packet` handles it, and adds what it sends to `out`.
    #[inline(always)]
    pub(crate) fn receive(&mut self, packet: Transit, out: &mut Vec<Transit>) {
        let at = Address { cluster: packet.cluster, seat: packet.seat };
        match packet.payload {
            Payload::Local(fact) => {
                let topic = TopicCode(packet.code);
                let sends = self.learn(at, 0, self.seats[usize::from(at.seat)].0, topic, fact);
                if !sends.is_empty() {
                    self.act_as_node(at, topic, sends, out);
                }
            }
            Payload::Cross(side) => self.vote(at, 0, side, PacketCode(packet.code), out),
        }
    }

    #[inline(always)]
    fn knowledge(&mut self, at: Address, tier: u32, topic: TopicCode) -> &mut u16 {
        let tier = &mut self.tiers[tier as usize];
        let row = usize::from(at.cluster) * tier.topics + topic.0 as usize;
        &mut tier.knowledge[row * self.seats.len() + usize::from(at.seat)]
    }

    #[inline(always)]
    fn learn(&mut self, at: Address, tier: u32, cell: Cell, topic: TopicCode, fact: Fact) -> Slots {
        let author = self.tiers[tier as usize].authors[topic.0 as usize];
        let seat = Seat { cell, author, zones: self.rules.zones };
        zone::receive(self.knowledge(at, tier, topic), seat, fact, &())
    }

    fn broadcast(&mut self, at: Address, tier: u32, topic: TopicCode, out: &mut Vec<Transit>) {
        let sends = zone::broadcast(self.knowledge(at, tier, topic), &());
        match tier {
            0 => self.act_as_node(at, topic, sends, out),
            _ => self.act_as_copy(at, tier, topic, sends, out),
        }
    }

    #[inline(always)]
    fn act_as_node(&mut self, at: Address, topic: TopicCode, sends: Slots, out: &mut Vec<Transit>) {
        if zone::has_accepted(sends) {
            self.on_accepting(at, 0, topic, out);
        }
        for slot in sends.and(self.seats[usize::from(at.seat)].1).iter() {
            let seat = at.seat.wrapping_add_signed(self.strides[slot.index()]);
            out.push(Transit {
                cluster: at.cluster,
                seat,
                payload: Payload::Local(slot.teaches()),
                code: topic.0,
            });
        }
    }

    fn act_as_copy(
        &mut self,
        at: Address,
        tier: u32,
        topic: TopicCode,
        sends: Slots,
        out: &mut Vec<Transit>,
    ) {
        if sends.is_empty() {
            return;
        }
        let (grid, host) = (self.rules.grid, self.position(at));
        for slot in sends.and(self.rules.slots(grid.holder(host, tier))).iter() {
            // Rule 6: a host passes on what its copy sends only if it stands on that side. A copy
            // two tiers up has a host that has a host, so the test is the same at every depth.
            let leaves = |next| grid.holder(next, tier) != grid.holder(host, tier);
            if host.offset(slot.side().offset()).is_some_and(leaves) {
                out.push(self.transit(host, slot.side(), PacketCode::local(slot, topic)));
            }
        }
        if zone::has_accepted(sends) {
            self.on_accepting(at, tier, topic, out);
        }
    }

    /// Rule 7: a packet that came over a side is put to the vote.
    fn vote(&mut self, at: Address, tier: u32, side: Side, packet: PacketCode, out: &mut Vec<Transit>) {
        let grid = self.rules.grid;
        let lane = grid.cell(grid.holder(self.position(at), tier)).lane(side);
        self.broadcast(at, tier, TopicCode::vote(grid.n, side, lane, packet), out);
    }

    fn on_accepting(&mut self, at: Address, tier: u32, topic: TopicCode, out: &mut Vec<Transit>) {
        let grid = self.rules.grid;
        let Some((side, _, packet)) = topic.as_vote(grid.n) else {
            // Rule 9: Source climbs a tier, and at the top the real node has accepted the value.
            match tier + 1 == grid.k {
                true => self.accepted.push(self.position(at)),
                false => self.broadcast(at, tier + 1, TopicCode::SOURCE, out),
            }
            return;
        };
        // Rule 8: with a quorum of lanes, the copy one tier up receives the packet.
        let memory = &mut self.tiers[tier as usize];
        let channels = memory.tallies.len() / grid.nodes() as usize;
        let row = usize::from(at.cluster) * channels + packet.0 as usize * 4 + side as usize;
        let tally = &mut memory.tallies[row * self.seats.len() + usize::from(at.seat)];
        *tally += 1;
        if u32::from(*tally) != self.rules.quorum {
            return;
        }
        let copy = grid.holder(self.position(at), tier + 1);
        if grid.sibling(copy, side).is_none() {
            return self.vote(at, tier + 1, side, packet, out);
        }
        let (slot, topic) = packet.as_local(side.opposite());
        let sends = self.learn(at, tier + 1, grid.cell(copy), topic, slot.teaches());
        self.act_as_copy(at, tier + 1, topic, sends, out);
    }

    fn address(&self, node: Pos) -> Address {
        let grid = self.rules.grid;
        let cluster = node.row / grid.n * grid.span(grid.k - 1) + node.col / grid.n;
        Address { cluster: cluster as u16, seat: (node.row % grid.n * grid.n + node.col % grid.n) as u8 }
    }

    fn position(&self, at: Address) -> Pos {
        let grid = self.rules.grid;
        let (across, cluster) = (grid.span(grid.k - 1), u32::from(at.cluster));
        let cluster = Place::new(1, Pos::new(cluster / across, cluster % across));
        grid.child(cluster, self.seats[usize::from(at.seat)].0).pos
    }
}
