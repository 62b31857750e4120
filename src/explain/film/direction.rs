//! Chooses the shots of a film: how the strongest lie rose, and what stopped it, or the truth.

use super::shot::Take;
use super::timing::Film;
use super::{footage, rise};
use crate::engine::{Adversary, Fate, Monitor, Outcome, Stopped};
use crate::explain::probe::Probe;
use crate::explain::why::{WhyStep, why_value};
use crate::explain::{Arrow, Diagram, Timeline};
use crate::game::{Goal, Level, Measure, Verdict};
use crate::grid::{NodeSet, Place, Pos, Rect, Side};
use crate::protocol::{Fact, Forged, Rules, Value};
use crate::words::plural;

/// How the attack fared, which decides where its film ends.
#[derive(Clone, Debug, Default)]
pub(super) struct Ending {
    pub(super) has_won: bool,
    /// A region in which a goal wanted more believers, and the lie that it names.
    pub(super) missed: Option<(Rect, Option<Value>)>,
}

impl Film {
    pub(crate) fn of(level: &Level, verdict: &Verdict, monitor: &Monitor) -> Result<Self, Stopped> {
        if level.is_flat() {
            let timeline = Timeline::of_level(level, &verdict.adversary, monitor)?;
            let lie = verdict
                .outcome
                .lies
                .iter()
                .find(|(_, believers)| !believers.is_empty());
            let lie = lie.map(|(words, _)| Value::Lie(words.clone()));
            return Ok(Self::new(timeline, Vec::new(), lie.as_ref(), Vec::new()));
        }
        let wants_lies = |count: Measure| {
            count.counts_believers() || matches!(count, Measure::Harmed | Measure::Confused)
        };
        let is_missed = |goal: &Goal| {
            let tally = || goal.tally(&verdict.outcome, &verdict.reliability);
            wants_lies(goal.count) && goal.at_least.is_some_and(|least| tally() < least)
        };
        let mut goals = level.goals().iter().zip(&verdict.checks);
        let missed = goals.find(|(goal, check)| !check.met && is_missed(goal));
        let missed =
            missed.map(|(goal, _)| (goal.area(level.grid()), goal.lie.clone().map(Value::Lie)));
        let ending = Ending {
            has_won: verdict.won() == Some(true),
            missed,
        };
        let worst = level
            .rival
            .map(|_| level.scenario(&verdict.adversary).adversary());
        let adversary = worst.as_ref().unwrap_or(&verdict.adversary);
        Self::direct(&level.rules(), adversary, ending, monitor)
    }

    pub(super) fn direct(
        rules: &Rules,
        adversary: &Adversary,
        ending: Ending,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let timeline = Timeline::of(rules, adversary, monitor)?;
        let grid = rules.grid;
        let outcome = timeline.frame(usize::MAX);
        let strongest = outcome.lies.iter().rev().max_by_key(|(words, believers)| {
            let conduct = adversary.conduct(&Value::Lie(words.clone()));
            (believers.count(grid), conduct.packets(rules) > 0)
        });
        // An attack that wins and fools nobody has won by silence, so its film follows the truth.
        let lie = strongest.filter(|(_, believers)| !believers.is_empty() || !ending.has_won);
        let value = lie.map_or(Value::Truth, |(words, _)| Value::Lie(words.clone()));
        let believers = lie
            .map(|(_, believers)| believers.clone())
            .unwrap_or_default();
        let probe = Probe::new(rules, adversary, &value, monitor);
        let mut before = match last_convert(&probe, &believers)? {
            Some(node) => rise::takes(&probe, node)?,
            None => Vec::from_iter(opening(&probe)),
        };
        let mut after = Vec::new();
        if lie.is_none() {
            let starved = outcome.nodes(Fate::Starved);
            before.extend(obstacle(&probe, &starved, grid.bounds())?);
        } else if let Some((region, named)) = ending.missed {
            let probe = Probe::new(rules, adversary, named.as_ref().unwrap_or(&value), monitor);
            after = lie_obstacle(&probe, &outcome, region)?;
        } else if believers.is_empty() {
            after = lie_obstacle(&probe, &outcome, grid.bounds())?;
        } else if 2 * believers.count(grid) < grid.nodes() {
            before.extend(lie_obstacle(&probe, &outcome, grid.bounds())?);
        }
        let believed = (!believers.is_empty()).then_some(&value);
        Ok(Self::new(timeline, before, believed, after))
    }
}

