//! The first small step from one plan towards another, in plain words.

use crate::game::{Level, Line, Order, Plan, script};
use crate::grid::{Place, Pos};
use crate::solver::model::compiled::Purpose;
use crate::solver::model::plans::lines_on;
use crate::words::plural;

/// One small step from the player's plan.
#[derive(Clone, Debug)]
pub(crate) struct Nudge {
    pub(crate) sentence: String,
    /// Where to look.
    pub(crate) at: Option<Pos>,
    /// The plan with the step taken.
    pub(crate) plan: Plan,
}

impl Nudge {
    pub(super) fn new(sentence: String, at: Pos, plan: Plan) -> Self {
        Self {
            sentence,
            at: Some(at),
            plan,
        }
    }
}

/// Groups lines into steps. The `Send`s that forge one vote at the top tier are one step, and any
/// other line is a step by itself.
pub(super) fn bundles(level: &Level, lines: impl IntoIterator<Item = Line>) -> Vec<Vec<Line>> {
    let mut bundles: Vec<(Option<_>, Vec<Line>)> = Vec::new();
    for line in lines {
        // Sorted by this, the votes for one hearing stay together.
        let vote = vote_of(level, &line)
            .map(|vote| (line.value().clone(), vote.above(level.grid()), vote));
        let mut known = bundles.iter_mut();
        match known.find(|(known, _)| vote.is_some() && *known == vote) {
            Some((_, bundle)) => bundle.push(line),
            None => bundles.push((vote, vec![line])),
        }
    }
    bundles.sort_by_key(|(vote, _)| vote.clone());
    bundles.into_iter().map(|(_, bundle)| bundle).collect()
}

/// The vote in a member of the top tier that `line` helps to forge, if it is such a `Send`.
fn vote_of(level: &Level, line: &Line) -> Option<Purpose> {
    let Line::By(by, Order::Send(_, side, packet)) = line else {
        return None;
    };
    let rules = level.rules();
    let packet = rules.encode(Place::node(*by), *side, packet).ok()?;
    let forged = rules.forged(*by, *side, packet);
    let purpose = Purpose::of(rules.grid, forged, (2 * level.k).checked_sub(4)?);
    matches!(purpose.above(rules.grid), Purpose::Hearing(..)).then_some(purpose)
}

fn words(level: &Level, bundle: &[Line]) -> String {
    let vote = match vote_of(level, &bundle[0]) {
        Some(Purpose::Topic(block, topic)) => topic.as_vote(level.n).map(|vote| (block, vote)),
        _ => None,
    };
    let Some((block, (side, lane, packet))) = vote else {
        return bundle[0].sentence();
    };
    let kind = if packet.as_local(side).0.centre().is_some() {
        "a vouch for"
    } else {
        "a claim of"
    };
    format!(
        "a forged vote in {block}, that {kind} {} came in on {side} lane {lane} ({})",
        bundle[0].value().words(),
        plural(bundle.len() as u64, "packet")
    )
}

/// The node to point at for `line`.
pub(super) fn seat(level: &Level, line: &Line) -> Pos {
    level.grid().rect(line.place()).centre()
}

pub(super) fn adding(level: &Level, plan: &Plan, bundle: &[Line]) -> Nudge {
    let mut plan = plan.clone();
    plan.script.extend_from_slice(bundle);
    let sentence = format!("Add this: {}.", words(level, bundle));
    Nudge::new(sentence, seat(level, &bundle[0]), plan)
}

pub(super) fn dropping(level: &Level, plan: &Plan, bundle: &[Line], why: &str) -> Nudge {
    let mut plan = plan.clone();
    plan.script.retain(|line| !bundle.contains(line));
    let sentence = format!("Drop this, {why}: {}.", words(level, bundle));
    Nudge::new(sentence, seat(level, &bundle[0]), plan)
}

pub(super) fn removing(plan: &Plan, at: Pos, why: &str) -> Nudge {
    let sentence = format!("Remove the traitor at {at}: {why}.");
    Nudge::new(sentence, at, without(plan, at))
}

/// The steps of `target`'s script that would add something to `plan`, which has the same traitors.
pub(super) fn missing(
    level: &Level,
    plan: &Plan,
    target: &Plan,
) -> impl Iterator<Item = Vec<Line>> {
    let placement = level.placement(&plan.traitors).ok();
    let extent = move |more: &[Line]| {
        let adversary =
            script::compile(placement.as_ref()?, plan.script.iter().chain(more)).ok()?;
        let conducts = adversary.values();
        let relays: usize = conducts.map(|(_, conduct)| conduct.relays.len()).sum();
        Some((adversary.packets(&level.rules()), relays))
    };
    let now = extent(&[]);
    let absent = lines_on(target).filter(|line| !plan.script.contains(line));
    bundles(level, absent.cloned())
        .into_iter()
        .filter(move |bundle| extent(bundle) != now)
}

/// The player's own traitors.
pub(super) fn own(level: &Level, plan: &Plan) -> Vec<Pos> {
    let given = level.given_traitors();
    let is_own = |at: &Pos| given.binary_search(at).is_err();
    plan.traitors.iter().copied().filter(is_own).collect()
}

/// The traitors of `plan` that `other` does not have.
pub(super) fn only_in(level: &Level, plan: &Plan, other: &Plan) -> Vec<Pos> {
    own(level, plan)
        .into_iter()
        .filter(|at| !other.traitors.contains(at))
        .collect()
}

/// `plan` less one traitor and its orders.
pub(super) fn without(plan: &Plan, traitor: Pos) -> Plan {
    let mut plan = plan.clone();
    plan.traitors.retain(|&at| at != traitor);
    plan.script
        .retain(|line| line.place() != Place::node(traitor));
    plan
}

/// The first step from `plan` to `target`. The traitors come first, then what the script lacks, and
/// last what it has too much of.
pub(super) fn towards(level: &Level, plan: &Plan, target: &Plan) -> Option<Nudge> {
    let wanted = only_in(level, target, plan);
    let unwanted = only_in(level, plan, target);
    if let Some(&to) = wanted.first() {
        let from = unwanted.into_iter().min_by_key(|from| from.distance(to));
        let mut plan = from.map_or_else(|| plan.clone(), |from| without(plan, from));
        let mut others = plan.traitors.iter().chain(&level.placed);
        let beside = others.find(|at| at.touches(to));
        let beside = beside.map_or_else(String::new, |at| format!(", touching the one at {at}"));
        let sentence = match from {
            Some(from) => {
                format!("Move the traitor at {from} to {to}{beside}, with no orders yet.")
            }
            None => format!("Place a traitor at {to}{beside}."),
        };
        plan.traitors.push(to);
        return Some(Nudge::new(sentence, to, plan));
    }
    if let Some(&at) = unwanted.first() {
        return Some(removing(plan, at, "you can win without it"));
    }
    if let Some(bundle) = missing(level, plan, target).next() {
        return Some(adding(level, plan, &bundle));
    }
    let extra = lines_on(plan).filter(|line| !target.script.contains(line));
    let bundle = bundles(level, extra.cloned()).into_iter().next()?;
    Some(dropping(level, plan, &bundle, "which a win does not need"))
}
