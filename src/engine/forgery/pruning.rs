//! A tree of forgeries without the packets of some senders, found without listing it.

use rustc_hash::FxHashMap;

use super::nested::{ForgedBallot, ForgedTopic, Interned, Interner};
use crate::grid::{Cell, Grid, Place, Pos, Side};

type Ballot = Interned<ForgedBallot>;

/// Rebuilds only the branches that the senders can reach. Its methods return `None` for a branch
/// with no packet left.
pub(super) struct Pruner<'a> {
    grid: Grid,
    senders: &'a [Pos],
    interner: Interner,
    known: FxHashMap<(Place, Side, Ballot), Option<Ballot>>,
}

impl<'a> Pruner<'a> {
    pub(super) fn new(grid: Grid, senders: &'a [Pos]) -> Self {
        Self {
            grid,
            senders,
            interner: Interner::default(),
            known: FxHashMap::default(),
        }
    }

    pub(super) fn topic(
        &mut self,
        block: Place,
        forged: &Interned<ForgedTopic>,
    ) -> Option<Interned<ForgedTopic>> {
        let grid = self.grid;
        let mut sent = forged.sent.clone();
        sent.retain(|&(cell, _)| !self.senders.contains(&grid.child(block, cell).pos));
        let mut ballots = Vec::new();
        for &((cell, slot), ref ballot) in &forged.ballots {
            let kept = self.ballot(grid.child(block, cell), slot.side().opposite(), ballot);
            ballots.extend(kept.map(|kept| ((cell, slot), kept)));
        }
        let kept = ForgedTopic { sent, ballots };
        if kept == **forged {
            Some(forged.clone())
        } else {
            (kept != ForgedTopic::default()).then(|| self.interner.topic(kept))
        }
    }

    fn ballot(&mut self, block: Place, side: Side, forged: &Ballot) -> Option<Ballot> {
        if !self.is_reached(block) {
            return Some(forged.clone());
        }
        let key = (block, side, forged.clone());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let grid = self.grid;
        let voter = |lane| grid.child(block, Cell::on_side(grid.n, side, lane));
        let mut kept = ForgedBallot::default();
        for lane in (0..grid.n).filter(|lane| forged.crossed >> lane & 1 == 1) {
            let sender = grid.neighbour(voter(lane), side);
            if !self
                .senders
                .contains(&sender.expect("a Cross has a sender").pos)
            {
                kept.crossed |= 1 << lane;
            }
        }
        for &(lane, ref own) in &forged.voters {
            let own = self.ballot(voter(lane), side, own);
            kept.voters.extend(own.map(|own| (lane, own)));
        }
        for &(lane, ref vote) in &forged.votes {
            let vote = self.topic(block, vote);
            kept.votes.extend(vote.map(|vote| (lane, vote)));
        }
        let kept = (kept != ForgedBallot::default()).then(|| self.interner.ballot(kept));
        self.known.insert(key, kept.clone());
        kept
    }

    /// Whether one of the senders stands in `block`, or next to it.
    fn is_reached(&self, block: Place) -> bool {
        let area = self.grid.rect(block);
        self.senders.iter().any(|at| {
            (area.from.row.saturating_sub(1)..=area.to.row + 1).contains(&at.row)
                && (area.from.col.saturating_sub(1)..=area.to.col + 1).contains(&at.col)
        })
    }
}
