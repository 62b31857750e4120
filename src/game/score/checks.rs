//! The checklist of a verdict: a line for each goal and budget, and one for each rule that is broken.

use super::barred::trespassers;
use crate::game::level::terms::{at_most, own_traitors};
use crate::game::worst::{Reply, Ruling};
use crate::game::{Defence, Goal, Level, Plan, Verb};
use crate::grid::Pos;
use crate::words::figure;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Check {
    pub(crate) text: String,
    /// The plan's count of whatever is checked.
    pub(crate) now: u64,
    pub(crate) met: bool,
    pub(crate) is_goal: bool,
    /// False if it is unmet only because its proof ran out of work.
    pub(crate) is_settled: bool,
}

impl Check {
    pub(super) fn goal(goal: &Goal, now: u64) -> Self {
        Self {
            text: goal.sentence(),
            now,
            met: goal.shortfall(now) == 0,
            is_goal: true,
            is_settled: true,
        }
    }

    fn limit(text: String, now: u64, most: u64) -> Self {
        Self {
            text,
            now,
            met: now <= most,
            is_goal: false,
            is_settled: true,
        }
    }

    /// A rule that has a line only if it is broken.
    fn broken(text: impl ToString, breaches: u64) -> Option<Self> {
        (breaches > 0).then(|| Self::limit(text.to_string(), breaches, 0))
    }

    /// Turns the check of a goal into the check of its call.
    pub(super) fn call(&mut self, ruling: &Ruling) {
        self.text += match ruling {
            Ruling::Right => ": rightly called",
            Ruling::Wrong(_) => ": wrongly called",
            Ruling::Unproved => ": called, but not settled",
        };
        self.met = *ruling == Ruling::Right;
        self.is_settled = *ruling != Ruling::Unproved;
    }
}

/// All but the goals, for a plan that attacks with its `own` traitors, among so many in `all`.
pub(super) fn attack_rules(
    level: &Level,
    plan: &Plan,
    own: Vec<Pos>,
    all: u64,
    packets: u64,
) -> Vec<Check> {
    let used = own.len() as u64;
    let mut checks = Vec::new();
    if let Some(most) = level.budget().traitors {
        checks.push(Check::limit(own_traitors(most, all > used), used, most));
    }
    if let Some(most) = level.budget().packets {
        checks.push(Check::limit(at_most(most, "packet"), packets, most));
    }
    for verb in Verb::ALL.into_iter().filter(|&verb| !level.allows(verb)) {
        let lines = plan.script.iter().filter(|line| !line.is_off());
        let uses = lines.filter(|line| line.verb() == verb).count() as u64;
        checks.extend(Check::broken(format!("No {verb} on this level"), uses));
    }
    let barred = trespassers(&level.barred, own);
    checks.extend(Check::broken("No traitor on barred ground", barred));
    checks.extend(refused_calls(level, plan));
    let defends = plan.choices.defends().into();
    checks.extend(Check::broken("No defence on this level", defends));
    checks
}

fn refused_calls(level: &Level, plan: &Plan) -> Option<Check> {
    let goals = level.goals().iter().enumerate();
    let refused = goals.filter(|(index, goal)| !goal.callable && plan.choices.is_called(*index));
    Check::broken("No call on that goal", refused.count() as u64)
}

impl Reply {
    /// The checklist of the defence that this answers. A limit is met only when the proved ceiling
    /// is within it: that no attack was found is not enough.
    pub(crate) fn checks(&self, level: &Level, powers: &Defence, plan: &Plan) -> Vec<Check> {
        let mut checks = Vec::new();
        for (limit, worst) in level.goals().iter().zip(&self.worst) {
            let mut check = Check::goal(limit, worst.count);
            if check.met && limit.shortfall(worst.ceiling) > 0 {
                check.text += &format!(": not settled, and may be {}", figure(worst.ceiling));
                check.met = false;
                check.is_settled = false;
            }
            checks.push(check);
        }
        let guards = plan.choices.guards_used();
        if powers.guards > 0 || guards > 0 {
            let text = at_most(powers.guards, "guard");
            checks.push(Check::limit(text, guards, powers.guards));
        }
        let seat = self.level.source;
        let wrong_seat = seat != level.source && !powers.seats(seat);
        let wrong_quorum = !powers.quorum && self.level.rules().quorum != level.rules().quorum;
        let attacks = (plan.traitors.len() + plan.script.len()) as u64;
        checks.extend(Check::broken(
            "No seat for the source there",
            wrong_seat.into(),
        ));
        checks.extend(Check::broken("No change of quorum", wrong_quorum.into()));
        checks.extend(Check::broken("No traitors of your own", attacks));
        checks.extend(refused_calls(level, plan));
        checks
    }
}
