//! The popups that paint a region, and that add and change goals.

use super::defence::offer;
use super::edited::{Shared, editing};
use super::questions::{ask, number, prose};
use crate::game::{Goal, Measure, WrittenLevel};
use crate::grid::Rect;
use crate::ui::popup::Choose;

/// What can be made of the selection, or of the node under the cursor.
pub(crate) fn paint(shared: &Shared, region: Rect) -> Choose {
    let node = region.from;
    let for_goal = shared.clone();
    let menu = Choose::new(format!("Paint {region}"))
        .with(
            "Bar it to traitors",
            "No traitor of the player's may stand here.",
            editing(shared, move |level| level.barred.push(region)),
        )
        .with(
            "Make it a target, or protect it…",
            "A goal that counts only the nodes in here.",
            move |cx| cx.open(add(&for_goal, Some(region))),
        );
    if region.area() > 1 {
        let seat = editing(shared, move |level| {
            offer(level, |defence| defence.source = Some(region))
        });
        return match shared.borrow().level.defence() {
            Some(_) => menu.with("Let the player seat the source in it", "", seat),
            None => menu,
        };
    }
    menu.with(
        "Put the source here",
        "",
        editing(shared, move |level| level.source = node),
    )
    .with(
        "Place a traitor of the level's",
        "It takes the player's orders, is free, and cannot move.",
        editing(shared, move |level| level.placed.push(node)),
    )
    .with(
        "Start the cursor here",
        "",
        editing(shared, move |level| level.start = Some(node)),
    )
}

/// Removes whatever was painted on `region`.
pub(crate) fn erase(level: &mut WrittenLevel, region: Rect) {
    level
        .barred
        .retain(|barred| barred.overlap(region).is_none());
    level.placed.retain(|&traitor| !region.contains(traitor));
    level
        .goals
        .retain(|goal| goal.region.is_none_or(|own| own.overlap(region).is_none()));
}

pub(crate) fn add(shared: &Shared, region: Option<Rect>) -> Choose {
    Measure::ALL
        .into_iter()
        .fold(Choose::new("The goal counts"), |menu, count| {
            let shared = shared.clone();
            let goal = Goal {
                count,
                region,
                ..Goal::default()
            };
            menu.with(count.words(), "", move |cx| {
                cx.open(bounds(
                    Choose::new(format!("How many {}?", count.words())),
                    &shared,
                    &goal,
                    None,
                ))
            })
        })
}

/// Adds the choices that bound `goal`, and store it at `index` or after the others.
fn bounds(menu: Choose, shared: &Shared, goal: &Goal, index: Option<usize>) -> Choose {
    let kinds = [
        ("At least", true, false),
        ("At most", false, true),
        ("Exactly", true, true),
    ];
    kinds.into_iter().fold(menu, |menu, (label, least, most)| {
        let (goal, hint) = (goal.clone(), format!("How many {}?", goal.count.words()));
        let store = move |level: &mut WrittenLevel, count: u64| {
            let goal = Goal {
                at_least: least.then_some(count),
                at_most: most.then_some(count),
                says: None,
                ..goal.clone()
            };
            match index {
                Some(index) => level.goals[index] = goal,
                None => level.goals.push(goal),
            }
        };
        menu.with(
            format!("{label}…"),
            "",
            ask(shared, [label, &hint, ""], number, store),
        )
    })
}

pub(crate) fn change(shared: &Shared, index: usize) -> Choose {
    let goal = shared.borrow().level.goals()[index].clone();
    let given = |text: String| Some(text).filter(|text| !text.is_empty());
    let lie = [
        "Only this lie counts",
        "Its words, or nothing for any lie.",
        goal.lie.as_deref().unwrap_or_default(),
    ];
    let says = [
        "The goal reads",
        "Your words, or nothing for the game's.",
        goal.says.as_deref().unwrap_or_default(),
    ];
    bounds(Choose::new(goal.sentence()), shared, &goal, Some(index))
        .with(
            "Name a lie…",
            "",
            ask(shared, lie, prose, move |level, text| {
                level.goals[index].lie = given(text).map(Into::into)
            }),
        )
        .with(
            "Reword it…",
            "",
            ask(shared, says, prose, move |level, text| {
                level.goals[index].says = given(text)
            }),
        )
        .with(
            if goal.callable {
                "Do not let it be called"
            } else {
                "Let it be called impossible"
            },
            "A right call meets the goal, and a wrong one loses.",
            editing(shared, move |level| level.goals[index].callable ^= true),
        )
}
