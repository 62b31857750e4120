//! Puts the account together, from the strands of the run that mattered.

use super::{lie, truth};
use crate::engine::{Monitor, Stopped};
use crate::explain::probe::Probe;
use crate::explain::strand::{EndState, Strand, acting};
use crate::explain::why::why_value;
use crate::explain::why_under;
use crate::game::worst::Reply;
use crate::game::{Choices, Level, Measure, Verdict};
use crate::grid::{Place, Pos};
use crate::protocol::Value;
use crate::words::{figure, listed, plural};

/// More would push the level's lesson off a small screen.
const MOST_STRANDS: usize = 2;

/// `level` is the one that the outcome belongs to, and `choices` are the player's own.
pub(crate) fn account(
    level: &Level,
    choices: &Choices,
    verdict: &Verdict,
    monitor: &Monitor,
) -> Result<Vec<String>, Stopped> {
    let has_won = verdict.won() == Some(true);
    let mut sentences = Vec::new();
    if let Some(reply) = &verdict.reply {
        sentences.extend(defence(choices, reply, has_won));
    }
    if !verdict.arrested().is_empty() {
        sentences.push(format!(
            "The arrest of {} hurts most.",
            listed(verdict.arrested())
        ));
    }
    if verdict.counts.traitors == 0 {
        let is_idle = sentences.is_empty() && !has_won;
        sentences.extend(is_idle.then(|| "No traitor was placed.".into()));
        return Ok(sentences);
    }
    if level.goals().iter().any(|goal| goal.count.is_theory()) {
        sentences.push(standing(level, verdict));
    }
    let run = EndState {
        rules: &level.rules(),
        adversary: &acting(level, verdict),
        outcome: &verdict.outcome,
    };
    let mut strands = Strand::all(level, verdict);
    // The little harm that a winning defence allows is not why it won.
    if verdict.reply.is_some() && has_won {
        strands.retain(|strand| {
            matches!(
                strand,
                Strand::Reached(Value::Truth, _) | Strand::Stopped(Value::Lie(_), _)
            )
        });
    }
    // Of a loss, the last strand is the reason, so the first gives way.
    let skipped = match verdict.won() {
        Some(false) => strands.len().saturating_sub(MOST_STRANDS),
        _ => 0,
    };
    let strands = Vec::from_iter(strands.iter().skip(skipped).take(MOST_STRANDS));
    let is_brief = strands.len() > 1 || !sentences.is_empty();
    for strand in strands {
        match strand.example(run).filter(|_| level.rival.is_some()) {
            Some((value, node)) => {
                let reasons = why_under(level.contender(), run.outcome, level.source, node);
                let reason = reasons.get(if *value == Value::Truth { 1 } else { 2 });
                let subject = format!("Node {node}, for one,");
                sentences.extend(reason.map(|reason| reason.replacen("It", &subject, 1)));
            }
            None => sentences.extend(tell(run, strand, is_brief, monitor)?),
        }
    }
    Ok(sentences)
}

pub(super) fn tell(
    run: EndState,
    strand: &Strand,
    is_brief: bool,
    monitor: &Monitor,
) -> Result<Vec<String>, Stopped> {
    let Some((value, node)) = strand.example(run) else {
        return Ok(vec![
            "No traitor told the lie, and silence fools nobody.".into(),
        ]);
    };
    let probe = &Probe::new(run.rules, run.adversary, value, monitor);
    match (strand, value) {
        (Strand::Reached(..), Value::Truth) => Ok(vec![truth::way_in(probe, node)?]),
        (Strand::Reached(..), _) => lie::story(probe, &run.believers(value), node, is_brief),
        _ => obstacle(probe, node, is_brief),
    }
}

/// What kept the value of `probe` from `node`.
fn obstacle(probe: &Probe, node: Pos, is_brief: bool) -> Result<Vec<String>, Stopped> {
    let chain = why_value(probe, node)?;
    let gist = Vec::from_iter(chain.gist().into_iter().map(|at| &chain.steps[at]));
    let count = gist.last().filter(|step| step.diagram.tally.is_some());
    let told = match count {
        Some(count) if is_brief => std::slice::from_ref(count),
        _ => &gist[..],
    };
    let mut sentences = Vec::from_iter(told.iter().map(|step| step.sentence.clone()));
    if probe.value == Value::Truth {
        sentences.extend(count.and_then(|step| truth::lost_votes(probe, &step.diagram)));
    }
    Ok(sentences)
}

/// What the defender chose, and how sure it is that the enemy can do no worse.
fn defence(choices: &Choices, reply: &Reply, has_won: bool) -> Vec<String> {
    let guards = choices.guards_used();
    let mut deeds = Vec::new();
    deeds.extend((guards > 0).then(|| format!("posted {}", plural(guards, "guard"))));
    deeds.extend(
        choices
            .source
            .map(|seat| format!("seated the source at {seat}")),
    );
    deeds.extend(
        choices
            .quorum
            .map(|quorum| format!("set the quorum to {quorum}")),
    );
    if deeds.is_empty() {
        deeds.push("changed nothing".into());
    }
    let worst = &reply.worst[reply.shown];
    let enemy = if worst.ceiling == 0 {
        "Every attack that is left to the enemy fails.".into()
    } else if has_won {
        let limit = &reply.level.goals()[reply.shown];
        let among = limit.region.map_or("", |_| " among those to spare");
        format!(
            "Then no attack can leave more than {} {}{among}.",
            figure(worst.ceiling),
            limit.count.words()
        )
    } else if worst.count == worst.ceiling {
        "This is the worst that the enemy can then do.".into()
    } else {
        "This is the worst attack that was found.".into()
    };
    vec![format!("You {}.", listed(&deeds)), enemy]
}

/// What the proof makes of the placement.
fn standing(level: &Level, verdict: &Verdict) -> String {
    let reliability = &verdict.reliability;
    let spoiled = |tier| {
        let blocks = reliability.incorrect(tier).count() as u64;
        (blocks > 0).then(|| plural(blocks, Place::noun(tier)))
    };
    let spoiled = Vec::from_iter((1..level.k).filter_map(spoiled));
    let reliable = figure(Measure::Reliable.total(&verdict.outcome, reliability));
    let source = if reliability.contains(level.source) {
        ""
    } else {
        ", but not the source"
    };
    let blocks = match &spoiled[..] {
        [] if level.k == 1 => String::new(),
        [] => "make no cluster incorrect, and ".into(),
        some => format!("make {} incorrect, and ", listed(some)),
    };
    format!("Where they stand, the traitors {blocks}leave {reliable} nodes reliable{source}.")
}
