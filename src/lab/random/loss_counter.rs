//! The size of `Rel_k`, from traitors that stream past once. Only one block of each tier is open at a time.
//!
//! Nodes are numbered block by block: in base N^2, a node's digits are its seat in its cluster, the
//! cluster's seat in its district, and so on.

use crate::grid::{Cell, CellSet};
use crate::lab::standings::StandingCache;

#[derive(Clone, Default)]
struct Open {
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
    open: Vec<Open>,
}

impl<'a> LossCounter<'a> {
    pub(super) fn new(standings: &'a StandingCache, k: u32) -> Self {
        Self {
            standings,
            members: standings.cells.len() as u64,
            open: vec![Open::default(); k as usize],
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
        (0..top).for_each(|level| self.close(level));
        self.open.iter_mut().for_each(|block| block.number = 0);
        self.settle(top).0
    }

    fn seat(&self, number: u64) -> Cell {
        self.standings.cells[(number % self.members) as usize]
    }

    fn enter(&mut self, level: usize, number: u64) {
        if self.open[level].number != number {
            self.close(level);
            self.enter(level + 1, number / self.members);
            self.open[level].number = number;
        }
    }

    /// Reports a block to its parent.
    fn close(&mut self, level: usize) {
        let seat = self.seat(self.open[level].number);
        match self.settle(level) {
            (lost, true) => self.open[level + 1].damaged.push((seat, lost)),
            (_, false) => self.open[level + 1].faulty.insert(seat),
        }
    }

    /// Empties a block, and gives the nodes that it loses and whether it is correct.
    fn settle(&mut self, level: usize) -> (u64, bool) {
        let block = &mut self.open[level];
        let standing = self.standings.of(std::mem::take(&mut block.faulty));
        let whole =
            (self.members - u64::from(standing.reliable.count())) * self.members.pow(level as u32);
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
