//! Counts the nodes outside `Rel_k`, from traitors that stream past once in rising order. Only the
//! present block of each tier is kept in memory, so the grid may be of any size.
//!
//! Nodes are numbered block by block: in base N^2, a node's digits are its seat in its cluster, the
//! cluster's seat in its district, and so on.

use crate::grid::{Cell, CellSet};
use crate::lab::standings::StandingCache;

#[derive(Clone, Default)]
struct OpenBlock {
    /// Among the blocks of its tier.
    number: u64,
    /// Traitors, or incorrect blocks.
    faulty: CellSet,
    /// Correct members that have lost nodes, and how many.
    damaged: Vec<(Cell, u64)>,
}

pub(super) struct LossCounter<'a> {
    standings: &'a StandingCache,
    members: u64,
    /// From the cluster up to the whole grid.
    open: Vec<OpenBlock>,
}

impl<'a> LossCounter<'a> {
    pub(super) fn new(standings: &'a StandingCache, k: u32) -> Self {
        Self {
            standings,
            members: standings.cells.len() as u64,
            open: vec![OpenBlock::default(); k as usize],
        }
    }

    pub(super) fn nodes(&self) -> u64 {
        self.members.pow(self.open.len() as u32)
    }

    /// Traitors must come in rising order.
    pub(super) fn add(&mut self, traitor: u64) {
        self.enter(0, traitor / self.members);
        let seat = self.seat(traitor);
        self.open[0].faulty.insert(seat);
    }

    /// The nodes outside `Rel_k`, traitors included. The counter is then ready for another placement.
    pub(super) fn finish(&mut self) -> u64 {
        let top = self.open.len() - 1;
        for tier in 0..top {
            self.close(tier);
        }
        for block in &mut self.open {
            block.number = 0;
        }
        self.take_loss(top).0
    }

    fn seat(&self, number: u64) -> Cell {
        self.standings.cells[(number % self.members) as usize]
    }

    /// Makes block `number` the open one of its tier, after closing the one before.
    fn enter(&mut self, tier: usize, number: u64) {
        if self.open[tier].number != number {
            self.close(tier);
            self.enter(tier + 1, number / self.members);
            self.open[tier].number = number;
        }
    }

    /// Reports a block to its parent.
    fn close(&mut self, tier: usize) {
        let seat = self.seat(self.open[tier].number);
        match self.take_loss(tier) {
            (lost, true) => self.open[tier + 1].damaged.push((seat, lost)),
            (_, false) => self.open[tier + 1].faulty.insert(seat),
        }
    }

    /// Empties a block, and gives the nodes that it loses and whether it is correct.
    fn take_loss(&mut self, tier: usize) -> (u64, bool) {
        let block = &mut self.open[tier];
        let standing = self.standings.of(std::mem::take(&mut block.faulty));
        let whole =
            (self.members - u64::from(standing.reliable.count())) * self.members.pow(tier as u32);
        let parts = block
            .damaged
            .drain(..)
            .filter(|(seat, _)| standing.reliable.has(*seat));
        (
            whole + parts.map(|(_, lost)| lost).sum::<u64>(),
            standing.correct,
        )
    }
}
