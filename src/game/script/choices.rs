//! What a plan holds besides an attack: a defence, or *calls*, each a bet that a goal is impossible.

use std::collections::BTreeSet;

use crate::grid::Pos;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choices {
    /// The goals that are called impossible, numbered from 1.
    pub(crate) calls: Vec<usize>,
    /// Nodes on which no traitor may stand.
    pub(crate) guards: Vec<Pos>,
    /// The source's seat, in place of the level's.
    pub(crate) source: Option<Pos>,
    /// In place of the level's.
    pub(crate) quorum: Option<u32>,
}

impl Choices {
    /// Whether the goal at `index` in the level's list is called.
    pub(crate) fn is_called(&self, index: usize) -> bool {
        self.calls.contains(&(index + 1))
    }

    /// Makes the call on the goal at `index`, or takes it back.
    pub(crate) fn with_call_switched(&self, index: usize) -> Self {
        Self {
            calls: switched(&self.calls, index + 1),
            ..self.clone()
        }
    }

    /// Places a guard on `node`, or removes the one that is there.
    pub(crate) fn with_guard_switched(&self, node: Pos) -> Self {
        Self {
            guards: switched(&self.guards, node),
            ..self.clone()
        }
    }

    /// A guard that is listed twice is one guard.
    pub(crate) fn guards_used(&self) -> u64 {
        BTreeSet::from_iter(&self.guards).len() as u64
    }

    pub(crate) fn defends(&self) -> bool {
        !self.guards.is_empty() || self.source.is_some() || self.quorum.is_some()
    }
}

fn switched<T: Copy + PartialEq>(items: &[T], item: T) -> Vec<T> {
    if items.contains(&item) {
        Vec::from_iter(items.iter().copied().filter(|&other| other != item))
    } else {
        [items, &[item]].concat()
    }
}
