//! One topic among the clusters of a district, or among the blocks of the top tier.
//!
//! Clean blocks are single nodes, and move together in a [`Wave`]. Each dirty block runs the same
//! rules on sets of its members. The two exchange packets until neither has anything to add.

use std::borrow::Borrow;
use std::collections::VecDeque;

use super::bitboard::Wave;
use crate::engine::Watch;
use crate::grid::{Board, Cell, Edge, NodeSet, Side};
use crate::protocol::zone::{self, Copies, Members, Seat};
use crate::protocol::{Fact, PacketCode, Rules, Slot, Slots, TopicCode};

/// A dirty cluster or district, as its neighbours see it.
pub(crate) trait Block: Default {
    type Members: Members;
    type Heard: Borrow<Self::Members>;
    const TIER: u32;

    /// Who receives `packet` from `side`, when correct nodes send it over `edge`.
    fn hear(&self, rules: &Rules, side: Side, packet: PacketCode, edge: Edge, watch: &Watch) -> Self::Heard;

    /// False if the block hears nothing until a correct node sends it something.
    fn is_restless(&self, rules: &Rules) -> bool;

    /// In a clean block every vote reaches everyone, so all of it hears or none of it.
    fn clean_hears(rules: &Rules, edge: Edge) -> bool;

    fn edge(n: u32, members: &Self::Members, side: Side) -> Edge;

    fn nodes(members: Self::Members) -> NodeSet;
}

/// N x N blocks, of which only the dirty ones are stored.
pub(crate) struct Region<B> {
    dirty: Board,
    blocks: Vec<(Cell, B)>,
    /// For each dirty cell, its place in `blocks`.
    index: [u8; Cell::COUNT],
}

impl<B> Default for Region<B> {
    fn default() -> Self {
        Self { dirty: Board::EMPTY, blocks: Vec::new(), index: [0; Cell::COUNT] }
    }
}

impl<B: Block> Region<B> {
    pub(crate) fn get(&self, cell: Cell) -> Option<&B> {
        self.dirty.has(cell).then(|| &self.blocks[usize::from(self.index[cell.index()])].1)
    }

    pub(crate) fn dirtied(&mut self, cell: Cell) -> &mut B {
        if !self.dirty.has(cell) {
            self.dirty.insert(cell);
            self.index[cell.index()] = self.blocks.len() as u8;
            self.blocks.push((cell, B::default()));
        }
        &mut self.blocks[usize::from(self.index[cell.index()])].1
    }

    pub(crate) fn is_restless(&self, rules: &Rules) -> bool {
        self.blocks.iter().any(|(_, block)| block.is_restless(rules))
    }

    /// Who accepts `topic`, when the members `started` of its author broadcast it.
    pub(crate) fn spread(
        &self,
        rules: &Rules,
        topic: TopicCode,
        started: &B::Members,
        watch: &Watch,
    ) -> NodeSet {
        if started.is_nobody() && !self.is_restless(rules) {
            return NodeSet::default();
        }
        let author = rules.author(B::TIER, topic);
        let clean = Board::whole(rules.grid.n) - self.dirty;
        let speakers = if started.is_nobody() { Board::EMPTY } else { Board::of(author) & clean };
        let mut spread = Spread {
            region: self,
            rules,
            watch,
            topic,
            author,
            wave: Wave::new(rules, clean, speakers, author),
            copies: vec![Copies::default(); self.blocks.len()],
            unsent: vec![Slots::NONE; self.blocks.len()],
            queue: VecDeque::new(),
        };
        spread.begin(started);
        spread.finish()
    }
}

struct Spread<'a, B: Block> {
    region: &'a Region<B>,
    rules: &'a Rules,
    watch: &'a Watch,
    topic: TopicCode,
    author: Cell,
    wave: Wave,
    copies: Vec<Copies<B::Members>>,
    unsent: Vec<Slots>,
    /// The dirty blocks that have something unsent.
    queue: VecDeque<usize>,
}

impl<B: Block> Spread<'_, B> {
    fn begin(&mut self, started: &B::Members) {
        let (rules, n) = (self.rules, self.rules.grid.n);
        for (at, (cell, block)) in self.region.blocks.iter().enumerate() {
            if *cell == self.author {
                let sends = zone::broadcast(&mut self.copies[at], started);
                self.enqueue(at, sends);
            } else if block.is_restless(rules) {
                for side in Side::ALL {
                    let Some(sender) = cell.checked_move(n, side.offset()) else { continue };
                    for slot in Slots::open_to(sender, n, rules.zones).towards(side.opposite()).iter() {
                        self.deliver(*cell, slot, Edge::NONE);
                    }
                }
            }
        }
    }

    fn finish(mut self) -> NodeSet {
        let (rules, n, dirty) = (self.rules, self.rules.grid.n, self.region.dirty);
        let whole_edge = Edge::whole(n, B::TIER);
        let slots = if rules.zones { Slots::ALL } else { Fact::ACCEPTED.told_by() };
        let mut delivered = [Board::EMPTY; Slot::COUNT];
        while !self.watch.is_stopped() {
            self.wave.settle();
            for slot in slots.iter() {
                let receivers = self.wave.senders(slot).shifted(slot.side().offset()) & dirty;
                for receiver in (receivers - delivered[slot.index()]).cells() {
                    self.deliver(receiver, slot, whole_edge);
                }
                delivered[slot.index()] = receivers;
            }
            if self.queue.is_empty() {
                break;
            }
            while let Some(at) = self.queue.pop_front() {
                self.send(at);
            }
        }
        let accepted = |copies: &Copies<B::Members>| B::nodes(copies.holders(Fact::ACCEPTED).clone());
        let parts =
            self.region.blocks.iter().zip(&self.copies).map(|((cell, _), copies)| (*cell, accepted(copies)));
        NodeSet::new(self.wave.speakers(), parts)
    }

    fn send(&mut self, at: usize) {
        let (rules, n, cell) = (self.rules, self.rules.grid.n, self.region.blocks[at].0);
        let sends = std::mem::take(&mut self.unsent[at]).and(Slots::open_to(cell, n, rules.zones));
        for slot in sends.iter() {
            let edge = B::edge(n, self.copies[at].holders(slot.tells()), slot.side());
            let receiver = cell.moved(slot.side().offset());
            if self.region.dirty.has(receiver) {
                self.deliver(receiver, slot, edge);
            } else if B::clean_hears(rules, edge) {
                self.wave.inject(cell, slot);
            }
        }
    }

    fn deliver(&mut self, cell: Cell, slot: Slot, edge: Edge) {
        if cell == self.author || self.watch.is_stopped() {
            return;
        }
        let at = usize::from(self.region.index[cell.index()]);
        let packet = PacketCode::local(slot, self.topic);
        let heard =
            self.region.blocks[at].1.hear(self.rules, slot.side().opposite(), packet, edge, self.watch);
        let seat = Seat { cell, author: self.author, zones: self.rules.zones };
        let sends = zone::receive(&mut self.copies[at], seat, slot.teaches(), heard.borrow());
        self.enqueue(at, sends);
    }

    fn enqueue(&mut self, at: usize, sends: Slots) {
        if self.unsent[at].is_empty() && !sends.is_empty() {
            self.queue.push_back(at);
        }
        self.unsent[at] = self.unsent[at].or(sends);
    }
}
