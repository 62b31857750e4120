//! Why a node believes what it does, as a chain of steps from the node back to the cause.

pub(crate) mod lines;
mod obstacle;
mod origin;
mod shortfall;

use super::Trace;
use super::probe::Probe;
use crate::engine::{Adversary, Fate, Stopped, Watch, folded};
use crate::grid::{NodeSet, Place, Pos};
use crate::protocol::{Fact, Forged, Rules, TopicCode, Value};
use crate::words::capital;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Chain {
    pub(crate) headline: String,
    /// The value that the steps follow.
    pub(crate) value: Value,
    /// From the node back to the cause. Never empty.
    pub(crate) steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) place: Place,
    /// Where the word came from, or should have.
    pub(crate) from: Option<Place>,
    /// The places between `place` and `from`, when the step stands for a long stretch.
    pub(crate) via: Vec<Place>,
    pub(crate) sentence: String,
    /// One real packet behind this step.
    pub(crate) forged: Option<(Value, Forged)>,
}

/// Why `node` was fooled or starved; or, if it is informed, what kept the strongest lie from it.
pub(crate) fn why(rules: &Rules, adversary: &Adversary, node: Pos, watch: &Watch) -> Result<Chain, Stopped> {
    let (grid, outcome) = (rules.grid, folded::run_watched(rules, adversary, watch)?);
    let strength = |believers: &NodeSet| {
        let nearby = |tier| believers.count_in(grid, grid.rect(grid.holder(node, tier)));
        (0..=grid.k).map(nearby).collect::<Vec<_>>()
    };
    let lie = outcome.lies.iter().rev().max_by_key(|(_, believers)| strength(believers));
    let lie = lie.filter(|_| outcome.fate(node) != Fate::Starved);
    why_value(
        rules,
        adversary,
        node,
        &lie.map_or(Value::Truth, |(words, _)| Value::Lie(words.clone())),
        watch,
    )
}

/// Why `node` accepted `value`, or why it did not.
pub(crate) fn why_value(
    rules: &Rules,
    adversary: &Adversary,
    node: Pos,
    value: &Value,
    watch: &Watch,
) -> Result<Chain, Stopped> {
    let probe = Probe::new(rules, adversary, value, watch);
    let (mut walk, words, here) = (Walk::new(&probe), value.words(), Place::node(node));
    let trace = probe.source_trace(rules.grid.k)?;
    let accepted = trace.learned(node, Fact::ACCEPTED).is_some();
    if rules.grid.k > 1 && !probe.is_traitor(node) && trace.member(node) != trace.author {
        let block = trace.place(trace.member(node));
        let noun = Place::noun(block.tier);
        walk.say(
            here,
            None,
            format!(
                "{here} goes by what it hears its {noun} receive, so the question is what reached {block}."
            ),
        );
    }
    let headline = if probe.is_traitor(node) {
        walk.say(
            here,
            None,
            "A traitor sends what its orders say and nothing else. It is in no count but its own.".into(),
        );
        format!("{here} is a traitor")
    } else if accepted {
        walk.origin(&trace, node, Fact::ACCEPTED)?;
        match value {
            Value::Truth => format!("How the truth reached {here}"),
            Value::Lie(_) => format!("Why {here} believes {words}"),
        }
    } else {
        walk.stopped(node)?;
        match value {
            Value::Truth => format!("Why the truth never reached {here}"),
            Value::Lie(_) => format!("Why {here} does not believe {words}"),
        }
    };
    Ok(Chain { headline: capital(headline), value: value.clone(), steps: walk.steps })
}

/// A chain in the making.
struct Walk<'a> {
    probe: &'a Probe<'a>,
    steps: Vec<Step>,
    /// Only the last step is wanted, so side trips are left out.
    hurried: bool,
    /// The gaps already asked about. Two gaps can each be the reason for the other.
    asked: Vec<(Place, TopicCode, Place, Fact)>,
}

impl<'a> Walk<'a> {
    fn new(probe: &'a Probe<'a>) -> Self {
        Self { probe, steps: Vec::new(), hurried: false, asked: Vec::new() }
    }

    fn say(&mut self, place: Place, from: Option<Place>, sentence: String) -> &mut Step {
        self.steps.push(Step { place, from, via: Vec::new(), sentence: capital(sentence), forged: None });
        self.steps.last_mut().expect("it was just pushed")
    }

    /// What `trace` is about: the value, or a vote.
    fn matter(&self, trace: &Trace) -> String {
        match trace.topic.as_vote(self.probe.rules.grid.n) {
            Some((_, lane, _)) => {
                format!("the {}'s lane {lane} vote", Place::noun(trace.place(trace.author).tier + 1))
            }
            None => self.probe.value.words(),
        }
    }

    /// "traitor (3, 4)", or the place's usual name.
    fn name(&self, place: Place) -> String {
        if place.tier == 0 && self.probe.is_traitor(place.pos) {
            format!("traitor {}", place.pos)
        } else {
            place.to_string()
        }
    }
}
