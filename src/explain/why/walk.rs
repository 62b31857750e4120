//! Collects the steps of a chain while its question is being answered.

use super::WhyStep;
use crate::explain::probe::Probe;
use crate::explain::{Ballot, Diagram, Trace};
use crate::grid::{Cell, Place, Pos};
use crate::protocol::{Fact, TopicCode};

pub(super) struct Walk<'a> {
    pub(super) probe: &'a Probe<'a>,
    pub(super) steps: Vec<WhyStep>,
    /// Each member, topic and fact whose lack has been looked into. Two can each be the reason for the other.
    pub(super) asked: Vec<(Place, TopicCode, Fact)>,
}

impl Walk<'_> {
    /// A step about one member of the diagram's block, which is lit.
    pub(super) fn say(
        &mut self,
        member: Cell,
        diagram: Diagram,
        sentence: impl ToString,
    ) -> &mut WhyStep {
        let place = self.probe.rules.grid.child(diagram.block, member);
        self.steps
            .push(WhyStep::new(place, sentence, diagram.lighting([member])));
        self.steps.last_mut().expect("it was just pushed")
    }

    /// A step that shows `ballot` as `node` counts it, which is lit.
    pub(super) fn say_of_ballot(
        &mut self,
        ballot: &Ballot,
        node: Pos,
        sentence: String,
    ) -> &mut WhyStep {
        let diagram = Diagram::of_ballot(self.probe, ballot, node);
        self.say(ballot.votes[0].member(node), diagram, sentence)
    }

    /// `trace` at its end.
    pub(super) fn end_of(&self, trace: &Trace) -> Diagram {
        Diagram::of_trace(self.probe, trace, u32::MAX)
    }

    /// What `trace` is about: the value, or a vote. A vote is named by its voter, since lanes of
    /// different tiers share their numbers.
    pub(super) fn matter(&self, trace: &Trace) -> String {
        match trace.topic.as_vote(self.probe.rules.grid.n) {
            Some(_) => format!("{}'s vote", trace.place(trace.author)),
            None => self.probe.value.words(),
        }
    }

    /// "traitor (3, 4)", or the place's usual name.
    pub(super) fn name(&self, place: Place) -> String {
        if place.tier == 0 && self.probe.is_traitor(place.pos) {
            format!("traitor {}", place.pos)
        } else {
            place.to_string()
        }
    }
}
