//! An answer to "why?": a headline, and steps that each have a sentence and a diagram.

use std::ops::Range;

use crate::explain::Diagram;
use crate::grid::Place;
use crate::protocol::{Forged, Value};
use crate::words::capital;

const STEPS_ON_A_TIER: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    pub(crate) headline: String,
    /// The value that the steps follow.
    pub(crate) value: Value,
    /// From the node back to the cause. Never empty, and never rising a tier.
    pub(crate) steps: Vec<WhyStep>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct WhyStep {
    /// What it speaks of.
    pub(crate) place: Place,
    /// One short sentence.
    pub(crate) sentence: String,
    pub(crate) diagram: Diagram,
    /// A real packet that the step shows.
    pub(crate) forged: Option<Forged>,
}

impl WhyStep {
    pub(super) fn new(place: Place, sentence: impl ToString, diagram: Diagram) -> Self {
        Self {
            place,
            sentence: capital(sentence),
            diagram,
            forged: None,
        }
    }

    fn tier(&self) -> u32 {
        self.diagram.block.tier
    }
}

impl Chain {
    /// Shortens the steps that were `walked`, which is safe because each makes sense by itself. Those that
    /// go back up a tier are dropped, and of many in a row on one tier only the first and last few are kept.
    pub(super) fn new(headline: String, value: &Value, mut walked: Vec<WhyStep>) -> Self {
        let mut lowest = u32::MAX;
        walked.retain(|step| {
            lowest = lowest.min(step.tier());
            step.tier() == lowest
        });
        let ends = |stay: &[WhyStep]| {
            let kept = STEPS_ON_A_TIER / 2;
            let (head, tail) = stay.split_at(stay.len().min(kept));
            [head, &tail[tail.len().saturating_sub(kept)..]].concat()
        };
        let steps = walked
            .chunk_by(|a, b| a.tier() == b.tier())
            .flat_map(ends)
            .collect();
        Self {
            headline,
            value: value.clone(),
            steps,
        }
    }

    /// The steps on the same tier as `step`.
    pub(crate) fn stay(&self, step: usize) -> Range<usize> {
        let tier = self.steps[step].tier();
        self.steps.partition_point(|step| step.tier() > tier)
            ..self.steps.partition_point(|step| step.tier() >= tier)
    }
}
