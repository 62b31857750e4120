//! Calling a target impossible, and the hint that refutes a wrong call.

use super::state::PlayState;
use crate::game::worst::{Reason, Ruling};
use crate::game::{Goal, Plan};
use crate::ui::popup::Choose;
use crate::ui::screen::Context;
use crate::words::listed;

impl PlayState {
    /// Whether the goal at `index` is called, and waits for a run to be judged.
    pub(super) fn is_pending(&self, index: usize) -> bool {
        self.plan().choices.is_called(index) && !self.proof.run_calls.contains(&(index + 1))
    }

    /// Every goal is met or called, so all that is left is to run the plan.
    pub(super) fn is_ready(&self) -> bool {
        self.counted.as_ref().is_some_and(|verdict| {
            let mut checks = verdict.checks.iter().enumerate();
            verdict.won().is_some() && checks.all(|(index, it)| it.met || self.is_pending(index))
        })
    }

    pub(super) fn judge_calls(&mut self, cx: &Context) {
        let calls = self.plan().choices.calls.clone();
        self.proof.run_calls.extend(calls);
        self.rescore(cx);
    }

    /// Whether the member under the cursor has some of `goal`'s ground.
    pub(super) fn is_at(&self, goal: &Goal) -> bool {
        let member = self.level.grid().rect(self.focus.view.member());
        goal.region
            .is_some_and(|region| region.overlap(member).is_some())
    }

    /// The reason on the board: that of the target under the cursor, or else of a call on the whole grid.
    pub(super) fn reason(&self) -> Option<&Reason> {
        let newest_first = self.plan().choices.calls.iter().rev();
        let known = newest_first.filter_map(|number| {
            self.proof
                .reasons
                .iter()
                .find(|(index, _)| index + 1 == *number)
        });
        let goal = |index: &usize| self.level.goals().get(*index);
        let here = known
            .clone()
            .find(|(index, _)| goal(index).is_some_and(|goal| self.is_at(goal)));
        let anywhere = || {
            known
                .clone()
                .find(|(index, _)| goal(index).is_some_and(|goal| goal.region.is_none()))
        };
        here.or_else(anywhere).map(|(_, reason)| reason)
    }
}

/// It says nothing of whether a call would be right.
pub(super) fn menu(state: &PlayState) -> Choose<PlayState> {
    let callable = state
        .level
        .goals()
        .iter()
        .enumerate()
        .filter(|(_, goal)| goal.callable);
    callable.fold(
        Choose::<PlayState>::new("Call it impossible"),
        |menu, (index, goal)| {
            let is_called = state.plan().choices.is_called(index);
            let region = goal.region;
            let place =
                region.map_or_else(String::new, |region| format!("Its target is {region}. "));
            let (label, gloss) = if is_called {
                (format!("Take back the call: {}", goal.sentence()), place)
            } else {
                (
                    goal.sentence(),
                    place + "It is right only if no attack can meet it. You find out when you run the plan.",
                )
            };
            menu.with(label, gloss, move |state, cx| {
                let choices = state.plan().choices.with_call_switched(index);
                let plan = Plan {
                    choices,
                    ..Plan::clone(state.plan())
                };
                state.focus.view.cursor =
                    region.map_or(state.focus.view.cursor, |region| region.centre());
                state.edit(Ok(plan), cx);
            })
        },
    )
}

/// The hint for the first wrong call, if there is one.
pub(super) fn refutation(state: &PlayState) -> Option<Choose<PlayState>> {
    let (index, attack) =
        state
            .current()?
            .rulings
            .iter()
            .find_map(|(index, ruling)| match ruling {
                Ruling::Wrong(attack) => Some((*index, attack.clone())),
                _ => None,
            })?;
    let how = match (&attack.traitors[..], attack.script.is_empty()) {
        ([], _) => "with no traitor of yours".into(),
        (traitors, true) => format!("by silence at {}", listed(traitors)),
        (traitors, false) => format!("by lies from {}", listed(traitors)),
    };
    let intro = format!(
        "\"{}\" can be met, {how}.",
        state.level.goals()[index].sentence()
    );
    let plan = Plan {
        choices: state.plan().choices.with_call_switched(index),
        ..attack
    };
    let gloss =
        "It replaces yours, and you can undo that. Records made from it are marked as helped.";
    Some(
        Choose::<PlayState>::new("That call is wrong")
            .intro(&intro)
            .with_way_out("I will do it myself")
            .with("Load that attack", gloss, |state, cx| {
                state.accept_help(plan, cx)
            })
            .with("The level's hints", "", super::briefing::hint),
    )
}
