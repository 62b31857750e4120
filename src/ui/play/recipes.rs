//! Keeping the board's arrows as a recipe, and laying one from the library on the board.

use std::collections::HashSet;
use std::sync::Arc;

use super::state::PlayState;

use crate::game::{Drawn, Laying, Line, Origin, Recipe, Verb};
use crate::grid::Place;
use crate::ui::popup::{Ask, Choose};
use crate::ui::refusal::{Refusal, Unfit};
use crate::ui::screen::Context;
use crate::words::plural;

const NONE_YET: &str = "Draw some arrows that work, and {keep} keeps them as one.";

/// "3 arrows, turned; places 2 traitors".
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
    let hint = "A recipe draws these arrows again, about any message, in any level. On a bigger grid it will forge each vote of a ballot for you.";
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
            cx.tell(format!(
                "Kept {}. An arrow between {}s can now be forged by it.",
                recipe.quoted(),
                Place::noun(tier + 1)
            ));
            Ok(())
        },
    ));
}

pub(super) fn list(state: &PlayState, cx: &mut Context) {
    let about = state.focus.about;
    let tier = state.focus.view.tier;
    let recipes = state.library.on_offer(state.plan(), tier);
    if recipes.is_empty() && state.library.recipes().is_empty() {
        return cx.tell(format!("You have no recipes yet. {NONE_YET}"));
    }
    let mut menu = Choose::<PlayState>::new("Lay a recipe on this board");
    if recipes.is_empty() {
        let below = if tier > 0 {
            " To forge a ballot by one of the tier below, draw an arrow."
        } else {
            ""
        };
        menu = menu.intro(&format!(
            "None of your recipes has arrows between {}s.{below}",
            Place::noun(tier)
        ));
    }
    for recipe in recipes {
        let label = format!(
            "{}: {}",
            recipe.quoted(),
            plural(recipe.arrows.len() as u64, "arrow")
        );
        let layings = if state.level.allows(Verb::Send) {
            state
                .plan()
                .edit(&state.level)
                .layings(&recipe, about.block, None)
                .map_err(Unfit::Edit)
        } else {
            Err(Unfit::NoSends)
        };
        menu = match layings {
            Ok(layings) => {
                let gloss = Some(laying_words(&layings[0]))
                    .filter(|words| !words.is_empty())
                    .map_or("It fits as it was drawn".into(), |words| {
                        format!("It fits: {words}")
                    });
                menu.with(label, format!("{gloss}."), move |state, cx| {
                    choose_pose(state, &layings, cx)
                })
            }
            Err(reason) => {
                let reason = Refusal::Unfit(reason).to_string();
                menu.with(
                    format!("{label} (does not fit)"),
                    reason.clone(),
                    |_, cx| cx.warn(reason),
                )
            }
        };
    }
    cx.open(menu.with(
        "Forget a recipe...",
        "Plans that use it keep their own copy.",
        move |state, cx| forget(state, cx),
    ));
}

/// Where it fits the traitors in several ways, the player chooses.
fn choose_pose(state: &mut PlayState, layings: &[Laying], cx: &mut Context) {
    if layings.len() == 1 || !layings[0].recruits.is_empty() {
        return lay(state, &layings[0], cx);
    }
    let add = |menu: Choose<PlayState>, laying: &Laying| {
        let pose = laying.usage.pose.unwrap_or_default();
        let laying = laying.clone();
        let label = format!(
            "{}{}",
            ["Upright", "Turned right", "Upside down", "Turned left"][usize::from(pose.turned % 4)],
            if pose.mirrored { ", mirrored" } else { "" }
        );
        menu.with(label, "", move |state, cx| lay(state, &laying, cx))
    };
    cx.open(
        layings
            .iter()
            .fold(Choose::<PlayState>::new("It fits in several ways"), add),
    );
}

fn lay(state: &mut PlayState, Laying { usage, recruits }: &Laying, cx: &mut Context) {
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
                "That forges one vote, lane {lane}'s. For a whole ballot, rise with {{rise}} and draw an arrow with {{claim}}: your recipe then forges every lane."
            ));
        }
    }
}

fn forget(state: &PlayState, cx: &mut Context) {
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
