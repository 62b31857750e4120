//! What can be done in the workshop. Each deed acts on the plan, and closes the workshop above it.

use std::sync::Arc;

use super::savings::Appraised;
use crate::game::{Formation, Recipe};
use crate::grid::Place;
use crate::protocol::Hearing;
use crate::ui::destination::Destination;
use crate::ui::opening::Opening;
use crate::ui::play::state::PlayState;
use crate::ui::popup::{Ask, Choose};
use crate::ui::refusal::Refusal;
use crate::ui::screen::Context;
use crate::words::{brief, listed, plural, quoted};

const LONGEST_NAME: usize = 40;

fn ask_name(
    title: &str,
    wanted: &str,
    state: &PlayState,
    keep: impl Fn(&mut PlayState, Arc<str>, &mut Context) -> Result<(), Refusal> + 'static,
) -> Ask<PlayState> {
    let is_taken = |state: &PlayState, name: &str| {
        state.library.has(name)
            || state
                .plan()
                .recipes()
                .iter()
                .any(|used| *used.name == *name)
    };
    let start = Recipe::unused_name(wanted, |name| is_taken(state, name));
    let hint = "It is kept in the workshop, to be laid again in any level.";
    Ask::new(title, hint, &start, move |state, name, cx| {
        if name.is_empty() {
            Err(Refusal::EmptyName)
        } else if name.chars().count() > LONGEST_NAME {
            Err(Refusal::TooLong {
                what: "name",
                most: LONGEST_NAME,
            })
        } else if is_taken(state, name) {
            Err(Refusal::NameTaken)
        } else {
            keep(state, name.into(), cx)?;
            cx.close();
            cx.tell(format!(
                "Kept {}. {{workshop}} lays it again.",
                quoted(name)
            ));
            Ok(())
        }
    })
}

pub(super) fn keep_ballot(ballot: Hearing, state: &PlayState) -> Ask<PlayState> {
    let wanted = format!("{} ballot", Place::noun(ballot.at.tier));
    ask_name(
        "Keep this whole ballot",
        &wanted,
        state,
        move |state, name, cx| {
            let edit = state.plan().edit(&state.level);
            let recipe = edit.ballot_recipe(&state.focus.value, ballot, name)?;
            if recipe.arrows.is_empty() {
                return Err(Refusal::EmptyRecipe);
            }
            let helped = state.is_helped();
            state.change_library(cx, move |library| library.keep(&recipe, helped));
            Ok(())
        },
    )
}

pub(super) fn keep_formation(block: Place, state: &PlayState) -> Ask<PlayState> {
    ask_name(
        "Keep these traitors",
        "formation",
        state,
        move |state, name, cx| {
            let formation = state.plan().edit(&state.level).formation(block, name)?;
            let helped = state.is_helped();
            state.change_library(cx, move |library| {
                library.keep_formation(formation.clone(), helped)
            });
            Ok(())
        },
    )
}

pub(super) fn with_formation(formation: &Formation, state: &PlayState) -> Choose<PlayState> {
    let grid = state.level.grid();
    let mut menu = Choose::<PlayState>::new(quoted(&formation.name));
    let helped = state.library.is_formation_helped(formation);
    match formation.block_at(grid, state.focus.view.cursor) {
        None => menu = menu.intro("This grid has no blocks of its size."),
        Some(block) => {
            for (pose, nodes) in formation.turns(grid, block) {
                let how = match (pose.mirrored, pose.turned) {
                    (false, 0) => "as it was kept".into(),
                    (true, 0) => "mirrored".into(),
                    (false, turns) => format!("turned {}°", 90 * u32::from(turns)),
                    (true, turns) => format!("mirrored, turned {}°", 90 * u32::from(turns)),
                };
                let gloss = brief(&format!("At {}.", listed(&nodes)), 110);
                menu = menu.with(format!("Place it {how}"), gloss, move |state, cx| {
                    cx.close();
                    if state.edit(state.plan().edit(&state.level).with_formation(&nodes), cx) {
                        state.note_help(helped, cx);
                    }
                });
            }
        }
    }
    forgettable(menu, formation.name.clone())
}

pub(super) fn with_recipe(
    recipe: &Arc<Recipe>,
    appraised: Option<&Appraised>,
    state: &PlayState,
) -> Choose<PlayState> {
    let mut menu = Choose::<PlayState>::new(recipe.quoted());
    let helped = state.library.is_helped(recipe);
    if recipe.ballot_side().is_some() {
        match state
            .focus
            .picked
            .filter(|picked| picked.at.tier == recipe.tier)
        {
            Some(ballot) => {
                let recipe = recipe.clone();
                let gloss = "It takes the place of that ballot's votes, and places the traitors that it needs.";
                menu = menu.with("Forge the picked ballot by it", gloss, move |state, cx| {
                    cx.close();
                    let edit = state.plan().edit(&state.level);
                    if state.edit(edit.with_ballot(&state.focus.value, ballot, &recipe), cx) {
                        state.note_help(helped, cx);
                    }
                });
            }
            None => {
                let noun = Place::noun(recipe.tier);
                menu = menu.intro(&format!("To lay it, first draw an arrow between {noun}s, and come back with that picked."));
            }
        }
    }
    if let Some(plan) = state
        .plan()
        .refitted(recipe)
        .filter(|plan| plan != &**state.plan())
    {
        let gloss = "Your plan has an older version. You can undo this.";
        menu = menu.with("Use this version in my plan", gloss, move |state, cx| {
            cx.close();
            state.reopen(plan, helped, cx);
        });
    }
    let savings = appraised.map_or_else(Vec::new, Appraised::savings);
    if !savings.is_empty() {
        let label = format!(
            "Take the saving in {}",
            plural(savings.len() as u64, "level")
        );
        menu = menu.with(
            label,
            "Each cheaper win becomes your record there.",
            |state, cx| {
                for (key, records) in savings {
                    state.autosave.set_records(&key, records, cx);
                }
            },
        );
    }
    if let Some(bench) = appraised.and_then(|appraised| appraised.bench.clone().ok()) {
        let gloss = "An empty grid with one use of it. Change its arrows there, and choose to change the recipe.";
        menu = menu.with("Improve it on the bench", gloss, |_, cx| {
            cx.go(Destination::Play(Opening::Trial(bench.level, bench.plan)));
        });
    }
    forgettable(menu, recipe.name.clone())
}

fn forgettable(menu: Choose<PlayState>, name: Arc<str>) -> Choose<PlayState> {
    menu.with("Forget it", "This cannot be undone.", |state, cx| {
        let forgotten = state.change_library(cx, move |library| library.remove(&name));
        cx.attempt(forgotten);
    })
}
