//! Chooses the shots of a film, from the strands of the run that mattered: how a lie rose, and what
//! stopped it, or the truth.

use super::shot::Take;
use super::timing::Film;
use super::{footage, rise};
use crate::engine::{Monitor, Stopped};
use crate::explain::probe::Probe;
use crate::explain::strand::{EndState, Strand, acting};
use crate::explain::why::why_value;
use crate::explain::{Arrow, Diagram, Timeline};
use crate::game::{Level, Verdict};
use crate::grid::{NodeSet, Place, Pos, Side};
use crate::protocol::{Fact, Forged, Value};
use crate::words::plural;

/// A level with many goals would otherwise make a film too long to sit through.
const MOST_STRANDS: usize = 2;

impl Film {
    pub(crate) fn of(level: &Level, verdict: &Verdict, monitor: &Monitor) -> Result<Self, Stopped> {
        let run = EndState {
            rules: &level.rules(),
            adversary: &acting(level, verdict),
            outcome: &verdict.outcome,
        };
        if level.rival.is_some() {
            let timeline = Timeline::of_level(level, &verdict.adversary, monitor)?;
            return Ok(Self::new(
                timeline,
                Vec::new(),
                strongest_lie(run).as_ref(),
                Vec::new(),
            ));
        }
        let has_failed = match verdict.won() {
            Some(has_won) => !has_won && verdict.reply.is_none(),
            None => verdict.outcome.fooled.is_empty(),
        };
        Self::direct(run, &Strand::all(level, verdict), has_failed, monitor)
    }

    /// If the attack `has_failed`, the film ends where its lie died.
    pub(super) fn direct(
        run: EndState,
        strands: &[Strand],
        has_failed: bool,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let timeline = Timeline::of(run.rules, run.adversary, monitor)?;
        let probe = |value: &Value| Probe::new(run.rules, run.adversary, value, monitor);
        let mut before = Vec::new();
        let mut after = Vec::new();
        let mut opener = Value::Truth;
        let skipped = if has_failed {
            strands.len().saturating_sub(MOST_STRANDS)
        } else {
            0
        };
        for strand in strands.iter().skip(skipped).take(MOST_STRANDS) {
            let Some((value, node)) = strand.example(run) else {
                continue;
            };
            match (strand, value) {
                (Strand::Reached(..), Value::Truth) => {}
                (Strand::Reached(_, region), _) => {
                    let probe = probe(value);
                    let last = if *region == run.rules.grid.bounds() {
                        last_convert(&probe, &run.believers(value))?
                    } else {
                        None
                    };
                    before.extend(rise::takes(&probe, last.unwrap_or(node))?);
                }
                (_, Value::Lie(_)) if has_failed => {
                    opener = value.clone();
                    after.extend(obstacle(&probe(value), node)?);
                }
                _ => before.extend(obstacle(&probe(value), node)?),
            }
        }
        if before.is_empty() {
            before.extend(opening(&probe(&opener)));
        }
        Ok(Self::new(
            timeline,
            before,
            strongest_lie(run).as_ref(),
            after,
        ))
    }
}

/// The lie with the most believers, if any has one.
fn strongest_lie(run: EndState) -> Option<Value> {
    let believed = run
        .outcome
        .lies
        .iter()
        .rev()
        .filter(|(_, believers)| !believers.is_empty());
    let (words, _) = believed.max_by_key(|(_, believers)| believers.count(run.rules.grid))?;
    Some(Value::Lie(words.clone()))
}

/// A believer in the member of the top tier that the lie won last, so that its story is the longest.
fn last_convert(probe: &Probe, believers: &NodeSet) -> Result<Option<Pos>, Stopped> {
    let grid = probe.rules.grid;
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

/// What kept the value of `probe` from `node`: the gist of the answer to "why?", and after a count of
/// votes, what became of one that is missing.
fn obstacle(probe: &Probe, node: Pos) -> Result<Vec<Take>, Stopped> {
    let chain = why_value(probe, node)?;
    let mut shown = chain.gist();
    let count = shown
        .last()
        .filter(|&&at| chain.steps[at].diagram.tally.is_some());
    shown.extend(count.and_then(|&at| chain.reasons().find(|&next| next > at)));
    let take = |at: usize| Take {
        caption: chain.steps[at].sentence.clone(),
        diagrams: footage::reveal(&chain.steps[at].diagram),
    };
    Ok(shown.into_iter().map(take).collect())
}

/// The first shot when no strand gives one: the cluster of the first liar, or else of any traitor.
fn opening(probe: &Probe) -> Option<Take> {
    let grid = probe.rules.grid;
    let forgers = probe.conduct.forged.iter().map(Forged::sender);
    let liar = forgers.chain(probe.conduct.floods.iter().copied()).next();
    if let Some(liar) = liar.filter(|_| probe.value != Value::Truth) {
        let cluster = grid.holder(liar, 1);
        let mut diagram = Diagram::of_block(probe, cluster);
        diagram.arrows = forged_arrows(probe, cluster);
        return Some(Take {
            caption: format!("The lie sets out: {}.", probe.value.words()),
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
