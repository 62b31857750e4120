//! One topic among the clusters of a district, or among the districts of the grid.
//!
//! Clean blocks are single nodes, and move together in a [`Wave`]. So do *tame* ones: dirty blocks
//! in which the same members, the usual ones, hear whatever a neighbour in the wave sends. Each
//! *wild* block runs the rules on sets of its members. The wave and the wild blocks exchange packets
//! until neither has anything to add.
//!
//! A tame block that hears anything unusual turns wild on the spot. It stays in the wave as well,
//! where all that it has said, or will say, is still true of its usual members.

use std::collections::VecDeque;

use super::bitboard::Wave;
use super::region::{Block, Region};
use crate::engine::Watch;
use crate::grid::{Board, Cell, Edge, Side};
use crate::protocol::zone::{self, Copies, Members, Seat};
use crate::protocol::{Fact, PacketCode, Rules, Slot, Slots, TopicCode};

/// The part that each block of a region plays, for any topic.
pub(super) struct Cast<M> {
    /// Clean blocks, and tame ones that hear nothing unprompted.
    pub(super) listeners: Board,
    /// Tame blocks whose usual members hear everything unprompted, and so act as a flooder does.
    pub(super) speakers: Board,
    /// The blocks that may hear something unprompted.
    pub(super) restless: Board,
    /// The usual members of each dirty block, in the region's order. Empty if none is tame.
    pub(super) usual: Vec<M>,
}

impl<M> Cast<M> {
    pub(super) fn untamed<B: Block>(rules: &Rules, region: &Region<B>) -> Self {
        let restless = region.blocks().iter().filter(|(_, block)| block.is_restless(rules));
        Self {
            listeners: Board::whole(rules.grid.n) - region.dirty(),
            speakers: Board::EMPTY,
            restless: restless.map(|(cell, _)| *cell).collect(),
            usual: Vec::new(),
        }
    }
}

/// Some of the members of a region's blocks.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Reach<M> {
    /// Whole clean blocks, and the usual members of dirty ones.
    pub(super) usual: Board,
    /// The other blocks with any member in it, sorted by cell.
    pub(super) odd: Vec<(Cell, M)>,
}

/// A wild block that has heard something.
struct Stirred<M> {
    cell: Cell,
    copies: Copies<M>,
    unsent: Slots,
}

pub(super) struct Spread<'a, B: Block> {
    region: &'a Region<B>,
    cast: &'a Cast<B::Members>,
    rules: &'a Rules,
    watch: &'a Watch,
    topic: TopicCode,
    author: Cell,
    wave: Wave,
    wild: Board,
    stirred: Vec<Stirred<B::Members>>,
    /// For each stirred cell, one more than its place in `stirred`.
    places: [u8; Cell::COUNT],
    /// The places of the blocks that have something unsent.
    queue: VecDeque<usize>,
    /// Called when a packet first reaches a side of a wild block, with the sides reached so far.
    report: Option<(&'a dyn Fn(), [Board; 4])>,
}

impl<'a, B: Block> Spread<'a, B> {
    pub(super) fn new(
        region: &'a Region<B>,
        cast: &'a Cast<B::Members>,
        rules: &'a Rules,
        topic: TopicCode,
        watch: &'a Watch,
    ) -> Self {
        let author = rules.author(B::TIER, topic);
        Self {
            region,
            cast,
            rules,
            watch,
            topic,
            author,
            wave: Wave::new(rules, cast.listeners, cast.speakers - Board::of(author), author),
            wild: region.dirty() - cast.listeners - cast.speakers,
            stirred: Vec::new(),
            places: [0; Cell::COUNT],
            queue: VecDeque::new(),
            report: None,
        }
    }

    pub(super) fn reporting(self, step: &'a dyn Fn()) -> Self {
        Self { report: Some((step, Default::default())), ..self }
    }

    /// Who accepts the topic, when the members `started` of its author broadcast it. `Send`s name
    /// it in the blocks `named`. `known` may give the listeners whom the wave convinces by itself,
    /// by whether the author speaks in it.
    pub(super) fn run(
        mut self,
        started: &B::Members,
        named: Board,
        known: impl FnOnce(bool) -> Option<Board>,
    ) -> Reach<B::Members> {
        let author = Board::of(self.author);
        let speaks =
            !started.is_nobody() && !self.wild.has(self.author) && self.is_usual(self.author, started);
        let known = known(speaks);
        self.wave.assume(known.unwrap_or_default() | if speaks { author } else { Board::EMPTY });
        self.wild |= named - author;
        if !speaks && !started.is_nobody() {
            self.wild |= author;
            let at = self.stir(self.author);
            let sends = zone::broadcast(&mut self.stirred[at].copies, started);
            self.enqueue(at, sends);
        }
        (self.wild & self.cast.restless).cells().for_each(|cell| self.catch_up(cell));
        if known.is_none() || !self.wild.is_empty() {
            self.exchange();
        }
        let mut reach = Reach { usual: self.wave.speakers() - self.wild, odd: Vec::new() };
        for Stirred { cell, copies, .. } in &self.stirred {
            match copies.holders(Fact::ACCEPTED) {
                accepted if accepted.is_nobody() => {}
                accepted if self.is_usual(*cell, accepted) => reach.usual.insert(*cell),
                accepted => reach.odd.push((*cell, accepted.clone())),
            }
        }
        reach.odd.sort_unstable_by_key(|(cell, _)| *cell);
        reach
    }

