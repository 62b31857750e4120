//! Goals: a count of some outcome, held between bounds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::engine::{Fate, Outcome};
use crate::game::is_default;
use crate::grid::{Grid, NodeSet, Rect};
use crate::theory::Reliability;
use crate::words::{figure, plain, quoted};

/// What can be counted at the end of a run. The first four are the [`Fate`]s of a correct node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Measure {
    Informed,
    Starved,
    Torn,
    Captive,
    /// Torn or captive.
    Fooled,
    /// Fooled or starved.
    #[default]
    Harmed,
    /// Nodes that accept two lies or more.
    Confused,
    Traitors,
    Reliable,
    /// Correct nodes outside the reliable set.
    Unreliable,
    IncorrectClusters,
    IncorrectDistricts,
    IncorrectProvinces,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Goal {
    pub(crate) count: Measure,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) at_least: Option<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) at_most: Option<u64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) region: Option<Rect>,
    /// Counts only the nodes that accept this lie.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) lie: Option<Arc<str>>,
    /// Replaces the sentence that the game would make.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) says: Option<String>,
    /// The player may call it impossible, in place of meeting it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) callable: bool,
}

impl Measure {
    pub(crate) const ALL: [Self; 13] = [
        Self::Fooled,
        Self::Harmed,
        Self::Starved,
        Self::Torn,
        Self::Captive,
        Self::Informed,
        Self::Confused,
        Self::Traitors,
        Self::Reliable,
        Self::Unreliable,
        Self::IncorrectClusters,
        Self::IncorrectDistricts,
        Self::IncorrectProvinces,
    ];

    /// What follows a number: "97 fooled".
    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Informed => "informed",
            Self::Starved => "starved",
            Self::Torn => "torn",
            Self::Captive => "captive",
            Self::Fooled => "fooled",
            Self::Harmed => "harmed",
            Self::Confused => "believing two lies",
            Self::Traitors => "traitors",
            Self::Reliable => "reliable",
            Self::Unreliable => "unreliable",
            Self::IncorrectClusters => "incorrect clusters",
            Self::IncorrectDistricts => "incorrect districts",
            Self::IncorrectProvinces => "incorrect provinces",
        }
    }

    /// Whether it speaks of the reliable set, and so of the placement alone.
    pub(crate) fn is_theory(self) -> bool {
        matches!(
            self,
            Self::Reliable
                | Self::Unreliable
                | Self::IncorrectClusters
                | Self::IncorrectDistricts
                | Self::IncorrectProvinces
        )
    }

    /// Whether it counts only nodes that accept a lie, so that a goal may name which.
    pub(crate) fn counts_believers(self) -> bool {
        matches!(self, Self::Fooled | Self::Torn | Self::Captive)
    }

    /// The count over the whole grid.
    pub(crate) fn total(self, outcome: &Outcome, reliability: &Reliability) -> u64 {
        Goal {
            count: self,
            ..Goal::default()
        }
        .tally(outcome, reliability)
    }
}

impl Goal {
    pub(crate) fn at_least(count: Measure, least: u64) -> Self {
        Self {
            count,
            at_least: Some(least),
            ..Self::default()
        }
    }

    /// The nodes that it looks at.
    pub(crate) fn area(&self, grid: Grid) -> Rect {
        self.region.unwrap_or(grid.bounds())
    }

    /// Whether one script, silence on the truth with a flood of a lie, gives the most of its count.
    pub(crate) fn has_worst_case(&self) -> bool {
        use Measure::{Captive, Fooled, Harmed, Starved};
        matches!(self.count, Harmed | Fooled | Starved | Captive) && self.lie.is_none()
    }

    pub(crate) fn tally(&self, outcome: &Outcome, reliability: &Reliability) -> u64 {
        let grid = outcome.grid;
        let n = outcome.grid.n;
        let region = self.area(grid);
        let incorrect = |tier| {
            reliability
                .incorrect(tier)
                .filter(|&block| grid.rect(block).overlap(region).is_some())
                .count() as u64
        };
        let mut nodes = match self.count {
            Measure::IncorrectClusters => return incorrect(1),
            Measure::IncorrectDistricts => return incorrect(2),
            Measure::IncorrectProvinces => return incorrect(3),
            Measure::Informed => outcome.nodes(Fate::Informed),
            Measure::Starved => outcome.nodes(Fate::Starved),
            Measure::Torn => outcome.nodes(Fate::Torn),
            Measure::Captive => outcome.nodes(Fate::Captive),
            Measure::Fooled => outcome.fooled.clone(),
            Measure::Harmed => outcome.harmed(),
            Measure::Confused => outcome.confused(),
            Measure::Traitors => outcome.traitors.clone(),
            Measure::Reliable => reliability.set.clone(),
            Measure::Unreliable => {
                NodeSet::everything(n).minus(n, &reliability.set.union(&outcome.traitors))
            }
        };
        if let Some(lie) = &self.lie {
            nodes = outcome
                .believers(lie)
                .map_or_else(NodeSet::default, |believers| nodes.intersection(believers));
        }
        self.region
            .map_or_else(|| nodes.count(grid), |region| nodes.count_in(grid, region))
    }

    /// How far `tally` lies outside the bounds: 0 when the goal is met.
    pub(crate) fn shortfall(&self, tally: u64) -> u64 {
        self.at_least.unwrap_or(0).saturating_sub(tally)
            + tally.saturating_sub(self.at_most.unwrap_or(u64::MAX))
    }

    /// Whether it asks for nodes to be spared, and not to be harmed.
    pub(crate) fn protects(&self) -> bool {
        matches!(self.count, Measure::Informed | Measure::Reliable)
            == self.at_least.is_some_and(|least| least > 0)
    }

    pub(crate) fn sentence(&self) -> String {
        if let Some(says) = &self.says {
            return plain(says);
        }
        // "No traitors", but "Nobody fooled".
        let is_noun = self.count.words().ends_with('s') && self.count != Measure::Confused;
        let amount = match (self.at_least, self.at_most) {
            (_, Some(0)) if is_noun => "No".into(),
            (_, Some(0)) => "Nobody".into(),
            (Some(least), Some(most)) if least == most => format!("Exactly {}", figure(most)),
            (Some(least), Some(most)) => format!("{} to {}", figure(least), figure(most)),
            (None, Some(most)) => format!("At most {}", figure(most)),
            (least, None) => format!("At least {}", figure(least.unwrap_or(0))),
        };
        let by = |lie: &str| format!(" by {}", quoted(lie));
        let lie = self.lie.as_deref().map(by).unwrap_or_default();
        let region = match self.region {
            Some(region) if region.area() == 1 => format!(" at {region}"),
            Some(region) => format!(" in {region}"),
            None => String::new(),
        };
        format!("{amount} {}{lie}{region}", self.count.words())
    }
}

impl Outcome {
    /// The nodes that accept two lies or more.
    pub(crate) fn confused(&self) -> NodeSet {
        let mut once = NodeSet::default();
        let mut twice = NodeSet::default();
        for (_, believers) in &self.lies {
            twice.absorb(&once.intersection(believers));
            once.absorb(believers);
        }
        twice
    }
}
