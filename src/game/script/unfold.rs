//! What each verb stands for, one step down. The steps mirror the paper's induction.
//!
//! Saved attacks keep their verbs, so the defaults chosen here are part of the file format.

use super::address::{broadcast, forged_hearings, inner_block};
use super::fit::Fitter;
use super::lanes;
use super::line::{Line, Order, Stuff, Turn, Use};
use super::placement::Placement;
use super::recipe::Symmetry;
use crate::game::ScriptError;
use crate::grid::{Place, Pos, Side};
use crate::protocol::{Packet, Rules, Topic, Value};

/// The order in which a side is chosen where a line leaves it open.
pub(super) const DEFAULT_SIDES: [Side; 4] = [Side::West, Side::North, Side::East, Side::South];

/// The lines one step below `line`, or why it is ill-formed. A `Send`, a `Flood`, a `Relay` and
/// a line that is off stand for themselves.
pub(crate) fn unfold(placement: &Placement, line: &Line) -> Result<Vec<Line>, ScriptError> {
    let rules = &placement.rules;
    match line {
        Line::By(by, Order::Forge(value, topic)) => {
            let about = broadcast(rules, rules.grid.parent(placement.traitor(*by)?), topic)?;
            let send = |hearing| Line::arrow(rules, hearing, value, None, None);
            Ok(forged_hearings(rules, *by, about.topic)
                .into_iter()
                .map(send)
                .collect())
        }
        Line::Stuff(stuff) => unfold_stuff(placement, stuff),
        Line::Turn(turn) => unfold_turn(placement, turn),
        Line::Use(using) => unfold_use(&mut Fitter::new(placement), using),
        Line::By(..) | Line::Off(_) => Ok(vec![line.clone()]),
    }
}

/// Unfolds `line` as far as it goes.
pub(crate) fn sends(placement: &Placement, line: &Line) -> Result<Vec<Line>, ScriptError> {
    if !line.unfolds() {
        return Ok(vec![line.clone()]);
    }
    let mut all = Vec::new();
    for below in unfold(placement, line)? {
        all.extend(sends(placement, &below)?);
    }
    Ok(all)
}

/// A `Flood` as a `Forge` of every topic and a `Send` of every `Cross`. That is thousands of lines,
/// so [`unfold`] leaves a `Flood` as it is.
pub(crate) fn unfold_flood(rules: &Rules, by: Pos, value: &Value) -> Vec<Line> {
    let node = Place::node(by);
    let cluster = rules.grid.parent(node);
    let mut lines = Vec::new();
    for topic in rules.topics(cluster) {
        let topic = rules.decode_topic(cluster, topic);
        lines.push(Line::By(by, Order::Forge(value.clone(), topic)));
    }
    for side in Side::ALL {
        if rules.grid.sibling(node, side).is_none() {
            for code in rules.packets(node, side) {
                let packet = rules.decode(node, side, code);
                lines.push(Line::By(by, Order::Send(value.clone(), side, packet)));
            }
        }
    }
    lines
}

/// The number of lines that [`unfold_flood`] would give, found without making them.
pub(crate) fn flood_lines(rules: &Rules, by: Pos) -> usize {
    let node = Place::node(by);
    let outer = Side::ALL
        .into_iter()
        .filter(|&side| rules.grid.sibling(node, side).is_none());
    let crosses: usize = outer.map(|side| rules.packets(node, side).len()).sum();
    rules.topics(rules.grid.parent(node)).len() + crosses
}

fn unfold_stuff(placement: &Placement, stuff: &Stuff) -> Result<Vec<Line>, ScriptError> {
    let rules = &placement.rules;
    let hearing = stuff.hearing(rules)?;
    let lanes = lanes::chosen(rules, stuff.lanes.as_deref())?.into_iter();
    if let Some(by) = &stuff.by {
        let vote = |lane| hearing.vote(rules.grid, lane);
        let using = |vote| Line::using(rules, vote, &stuff.value, by.clone());
        return Ok(lanes.map(vote).map(using).collect());
    }
    let agents = placement.agents(stuff.at);
    let votes = lanes.map(|lane| Topic::vote(stuff.side, lane, stuff.packet.clone()));
    Ok(votes
        .flat_map(|vote| make_accept(&agents, &stuff.value, &vote))
        .collect())
}

