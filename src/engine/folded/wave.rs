//! Rules 1 to 5 for the folded engine: one topic spreads through one block, with a bit for each
//! member, so that one shift moves a packet of every member at once.

use crate::grid::{Cell, CellSet, Side};
use crate::protocol::{RING, Rules, Slot};

/// Rings are indexed by their centre: `c` is in `held[d]` when the node at `c + RING[d]` holds
/// `Vouch(c)`. A vouch then goes round every ring at once, with no shifts at all.
#[derive(Clone)]
pub(crate) struct Wave {
    whole: CellSet,
    zones: bool,
    author: CellSet,
    /// The members that follow the rules. The author is not among them (rule 5).
    listeners: CellSet,
    /// Listeners that have accepted, and those who send all that such a listener would.
    speakers: CellSet,
    /// Indexed as `held` is: the places on each ring where a listener stands, who passes vouches on.
    open: [CellSet; 8],
    held: [CellSet; 8],
    /// By side, the members from outside the wave that have sent a claim that way.
    claimed: [CellSet; 4],
}

/// For each of the eight directions, the centres that have a member of `set` there.
#[inline(always)]
fn centres_around(set: CellSet, whole: CellSet) -> [CellSet; 8] {
    std::array::from_fn(|direction| set.shifted(RING[(direction + 4) % 8]) & whole)
}

/// Passes each vouch both ways round its ring, as far as the ring is `open`. It is written out hop
/// by hop because the compiler keeps a loop, and with it every set, in memory.
#[inline(always)]
fn round_the_rings(held: [CellSet; 8], open: &[CellSet; 8]) -> [CellSet; 8] {
    let mut clockwise = held;
    let mut anticlockwise = held;
    macro_rules! hops_from {
        ($($from:literal),*) => {$(
            let to = ($from + 1) % 8;
            clockwise[to] |= clockwise[$from] & open[to];
            anticlockwise[7 - to] |= anticlockwise[7 - $from] & open[7 - to];
        )*};
    }
    // The longest way starts at the last member, and takes seven hops from there.
    hops_from!(0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5);
    std::array::from_fn(|at| clockwise[at] | anticlockwise[at])
}

impl Wave {
    /// A flooder sends just what a node that has accepted sends, so it is one of the `speakers`.
    pub(crate) fn new(rules: &Rules, followers: CellSet, speakers: CellSet, author: Cell) -> Self {
        Self::signed(rules, followers, speakers, CellSet::of(author))
    }

    /// A topic whose author plays no part: nobody is believed without a vouch.
    pub(super) fn unsigned(rules: &Rules, followers: CellSet, speakers: CellSet) -> Self {
        Self::signed(rules, followers, speakers, CellSet::EMPTY)
    }

    #[inline(always)]
    fn signed(rules: &Rules, followers: CellSet, speakers: CellSet, author: CellSet) -> Self {
        let whole = CellSet::whole(rules.grid.n);
        let listeners = followers - author;
        let open = centres_around(listeners, whole);

        Self {
            whole,
            zones: rules.zones,
            author,
            listeners,
            speakers,
            open,
            held: Default::default(),
            claimed: Default::default(),
        }
    }

    /// A packet from outside the wave reaches its receiver.
    pub(crate) fn inject(&mut self, sender: Cell, slot: Slot) {
        match slot.centre() {
            None => self.claimed[slot.side() as usize].insert(sender),
            Some(centre) => {
                let direction = (slot.teaches().index() + 4) % 8;
                self.held[direction] |= CellSet::of(sender.moved(centre)) & self.open[direction];
            }
        }
    }

    /// Skips ahead: `speakers` are known to accept in the end.
    pub(super) fn assume(&mut self, speakers: CellSet) {
        self.speakers |= speakers;
    }

    /// Runs until nothing changes, and returns the speakers.
    pub(crate) fn settle(&mut self) -> CellSet {
        while self.step() {}
        self.speakers
    }

    /// Sends every vouch as far as it goes, then lets nodes accept. False if none did.
    #[inline(always)]
    pub(crate) fn step(&mut self) -> bool {
        if self.zones {
            let fresh = centres_around(self.speakers, self.whole);
            self.held = round_the_rings(
                std::array::from_fn(|at| self.held[at] | fresh[at]),
                &self.open,
            );
        }
        let mut convinced = CellSet::EMPTY;
        for side in Side::ALL {
            let trusted = if self.zones {
                self.held[2 * side as usize] | self.author
            } else {
                self.whole
            };
            convinced |=
                ((self.speakers | self.claimed[side as usize]) & trusted).shifted(side.offset());
        }
        let new = (convinced & self.listeners) - self.speakers;
        self.speakers |= new;
        !new.is_empty()
    }

    pub(crate) fn speakers(&self) -> CellSet {
        self.speakers
    }

    /// The members of a settled wave that have sent `slot`.
    pub(crate) fn senders(&self, slot: Slot) -> CellSet {
        match slot.centre() {
            None => self.speakers,
            Some((down, right)) => {
                self.held[(slot.tells().index() + 4) % 8].shifted((-down, -right))
            }
        }
    }
}
