//! The Control Zone Protocol (CZP), rules 1 to 5: how one topic spreads inside one block. It is the
//! paper's protocol on G_1 (section 2.4). The paper only cites it, so these rules are a reconstruction.
//!
//! The rules are written once, over [`Knowledge`]: a bit for each fact in a real node, or the set
//! of members that hold each fact in a block.

use super::{Fact, Rules, Slots};
use crate::grid::{Cell, NodeSet};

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
    rules: &Rules,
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
    let proof = if rules.needs_vouch(seat.cell.moved(side.offset()), seat.author) {
        Fact::vouch_for(side)
    } else {
        claim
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
    let mut sends = Fact::ACCEPTED.told_by();
    for vouch in (0..8).map(Fact::vouch) {
        if knowledge.infer([Fact::ACCEPTED; 2], vouch) {
            sends = sends.or(vouch.told_by());
        }
    }
    sends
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

/// The knowledge of all the copies of a block's program, one in each real node: who holds each fact.
#[derive(Clone, Debug, Default)]
pub(crate) struct Copies([NodeSet; Fact::COUNT]);

impl Copies {
    #[inline]
    pub(crate) fn holders(&self, fact: Fact) -> &NodeSet {
        &self.0[fact.index()]
    }
}

impl Knowledge for Copies {
    type Holders = NodeSet;

    #[inline]
    fn learn(&mut self, fact: Fact, who: &NodeSet) -> bool {
        self.0[fact.index()].absorb(who)
    }

    #[inline]
    fn infer(&mut self, [a, b]: [Fact; 2], conclusion: Fact) -> bool {
        if a == b
            && let Ok([from, to]) = self.0.get_disjoint_mut([a.index(), conclusion.index()])
        {
            return to.absorb(from);
        }
        let both = self.holders(a).intersection(self.holders(b));
        self.learn(conclusion, &both)
    }
}
