//! What there is to paint: sets of nodes, the least important first.

use std::sync::Arc;

use crate::engine::{Fate, Outcome};
use crate::grid::{Grid, NodeSet};
use crate::theory::Reliability;

/// Where a pixel holds several, the last in this order shows, so a lone harmed node is never lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Informed,
    Reliable,
    /// Has heard nothing yet, in a run that is still going.
    Waiting,
    Unreliable,
    Incorrect,
    Starved,
    /// With the number of the lie.
    Torn(u8),
    Captive(u8),
    Confused,
    Source,
    Traitor,
}

#[derive(Clone, Debug)]
pub(crate) struct Layers {
    pub(super) ground: Class,
    pub(super) sets: Vec<(Class, NodeSet)>,
}

impl Layers {
    pub(crate) fn blank() -> Self {
        Self { ground: Class::Informed, sets: Vec::new() }
    }

    /// Each lie takes its colour from its place in `lies`.
    pub(crate) fn of_outcome(outcome: &Outcome, lies: &[Arc<str>], is_over: bool) -> Self {
        let n = outcome.grid.n;
        let mut sets =
            vec![(if is_over { Class::Starved } else { Class::Waiting }, outcome.nodes(Fate::Starved))];
        // Whoever believes two lies is painted over, so each lie keeps only its own, and a thousand
        // lies cost a frame no more than one.
        let confused = outcome.confused();
        let single_minded = outcome.fooled.minus(n, &confused);
        for (words, believers) in &outcome.lies {
            let believers = single_minded.intersection(believers);
            if believers.is_empty() {
                continue;
            }
            let number = lies.iter().position(|lie| lie == words).unwrap_or(lies.len()) as u8;
            sets.push((Class::Torn(number), believers.intersection(&outcome.truth)));
            sets.push((Class::Captive(number), believers.minus(n, &outcome.truth)));
        }
        sets.push((Class::Confused, confused));
        sets.sort_by_key(|(class, _)| *class);
        Self { ground: Class::Informed, sets }
    }

    pub(crate) fn of_reliable_set(grid: Grid, reliability: &Reliability) -> Self {
        let outside = NodeSet::everything(grid.n).minus(grid.n, &reliability.set);
        Self { ground: Class::Reliable, sets: vec![(Class::Unreliable, outside)] }
    }

    /// An incorrect district shows as unreliable, round the incorrect clusters that make it so.
    pub(crate) fn of_correct_blocks(grid: Grid, reliability: &Reliability) -> Self {
        let incorrect = |tier| {
            let mut set = NodeSet::default();
            reliability.incorrect(tier).for_each(|block| set.insert(grid, block));
            set
        };
        Self {
            ground: Class::Reliable,
            sets: vec![(Class::Unreliable, incorrect(2)), (Class::Incorrect, incorrect(1))],
        }
    }
}
