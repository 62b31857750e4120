//! One topic in one block, for all the members that behave as single nodes at once, by shifts.

use crate::grid::{Board, Cell, Side};
use crate::protocol::{RING, Rules, Slot};

/// Rings are indexed by their centre: `c` is in `held[d]` when the node at `c + RING[d]` holds
/// `Vouch(c)`. A vouch then goes round every ring at once, with no shifts at all.
#[derive(Clone)]
pub(crate) struct Wave {
    whole: Board,
    zones: bool,
    author: Board,
    /// The members that follow the rules. The author is not among them (rule 5).
    listeners: Board,
    /// Listeners that have accepted, and those who send all that such a listener would.
    speakers: Board,
    open: [Board; 8],
    held: [Board; 8],
    /// By side, the members from outside the wave that have sent a claim that way.
    claimed: [Board; 4],
}

/// For each of the eight directions, the centres that have a member of `board` there.
#[inline(always)]
fn centres_around(board: Board, whole: Board) -> [Board; 8] {
    std::array::from_fn(|direction| board.shifted(RING[(direction + 4) % 8]) & whole)
}

impl Wave {
    /// A flooder sends just what a node that has accepted sends, so it is one of the `speakers`.
    pub(crate) fn new(rules: &Rules, followers: Board, speakers: Board, author: Cell) -> Self {
        let (whole, author) = (Board::whole(rules.grid.n), Board::of(author));
        let listeners = followers - author;
        let open = centres_around(listeners, whole);
        let (held, claimed) = Default::default();
        Self { whole, zones: rules.zones, author, listeners, speakers, open, held, claimed }
    }

    /// A packet from outside the wave reaches its receiver.
    pub(crate) fn inject(&mut self, sender: Cell, slot: Slot) {
        match slot.centre() {
            None => self.claimed[slot.side() as usize].insert(sender),
            Some(centre) => {
                let direction = (slot.teaches().index() + 4) % 8;
                self.held[direction] |= Board::of(sender.moved(centre)) & self.open[direction];
            }
        }
    }

    /// Runs until nothing changes, and returns the speakers.
    pub(crate) fn settle(&mut self) -> Board {
        while self.step() {}
        self.speakers
    }

    /// Sends every vouch as far as it goes, then lets nodes accept. False if none did.
    #[inline(always)]
    pub(crate) fn step(&mut self) -> bool {
        if self.zones {
            let fresh = centres_around(self.speakers, self.whole);
            let mut clockwise: [Board; 8] = std::array::from_fn(|at| self.held[at] | fresh[at]);
            let mut anticlockwise = clockwise;
            for hop in 0..14 {
                let (next, back) = ((hop + 1) % 8, (22 - hop) % 8);
                clockwise[next] |= clockwise[hop % 8] & self.open[next];
                anticlockwise[back] |= anticlockwise[(back + 1) % 8] & self.open[back];
            }
            self.held = std::array::from_fn(|at| clockwise[at] | anticlockwise[at]);
        }
        let mut convinced = Board::EMPTY;
        for side in Side::ALL {
            let trusted = if self.zones { self.held[2 * side as usize] | self.author } else { self.whole };
            convinced |= ((self.speakers | self.claimed[side as usize]) & trusted).shifted(side.offset());
        }
        let new = (convinced & self.listeners) - self.speakers;
        self.speakers |= new;
        !new.is_empty()
    }

    pub(crate) fn speakers(&self) -> Board {
        self.speakers
    }

    /// The members of a settled wave that have sent `slot`.
    pub(crate) fn senders(&self, slot: Slot) -> Board {
        match slot.centre() {
            None => self.speakers,
            Some((down, right)) => self.held[(slot.tells().index() + 4) % 8].shifted((-down, -right)),
        }
    }
}
