//! The solver in the game: a nudge, a trim, or the best attack. And the player's own records.

use std::time::Duration;

use super::state::PlayState;
use crate::game::{Category, Plan, Verdict};
use crate::grid::Place;
use crate::solver::{self, Found, SearchOptions};
use crate::ui::job::Job;
use crate::ui::popup::{Choose, Wait};
use crate::ui::screen::Context;
use crate::words::{figure, plural};

const SEARCH_TIME: Duration = Duration::from_secs(10);
const MARKED: &str = "You can undo it. Records made with it are marked as helped.";

fn solver_menu(state: &PlayState) -> Choose<PlayState> {
    let noun = if state.level.is_defence() {
        "defence"
    } else {
        "attack"
    };
    let mut menu = Choose::<PlayState>::new("The solver").with(
        "Nudge me from where I am",
        "One small step, in words. You choose whether to have it made.",
        nudge,
    );
    if !state.level.is_defence() {
        let gloss = format!("Unfolds it, and drops every packet that can be spared. {MARKED}");
        menu = menu.with("Trim my script", gloss, trim);
    }
    menu = menu.with(
        format!("Search for the best {noun}"),
        format!("For ten seconds. {MARKED}"),
        search,
    );
    for category in Category::ALL {
        if let Some((par, plan)) = category
            .par(&state.level)
            .zip(category.par_attack(&state.level).cloned())
        {
            let label = format!(
                "Show the par {noun}: {} {}",
                figure(par.value),
                category.words(&state.level)
            );
            menu = menu.with(label, format!("The best known. {MARKED}"), |state, cx| {
                state.accept_help(plan, cx)
            });
        }
    }
    menu
}

pub(crate) fn menu(state: &PlayState) -> Choose<PlayState> {
    let mut menu = if state.level.solver {
        solver_menu(state)
    } else {
        Choose::new("Your records").intro("The solver is switched off on this level.")
    };
    for (category, record) in Category::ALL
        .into_iter()
        .filter_map(|category| Some((category, state.autosave.records.get(category)?.clone())))
    {
        let label = format!(
            "Load my record: {} {}",
            figure(record.value),
            category.words(&state.level)
        );
        menu = menu.with(
            label,
            "It replaces your plan; you can undo that.",
            move |state, cx| {
                state.adopt(record.attack.plan.clone(), cx);
                state.note_help(record.attack.helped, cx);
            },
        );
    }
    menu.with(
        "Start afresh",
        "Clears the grid. Records from here on are all your own, unless you undo this.",
        PlayState::start_afresh,
    )
}

fn nudge(state: &mut PlayState, cx: &mut Context) {
    let level = state.level.clone();
    let plan = state.plan().clone();
    let job = Job::start(cx, move |monitor| Ok(solver::nudge(&level, &plan, monitor)));
    cx.open(wait("Thinking", job, cx, |state, nudge, cx| {
        let Some(nudge) = nudge else {
            return cx.tell("The solver sees no better step from here.");
        };
        state.note_help(true, cx);
        if let Some(at) = nudge.at {
            state.focus.view.go_to(Place::node(at));
        }
        let menu = Choose::<PlayState>::new("A nudge")
            .intro(&nudge.sentence)
            .with("I will do it myself", "", |_, cx| cx.tell(nudge.sentence))
            .with("Do it for me", "", |state, cx| {
                state.accept_help(nudge.plan, cx)
            });
        cx.open(menu);
    }));
}

/// A popup that shows the progress of `job`, and then gives its result to `done`.
fn wait<T: 'static>(
    title: &'static str,
    job: Job<T>,
    cx: &Context,
    done: impl FnOnce(&mut PlayState, T, &mut Context) + 'static,
) -> Wait<T> {
    Wait::new(title, job, cx, |result, cx| {
        cx.answer(|state, cx| done(state, result, cx))
    })
}

fn trim(state: &mut PlayState, cx: &mut Context) {
    let level = state.level.clone();
    let plan = state.plan().clone();
    let job = Job::start(cx, move |monitor| {
        let packets = |plan: &Plan| {
            plan.adversary(&level)
                .map_or(0, |adversary| adversary.packets(&level.rules()))
        };
        let trimmed = solver::trim(&level, &plan, monitor);
        Ok((packets(&plan), packets(&trimmed), trimmed))
    });
    let wait = wait(
        "Trimming",
        job,
        cx,
        |state, (before, after, trimmed), cx| {
            if after < before {
                state.accept_help(trimmed, cx);
                cx.tell(format!(
                    "Trimmed from {} to {}.",
                    figure(before),
                    plural(after, "packet")
                ));
            } else {
                cx.tell("No packet can be spared.")
            }
        },
    );
    cx.open(wait.stoppable(None, |_| String::new()));
}

fn search(state: &mut PlayState, cx: &mut Context) {
    let level = state.level.clone();
    let plan = state.plan().clone();
    let measure = level.score.words();
    let words = move |found: &Found| {
        let verdict = &found.verdict;
        let Verdict {
            score,
            traitors_used,
            packets,
            ..
        } = *verdict;
        let rank = if found.optimal {
            "Optimal"
        } else {
            "Best found"
        };
        let won = if verdict.won() == Some(false) {
            ", not a win"
        } else {
            ""
        };
        if verdict.reply.is_some() {
            return format!(
                "{rank}: {} safe, {}{won}.",
                figure(score),
                plural(traitors_used, "guard")
            );
        }
        format!(
            "{rank}: {} {measure}, {}, {}{won}.",
            figure(score),
            plural(traitors_used, "traitor"),
            plural(packets, "packet")
        )
    };
    let search = SearchOptions {
        seed: 0,
        aim: None,
        start: (!plan.is_empty()).then(|| Plan::clone(&plan)),
    };
    let job = Job::stream(cx, move |monitor, report| {
        report(solver::solve(&level, &search, monitor, &|found| {
            report(found.clone())
        }))
    });
    let wait = wait("Searching", job, cx, move |state, found: Found, cx| {
        cx.tell(words(&found));
        state.accept_help(found.plan, cx);
    });
    cx.open(wait.stoppable(Some(SEARCH_TIME), words));
}
