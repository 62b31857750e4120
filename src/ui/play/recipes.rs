//! Keeping the board's arrows as a recipe, and laying one from the library on the board.

use std::collections::HashSet;
use std::sync::Arc;

use super::state::PlayState;

use crate::game::{Drawn, Laying, Line, Origin, Recipe, Term, Verb};
use crate::grid::Place;
use crate::ui::popup::{Ask, Choose};
use crate::ui::refusal::Refusal;
use crate::ui::screen::Context;
use crate::words::plural;

/// "places 2 traitors; turned".
pub(super) fn laying_words(Laying { usage, recruits }: &Laying) -> String {
    let pose = usage.pose.unwrap_or_default().words();
    let recruits = (!recruits.is_empty())
        .then(|| format!("places {}", plural(recruits.len() as u64, "traitor")));
    Vec::from_iter(
        recruits
            .into_iter()
            .chain((!pose.is_empty()).then_some(pose)),
    )
    .join("; ")
}

impl PlayState {
    /// Whether the board has arrows that the player drew, and has not kept.
    pub(super) fn has_arrows_to_keep(&self) -> bool {
        let is_own = |arrow: &Drawn| match arrow.origin {
            Origin::Line => arrow.hearing.at.tier == 0 || arrow.by.is_some(),
            Origin::Below => true,
            Origin::Verb | Origin::Recipe(..) => false,
        };
        self.level.allows(Verb::Send) && self.focus.arrows.iter().any(is_own)
    }
}

pub(super) fn keep(state: &PlayState, cx: &mut Context) {
    let grid = state.level.grid();
    let focus = &state.focus;
    let arrows = focus.arrows.iter().map(|arrow| arrow.hearing);
    let arrows = arrows.filter(|arrow| arrow.broadcast(grid) == focus.about);
    let arrows = HashSet::<_>::from_iter(arrows).len();
    if arrows == 0 {
        return cx
            .tell("There are no arrows on this board to keep. {claim} and {vouch} draw them.");
    }
    let is_taken = |state: &PlayState, name: &str| {
        state
            .library
            .recipes()
            .iter()
            .chain(&state.plan().recipes())
            .any(|known| *known.name == *name)
    };
    let tier = state.focus.view.tier;
    let wanted = if tier == 0 {
        "whisper".to_owned()
    } else {
        format!("{arrows} on {}s", Place::noun(tier))
    };
    let start = Recipe::unused_name(&wanted, |name| is_taken(state, name));
    let hint = "A recipe draws these arrows again, in any level, turned to fit your traitors.";
    cx.open(Ask::<PlayState>::new(
        "Keep these arrows as a recipe",
        hint,
        &start,
        move |state, name, cx| {
            if name.is_empty() {
                return Err(Refusal::EmptyName);
            } else if name.chars().count() > 40 {
                return Err(Refusal::TooLong {
                    what: "name",
                    most: 40,
                });
            } else if is_taken(state, name) {
                return Err(Refusal::NameTaken);
            }
            let value = state.focus.value.clone();
            let about = state.focus.about;
            let helped = state.is_helped();
            let (plan, recipe) =
                state
                    .plan()
                    .edit(&state.level)
                    .with_recipe_kept(&value, about, name.into())?;
            if recipe.arrows.is_empty() {
                return Err(Refusal::EmptyRecipe);
            }
            let kept = recipe.clone();
            state.change_library(cx, move |library| library.keep(&kept, helped));
            state.edit(Ok(plan), cx);
            let use_of_it = if cx.vocabulary.knows(Term::Stuff) {
                format!(
                    "An arrow between {}s can now be forged by it.",
                    Place::noun(tier + 1)
                )
            } else {
                "{recipes} lays it again, in any level.".into()
            };
            cx.tell(format!("Kept {}. {use_of_it}", recipe.quoted()));
            Ok(())
        },
    ));
}

pub(super) fn lay(state: &mut PlayState, Laying { usage, recruits }: &Laying, cx: &mut Context) {
    let line = Line::using(
        &state.placement.rules,
        state.focus.about,
        &state.focus.value,
        usage.clone(),
    );
    let Some(mut plan) = cx.attempt(state.plan().edit(&state.level).with_traitors(recruits)) else {
        return;
    };
    plan.script.push(line);
    if let Err(invalid) = plan.adversary(&state.level) {
        return cx.warn(format!("That does not fit: {invalid}."));
    }
    if state.edit(Ok(plan.with_plain_poses(&state.level)), cx) {
        state.note_help(state.library.is_helped(&usage.recipe), cx);
        if let Some((_, lane)) = state.focus.about.serves(state.level.grid()) {
            cx.tell(format!(
                "That forges one vote, lane {lane}'s. For a whole ballot, press {{rise}} and draw an arrow from next door into this {}.",
                Place::noun(state.focus.about.block.tier)
            ));
        }
    }
}

pub(super) fn forget(state: &PlayState, cx: &mut Context) {
    let add = |menu: Choose<PlayState>, recipe: &Arc<Recipe>| {
        let name = recipe.name.clone();
        menu.with(
            recipe.quoted(),
            "This cannot be undone.",
            move |state, cx| {
                let forgotten = state.change_library(cx, move |library| library.remove(&name));
                if cx.attempt(forgotten).is_some() {
                    cx.tell("It is forgotten.");
                }
            },
        )
    };
    match state.library.recipes() {
        [] => cx.tell("Your library is empty."),
        recipes => cx.open(
            recipes
                .iter()
                .fold(Choose::<PlayState>::new("Forget which recipe?"), add),
        ),
    }
}
