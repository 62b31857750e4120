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
    /// It only leads to the next step, and gives no reason itself.
    pub(super) is_lead_in: bool,
}

impl WhyStep {
    pub(super) fn new(place: Place, sentence: impl ToString, diagram: Diagram) -> Self {
        Self {
            place,
            sentence: capital(sentence),
            diagram,
            forged: None,
            is_lead_in: false,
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

    /// The steps that do more than lead to the next.
    pub(in crate::explain) fn reasons(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len()).filter(|&at| !self.steps[at].is_lead_in)
    }

    /// The one or two steps that best tell why a value was stopped: the first reason, and then the
    /// count of votes that fell short or, with no such count, the next reason.
    pub(in crate::explain) fn gist(&self) -> Vec<usize> {
        let mut reasons = self.reasons();
        let first = reasons.next().unwrap_or(0);
        let count = self
            .steps
            .iter()
            .position(|step| step.diagram.tally.is_some());
        let second = count.or(reasons.next()).filter(|&second| second > first);
        [first].into_iter().chain(second).collect()
    }

    /// The steps on the same tier as `step`.
    pub(crate) fn stay(&self, step: usize) -> Range<usize> {
        let tier = self.steps[step].tier();
        self.steps.partition_point(|step| step.tier() > tier)
            ..self.steps.partition_point(|step| step.tier() >= tier)
    }
}
