//! Forged packets, nested as the protocol nests them: a topic's packets are heard by ballot, and a
//! ballot's votes are topics one tier down.
//!
//! Neither type names its topic or packet, so forgeries that differ only in what they are about are
//! stored once. A takeover of G_4 is 878,080 packets, and a few dozen distinct forgeries.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::grid::Cell;
use crate::protocol::{Slot, Slots};

/// What traitors forge about one topic of one block.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ForgedTopic {
    /// In a block of nodes: each traitor's claims and vouches.
    pub(crate) sent: Vec<(Cell, Slots)>,
    /// In a block of blocks: by receiver, each claim or vouch whose ballot is tampered with.
    pub(crate) ballots: Vec<((Cell, Slot), Interned<ForgedBallot>)>,
}

/// What traitors forge towards one block's hearing of one packet from one side. The lists go by lane.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ForgedBallot {
    /// In a block of nodes: the lanes on which a traitor next door sends the packet.
    pub(crate) crossed: u16,
    /// In a block of blocks: the ballot by which a voter itself hears the packet.
    pub(crate) voters: Vec<(u32, Interned<ForgedBallot>)>,
    pub(crate) votes: Vec<(u32, Interned<ForgedTopic>)>,
}

impl ForgedTopic {
    pub(crate) fn ballot(&self, receiver: Cell, slot: Slot) -> Option<&Interned<ForgedBallot>> {
        find(&self.ballots, (receiver, slot))
    }
}

impl ForgedBallot {
    pub(super) fn extend(&mut self, other: &Self) {
        self.crossed |= other.crossed;
        self.voters.extend_from_slice(&other.voters);
        self.votes.extend_from_slice(&other.votes);
    }

    pub(crate) fn voter(&self, lane: u32) -> Option<&Interned<Self>> {
        find(&self.voters, lane)
    }

    pub(crate) fn vote(&self, lane: u32) -> Option<&Interned<ForgedTopic>> {
        find(&self.votes, lane)
    }
}

fn find<K: Ord + Copy, V>(sorted: &[(K, V)], key: K) -> Option<&V> {
    sorted
        .binary_search_by_key(&key, |(key, _)| *key)
        .ok()
        .map(|at| &sorted[at].1)
}

/// A forgery that compares and hashes by its address. Only [`Interner`] makes one.
#[derive(Debug)]
pub(crate) struct Interned<T>(Arc<T>);

impl<T> Clone for Interned<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Interned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> PartialEq for Interned<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Interned<T> {}

impl<T> Hash for Interned<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

/// Stores each distinct forgery once, with its lists sorted and their repeats merged.
#[derive(Default)]
pub(crate) struct Interner {
    topics: FxHashSet<Arc<ForgedTopic>>,
    ballots: FxHashSet<Arc<ForgedBallot>>,
}

impl Interner {
    pub(crate) fn topic(&mut self, mut topic: ForgedTopic) -> Interned<ForgedTopic> {
        merge(&mut topic.sent, |a, b| a.or(*b));
        merge(&mut topic.ballots, |a, b| self.both_ballots(a, b));
        share(&mut self.topics, topic)
    }

    pub(crate) fn ballot(&mut self, mut ballot: ForgedBallot) -> Interned<ForgedBallot> {
        merge(&mut ballot.voters, |a, b| self.both_ballots(a, b));
        merge(&mut ballot.votes, |a, b| self.both_topics(a, b));
        share(&mut self.ballots, ballot)
    }

    pub(super) fn both_topics(
        &mut self,
        a: &Interned<ForgedTopic>,
        b: &Interned<ForgedTopic>,
    ) -> Interned<ForgedTopic> {
        self.topic(ForgedTopic {
            sent: [&a.sent[..], &b.sent].concat(),
            ballots: [&a.ballots[..], &b.ballots].concat(),
        })
    }

    fn both_ballots(
        &mut self,
        a: &Interned<ForgedBallot>,
        b: &Interned<ForgedBallot>,
    ) -> Interned<ForgedBallot> {
        let mut both = ForgedBallot::clone(a);
        both.extend(b);
        self.ballot(both)
    }
}

fn merge<K: Ord + Copy, V: Eq>(list: &mut Vec<(K, V)>, mut both: impl FnMut(&V, &V) -> V) {
    list.sort_by_key(|(key, _)| *key);
    list.dedup_by(|next, kept| {
        if next.0 == kept.0 && next.1 != kept.1 {
            kept.1 = both(&kept.1, &next.1);
        }
        next.0 == kept.0
    });
}

fn share<T: Eq + Hash>(known: &mut FxHashSet<Arc<T>>, forgery: T) -> Interned<T> {
    Interned(known.get(&forgery).cloned().unwrap_or_else(|| {
        let forgery = Arc::new(forgery);
        known.insert(forgery.clone());
        forgery
    }))
}
