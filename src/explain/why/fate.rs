//! Why a node was fooled, starved or spared.

use super::Chain;
use super::walk::Walk;
use crate::engine::{Adversary, Fate, Monitor, Stopped, folded};
use crate::explain::Diagram;
use crate::explain::probe::Probe;
use crate::grid::{NodeSet, Place, Pos};
use crate::protocol::{Fact, Rules, Value};

/// Why `node` was fooled or starved; or, if it is informed, what kept the strongest lie from it.
pub(super) fn why(
    rules: &Rules,
    adversary: &Adversary,
    node: Pos,
    monitor: &Monitor,
) -> Result<Chain, Stopped> {
    let grid = rules.grid;
    let outcome = folded::run_monitored(rules, adversary, monitor)?;
    // A lie is the stronger for having more believers in the smallest block round `node` where they differ.
    let strength = |believers: &NodeSet| {
        let nearby = |tier| believers.count_in(grid, grid.rect(grid.holder(node, tier)));
        (0..=grid.k).map(nearby).collect::<Vec<_>>()
    };
    let lie = outcome
        .lies
        .iter()
        .rev()
        .max_by_key(|(_, believers)| strength(believers));
    let lie = lie.filter(|_| outcome.fate(node) != Fate::Starved);
    let value = lie.map_or(Value::Truth, |(words, _)| Value::Lie(words.clone()));
    why_value(&Probe::new(rules, adversary, &value, monitor), node)
}

/// Why `node` accepted the value of `probe`, or why it did not.
pub(in crate::explain) fn why_value(probe: &Probe, node: Pos) -> Result<Chain, Stopped> {
    let grid = probe.rules.grid;
    let value = &probe.value;
    let here = Place::node(node);
    let mut walk = Walk {
        probe,
        steps: Vec::new(),
        asked: Vec::new(),
    };
    let words = value.words();
    let headline = if probe.is_traitor(node) {
        let cluster = Diagram::of_block(probe, grid.parent(here));
        let sentence = "A traitor sends what it is told to, and nothing else.";
        walk.say(grid.cell(here), cluster, sentence);
        format!("Node {node} is a traitor")
    } else if probe
        .source_trace(grid.k)?
        .learned(node, Fact::ACCEPTED)
        .is_some()
    {
        walk.origin(node)?;
        match value {
            Value::Truth => format!("How the truth reached {here}"),
            Value::Lie(_) => format!("Why {here} believes {words}"),
        }
    } else {
        walk.unreached(node)?;
        match value {
            Value::Truth => format!("Why the truth never reached {here}"),
            Value::Lie(_) => format!("Why {here} does not believe {words}"),
        }
    };
    Ok(Chain::new(headline, value, walk.steps))
}
