//! Short ways to make a plan and to play it.

use crate::engine::{Monitor, Stopped};
use crate::game::{Choices, Level, Plan, Verdict};
use crate::grid::Pos;

/// A plan whose traitors send nothing.
pub(crate) fn silent(traitors: &[Pos]) -> Plan {
    Plan {
        traitors: traitors.into(),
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

/// Plays `plan` as the game would. An ill-formed plan has no verdict, and counts as a stop.
pub(crate) fn judged(level: &Level, plan: &Plan, monitor: &Monitor) -> Result<Verdict, Stopped> {
    let adversary = plan.adversary(level).map_err(|_| Stopped)?;
    Verdict::monitored(level, plan, adversary, monitor)
}

pub(crate) fn wins(level: &Level, plan: &Plan) -> bool {
    Verdict::of(level, plan).is_ok_and(|verdict| verdict.won() == Some(true))
}
