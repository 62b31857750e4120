//! The paper's three theorems: whether each applies to an attack, and the most harm that it allows.
//!
//! - Theorem 1 (section 3): `Rel_k` is a reliable node set.
//! - Theorem 2 (section 4.1, worst-case placement): with at most 2^(k-1) Byzantine nodes, a fraction
//!   of at least 1 - 4/N^2 is reliable. `lab/worst` tests it by search.
//! - Theorem 3 (section 4.2, random distribution): if a node fails with probability at most 10^-5, the
//!   expected reliable fraction `F_k` is at least 1 - 10^-4. `lab/random` tests it, and has its proof's figures.

use super::rel_k::Reliability;
use crate::grid::Grid;
use crate::protocol::Rules;
use crate::words::{figure, plural};

/// The traitors that Theorem 2 tolerates on G_k, wherever they stand.
pub(crate) fn tolerated_traitors(k: u32) -> u64 {
    1 << (k - 1)
}

/// The correct nodes that Theorem 2 leaves outside the reliable set: the other 4%, less the traitors.
pub(crate) fn tolerated_harm(grid: Grid, traitors: u64) -> u64 {
    grid.nodes() * 4 / 100 - traitors
}

/// The most correct nodes that can be harmed, or one sentence on why the theorem does not say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ceiling {
    AtMost(u64),
    Silent(String),
}

impl Ceiling {
    pub(crate) fn value(&self) -> Option<u64> {
        match self {
            Self::AtMost(harm) => Some(*harm),
            Self::Silent(_) => None,
        }
    }
}

/// Theorem 3 is about the average over random placements, so it says nothing of one attack.
#[derive(Clone, Debug)]
pub(crate) struct Guarantees {
    pub(crate) source_reliable: bool,
    pub(crate) theorem_1: Ceiling,
    pub(crate) theorem_2: Ceiling,
}

impl Guarantees {
    /// For a run of a protocol that the theorems are not about.
    pub(crate) fn switch_off(&mut self, reason: &str) {
        self.theorem_1 = Ceiling::Silent(reason.into());
        self.theorem_2 = self.theorem_1.clone();
    }

    pub(crate) fn of(rules: &Rules, traitors: u64, reliability: &Reliability) -> Self {
        let grid = rules.grid;
        let source_reliable = reliability.contains(rules.source);
        let silent = |reason: &str| Ceiling::Silent(reason.into());
        if !rules.is_standard() {
            let off = silent("The theorems are off: this level weakens the protocol.");
            return Self {
                source_reliable,
                theorem_1: off.clone(),
                theorem_2: off,
            };
        }
        let theorem_1 = if source_reliable {
            Ceiling::AtMost(grid.nodes() - traitors - reliability.count())
        } else {
            silent(
                "Not broken: it promises nothing unless the source is reliable, and with these traitors it is not.",
            )
        };
        let tolerated = tolerated_traitors(grid.k);
        let theorem_2 = if grid.n != 10 {
            silent("It is proved only for clusters of 10 x 10.")
        } else if traitors > tolerated {
            Ceiling::Silent(format!(
                "It covers at most {} on {grid}, and there are {}.",
                plural(tolerated, "traitor"),
                figure(traitors)
            ))
        } else if source_reliable {
            Ceiling::AtMost(tolerated_harm(grid, traitors))
        } else {
            silent("It keeps 96% reliable, but the source is among the other 4%.")
        };
        Self {
            source_reliable,
            theorem_1,
            theorem_2,
        }
    }
}
