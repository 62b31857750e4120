//! A recipe on its way to being laid on the board, where its ghost shows what it would draw.

use std::sync::Arc;

use super::button::Buttons;
use super::methods::{Method, Methods};
use crate::game::{EditError, Laying, Line, Recipe, Verb, script};
use crate::grid::Place;
use crate::scene::board::{Stroke, StrokeKind};
use crate::scene::{Board, Ink};
use crate::ui::actions::{Action, Offer};
use crate::ui::play::recipes::{lay, laying_words};
use crate::ui::play::state::PlayState;
use crate::ui::refusal::{Refusal, Unfit};
use crate::ui::screen::Context;
use crate::ui::widgets::Column;
use crate::words::capital;

/// The recipes for the board in view, with the first that fits chosen. If there are none, it says why.
pub(super) fn begin(state: &PlayState, cx: &mut Context) -> Option<Methods> {
    let tier = state.focus.view.tier;
    let method = |recipe| Method {
        fit: fit(state, &recipe),
        recipe: Some(recipe),
    };
    let list = Vec::from_iter(state.recipes_on_offer(tier).into_iter().map(method));
    if !list.is_empty() {
        return Some(Methods {
            chosen: list.iter().position(|it| it.fit.is_ok()).unwrap_or(0),
            list,
            pose: 0,
        });
    }
    if state.library.recipes().is_empty() {
        cx.tell(
            "You have no recipes yet. Draw some arrows that work, and {keep} keeps them as one.",
        );
    } else {
        let below = if tier > 0 {
            " To forge a ballot by one of those that you have, draw an arrow."
        } else {
            ""
        };
        let noun = Place::noun(tier);
        cx.tell(format!(
            "None of your recipes has arrows between {noun}s.{below}"
        ));
    }
    None
}

fn fit(state: &PlayState, recipe: &Arc<Recipe>) -> Result<(u64, Vec<Laying>), Unfit> {
    let PlayState { level, focus, .. } = state;
    let plan = state.plan();
    if !level.allows(Verb::Send) {
        return Err(Unfit::NoSends);
    }
    let layings = plan.edit(level).layings(recipe, focus.about.block, None)?;
    let Laying { usage, recruits } = &layings[0];
    let placement = level
        .placement(&[&plan.traitors[..], recruits].concat())
        .map_err(EditError::from)?;
    let line = Line::using(&placement.rules, focus.about, &focus.value, usage.clone());
    let cost = script::cost(&placement, &line).map_err(EditError::from)?;
    Ok((cost, layings))
}

pub(super) fn offers(methods: &Methods) -> Vec<Offer> {
    let mut offers = vec![(Action::Confirm, "lay it")];
    offers.extend(methods.offers());
    offers.extend([(Action::Back, "cancel"), (Action::Remove, "forget one")]);
    offers
}

fn refusal(methods: &Methods) -> Option<Refusal> {
    let reason = methods.list[methods.chosen].fit.as_ref().err()?;
    Some(Refusal::Unfit(reason.clone()))
}

/// False if the chosen recipe does not fit.
pub(super) fn finish(methods: &Methods, state: &mut PlayState, cx: &mut Context) -> bool {
    if let Some(laying) = methods.laying() {
        lay(state, laying, cx);
    }
    refusal(methods).map(|reason| cx.warn(reason)).is_none()
}

pub(super) fn panel(column: &mut Column, buttons: &mut Buttons, methods: &Methods, n: u32) {
    let theme = column.theme;
    methods.draw(column, buttons, n, 3);
    if let Some(reason) = refusal(methods) {
        return column.wrapped(&reason.to_string(), theme.bad);
    }
    let words = methods.pose_words(methods.laying().map(laying_words).unwrap_or_default());
    column.wrapped(&capital(words), theme.dim);
}

/// The arrows that `laying` would draw on `board`, and the traitors that it would place.
pub(super) fn show_ghost(board: &mut Board, laying: &Laying) {
    let grid = board.grid;
    let pose = laying.usage.pose.unwrap_or_default();
    board.cursor = None;
    for arrow in &laying.usage.recipe.arrows {
        if let Ok(Some((from, slot))) = arrow.route.laid(grid.n, pose) {
            let kind = slot
                .centre()
                .map_or(StrokeKind::Claim, |_| StrokeKind::Vouch);
            let stroke = Stroke::new(board.place(from), slot.side(), kind, Ink::Accent);
            board.strokes.push(stroke);
        }
    }
    for &recruit in &laying.recruits {
        let member = grid.holder(recruit, board.block.tier - 1);
        board.member(member).is_ghost = true;
    }
}
