//! The solver in the game: a nudge, a trim, or the best attack. And the player's own records.

use std::time::Duration;

use super::state::Shared;
use crate::game::{Category, Plan, Verdict};
use crate::grid::Place;
use crate::solver::{self, Found, SearchOptions};
use crate::ui::job::Job;
use crate::ui::popup::{Choose, Wait};
use crate::ui::screen::Context;
use crate::words::{figure, plural};

const SEARCH_TIME: Duration = Duration::from_secs(10);
const MARKED: &str = "You can undo it. Records made with it are marked as helped.";

pub(crate) fn menu(shared: &Shared) -> Choose {
    let (state, with) = (shared.borrow(), |then: fn(Shared, &mut Context)| {
        let state = shared.clone();
        move |cx: &mut Context| then(state.clone(), cx)
    });
    let noun = if state.level.is_defence() {
        "defence"
    } else {
        "attack"
    };
    let mut menu = Choose::new("The solver").with(
        "Nudge me from where I am",
        "One small step, in words. You choose whether to have it made.",
        with(nudge),
    );
    if !state.level.is_defence() {
        let gloss = format!("Unfolds it, and drops every packet that can be spared. {MARKED}");
        menu = menu.with("Trim my script", gloss, with(trim));
    }
    menu = menu.with(
        format!("Search for the best {noun}"),
        format!("For ten seconds. {MARKED}"),
        with(search),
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
            let shared = shared.clone();
            menu = menu.with(label, format!("The best known. {MARKED}"), move |cx| {
                shared.borrow_mut().accept_help(plan.clone(), cx)
            });
        }
    }
    for (category, record) in Category::ALL
        .into_iter()
        .filter_map(|category| Some((category, state.autosave.records.get(category)?.clone())))
    {
        let label = format!(
            "Load my record: {} {}",
            figure(record.value),
            category.words(&state.level)
        );
        let shared = shared.clone();
        menu = menu.with(
            label,
            "It replaces your plan; you can undo that.",
            move |cx| {
                let mut state = shared.borrow_mut();
                state.autosave.helped |= record.attack.helped;
                state.adopt(record.attack.plan.clone(), cx);
            },
        );
    }
    menu.with(
        "Start afresh",
        "Clears the grid. Records from here on are all your own, so this cannot be undone if you had help.",
        with(|state, cx| state.borrow_mut().start_afresh(cx)),
    )
}

fn nudge(state: Shared, cx: &mut Context) {
    let level = state.borrow().level.clone();
    let plan = state.borrow().plan().clone();
    Wait::open(
        "Thinking",
        cx,
        move |monitor| Ok(solver::nudge(&level, &plan, monitor)),
        move |nudge, cx| {
            let Some(nudge) = nudge else {
                return cx.tell("The solver sees no better step from here.");
            };
            state.borrow_mut().autosave.helped = true;
            nudge
                .at
                .into_iter()
                .for_each(|at| state.borrow_mut().focus.view.go_to(Place::node(at)));
            let sentence = nudge.sentence.clone();
            let reminder = nudge.sentence;
            let make =
                move |cx: &mut Context| state.borrow_mut().accept_help(nudge.plan.clone(), cx);
            cx.open(
                Choose::new("A nudge")
                    .intro(sentence)
                    .with("I will do it myself", "", move |cx| {
                        cx.tell(reminder.clone())
                    })
                    .with("Do it for me", "", make),
            );
        },
    );
}

fn trim(state: Shared, cx: &mut Context) {
    let level = state.borrow().level.clone();
    let plan = state.borrow().plan().clone();
    let job = Job::start(cx, move |monitor| {
        let packets = |plan: &Plan| {
            plan.adversary(&level)
                .map_or(0, |adversary| adversary.packets(&level.rules()))
        };
        let trimmed = solver::trim(&level, &plan, monitor);
        Ok((packets(&plan), packets(&trimmed), trimmed))
    });
    let wait = Wait::new("Trimming", job, cx, move |(before, after, trimmed), cx| {
        if after < before {
            state.borrow_mut().accept_help(trimmed, cx);
            cx.tell(format!(
                "Trimmed from {} to {}.",
                figure(before),
                plural(after, "packet")
            ));
        } else {
            cx.tell("No packet can be spared.")
        }
    });
    cx.open(wait.stoppable(None, |_| String::new()));
}

fn search(state: Shared, cx: &mut Context) {
    let level = state.borrow().level.clone();
    let plan = state.borrow().plan().clone();
    let measure = level.score.words();
    let words = move |Found {
                          verdict, optimal, ..
                      }: &Found| {
        let Verdict {
            score,
            traitors_used,
            packets,
            ..
        } = *verdict;
        let rank = if *optimal { "Optimal" } else { "Best found" };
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
    let wait = Wait::new("Searching", job, cx, move |found: Found, cx| {
        cx.tell(words(&found));
        state.borrow_mut().accept_help(found.plan, cx);
    });
    cx.open(wait.stoppable(Some(SEARCH_TIME), words));
}
