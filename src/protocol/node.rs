//! The automaton of a real node: its memory, its links, and its own part in the Control Zone Protocol.
//! Its part in the tiers above is in [`super::macro_channel`] and [`super::macroscopic`].
//!
//! A packet comes in, and packets go out. Who delivers them, and when, is the caller's business.

use super::czp::{self, Seat};
use super::{Fact, PacketCode, Rules, Slot, Slots, TopicCode};
use crate::grid::{Cell, CellSet, Grid, Place, Pos, Side};

/// A packet on a macro-channel, as the copies of `tier` at one end handle it.
#[derive(Clone, Copy)]
pub(super) struct Carried {
    pub(super) tier: u32,
    /// Where the other end lies.
    pub(super) side: Side,
    pub(super) packet: PacketCode,
}

/// A real node: its number, counting cluster by cluster, and its seat in its cluster, in row order.
#[derive(Clone, Copy, Debug)]
pub(super) struct Address {
    number: u32,
    seat: u8,
}

/// A packet on a real link. Only [`Nodes`] makes one, from a sender and one of its own links.
///
/// It is one word, so that sending is one addition. From the low end: the receiver's number (24
/// bits), its seat (8), a kind (8) and a code (24). The kind is the fact that a claim or vouch
/// teaches about the topic `code`, or [`CROSS`] plus the side that the packet `code` comes in over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transit(u64);

const CROSS: u8 = 16;

impl Transit {
    fn new(to: Address, kind: u8, code: u32) -> Self {
        Self(
            u64::from(to.number)
                | u64::from(to.seat) << 24
                | u64::from(kind) << 32
                | u64::from(code) << 40,
        )
    }

    fn receiver(self) -> Address {
        Address {
            number: self.0 as u32 & 0xff_ffff,
            seat: (self.0 >> 24) as u8,
        }
    }

    fn kind(self) -> u8 {
        (self.0 >> 32) as u8
    }

    fn code(self) -> u32 {
        (self.0 >> 40) as u32
    }
}

/// What each node's copy of the program of its block of one tier knows. The memory is laid out by
/// topic, then cluster, then seat, so that a local broadcast stays within a few cache lines.
#[derive(Default)]
struct Tier {
    authors: Vec<Cell>,
    knowledge: Vec<u16>,
    /// For rule 8, the lanes accepted so far for each side and packet.
    tallies: Vec<u8>,
}

/// What every correct node of the grid knows about one value.
pub(crate) struct Nodes {
    pub(super) rules: Rules,
    count: usize,
    tiers: [Tier; Grid::MAX_K as usize],
    /// For each seat, its cell and the links it has.
    seats: Vec<(Cell, Slots)>,
    /// For each slot, what turns a packet at its sender into that packet at its receiver.
    strides: [i64; 32],
    pub(super) accepted: Vec<Pos>,
}

impl Nodes {
    pub(crate) fn new(rules: Rules) -> Self {
        let n = rules.grid.n;
        let nodes = rules.grid.nodes() as usize;
        assert!(
            nodes.max(Self::topics(&rules, 0)) < 1 << 24,
            "a Transit has 24 bits for each"
        );
        let tier = |tier| {
            if tier >= rules.grid.k {
                return Tier::default();
            }
            let topics = Self::topics(&rules, tier);
            let authors = (0..topics)
                .map(|topic| rules.author(tier, TopicCode(topic as u32)))
                .collect();
            let tallies = vec![0; nodes * (topics / n as usize)];
            Tier {
                authors,
                knowledge: vec![0; nodes * topics],
                tallies,
            }
        };
        let mut strides = [0; 32];
        for slot in Slots::ALL.iter() {
            let (down, right) = slot.side().offset();
            let seats = i64::from(down * n as i32 + right);
            strides[slot.index()] = seats + (seats << 24) + ((slot.teaches().index() as i64) << 32);
        }
        Self {
            rules,
            count: nodes,
            tiers: std::array::from_fn(|at| tier(at as u32)),
            seats: CellSet::whole(n)
                .cells()
                .map(|cell| (cell, rules.slots_of(cell)))
                .collect(),
            strides,
            accepted: Vec::new(),
        }
    }

    /// The memory that [`Nodes::new`] asks for, in bytes.
    pub(crate) fn footprint(rules: &Rules) -> u64 {
        let topics: u64 = (0..rules.grid.k)
            .map(|tier| Self::topics(rules, tier) as u64)
            .sum();
        rules.grid.nodes() * (2 * topics + topics / u64::from(rules.grid.n))
    }

