//! Short ways to make a plan and to play it.

use crate::engine::{Monitor, Stopped};
use crate::game::{Choices, Level, Line, Plan, Verb, Verdict};
use crate::grid::Pos;

/// A plan whose traitors send nothing.
pub(crate) fn silent(traitors: &[Pos]) -> Plan {
    scripted(traitors, Vec::new())
}

pub(crate) fn scripted(traitors: &[Pos], script: Vec<Line>) -> Plan {
    Plan {
        traitors: traitors.into(),
        script,
        ..Plan::default()
    }
}

/// A plan with no traitors: a defence, or calls alone.
pub(crate) fn of_choices(choices: Choices) -> Plan {
    Plan {
        choices,
        ..Plan::default()
    }
}

/// The lines that the player has not switched off.
pub(crate) fn lines_on(plan: &Plan) -> impl Iterator<Item = &Line> {
    plan.script.iter().filter(|line| !line.is_off())
}

/// `plan`, followed by the lines that are switched off in `old`.
pub(crate) fn with_lines_off(mut plan: Plan, old: &Plan) -> Plan {
    let off = old.script.iter().filter(|line| line.is_off());
    plan.script.extend(off.cloned());
    plan
}

/// Whether `line` costs packets.
pub(crate) fn forges(line: &Line) -> bool {
    !line.is_off() && line.verb() != Verb::Relay
}

/// Plays `plan` as the game would. An ill-formed plan has no verdict, and counts as a stop.
pub(crate) fn judged(level: &Level, plan: &Plan, monitor: &Monitor) -> Result<Verdict, Stopped> {
    let adversary = plan.adversary(level).map_err(|_| Stopped)?;
    Verdict::monitored(level, plan, adversary, monitor)
}

pub(crate) fn wins(level: &Level, plan: &Plan) -> bool {
    Verdict::of(level, plan).is_ok_and(|verdict| verdict.won() == Some(true))
}