/// A line for each arrow of the recipe.
pub(super) fn unfold_use(fitter: &mut Fitter, using: &Use) -> Result<Vec<Line>, ScriptError> {
    let rules = &fitter.placement.rules;
    let about = using.broadcast(rules)?;
    let fit = fitter.fit_line(&using.by, Symmetry::default(), about.block)?;
    let mut lines = Vec::new();
    for arrow in &fit.arrows {
        let hearing = arrow.route.hearing(rules, about)?;
        let Some(votes) = &arrow.votes else {
            lines.push(Line::arrow(rules, hearing, &using.value, None, None));
            continue;
        };
        fitter.renew_tries();
        let posed = fitter.with_pose(&votes.by, fit.pose.symmetry(), hearing.at)?;
        let by = fitter.plainest(posed, hearing.at);
        let lanes = votes.lanes.clone();
        lines.push(Line::arrow(rules, hearing, &using.value, lanes, Some(by)));
    }
    Ok(lines)
}

/// The lines that make each of `agents` act as if it had accepted `topic`.
fn make_accept(agents: &[Place], value: &Value, topic: &Topic) -> Vec<Line> {
    let line = |&agent: &Place| match agent.tier {
        0 => Line::By(agent.pos, Order::Forge(value.clone(), topic.clone())),
        _ => Line::Turn(Turn::new(value.clone(), agent, topic.clone())),
    };
    agents.iter().map(line).collect()
}

fn unfold_turn(placement: &Placement, turn: &Turn) -> Result<Vec<Line>, ScriptError> {
    let rules = &placement.rules;
    let topic = &turn.topic;
    lanes::chosen(rules, turn.lanes.as_deref())?;
    let at = inner_block(rules.grid, turn.at)?;
    let author = broadcast(rules, rules.grid.parent(at), topic)?.author(rules);
    let stuff = |side, packet| {
        Line::Stuff(Stuff {
            value: turn.value.clone(),
            at,
            side,
            packet,
            lanes: turn.lanes.clone(),
            by: None,
        })
    };
    // An author believes nobody about its own topic (rule 5), so it must be made to start it.
    if author == at {
        return Ok(match topic {
            Topic::Source => make_accept(&placement.agents(at), &turn.value, topic),
            Topic::Vote(side, _, packet) => vec![stuff(*side, Packet::Cross(packet.clone()))],
        });
    }
    let (claim, vouch) = sides_to_turn(rules, at, author, turn.claim, turn.vouch)?;
    let claimant = rules
        .grid
        .neighbour(at, claim)
        .expect("the side was checked");
    let mut lines = vec![stuff(claim, Packet::Claim(topic.clone()))];
    lines.extend(vouch.map(|side| stuff(side, Packet::Vouch(claimant.pos, topic.clone()))));
    Ok(lines)
}

/// The sides from which `at` must hear a claim, and a vouch if one is needed or named, to accept a
/// topic of `author`'s. A claim from the author itself needs no vouch, so that side is preferred.
pub(super) fn sides_to_turn(
    rules: &Rules,
    at: Place,
    author: Place,
    claim: Option<Side>,
    vouch: Option<Side>,
) -> Result<(Side, Option<Side>), ScriptError> {
    let grid = rules.grid;
    let sibling = |side: Side| grid.sibling(at, side);
    let suits_vouch = |claim: &Side| vouch.is_none_or(|vouch| claim.flanks().contains(&vouch));
    let mut sides = DEFAULT_SIDES.into_iter().filter(suits_vouch);
    let claim = claim
        .or_else(|| sides.clone().find(|&side| sibling(side) == Some(author)))
        .or_else(|| sides.find(|&side| sibling(side).is_some()))
        .expect("a block is at least three wide");
    let needs_vouch = rules.needs_vouch(sibling(claim), Some(author));
    let mut flanks = claim.flanks().into_iter();
    let vouch = vouch.or_else(|| flanks.find(|&side| needs_vouch && sibling(side).is_some()));
    for side in [claim].into_iter().chain(vouch) {
        if sibling(side).is_none() {
            return Err(ScriptError::NoNeighbour { grid, at, side });
        }
    }
    if !suits_vouch(&claim) {
        return Err(ScriptError::VouchOffRing { claim });
    }
    Ok((claim, vouch))
}
