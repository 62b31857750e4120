//! The size of a tree of forgeries, and where its packets arrive, found without listing them.

use std::iter::Sum;

use rustc_hash::FxHashMap;

use super::nested::{ForgedBallot, ForgedTopic, Interned};
use crate::grid::{Cell, Grid, Place, Pos, Side};
use crate::protocol::Slot;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ForgerySize {
    /// The entries that the forgery has as a list. One entry may hold several packets.
    pub(super) entries: usize,
    pub(super) packets: u64,
}

impl Sum for ForgerySize {
    fn sum<I: Iterator<Item = Self>>(sizes: I) -> Self {
        let add = |a: Self, b: Self| Self {
            entries: a.entries + b.entries,
            packets: a.packets + b.packets,
        };
        sizes.fold(Self::default(), add)
    }
}

/// Visits each forgery once in each place where it stands.
pub(super) struct SizeCounter {
    grid: Grid,
    known: FxHashMap<(Place, Side, Interned<ForgedBallot>), ForgerySize>,
    receivers: Vec<Pos>,
}

impl SizeCounter {
    pub(super) fn new(grid: Grid) -> Self {
        Self {
            grid,
            known: FxHashMap::default(),
            receivers: Vec::new(),
        }
    }

    /// The clusters in which a packet counted so far is received.
    pub(super) fn receivers(mut self) -> Vec<Pos> {
        self.receivers.sort_unstable();
        self.receivers.dedup();
        self.receivers
    }

    pub(super) fn topic(&mut self, block: Place, forged: &ForgedTopic) -> ForgerySize {
        if block.tier == 1 {
            self.add_receiver(block);
            return forged
                .sent
                .iter()
                .map(|(_, slots)| ForgerySize {
                    entries: 1,
                    packets: slots.count().into(),
                })
                .sum();
        }
        let size = |&((cell, slot), ref ballot): &((Cell, Slot), _)| {
            self.ballot(self.grid.child(block, cell), slot.side().opposite(), ballot)
        };
        forged.ballots.iter().map(size).sum()
    }

    fn ballot(&mut self, block: Place, side: Side, forged: &Interned<ForgedBallot>) -> ForgerySize {
        let grid = self.grid;
        let key = (block, side, forged.clone());
        if let Some(&size) = self.known.get(&key) {
            return size;
        }
        if forged.crossed != 0 {
            self.add_receiver(block);
        }
        let crosses = forged.crossed.count_ones();
        let voter = |lane| grid.child(block, Cell::on_side(grid.n, side, lane));
        let parts = [
            ForgerySize {
                entries: crosses as usize,
                packets: crosses.into(),
            },
            forged
                .voters
                .iter()
                .map(|(lane, own)| self.ballot(voter(*lane), side, own))
                .sum(),
            forged
                .votes
                .iter()
                .map(|(_, vote)| self.topic(block, vote))
                .sum(),
        ];
        *self.known.entry(key).or_insert(parts.into_iter().sum())
    }

    fn add_receiver(&mut self, cluster: Place) {
        if self.receivers.last() != Some(&cluster.pos) {
            self.receivers.push(cluster.pos);
        }
    }
}
