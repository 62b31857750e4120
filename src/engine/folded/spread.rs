//! The paper's macroscopic broadcast protocol (section 2.4): one topic among the members of a block
//! of blocks, each of whose nodes runs a copy of the member's program.
//!
//! Members that act as single nodes (clean or *united*, see [`super::roles`]) move together in a
//! [`Wave`]. Each other member is *split*, and runs the rules on sets of its nodes.
//! The wave and the split members exchange packets until neither
//! has anything to add.
//!
//! A united member that hears anything unusual is split from then on. It stays in the wave as well,
//! where all that it has said, or will say, is still true of its usual nodes.

use std::collections::VecDeque;

use super::macro_node::{DirtyBlocks, MacroNode, RunContext};
use super::roles::{Reach, Roles};
use super::wave::Wave;
use crate::engine::forgery::ForgedTopic;
use crate::grid::{Cell, CellSet, Edge, NodeSet, Side};
use crate::protocol::czp::{self, Copies, Seat};
use crate::protocol::{Fact, Slot, Slots};

/// A split member that has heard something.
struct Active {
    cell: Cell,
    copies: Copies,
    unsent: Slots,
}

pub(super) struct Spread<'a, M> {
    run: RunContext<'a>,
    /// The tier of the block whose members these are.
    tier: u32,
    dirty: &'a DirtyBlocks<M>,
    roles: &'a Roles,
    author: Cell,
    forged: Option<&'a ForgedTopic>,
    /// The members with a forged ballot.
    targets: CellSet,
    wave: Wave,
    split: CellSet,
    active: Vec<Active>,
    /// For each active cell, one more than its place in `active`.
    places: [u8; Cell::COUNT],
    /// The places of the members that have something unsent.
    queue: VecDeque<usize>,
    /// Called when a packet first reaches a side of a split member, with the sides reached so far.
    report: Option<(&'a dyn Fn(), [CellSet; 4])>,
}

impl<'a, M: MacroNode> Spread<'a, M> {
    pub(super) fn new(
        run: RunContext<'a>,
        tier: u32,
        dirty: &'a DirtyBlocks<M>,
        roles: &'a Roles,
        author: Cell,
        forged: Option<&'a ForgedTopic>,
    ) -> Self {
        let ballots = forged.into_iter().flat_map(|forged| &forged.ballots);
        Self {
            run,
            tier,
            dirty,
            roles,
            author,
            forged,
            targets: ballots.map(|((cell, _), _)| *cell).collect::<CellSet>() - CellSet::of(author),
            wave: Wave::new(
                run.rules,
                roles.listeners,
                roles.speakers - CellSet::of(author),
                author,
            ),
            split: roles.split,
            active: Vec::new(),
            places: [0; Cell::COUNT],
            queue: VecDeque::new(),
            report: None,
        }
    }

    pub(super) fn reporting(self, progress: &'a dyn Fn()) -> Self {
        Self {
            report: Some((progress, Default::default())),
            ..self
        }
    }

    /// Who accepts the topic, when the nodes `started` of its author broadcast it. `known` may give
    /// the listeners whom the wave convinces by itself, by whether the author speaks in it.
    pub(super) fn run(
        mut self,
        started: &NodeSet,
        known: impl FnOnce(bool) -> Option<CellSet>,
    ) -> Reach {
        if started.is_empty() && (self.roles.unprompted | self.targets).is_empty() {
            return Reach::default();
        }
        let author = CellSet::of(self.author);
        let speaks = !started.is_empty()
            && !self.split.has(self.author)
            && self.is_usual(self.author, started);
        let known = known(speaks);
        self.wave
            .assume(known.unwrap_or_default() | if speaks { author } else { CellSet::EMPTY });
        self.admit_forgeries();
        if !speaks && !started.is_empty() {
            self.split |= author;
            let at = self.activate(self.author);
            let sends = czp::broadcast(&mut self.active[at].copies, started);
            self.enqueue(at, sends);
        }
        for cell in (self.split & (self.roles.unprompted | self.targets)).cells() {
            self.catch_up(cell);
        }
        if known.is_none() || !(self.split | self.targets).is_empty() {
            self.exchange();
        }
        let mut reach = Reach {
            usual: self.wave.speakers() - self.split,
            odd: Vec::new(),
        };
        for Active { cell, copies, .. } in &self.active {
            match copies.holders(Fact::ACCEPTED) {
                accepted if accepted.is_empty() => {}
                accepted if self.is_usual(*cell, accepted) => reach.usual.insert(*cell),
                accepted => reach.odd.push((*cell, accepted.clone())),
            }
        }
        reach.odd.sort_unstable_by_key(|(cell, _)| *cell);
        reach
    }

    /// A united member stays so if each forged ballot convinces just its usual nodes, or nobody. The
    /// wave then takes the packet as a single node would.
    fn admit_forgeries(&mut self) {
        for &((cell, slot), _) in self.forged.into_iter().flat_map(|forged| &forged.ballots) {
            if self.split.has(cell) || cell == self.author {
                continue;
            }
            let sender = cell.moved(slot.side().opposite().offset());
            let is_usual = |nodes: Option<NodeSet>| self.is_usual(cell, &nodes.unwrap_or_default());
            let prompted =
                || self.hear(cell, slot, self.roles.edge(self.dirty, sender, slot.side()));
            match self.hear(cell, slot, &Edge::NONE) {
                None if is_usual(prompted()) => {}
                Some(heard) if self.is_usual(cell, &heard) && is_usual(prompted()) => {
                    self.wave.inject(sender, slot)
                }
                _ => self.split.insert(cell),
            }
        }
    }

