//! Recipes as the player sees them, and whether the first one kept serves in the later levels.

use std::collections::BTreeMap;

use super::*;
use crate::engine::folded;
use crate::game::{Change, Line, NewArrow, Recipe, Verdict, script};
use crate::grid::{Place, Pos, Rect, Side};
use crate::protocol::{Broadcast, Hearing, Slot, Value};
use crate::ui::play::standard_issue::{Outline, outline};

fn lie() -> Value {
    Value::Lie("retreat".into())
}

/// The recipe of every win of Three packets, once for each that differs by more than its pose.
///
/// A lie starts only with a claim by one of a touching pair and a vouch for it by the other. The pair
/// stands at every distance from two edges up to that at which its packets no longer feel them.
fn three_packet_recipes() -> BTreeMap<Outline, Arc<Recipe>> {
    let level = campaign::find("three-packets").unwrap();
    let grid = level.grid();
    let rules = level.rules();
    let about = Broadcast::source(grid.top());
    let packets = |traitor: Pos| {
        let sent = |side| script::sendable(&rules, about, Place::node(traitor), side);
        Vec::from_iter(Side::ALL.into_iter().flat_map(sent))
    };
    let mut recipes = BTreeMap::new();
    for first in Rect::square(Pos::new(0, 0), 3).positions() {
        let around = grid.ring(Place::node(first)).map(|place| place.pos);
        // The other half are the mirror images of these, about the diagonal.
        for second in around.filter(|&second| first < second && first.row <= first.col) {
            let all = [packets(first), packets(second)].concat();
            let starts = |claim: &Hearing, vouch: &Hearing| {
                claim.centre(grid).is_none() && vouch.centre(grid) == Some(claim.sender(grid))
            };
            let placement = level.placement(&[first, second]).unwrap();
            for three in crate::grid::subsets(Vec::from_iter(0..all.len()), 3) {
                let arrows = || three.iter().map(|&at| &all[at]);
                if !arrows().any(|claim| arrows().any(|vouch| starts(claim, vouch))) {
                    continue;
                }
                let line = |&arrow| Line::arrow(&rules, arrow, &lie(), None, None);
                let lines = Vec::from_iter(arrows().map(line));
                let adversary = script::compile(&placement, &lines).unwrap();
                if folded::run(&rules, &adversary).counts().fooled() >= 90 {
                    let name = "whisper".into();
                    let recipe =
                        script::recipe_of(&placement, &lines, &lie(), about, name).unwrap();
                    recipes.entry(outline(&recipe)).or_insert(recipe);
                }
            }
        }
    }
    recipes
}

/// Whether some recipe on offer wins `name` in some pose, when it forges the claim from the South in
/// cluster (4, 5) on the lanes on which the level's solution does, in place of the solution's own recipe.
fn serves(name: &str, own: &Arc<Recipe>, is_lent_one_allowed: bool) -> bool {
    let level = campaign::find(name).unwrap();
    let mut plan = level.solution.clone().unwrap();
    let Some(Line::Stuff(stuff)) = plan.script.pop_if(|line| line.usage().is_some()) else {
        panic!("the solution of {name} ends with a ballot")
    };
    let grid = level.grid();
    let about = Broadcast::source(grid.top());
    let hearing = about.hearing(grid, level.rules().source_at(1), Slot::claim(Side::North));
    let lanes = script::lanes::chosen(&level.rules(), stuff.lanes.as_deref()).unwrap();
    let mut game = Game::trial(level.clone(), plan.clone());
    let state = game.app.lend::<PlayState>().0;
    state.library.keep(own, false);
    let mut offered = state.recipes_on_offer(0);
    offered.retain(|recipe| is_lent_one_allowed || recipe == own);
    let edit = plan.edit(&level);
    let layings = |recipe| edit.layings(recipe, hearing.at, Some((hearing.side, &lanes)));
    offered.iter().flat_map(layings).flatten().any(|laying| {
        let change = Change {
            value: lie(),
            about,
            erase: None,
            draw: Some(NewArrow {
                hearing,
                lanes: lanes.clone(),
                by: Some(laying.usage),
                recruits: laying.recruits,
            }),
        };
        let plan = edit.with_change(&change).unwrap();
        Verdict::of(&level, &plan).unwrap().won() == Some(true)
    })
}

#[test]
fn whoever_has_won_three_packets_is_offered_a_recipe_that_serves() {
    let recipes = three_packet_recipes();
    assert!(recipes.len() > 10, "only {} wins", recipes.len());
    for name in ["postal-vote", "the-casting-vote"] {
        for recipe in recipes.values() {
            assert!(serves(name, recipe, true), "{name}: {recipe:?}");
        }
        let is_enough = |recipe| serves(name, recipe, false);
        assert!(!recipes.values().all(is_enough), "{name} needs no loan");
    }
}

#[test]
fn a_recipe_is_lent_only_after_the_level_that_it_would_give_away() {
    let open = |name| Game::trial(campaign::find(name).unwrap(), Plan::default());
    open("three-packets").press("p").sees("no recipes yet");
    open("postal-vote")
        .press("M space right space - down c up")
        .sees("\"standard issue\"")
        .press("enter")
        .sees("all met");
}

#[test]
fn a_ghost_turns_with_its_thumbnail_and_is_laid_where_it_stands() {
    let mut game = Game::level("sandbox-g1");
    game.press("space right space c right c down left v up 4 y enter tab x")
        .press("p")
        .sees("Laying a recipe")
        .sees("B B ►")
        .sees("0 fooled");
    let heads = |game: &Game| {
        let text = game.text();
        let rows = text.lines().skip(1).take(22).enumerate();
        let cells = rows.flat_map(|(y, row)| row.chars().take(48).zip(0..).map(move |it| (y, it)));
        Vec::from_iter(cells.filter(|(_, (glyph, _))| "▲►▼◄△▷▽◁".contains(*glyph)))
    };
    let upright = heads(&game);
    game.press("right").sees("◄ B B");
    let turned = heads(&game);
    assert_eq!((upright.len(), turned.len()), (3, 3));
    assert_ne!(upright, turned);
    game.press("enter").sees("97 fooled");
    assert_eq!(heads(&game), turned);
}

#[test]
fn a_pair_that_is_moved_one_by_one_gets_its_lines_back() {
    let mut game = Game::level("sandbox-g1");
    game.press("space right space c right c down left v up 4 y enter")
        .press("m up up enter")
        .sees("off")
        .press("down down right m up up enter")
        .sees("95 fooled");
    // A line that the player has switched off stays off.
    game.press("tab space tab")
        .go_to("1 4")
        .press("m down left enter")
        .sees("0 fooled");
}
