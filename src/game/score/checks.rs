//! The lines of a checklist, and those of them that rest on a proof.

use crate::game::worst::{Reply, Ruling};
use crate::game::{Budget, Defence, Level, Plan};
use crate::words::figure;

/// One line of the checklist: a goal, a budget, or a rule that the plan breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Check {
    pub(crate) text: String,
    pub(crate) now: u64,
    pub(crate) met: bool,
    pub(crate) is_goal: bool,
}

fn rule(text: impl Into<String>, now: u64, most: u64) -> Check {
    Check {
        text: text.into(),
        now,
        met: now <= most,
        is_goal: false,
    }
}

impl Ruling {
    /// Turns the check of a goal into the check of its call.
    pub(crate) fn amend(&self, check: &mut Check) {
        let remark = match self {
            Self::Right => "rightly called",
            Self::Wrong(_) => "wrongly called",
            Self::Unproved => "called, but too large to prove",
        };
        check.text = format!("{}: {remark}", check.text);
        check.met = *self == Self::Right;
    }
}

/// The rules that an attack breaks by choices that its level does not offer.
pub(crate) fn misplaced_choices(level: &Level, plan: &Plan) -> impl Iterator<Item = Check> {
    let is_refused =
        |index: &usize| plan.choices.is_called(*index) && !level.goals()[*index].callable;
    let calls = (0..level.goals().len()).filter(is_refused).count() as u64;
    let defends = !level.is_defence() && plan.choices.defends();
    let rules = [
        rule("No call on that goal", calls, 0),
        rule("No defence on this level", defends.into(), 0),
    ];
    rules.into_iter().filter(|check| !check.met)
}

impl Reply {
    /// A limit is met only when the ceiling is within it. An attack not found is no proof.
    pub(crate) fn checks(&self, level: &Level, defence: &Defence, plan: &Plan) -> Vec<Check> {
        let limits = level.goals().iter().zip(&self.worst).map(|(goal, worst)| {
            let held = goal.shortfall(worst.count) == 0;
            let met = goal.shortfall(worst.ceiling) == 0;
            let text = if held && !met {
                format!(
                    "{}: not proved below {}",
                    goal.sentence(),
                    figure(worst.ceiling)
                )
            } else {
                goal.sentence()
            };
            Check {
                text,
                now: worst.count,
                met,
                is_goal: true,
            }
        });
        let guards = rule(
            Budget::sentence(defence.guards, "guard"),
            plan.choices.guards_used(),
            defence.guards,
        );
        let seat = self.level.source;
        let quorum = self.level.rules().quorum;
        let is_seated = seat == level.source || defence.seats(seat);
        let broken = [
            rule("No seat for the source there", (!is_seated).into(), 0),
            rule(
                "No change of quorum",
                (!defence.quorum && quorum != level.rules().quorum).into(),
                0,
            ),
            rule(
                "No traitors of your own",
                (plan.traitors.len() + plan.script.len()) as u64,
                0,
            ),
        ];
        let guards = (defence.guards > 0 || !guards.met).then_some(guards);
        let broken = broken.into_iter().filter(|check| !check.met);
        limits
            .chain(guards)
            .chain(broken)
            .chain(misplaced_choices(level, plan))
            .collect()
    }
}
