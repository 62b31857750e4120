//! What the player has met so far, so that the screen can hold back the rest.
//!
//! Nodes, the source, the truth, traitors, lies, claims, "informed" and "fooled" are known from
//! the start, as are the keys that place, claim, run, give a hint and leave.

use serde::{Deserialize, Serialize};

/// A sign, word or key that a level or a lesson brings in. A key works before it is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Term {
    /// Vouches, rings and control zones, and the sign of a claim that lacks its vouch.
    Vouch,
    Starved,
    /// The key that carries a traitor about.
    Move,
    /// The key that asks a node why.
    Why,
    /// Ground where no traitor may stand.
    Barred,
    /// The keys that remove, undo and redo.
    Undo,
    /// The region of a goal, to be harmed or spared.
    Target,
    /// Calling a goal impossible.
    Call,
    /// The word, and the count of those forged.
    Packet,
    /// The key that draws a vouch.
    DrawVouch,
    /// The list of orders, and the first of them.
    Flood,
    /// Pars, records and medals.
    Par,
    /// The keys that pick an arrow, and change it.
    PickArrow,
    /// Keeping arrows as a recipe, and laying one.
    Recipe,
    /// Guards, the enemy, and seating the source.
    Guard,
    Harmed,
    /// Telling more than one lie.
    Lies,
    /// The plan as lines, and the verb `Send`.
    Script,
    /// Torn and captive. Until then both are just fooled.
    Torn,
    Relay,
    Forge,
    /// Clusters and their borders, and the keys that dive and rise.
    Cluster,
    /// Lanes, votes, ballots and the quorum.
    Ballot,
    /// The key that maps every node.
    WholeGrid,
    /// Tiers, districts, provinces and blocks, and the names G_1 to G_4.
    Tier,
    /// Forging a ballot, and the keys that choose a ballot and a lane.
    Stuff,
    Turn,
    /// The paper's bound on the harm, and the staircase that charts it.
    Theorem,
    /// The reliable set, Theorem 1, and correct and incorrect blocks.
    Reliable,
    /// The keys that save, export, and ask the solver.
    Tools,
}

/// A set of terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Vocabulary(u64);

impl Vocabulary {
    pub(crate) const NONE: Self = Self(0);
    /// `Tools` is the last term.
    pub(crate) const ALL: Self = Self((2 << Term::Tools as u64) - 1);

    pub(crate) fn knows(self, term: Term) -> bool {
        self.0 >> term as u64 & 1 == 1
    }

    pub(crate) fn with(self, terms: &[Term]) -> Self {
        let add = |known: u64, term: &Term| known | 1 << *term as u64;
        Self(terms.iter().fold(self.0, add))
    }
}