    fn is_usual(&self, cell: Cell, nodes: &NodeSet) -> bool {
        self.roles.is_usual(self.dirty, cell, nodes)
    }

    fn exchange(&mut self) {
        let mut delivered = [CellSet::EMPTY; Slot::COUNT];
        while !self.run.monitor.is_stopped() {
            self.wave.settle();
            if self.split.is_empty() {
                return;
            }
            for slot in Slots::ALL.iter() {
                let side = slot.side();
                let receivers = self.wave.senders(slot).shifted(side.offset()) & self.split;
                for receiver in (receivers - delivered[slot.index()]).cells() {
                    let sender = receiver.moved(side.opposite().offset());
                    self.deliver(receiver, slot, self.roles.edge(self.dirty, sender, side));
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

    /// Gives a split member what it hears unprompted, and what its split neighbours have sent so far.
    fn catch_up(&mut self, cell: Cell) {
        let n = self.run.rules.grid.n;

        for side in Side::ALL {
            let Some(sender) = cell.checked_move(n, side.opposite().offset()) else {
                continue;
            };
            for slot in self.run.rules.slots_of(sender).towards(side).iter() {
                let edge = self
                    .place(sender)
                    .map_or(Edge::NONE, |at| self.edge(at, slot));
                self.deliver(cell, slot, &edge);
            }
        }
    }

    /// The paper's `Sen_q`, as far as it reaches the border: the links that carry `slot`.
    fn edge(&self, at: usize, slot: Slot) -> Edge {
        self.active[at].copies.holders(slot.tells()).edge(
            self.run.rules.grid.n,
            self.tier - 1,
            slot.side(),
        )
    }

    fn send(&mut self, at: usize) {
        let rules = self.run.rules;
        let cell = self.active[at].cell;
        let open = rules.slots_of(cell);
        let mut before = None::<Slot>;
        let mut edge = Edge::NONE;
        for slot in std::mem::take(&mut self.active[at].unsent).and(open).iter() {
            // The packets towards one side mostly come from the same nodes.
            let holders = |slot: Slot| self.active[at].copies.holders(slot.tells());
            let is_alike = |before: Slot| {
                before.side() == slot.side() && holders(before).is_written_as(holders(slot))
            };
            if !before.replace(slot).is_some_and(is_alike) {
                edge = self.edge(at, slot);
            }
            let receiver = cell.moved(slot.side().offset());
            if self.split.has(receiver) {
                self.deliver(receiver, slot, &edge);
            } else if !self.dirty.cells().has(receiver) {
                if edge.has_quorum(rules.quorum) {
                    self.wave.inject(cell, slot);
                }
            } else if let Some(heard) = self.hear(receiver, slot, &edge) {
                if self.is_usual(receiver, &heard) {
                    self.wave.inject(cell, slot);
                } else {
                    self.split.insert(receiver);
                    self.catch_up(receiver);
                }
            }
        }
    }

    /// The nodes that add the packet to the paper's `Rec_p`. `None` if nobody takes any notice.
    #[inline]
    fn hear(&self, cell: Cell, slot: Slot, edge: &Edge) -> Option<NodeSet> {
        if cell == self.author {
            return None;
        }
        let member = &self.dirty.blocks()[self.dirty.index(cell)].1;
        let forged = self
            .forged
            .filter(|_| self.targets.has(cell))
            .and_then(|forged| forged.ballot(cell, slot));
        Some(member.hear(self.run, slot.side().opposite(), edge, forged))
            .filter(|heard| !heard.is_empty())
    }

    fn deliver(&mut self, cell: Cell, slot: Slot, edge: &Edge) {
        if let Some((progress, reached)) = &mut self.report
            && !reached[slot.side() as usize].has(cell)
        {
            reached[slot.side() as usize].insert(cell);
            progress();
        }
        let Some(heard) = self.hear(cell, slot, edge) else {
            return;
        };
        let at = self.activate(cell);
        let seat = Seat {
            cell,
            author: self.author,
        };
        let sends = czp::receive(
            self.run.rules,
            &mut self.active[at].copies,
            seat,
            slot.teaches(),
            &heard,
        );
        self.enqueue(at, sends);
    }

    fn place(&self, cell: Cell) -> Option<usize> {
        usize::from(self.places[cell.index()]).checked_sub(1)
    }

    fn activate(&mut self, cell: Cell) -> usize {
        self.place(cell).unwrap_or_else(|| {
            self.active.push(Active {
                cell,
                copies: Copies::default(),
                unsent: Slots::NONE,
            });
            self.places[cell.index()] = self.active.len() as u8;
            self.active.len() - 1
        })
    }

    fn enqueue(&mut self, at: usize, sends: Slots) {
        let unsent = &mut self.active[at].unsent;
        if unsent.is_empty() && !sends.is_empty() {
            self.queue.push_back(at);
        }
        *unsent = unsent.or(sends);
    }
}
