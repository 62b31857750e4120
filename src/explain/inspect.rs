//! What one node, cluster or district heard, holds and accepted.

use std::cmp::Reverse;

use super::ballot::Ballot;
use super::probe::Probe;
use crate::engine::{Adversary, Fate, Outcome, Stopped, Watch, folded};
use crate::grid::{Edge, NodeSet, Place, Pos, Side};
use crate::protocol::{Fact, PacketCode, RING, Rules, Slot, TopicCode, Value};
use crate::words::{capital, figure, plural};

/// Lies that are described: those with the most believers in the place.
const LIES_SHOWN: usize = 3;
/// In the order of [`RING`].
const COMPASS: [&str; 8] = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

/// Short lines on `place`. A line that is not indented names a value, and those under it say what
/// `node`, which lies in `place`, knows of that value at the top tier.
pub(crate) fn inspect(
    rules: &Rules,
    adversary: &Adversary,
    place: Place,
    node: Pos,
    watch: &Watch,
) -> Result<Vec<String>, Stopped> {
    let (grid, outcome) = (rules.grid, folded::run_watched(rules, adversary, watch)?);
    let mut lines = summary(&outcome, place);
    let inside = |believers: &NodeSet| believers.count_in(grid, grid.rect(place));
    let mut values: Vec<_> =
        outcome.lies.iter().map(|(words, set)| (Value::Lie(words.clone()), inside(set))).collect();
    values.sort_by_key(|(_, believers)| Reverse(*believers));
    values.truncate(LIES_SHOWN);
    values.insert(0, (Value::Truth, inside(&outcome.truth)));
    for (value, believers) in values {
        let probe = Probe::new(rules, adversary, &value, watch);
        let stance = match (place.tier, believers) {
            (0, _) if probe.is_traitor(place.pos) => conduct(&probe, place.pos),
            (0, 1) => "accepted".into(),
            (0, _) => "not accepted".into(),
            _ => format!("{} of {} accept", figure(believers), figure(probe.correct_nodes(place))),
        };
        lines.push(format!("{}: {stance}", capital(value.words())));
        if !probe.is_deaf(place) {
            let is_fit = grid.rect(place).contains(node) && !probe.is_deaf(Place::node(node));
            let witness = if is_fit { node } else { probe.spokesman(place) };
            lines.extend(knowledge(&probe, witness)?.into_iter().map(|line| format!("  {line}")));
        }
    }
    let unshown = outcome.lies.len().saturating_sub(LIES_SHOWN);
    lines.extend((unshown > 0).then(|| format!("And {}", plural(unshown as u64, "other lie"))));
    Ok(lines)
}

fn summary(outcome: &Outcome, place: Place) -> Vec<String> {
    let (grid, name) = (outcome.grid, capital(outcome.grid.name(place)));
    if place.tier == 0 {
        return vec![format!("{name}: {}", outcome.fate(place.pos).name())];
    }
    let share = |fate: Fate| match outcome.nodes(fate).count_in(grid, grid.rect(place)) {
        0 => None,
        count if fate == Fate::Traitor => Some(plural(count, "traitor")),
        count => Some(format!("{} {}", figure(count), fate.name())),
    };
    vec![name, format!("  {}", Vec::from_iter(Fate::ALL.into_iter().filter_map(share)).join(", "))]
}

fn conduct(probe: &Probe, traitor: Pos) -> String {
    let conduct = probe.conduct;
    let forged =
        conduct.forged.iter().filter(|forged| forged.sender() == traitor).map(|forged| forged.count()).sum();
    let acts = [
        conduct.floods.contains(&traitor).then(|| "floods".into()),
        conduct.relays.contains(&traitor).then(|| "relays".into()),
        (forged > 0).then(|| format!("forges {}", plural(forged, "packet"))),
    ];
    acts.into_iter().flatten().reduce(|first, next| format!("{first}, {next}")).unwrap_or("silent".into())
}

fn knowledge(probe: &Probe, node: Pos) -> Result<Vec<String>, Stopped> {
    let (rules, grid) = (probe.rules, probe.rules.grid);
    let mut trace = probe.source_trace(grid.k)?;
    // An author hears nothing of its own topic: what it knows, it learned a tier down.
    while trace.member(node) == trace.author && trace.block.tier > 1 {
        trace = probe.source_trace(trace.block.tier - 1)?;
    }
    let (member, mut lines) = (trace.place(trace.member(node)), Vec::new());
    if node == rules.source {
        let role = if probe.value == Value::Truth { "it is the source" } else { "the source ignores it" };
        return Ok(vec![role.into()]);
    }
    let mut claims = Vec::new();
    for side in Side::ALL {
        let (name, slot) = (COMPASS[2 * side as usize], Slot::claim(side.opposite()));
        let Some(sender) = grid.sibling(member, side) else { continue };
        if let Some(gain) = trace.learned(node, Fact::claim(side)) {
            claims.push(if gain.cause.is_some_and(|hop| hop.forged) {
                format!("{name}(forged)")
            } else {
                name.into()
            });
        } else if member.tier > 0 {
            let edge = trace.edge(grid.cell(sender), slot);
            if edge == Edge::NONE && probe.is_clean(member) {
                continue;
            }
            let ballot = Ballot::of(probe, member, side, PacketCode::local(slot, TopicCode::SOURCE), edge)?;
            let lanes = ballot.tally(node, u32::MAX);
            lines.extend((lanes > 0).then(|| format!("{side} claim: {lanes} of {} lanes", rules.quorum)));
        }
    }
    let is_held = |direction: &usize| {
        let exists = grid.cell(member).checked_move(grid.n, RING[*direction]).is_some();
        rules.zones && exists && trace.learned(node, Fact::vouch(*direction)).is_some()
    };
    let vouches: Vec<_> = (0..8).filter(is_held).map(|direction| COMPASS[direction]).collect();
    let whose = if member.tier == 0 { String::new() } else { format!("{} ", Place::noun(member.tier)) };
    let known = [
        trace.believed(node).map(|side| format!("believed the {} to the {side}", Place::noun(member.tier))),
        (!claims.is_empty()).then(|| format!("{whose}claims from {}", claims.join(" "))),
        match vouches.len() {
            0 => (rules.zones && !claims.is_empty()).then(|| "holds no vouch".into()),
            count if count == grid.ring(member).count() => Some("holds vouches for all around".into()),
            _ => Some(format!("holds vouches for {}", vouches.join(" "))),
        },
    ];
    lines.splice(0..0, known.into_iter().flatten());
    if lines.is_empty() {
        lines.push("heard nothing".into());
    }
    Ok(lines)
}
