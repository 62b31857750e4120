//! The popups that paint a region, and that add and change goals.

use super::questions::{Choices, ask, number, prose};
use crate::game::{Defence, Goal, Level, Measure, Task, WrittenLevel};
use crate::grid::Rect;

/// Changes what the defender may choose, if the level is one of defence.
pub(super) fn change_powers(level: &mut WrittenLevel, change: impl FnOnce(&mut Defence)) {
    if let Some(powers) = &mut level.defence {
        change(powers);
    }
}

/// What can be made of the selection, or of the node under the cursor.
pub(super) fn paint(level: &Level, region: Rect) -> Choices {
    let node = region.from;
    let menu = Choices::new(format!("Paint {region}"))
        .with_change(
            "Bar it to traitors",
            "No traitor of the player's may stand here.",
            move |level| level.barred.push(region),
        )
        .with(
            "Make it a target, or protect it…",
            "A goal that counts only the nodes in here.",
            move |_, cx| cx.open(add(Some(region))),
        );
    match level.task {
        _ if region.area() == 1 => menu
            .with_change("Put the source here", "", move |level| level.source = node)
            .with_change(
                "Place a traitor of the level's",
                "It takes the player's orders, is free, and cannot move.",
                move |level| level.placed.push(node),
            )
            .with_change("Start the cursor here", "", move |level| {
                level.start = Some(node)
            }),
        Task::Defence { .. } => {
            menu.with_change("Let the player seat the source in it", "", move |level| {
                change_powers(level, |powers| powers.source = Some(region))
            })
        }
        Task::Attack { .. } | Task::Sandbox { .. } => menu,
    }
}

/// Removes whatever was painted on `region`.
pub(super) fn erase(level: &mut WrittenLevel, region: Rect) {
    let is_clear = |painted: &Rect| painted.overlap(region).is_none();
    level.barred.retain(is_clear);
    level.placed.retain(|&traitor| !region.contains(traitor));
    level.goals.retain(|goal| goal.region.iter().all(is_clear));
}

pub(super) fn add(region: Option<Rect>) -> Choices {
    let mut menu = Choices::new("The goal counts");
    for count in Measure::ALL {
        let goal = Goal {
            count,
            region,
            ..Goal::default()
        };
        let title = format!("How many {}?", count.words());
        menu = menu.with(count.words(), "", move |_, cx| {
            cx.open(bounds(title, &goal, None))
        });
    }
    menu
}

/// The ways to bound `goal`. Each stores it at `index`, or else after the level's other goals.
fn bounds(title: String, goal: &Goal, index: Option<usize>) -> Choices {
    let kinds = [
        ("At least", true, false),
        ("At most", false, true),
        ("Exactly", true, true),
    ];
    let hint = format!("How many {}?", goal.count.words());
    let mut menu = Choices::new(title);
    for (label, least, most) in kinds {
        let goal = goal.clone();
        let question = ask([label, &hint, ""], number, move |level, count| {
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
        });
        menu = menu.with_question(&format!("{label}…"), question);
    }
    menu
}

/// `goal` stands at `index` in the level's list.
pub(super) fn change(goal: &Goal, index: usize) -> Choices {
    let lie = [
        "Only this lie counts",
        "Its words, or nothing for any lie.",
        goal.lie.as_deref().unwrap_or_default(),
    ];
    let lie = ask(lie, prose, move |level, text| {
        level.goals[index].lie = (!text.is_empty()).then(|| text.into())
    });
    let says = [
        "The goal reads",
        "Your words, or nothing for the game's.",
        goal.says.as_deref().unwrap_or_default(),
    ];
    let says = ask(says, prose, move |level, text| {
        level.goals[index].says = (!text.is_empty()).then_some(text)
    });
    let call = if goal.callable {
        "Do not let it be called"
    } else {
        "Let it be called impossible"
    };
    let gloss = "A right call meets the goal, and a wrong one loses.";
    bounds(goal.sentence(), goal, Some(index))
        .with_question("Name a lie…", lie)
        .with_question("Reword it…", says)
        .with_change(call, gloss, move |level| {
            level.goals[index].callable ^= true
        })
}