/// A believer in the member of the top tier that the lie won last, so that its story is the longest.
fn last_convert(probe: &Probe, believers: &NodeSet) -> Result<Option<Pos>, Stopped> {
    let grid = probe.rules.grid;
    if believers.is_empty() {
        return Ok(None);
    }
    let trace = probe.source_trace(grid.k)?;
    let convert = |member| {
        let place = trace.place(member);
        let nodes = believers.member(grid.n, member);
        let node = nodes.any_node(grid, place)?;
        let is_most = nodes.is_most_of(grid, place.tier);
        Some((is_most, trace.round_of(node, Fact::ACCEPTED), node))
    };
    Ok(believers
        .touched()
        .cells()
        .filter_map(convert)
        .max()
        .map(|(.., node)| node))
}

/// What kept the lie of `probe` from the correct nodes of `region` that it might have fooled.
fn lie_obstacle(probe: &Probe, outcome: &Outcome, region: Rect) -> Result<Vec<Take>, Stopped> {
    let grid = outcome.grid;
    let mut out_of_play = outcome.traitors.clone();
    out_of_play.insert(grid, Place::node(probe.rules.source));
    if let Value::Lie(words) = &probe.value {
        out_of_play.absorb(outcome.believers(words).unwrap_or(&NodeSet::default()));
    }
    let unbelievers = NodeSet::everything(grid.n).minus(grid.n, &out_of_play);
    obstacle(probe, &unbelievers, region)
}

/// What kept the value of `probe` from the largest stretch of `unreached` in `region`: the last two
/// steps of the answer to "why?", and one earlier step to introduce them.
fn obstacle(probe: &Probe, unreached: &NodeSet, region: Rect) -> Result<Vec<Take>, Stopped> {
    let mut largest: Option<Rect> = None;
    unreached.for_each_rect(probe.rules.grid, region, &mut |rect| {
        if largest.is_none_or(|largest| rect.area() > largest.area()) {
            largest = Some(rect);
        }
    });
    let Some(stretch) = largest else {
        return Ok(Vec::new());
    };
    let steps = why_value(probe, stretch.centre())?.steps;
    // The best introduction is a count of votes that falls short. With none, it is the first step.
    let is_short = |step: &WhyStep| {
        step.diagram
            .tally
            .as_ref()
            .is_some_and(|tally| tally.count() > 0)
    };
    let first = steps.iter().position(is_short).unwrap_or(0);
    let ending = steps.len().saturating_sub(2);
    let shown = steps[..ending]
        .get(first)
        .into_iter()
        .chain(&steps[ending..]);
    let take = |step: &WhyStep| Take {
        caption: step.sentence.clone(),
        diagrams: footage::reveal(&step.diagram),
    };
    Ok(shown.map(take).collect())
}

/// The first shot when nobody is fooled: the cluster of the first liar, or else of any traitor.
fn opening(probe: &Probe) -> Option<Take> {
    let grid = probe.rules.grid;
    let forgers = probe.conduct.forged.iter().map(Forged::sender);
    let liar = forgers.chain(probe.conduct.floods.iter().copied()).next();
    if let Some(liar) = liar.filter(|_| probe.value != Value::Truth) {
        let cluster = grid.holder(liar, 1);
        let mut diagram = Diagram::of_block(probe, cluster);
        diagram.arrows = forged_arrows(probe, cluster);
        return Some(Take {
            caption: format!("Forged packets set out, for {}.", probe.value.words()),
            diagrams: footage::reveal(&diagram),
        });
    }
    let cluster = grid.holder(probe.traitors.any_node(grid, grid.top())?, 1);
    let traitors = plural(probe.traitors.count(grid), "traitor");
    Some(Take {
        caption: format!("The truth has {traitors} to get past."),
        diagrams: vec![(Diagram::of_block(probe, cluster), 1)],
    })
}

/// One arrow for each link on which a traitor of `cluster` sends: a claim if there is one, or else a vouch.
fn forged_arrows(probe: &Probe, cluster: Place) -> Vec<Arrow> {
    let grid = probe.rules.grid;
    let mut arrows = Vec::new();
    let mut add = |by: Pos, side, centre: Option<(i32, i32)>| {
        if grid.rect(cluster).contains(by) {
            let from = grid.cell(Place::node(by));
            let centre = centre.map(|offset| from.moved(offset));
            arrows.push(Arrow::forged(from, side, centre));
        }
    };
    for &flooder in &probe.conduct.floods {
        for side in Side::ALL {
            if grid.neighbour(Place::node(flooder), side).is_some() {
                add(flooder, side, None);
            }
        }
    }
    for forged in &probe.conduct.forged {
        match *forged {
            Forged::Cross { by, side, .. } => add(by, side, None),
            Forged::Local { by, slots, .. } => {
                for slot in slots.iter() {
                    add(by, slot.side(), slot.centre());
                }
            }
        }
    }
    arrows.sort_by_key(|arrow| (arrow.from, arrow.side, arrow.centre));
    arrows.dedup_by_key(|arrow| (arrow.from, arrow.side));
    arrows
}
