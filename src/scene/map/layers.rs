//! What a map shows of each node, as sets of nodes that are painted one over another.

use std::sync::Arc;

use crate::engine::{Counts, Fate, Outcome};
use crate::grid::{Grid, NodeSet};
use crate::scene::colour::Ink;
use crate::theory::Reliability;

/// Where a pixel holds several, the last in this order shows, so a lone harmed node is never lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Class {
    Informed,
    Reliable,
    /// Has heard nothing yet, in a run that is still going.
    Waiting,
    Unreliable,
    Starved,
    /// With the number of the lie.
    Torn(u8),
    Captive(u8),
    /// Believes more than one lie.
    Confused,
    Traitor,
    Source,
}

impl Class {
    /// Nothing has befallen it.
    pub(crate) fn is_quiet(self) -> bool {
        self <= Self::Waiting
    }

    pub(crate) fn is_fooled(self) -> bool {
        matches!(self, Self::Torn(_) | Self::Captive(_) | Self::Confused)
    }

    pub(crate) fn ink(self) -> Ink {
        match self {
            Self::Informed | Self::Waiting => Ink::Informed,
            Self::Reliable => Ink::Good,
            Self::Unreliable => Ink::Accent,
            Self::Starved => Ink::Starved,
            Self::Torn(lie) | Self::Captive(lie) => Ink::Lie(lie.into()),
            Self::Confused => Ink::Lie(1),
            Self::Traitor => Ink::Traitor,
            Self::Source => Ink::Source,
        }
    }

    /// What its nodes have accepted, for a legend with room to say so.
    pub(crate) fn belief(self) -> &'static str {
        match self {
            Self::Informed => "the truth only",
            Self::Waiting | Self::Starved => "nothing",
            Self::Torn(_) => "the truth and a lie",
            Self::Captive(_) => "a lie only",
            _ => "",
        }
    }

    /// For a screen with too few colours for pixels.
    pub(crate) fn letter(self) -> char {
        match self {
            Self::Informed | Self::Reliable => '·',
            Self::Waiting => ' ',
            Self::Unreliable => 'x',
            Self::Starved => 's',
            Self::Torn(_) => 't',
            Self::Captive(_) => 'c',
            Self::Confused => '2',
            Self::Traitor => 'B',
            Self::Source => 'S',
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Layers {
    /// Of the nodes that are in none of the sets.
    pub(super) base: Class,
    pub(super) sets: Vec<(Class, NodeSet)>,
}

impl Outcome {
    /// In the order that gives them their colours.
    pub(crate) fn lie_names(&self) -> Vec<Arc<str>> {
        self.lies.iter().map(|(words, _)| words.clone()).collect()
    }
}

impl Layers {
    /// Each lie takes its colour from its place in `lies`.
    pub(crate) fn of_outcome(outcome: &Outcome, lies: &[Arc<str>], is_over: bool) -> Self {
        let n = outcome.grid.n;
        let unreached = if is_over {
            Class::Starved
        } else {
            Class::Waiting
        };
        let mut sets = vec![(unreached, outcome.nodes(Fate::Starved))];
        // Whoever believes two lies is painted over, so each lie keeps only its own, and a thousand
        // lies cost a frame no more than one.
        let confused = outcome.confused();
        let single_minded = outcome.fooled.minus(n, &confused);
        for (words, believers) in &outcome.lies {
            let believers = single_minded.intersection(believers);
            if believers.is_empty() {
                continue;
            }
            let number = lies
                .iter()
                .position(|lie| lie == words)
                .unwrap_or(lies.len()) as u8;
            sets.push((Class::Torn(number), believers.intersection(&outcome.truth)));
            sets.push((Class::Captive(number), believers.minus(n, &outcome.truth)));
        }
        sets.push((Class::Confused, confused));
        sets.sort_by_key(|(class, _)| *class);
        Self {
            base: Class::Informed,
            sets,
        }
    }

    pub(crate) fn of_reliable_set(grid: Grid, reliability: &Reliability) -> Self {
        let outside = NodeSet::everything(grid.n).minus(grid.n, &reliability.set);
        Self {
            base: Class::Reliable,
            sets: vec![(Class::Unreliable, outside)],
        }
    }
}

/// The rows of an outcome's legend, at the end of a run or during it.
pub(crate) fn fates(counts: Counts, is_over: bool) -> [(Class, &'static str, u64); 5] {
    let (unreached, name) = if is_over {
        (Class::Starved, "starved")
    } else {
        (Class::Waiting, "waiting")
    };
    [
        (Class::Informed, "informed", counts.informed),
        (unreached, name, counts.starved),
        (Class::Torn(0), "torn", counts.torn),
        (Class::Captive(0), "captive", counts.captive),
        (Class::Traitor, "traitors", counts.traitors),
    ]
}