    fn topics(rules: &Rules, tier: u32) -> usize {
        (tier + 1..rules.grid.k).fold(1, |above, _| {
            1 + above * (4 * Slot::PER_SIDE * rules.grid.n) as usize
        })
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
        let receiver = sender
            .offset(side.offset())
            .expect("a code belongs to a link that exists");
        let to = self.address(receiver);
        if self.rules.grid.sibling(Place::node(sender), side).is_none() {
            return Transit::new(to, CROSS + side.opposite() as u8, packet.0);
        }
        let (slot, topic) = packet.as_local(side);
        Transit::new(to, slot.teaches().index() as u8, topic.0)
    }

    /// A number below [`Grid::nodes`] for each real node.
    pub(crate) fn number(&self, node: Pos) -> usize {
        self.address(node).number as usize
    }

    pub(crate) fn receiver_number(&self, packet: Transit) -> usize {
        packet.receiver().number as usize
    }

    /// Whether its receiver already knows what `packet` tells, as it does for most packets.
    #[inline(always)]
    pub(crate) fn is_old_news(&self, packet: Transit) -> bool {
        let at = packet.code() as usize * self.count + packet.receiver().number as usize;
        // A Cross looks past the sixteen bits of whatever it finds.
        self.tiers[0]
            .knowledge
            .get(at)
            .is_some_and(|&known| u32::from(known) >> (packet.kind() & 31) & 1 == 1)
    }

    /// The receiver of `packet` handles it, and adds what it sends to `out`.
    #[inline(always)]
    pub(crate) fn receive(&mut self, packet: Transit, out: &mut Vec<Transit>) {
        let at = packet.receiver();
        if let Some(side) = packet.kind().checked_sub(CROSS) {
            let tier = 0;
            let side = Side::ALL[usize::from(side)];
            let packet = PacketCode(packet.code());
            return self.vote(at, Carried { tier, side, packet }, out);
        }
        let topic = TopicCode(packet.code());
        let fact = Fact::at(packet.kind());
        let sends = self.learn(at, 0, self.seats[usize::from(at.seat)].0, topic, fact);
        self.act_as_node(at, topic, sends, out);
    }

    #[inline(always)]
    fn knowledge(&mut self, at: Address, tier: u32, topic: TopicCode) -> &mut u16 {
        &mut self.tiers[tier as usize].knowledge[topic.0 as usize * self.count + at.number as usize]
    }

    /// The lanes whose vote on `packet` from `side` this node's copy of `tier` has accepted.
    pub(super) fn tally(&mut self, at: Address, heard: Carried) -> &mut u8 {
        let Carried { tier, side, packet } = heard;
        let channel = packet.0 as usize * 4 + side as usize;
        &mut self.tiers[tier as usize].tallies[channel * self.count + at.number as usize]
    }

    #[inline(always)]
    pub(super) fn learn(
        &mut self,
        at: Address,
        tier: u32,
        cell: Cell,
        topic: TopicCode,
        fact: Fact,
    ) -> Slots {
        let author = self.tiers[tier as usize].authors[topic.0 as usize];
        let rules = self.rules;
        let knowledge = self.knowledge(at, tier, topic);
        czp::receive(&rules, knowledge, Seat { cell, author }, fact, &())
    }

    pub(super) fn broadcast(
        &mut self,
        at: Address,
        tier: u32,
        topic: TopicCode,
        out: &mut Vec<Transit>,
    ) {
        let sends = czp::broadcast(self.knowledge(at, tier, topic), &());
        match tier {
            0 => self.act_as_node(at, topic, sends, out),
            _ => self.act_as_copy(at, tier, topic, sends, out),
        }
    }

    #[inline(always)]
    fn act_as_node(&mut self, at: Address, topic: TopicCode, sends: Slots, out: &mut Vec<Transit>) {
        if czp::has_accepted(sends) {
            // It has now said all that it ever will, so whatever else comes is old news.
            *self.knowledge(at, 0, topic) = u16::MAX;
            self.on_accepting(at, 0, topic, out);
        }
        let Transit(here) = Transit::new(at, 0, topic.0);
        for slot in sends.and(self.seats[usize::from(at.seat)].1).iter() {
            out.push(Transit(
                here.wrapping_add_signed(self.strides[slot.index() % 32]),
            ));
        }
    }

    fn address(&self, node: Pos) -> Address {
        let grid = self.rules.grid;
        let cluster = node.row / grid.n * grid.span(grid.k - 1) + node.col / grid.n;
        let seat = node.row % grid.n * grid.n + node.col % grid.n;
        Address {
            number: cluster * grid.n * grid.n + seat,
            seat: seat as u8,
        }
    }

    pub(super) fn position(&self, at: Address) -> Pos {
        let grid = self.rules.grid;
        let across = grid.span(grid.k - 1);
        let cluster = at.number / (grid.n * grid.n);
        let cluster = Place::new(1, Pos::new(cluster / across, cluster % across));
        grid.child(cluster, self.seats[usize::from(at.seat)].0).pos
    }
}
