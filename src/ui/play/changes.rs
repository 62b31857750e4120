//! Makes a change to the board's arrows, and asks first where they are a recipe's.

use super::state::PlayState;
use crate::game::script;
use crate::game::{Change, EditError, Line, NewArrow, Order, Origin, Plan, Verb};
use crate::protocol::Hearing;
use crate::ui::popup::Choose;
use crate::ui::screen::Context;
use crate::words::plural;

impl PlayState {
    /// A change about the value in hand.
    pub(super) fn change(
        &self,
        erase: Option<(Hearing, Option<Vec<u32>>)>,
        draw: Option<NewArrow>,
    ) -> Change {
        let arrow = erase
            .as_ref()
            .map(|(hearing, _)| *hearing)
            .or(draw.as_ref().map(|new| new.hearing));
        let about = arrow
            .expect("a change does something")
            .broadcast(self.level.grid());
        Change {
            value: self.focus.value.clone(),
            about,
            erase,
            draw,
        }
    }

    fn make(&mut self, change: &Change, plan: Result<Plan, EditError>, cx: &mut Context) {
        if self.edit(plan.map(|plan| plan.with_plain_poses(&self.level)), cx)
            && let Some(new) = &change.draw
        {
            let by = new.by.as_ref();
            self.note_help(by.is_some_and(|by| self.library.is_helped(&by.recipe)), cx);
            if self
                .focus
                .arrows
                .iter()
                .any(|arrow| arrow.hearing == new.hearing)
            {
                self.focus.pick(new.hearing);
            }
            if !new.recruits.is_empty() {
                cx.tell(format!(
                    "The recipe placed {}.",
                    plural(new.recruits.len() as u64, "traitor")
                ));
            }
        }
    }
}

pub(super) fn make(state: &mut PlayState, change: Change, cx: &mut Context) {
    let laid = script::laid(
        &state.placement,
        &state.plan().script,
        &change.value,
        change.about,
    )
    .into_iter()
    .next();
    let about = change.about;
    let own_change = change.clone();
    let for_this_board = move |state: &mut PlayState, cx: &mut Context| {
        state.make(
            &own_change,
            state.plan().edit(&state.level).with_change(&own_change),
            cx,
        );
    };
    let Some((_, recipe, pose)) = laid else {
        return for_this_board(state, cx);
    };
    let name = recipe.quoted();
    let words = |arrow: Hearing| script::arrow_words(&state.placement.rules, arrow);
    let deed = match (&change.erase, &change.draw) {
        (_, Some(new)) => format!(
            "You are drawing {}, into {}.",
            words(new.hearing),
            new.hearing.at
        ),
        (Some((old, _)), _) => format!("You are deleting {}, into {}.", words(*old), old.at),
        (None, None) => String::new(),
    };
    let for_every_use = move |state: &mut PlayState, cx: &mut Context| {
        state.editing = Some(about);
        state.make(
            &change,
            state
                .plan()
                .edit(&state.level)
                .with_recipe_changed(&change, &recipe, pose),
            cx,
        );
    };
    if state.editing == Some(about) {
        return for_every_use(state, cx);
    }
    let here = about
        .serves(state.level.grid())
        .map_or("this board".into(), |(_, lane)| format!("lane {lane}"));

    cx.open(
        Choose::<PlayState>::new(format!("These arrows are {name}"))
            .intro(&deed)
            .with(
                format!("Give {here} arrows of its own"),
                "The recipe, and its other uses, stay as they are.",
                for_this_board,
            )
            .with(
                "Change the recipe",
                "Every use of it follows, and so does your library.",
                for_every_use,
            ),
    );
}

/// Deletes the picked arrow. One that cannot be parted from its verb takes the verb with it.
pub(super) fn erase(state: &mut PlayState, cx: &mut Context) {
    let Some(arrow) = state.focus.picked_arrow().cloned() else {
        return;
    };
    let plan = state.plan().clone();
    let parts = if arrow.hearing.at.tier == 0 {
        Verb::Send
    } else {
        Verb::Stuff
    };
    let is_whole = matches!(plan.script[arrow.line], Line::By(_, Order::Flood(_)))
        || !state.level.allows(parts);
    if arrow.origin == Origin::Verb && is_whole {
        state.edit(Ok(plan.with_lines(arrow.line..arrow.line + 1, [])), cx);
        return;
    }
    let change = state.change(Some((arrow.hearing, None)), None);
    make(state, change, cx);
}