    /// In a clean block, any members are all of them.
    fn is_usual(&self, cell: Cell, members: &B::Members) -> bool {
        !self.region.dirty().has(cell)
            || self.cast.usual.get(self.region.index(cell)).is_some_and(|usual| B::same(usual, members))
    }

    fn exchange(&mut self) {
        let n = self.rules.grid.n;
        let slots = if self.rules.zones { Slots::ALL } else { Fact::ACCEPTED.told_by() };
        let mut delivered = [Board::EMPTY; Slot::COUNT];
        while !self.watch.is_stopped() {
            self.wave.settle();
            if self.wild.is_empty() {
                return;
            }
            for slot in slots.iter() {
                let side = slot.side();
                let receivers = self.wave.senders(slot).shifted(side.offset()) & self.wild;
                for receiver in (receivers - delivered[slot.index()]).cells() {
                    let sender = receiver.moved(side.opposite().offset());
                    let edge = match self.region.dirty().has(sender) {
                        true => B::edge(n, &self.cast.usual[self.region.index(sender)], side),
                        false => Edge::WHOLE,
                    };
                    self.deliver(receiver, slot, &edge);
                }
                delivered[slot.index()] = receivers;
            }
            if self.queue.is_empty() {
                return;
            }
            while let Some(at) = self.queue.pop_front() {
                self.send(at);
            }
        }
    }

    /// Gives a wild block what it hears unprompted, and what its wild neighbours have sent so far.
    fn catch_up(&mut self, cell: Cell) {
        let (n, zones) = (self.rules.grid.n, self.rules.zones);
        for side in Side::ALL {
            let Some(sender) = cell.checked_move(n, side.opposite().offset()) else { continue };
            for slot in Slots::open_to(sender, n, zones).towards(side).iter() {
                let edge = self.place(sender).map_or(Edge::NONE, |at| self.edge(at, slot));
                self.deliver(cell, slot, &edge);
            }
        }
    }

    fn edge(&self, at: usize, slot: Slot) -> Edge {
        B::edge(self.rules.grid.n, self.stirred[at].copies.holders(slot.tells()), slot.side())
    }

    fn send(&mut self, at: usize) {
        let (rules, cell) = (self.rules, self.stirred[at].cell);
        let open = Slots::open_to(cell, rules.grid.n, rules.zones);
        let mut last: Option<(Slot, Edge)> = None;
        for slot in std::mem::take(&mut self.stirred[at].unsent).and(open).iter() {
            // The packets towards one side mostly come from the same members.
            let holders = |slot: Slot| self.stirred[at].copies.holders(slot.tells());
            let edge = match last {
                Some((before, edge))
                    if before.side() == slot.side() && B::same(holders(before), holders(slot)) =>
                {
                    edge
                }
                _ => self.edge(at, slot),
            };
            last = Some((slot, edge.clone()));
            let receiver = cell.moved(slot.side().offset());
            if self.wild.has(receiver) {
                self.deliver(receiver, slot, &edge);
            } else if !self.region.dirty().has(receiver) {
                if B::clean_hears(rules, &edge) {
                    self.wave.inject(cell, slot);
                }
            } else if let Some(heard) = self.hear(receiver, slot, &edge) {
                if self.is_usual(receiver, &heard) {
                    self.wave.inject(cell, slot);
                } else {
                    self.wild.insert(receiver);
                    self.catch_up(receiver);
                }
            }
        }
    }

    /// `None` if nobody in the dirty block at `cell` takes any notice.
    #[inline]
    fn hear(&self, cell: Cell, slot: Slot, edge: &Edge) -> Option<B::Members> {
        if cell == self.author || self.watch.is_stopped() {
            return None;
        }
        let (block, packet) =
            (&self.region.blocks()[self.region.index(cell)].1, PacketCode::local(slot, self.topic));
        Some(block.hear(self.rules, slot.side().opposite(), packet, edge, self.watch))
            .filter(|heard| !heard.is_nobody())
    }

    fn deliver(&mut self, cell: Cell, slot: Slot, edge: &Edge) {
        if let Some((step, reached)) = &mut self.report
            && !reached[slot.side() as usize].has(cell)
        {
            reached[slot.side() as usize].insert(cell);
            step();
        }
        let Some(heard) = self.hear(cell, slot, edge) else { return };
        let (at, seat) = (self.stir(cell), Seat { cell, author: self.author, zones: self.rules.zones });
        let sends = zone::receive(&mut self.stirred[at].copies, seat, slot.teaches(), &heard);
        self.enqueue(at, sends);
    }

    fn place(&self, cell: Cell) -> Option<usize> {
        usize::from(self.places[cell.index()]).checked_sub(1)
    }

    fn stir(&mut self, cell: Cell) -> usize {
        self.place(cell).unwrap_or_else(|| {
            self.stirred.push(Stirred { cell, copies: Copies::default(), unsent: Slots::NONE });
            self.places[cell.index()] = self.stirred.len() as u8;
            self.stirred.len() - 1
        })
    }

    fn enqueue(&mut self, at: usize, sends: Slots) {
        let unsent = &mut self.stirred[at].unsent;
        if unsent.is_empty() && !sends.is_empty() {
            self.queue.push_back(at);
        }
        *unsent = unsent.or(sends);
    }
}
