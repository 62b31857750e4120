//! The Control Zone Protocol (CZP), rules 1 to 5: how one topic spreads inside one block. It is the
//! paper's protocol on G_1 (section 2.4). The paper only cites it, so these rules are a reconstruction.
//!
//! The rules are written once, over [`Knowledge`]: a bit for each fact in a real node, or the set
//! of members that hold each fact in a block.

use super::{Fact, Slots};
use crate::grid::{Cell, CellSet, NodeSet};

/// What is known about one topic. Each method tells whether it added anything.
pub(crate) trait Knowledge {
    type Holders;

    fn learn(&mut self, fact: Fact, who: &Self::Holders) -> bool;

    /// Whoever holds both premises comes to hold the conclusion.
    fn infer(&mut self, premises: [Fact; 2], conclusion: Fact) -> bool;
}

/// Where a node stands, as far as one topic is concerned.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Seat {
    pub(crate) cell: Cell,
    pub(crate) author: Cell,
    pub(crate) zones: bool,
}

/// Rule 1: an author broadcasts by accepting. Returns what it must now send, where links allow.
#[inline]
pub(crate) fn broadcast<K: Knowledge>(knowledge: &mut K, who: &K::Holders) -> Slots {
    if knowledge.learn(Fact::ACCEPTED, who) {
        on_accepting(knowledge)
    } else {
        Slots::NONE
    }
}

/// Takes in the packet that teaches `fact`. Returns what the node must now send, where links allow.
#[inline(always)]
pub(crate) fn receive<K: Knowledge>(
    knowledge: &mut K,
    seat: Seat,
    fact: Fact,
    who: &K::Holders,
) -> Slots {
    // Rule 5: an author drops what it hears about its own topic.
    if seat.cell == seat.author || !knowledge.learn(fact, who) {
        return Slots::NONE;
    }
    // Rule 3: a new vouch goes on round its ring.
    let passed_on = fact.told_by();
    let Some(side) = fact.neighbour() else {
        return passed_on;
    };
    // Rule 4: a claim is believed from the author, or with a vouch for the claimant.
    let claim = Fact::claim(side);
    let trusted = !seat.zones || seat.cell.moved(side.offset()) == seat.author;
    let proof = if trusted {
        claim
    } else {
        Fact::vouch_for(side)
    };
    if knowledge.infer([claim, proof], Fact::ACCEPTED) {
        passed_on.or(on_accepting(knowledge))
    } else {
        passed_on
    }
}

/// Rule 2: claim to every neighbour, and vouch on every ring.
#[inline(always)]
fn on_accepting<K: Knowledge>(knowledge: &mut K) -> Slots {
    (0..8)
        .map(Fact::vouch)
        .fold(Fact::ACCEPTED.told_by(), |sends, vouch| {
            if knowledge.infer([Fact::ACCEPTED; 2], vouch) {
                sends.or(vouch.told_by())
            } else {
                sends
            }
        })
}

/// Whether these sends come from accepting: only rule 2 makes claims.
pub(crate) fn has_accepted(sends: Slots) -> bool {
    !sends.and(Fact::ACCEPTED.told_by()).is_empty()
}

/// One real node's knowledge, a bit for each fact.
impl Knowledge for u16 {
    type Holders = ();

    #[inline(always)]
    fn learn(&mut self, fact: Fact, (): &()) -> bool {
        let before = *self;
        *self |= 1 << fact.index();
        *self != before
    }

    #[inline(always)]
    fn infer(&mut self, [a, b]: [Fact; 2], conclusion: Fact) -> bool {
        let before = *self;
        *self |= (before >> a.index() & before >> b.index() & 1) << conclusion.index();
        *self != before
    }
}

/// A set of the members of a block.
pub(crate) trait MemberSet: Clone + Default {
    fn add(&mut self, others: &Self) -> bool;
    fn shared(&self, others: &Self) -> Self;
}

impl MemberSet for CellSet {
    fn add(&mut self, others: &Self) -> bool {
        let before = *self;
        *self |= *others;
        *self != before
    }

    fn shared(&self, others: &Self) -> Self {
        *self & *others
    }
}

impl MemberSet for NodeSet {
    fn add(&mut self, others: &Self) -> bool {
        self.absorb(others)
    }

    fn shared(&self, others: &Self) -> Self {
        self.intersection(others)
    }
}

/// The knowledge of all the copies that a block's members run: who holds each fact.
#[derive(Clone, Debug, Default)]
pub(crate) struct Copies<M>([M; Fact::COUNT]);

impl<M> Copies<M> {
    pub(crate) fn holders(&self, fact: Fact) -> &M {
        &self.0[fact.index()]
    }
}

impl<M: MemberSet> Knowledge for Copies<M> {
    type Holders = M;

    fn learn(&mut self, fact: Fact, who: &M) -> bool {
        self.0[fact.index()].add(who)
    }

    fn infer(&mut self, [a, b]: [Fact; 2], conclusion: Fact) -> bool {
        if let (true, Ok([from, to])) = (
            a == b,
            self.0.get_disjoint_mut([a.index(), conclusion.index()]),
        ) {
            return to.add(from);
        }
        let both = self.holders(a).shared(self.holders(b));
        self.learn(conclusion, &both)
    }
}
