//! Kinds that are won by standing in the right places, with no packet sent.

use crate::engine::Fate;
use crate::game::{Goal, Measure, Plan};
use crate::grid::{Pos, Rect};
use crate::solver::generate::goals::{exactly, one_node};
use crate::solver::generate::sketch::{Sketch, around, each_without, rect};
use crate::solver::model::calls::with_calls;
use crate::solver::model::plans::{silent, wins};

const GAP: &str =
    "News cannot pass a gap one node wide, between two traitors or a traitor and an edge.";
const STEP_IN: &str = "A traitor one step in from an edge starves the node behind it.";

/// On G_1, with the ground round the source barred.
fn begin_in_silence(sketch: &mut Sketch, traitors: u64) {
    sketch.begin(1, rect((3, 3), (6, 6)), traitors, Measure::Starved);
    sketch.level.task.limit_packets(0);
    sketch.level.barred.push(around(sketch.level.source));
}

fn starved(sketch: &Sketch, traitors: &[Pos]) -> Option<Vec<Pos>> {
    let outcome = sketch.play(&silent(traitors))?.outcome;
    Some(outcome.nodes(Fate::Starved).positions(sketch.level.grid()))
}

/// Three traitors who starve several nodes between them; for each traitor, a node that only it
/// keeps starved; and the number starved in all.
fn traitors_and_victims(sketch: &mut Sketch) -> Option<(Vec<Pos>, Vec<Pos>, u64)> {
    let traitors = sketch.some_of(sketch.open_nodes(sketch.level.grid().bounds()), 3);
    let all = starved(sketch, &traitors).filter(|all| (7..=16).contains(&all.len()))?;
    let mut victims = Vec::new();
    for others in each_without(&traitors) {
        let anyway = starved(sketch, &others)?;
        let own = all
            .iter()
            .copied()
            .filter(|at| !anyway.contains(at) && !victims.contains(at));
        victims.push(sketch.one_of(&Vec::from_iter(own))?);
    }
    victims.sort_unstable();
    Some((traitors, victims, all.len() as u64))
}

fn starve(at: Pos) -> Goal {
    one_node(Measure::Starved, at).saying(format!("Starve {at}"))
}

pub(crate) fn forensics(sketch: &mut Sketch) -> Option<Plan> {
    begin_in_silence(sketch, 3);
    let (traitors, victims, toll) = traitors_and_victims(sketch)?;
    sketch.set_goals(victims.into_iter().map(starve));
    sketch.add_goal(exactly(Measure::Starved, toll));
    sketch.tell(
        format!(
            "Three traitors stood here last night, and said nothing. The report counts exactly {toll} starved \
             nodes, and names three of them. Stage it again."
        ),
        &["Which of the three could one traitor starve alone, and which lie behind a fence?", STEP_IN, GAP],
        "Where silent traitors stand decides everything, so the harm is a fingerprint of the placement.",
    );
    Some(silent(&traitors))
}

pub(crate) fn fence(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(1, rect((2, 8), (7, 8)), 5, Measure::Starved);
    sketch.level.task.limit_packets(0);
    let mut col = sketch.between(2, 6);
    let last_row = sketch.between(8, 9);
    let posts = [1, 3, 5, 7, last_row].map(|row| {
        col = sketch.between(col.max(4) - 2, (col + 2).min(6));
        sketch.turned(Pos::new(row, col))
    });
    let toll = starved(sketch, &posts).filter(|all| all.len() >= 30)?.len() as u64;
    sketch.hide_among(&posts, 17, sketch.turned_rect(rect((0, 1), (9, 6))));
    sketch.add_goal(Goal::at_least(Measure::Starved, toll));
    sketch.tell(
        format!(
            "Little of this ground is open to you. With five traitors and no packets, starve {toll} nodes."
        ),
        &["Which open nodes could be the two ends of a fence from edge to edge?", GAP, "A fence may slant."],
        "Every zone that stops a lie needs a whole ring to pass the truth, so a fence can have gaps.",
    );
    Some(silent(&posts))
}

pub(crate) fn blockade(sketch: &mut Sketch) -> Option<Plan> {
    sketch.begin(2, rect((42, 42), (77, 77)), 3, Measure::Starved);
    sketch.level.task.limit_packets(0);
    sketch.level.protocol.quorum = Some(5);
    let [outpost, ground] =
        [rect((0, 0), (9, 9)), rect((0, 10), (9, 15))].map(|area| sketch.turned_rect(area));
    let grid = sketch.level.grid();
    let name = grid.name(grid.holder(outpost.from, 1));
    let starve_all = Goal::at_least(Measure::Starved, 100).within(outpost);
    sketch.add_goal(starve_all.saying(format!("Starve all of {name}")));
    let all = sketch.some_of(ground.positions(), 4);
    let (agent, traitors) = all.split_first()?;
    if !sketch.meets_goals(&all) || each_without(&all).any(|others| sketch.meets_goals(&others)) {
        return None;
    }
    sketch.level.placed.push(*agent);
    sketch.hide_uniquely(traitors, 18, ground);
    sketch.level.start = Some(*agent);
    sketch.tell(
        format!(
            "Five votes carry a border here, and one of ours is already in place at {agent}. Add three more \
             traitors, send no packets, and starve all of {name}."
        ),
        &[
            "How many of the ten lanes must fall silent, when five make a quorum?",
            "A starved node sends nothing over its lane. Inside a cluster, a border is an edge like any other.",
            GAP,
        ],
        "A lane dies with the node at its end, and that node need not be a traitor.",
    );
    Some(silent(traitors))
}

pub(crate) fn calls(sketch: &mut Sketch) -> Option<Plan> {
    begin_in_silence(sketch, 3);
    let (traitors, victims, _) = traitors_and_victims(sketch)?;
    let bounds = sketch.level.grid().bounds();
    let under_victims = victims.iter().map(|&at| Rect::square(at, 1));
    sketch.level.barred.extend(under_victims);
    sketch.set_goals(victims.iter().copied().map(starve));
    sketch.hide_uniquely(&traitors, 22, bounds);
    let callable = |at| Goal {
        callable: true,
        ..starve(at)
    };
    // Nodes far from every edge would be too plainly safe.
    let inland = rect((2, 2), (7, 7));
    let coast = bounds
        .positions()
        .filter(|&at| sketch.level.bars(at) && !inland.contains(at));
    let coast = sketch.shuffled(Vec::from_iter(coast));
    let is_safe = |at: &Pos| {
        let mut level = sketch.level.clone();
        level.task.set_goals(vec![callable(*at)]);
        wins(&level, &with_calls(Plan::default(), &[1]))
    };
    let safe: Vec<Pos> = coast.into_iter().filter(is_safe).take(2).collect();
    let mut targets = [&victims[..], safe.get(..2)?].concat();
    targets.sort_unstable();
    let calls: Vec<usize> = (1..)
        .zip(&targets)
        .filter(|(_, at)| safe.contains(at))
        .map(|(number, _)| number)
        .collect();
    sketch.set_goals(targets.into_iter().map(callable));
    sketch.tell(
        "Five nodes are to be starved, by three traitors who say nothing. Head office has not checked the \
         list. Starve all that can be starved, and call the rest impossible.",
        &["For each target, which open nodes could fence it off?", STEP_IN, GAP],
        "A failed attempt proves nothing. A right call rests on a search of every placement.",
    );
    Some(with_calls(silent(&traitors), &calls))
}
