//! What a state remembers of the proofs on a level of calls or of defence.

use std::sync::Arc;
use std::time::Duration;

use crate::game::worst::Reason;
use crate::game::{Level, Placement, Plan, Verdict};
use crate::grid::Pos;
use crate::platform::Instant;
use crate::ui::job::Job;
use crate::ui::run::reasons_for;
use crate::ui::screen::Context;

/// A search that ends sooner than this never shows, so that the panel does not flicker.
const PATIENCE: Duration = Duration::from_millis(250);

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Progress {
    /// The verdict is that of the plan as it is, or the level has nothing to prove.
    #[default]
    Settled,
    Begun(Instant),
    Long,
    Stopped,
}

#[derive(Default)]
pub(super) struct Proof {
    pub(super) progress: Progress,
    /// The calls that have been run, numbered from 1. No other is judged, so that a call is no way to probe.
    pub(super) run_calls: Vec<usize>,
    /// Where the enemy stands in its newest reply. Its floods are left to the film: as arrows they hide the board.
    enemy: Vec<Pos>,
    /// For each right call, its goal's place in the level's list, and why it cannot be met.
    pub(super) reasons: Vec<(usize, Reason)>,
    reasoning: Job<Vec<(usize, Reason)>>,
}

impl Proof {
    /// `plan`, without the calls that have not been run.
    pub(super) fn judged_part(&self, plan: &Arc<Plan>) -> Arc<Plan> {
        let is_run = |call: &usize| self.run_calls.contains(call);
        let mut part = plan.clone();
        if !plan.choices.calls.iter().all(is_run) {
            Arc::make_mut(&mut part).choices.calls.retain(is_run);
        }
        part
    }

    pub(super) fn begin(&mut self, level: &Level, plan: &Plan, now: Instant) {
        let has_proof = level.is_defence() || !plan.choices.calls.is_empty();
        self.progress = if has_proof {
            Progress::Begun(now)
        } else {
            Progress::Settled
        };
        self.reasons
            .retain(|(index, _)| plan.choices.is_called(*index));
        self.reasoning = Job::default();
    }

    pub(super) fn settle(&mut self, level: &Arc<Level>, verdict: &Verdict, cx: &Context) {
        self.progress = Progress::Settled;
        self.enemy = verdict
            .reply
            .iter()
            .flat_map(|reply| reply.plan.traitors.clone())
            .collect();
        let level = level.clone();
        let right = Vec::from_iter(verdict.right_calls());
        self.reasons.retain(|(index, _)| right.contains(index));
        if !right.is_empty() {
            self.reasoning = Job::start(cx, move |monitor| reasons_for(&level, right, monitor));
        }
    }

    /// True if there is something new to draw.
    pub(super) fn poll(&mut self, now: Instant) -> bool {
        if matches!(self.progress, Progress::Begun(since) if now >= since + PATIENCE) {
            self.progress = Progress::Long;
        }
        let Some(reasons) = self.reasoning.take() else {
            return false;
        };
        self.reasons = reasons;
        true
    }

    /// On a level of defence: the ground as `plan` defends it, with the enemy where it last stood.
    pub(super) fn placement(&self, level: &Level, plan: &Plan) -> Option<Placement> {
        let defended = level.defence().map(|_| level.defended(&plan.choices))?;
        let is_free = |at: &_| !plan.choices.guards.contains(at) && *at != defended.source;
        let enemy = self.enemy.iter().copied().filter(is_free);
        defended.placement(&Vec::from_iter(enemy)).ok()
    }
}
