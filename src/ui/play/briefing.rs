//! A level's words: its briefing and its hints.

use ratatui::text::{Line, Span};

use super::state::PlayState;
use crate::format::campaign;
use crate::game::Term;
use crate::ui::actions::Action;
use crate::ui::popup::{Choose, Page};
use crate::ui::screen::Context;
use crate::ui::widgets::{figures, prose, record_lines, wrap};

pub(crate) fn briefing(state: &PlayState) -> Page {
    let level = state.level.clone();
    let figures = figures(&state.autosave.records);
    let title = match campaign::place_of(&level.name) {
        Some(place) => format!("{} ({place})", level.heading()),
        None => level.heading(),
    };
    let page = Page::new(title, move |width, cx| {
        let theme = &cx.theme;
        let mut lines = vec![Line::default()];
        lines.extend(prose(
            if level.briefing.is_empty() {
                "No goals. The grid is yours."
            } else {
                &level.briefing
            },
            width,
            cx,
        ));
        lines.push(Line::default());
        let terms = level
            .terms(cx.vocabulary)
            .into_iter()
            .flat_map(|term| wrap(&term, width - 2).into_iter().enumerate());
        lines.extend(terms.map(|(row, words)| {
            Line::from(vec![
                Span::styled(if row == 0 { "◆ " } else { "  " }, theme.accent),
                Span::styled(words, theme.strong(theme.text)),
            ])
        }));
        if figures[0].is_some() && cx.vocabulary.knows(Term::Par) {
            lines.push(Line::default());
            lines.extend(record_lines(&level, figures, &[], theme));
        }
        lines.push(Line::default());
        lines
    });
    page.confirm("play")
}

/// Shows the hints read so far and one more, the newest first.
pub(crate) fn hint(state: &mut PlayState, cx: &mut Context) {
    let level = state.level.clone();
    let count = (state.hints_read + 1).min(level.hints.len());
    if count == 0 {
        return offer_solution(state, cx);
    }
    state.hints_read = count;
    let title = format!("Hint {count} of {}", level.hints.len());
    let is_last = count == level.hints.len();
    let page = Page::new(title, move |width, cx| {
        let mut lines = vec![Line::default()];
        for (age, hint) in level.hints[..count].iter().rev().enumerate() {
            lines.extend(prose(hint, width, cx).into_iter().map(|line| {
                if age > 0 {
                    line.style(cx.theme.dim)
                } else {
                    line
                }
            }));
            lines.push(Line::default());
        }
        lines
    });
    cx.open(if is_last && !state.level.solver {
        page
    } else if is_last {
        page.with((Action::Hint, "the solution"), |cx| {
            cx.answer(offer_solution)
        })
    } else {
        page.with((Action::Hint, "next hint"), |cx| cx.answer(hint))
    });
}

fn offer_solution(state: &mut PlayState, cx: &mut Context) {
    if !state.level.solver {
        return cx.tell("This level has no more hints, and the solver is switched off.");
    }
    let Some(solution) = state.level.solution.clone() else {
        return cx.tell(
            "This level has no more hints and no solution. The solver, on {assist}, can nudge you.",
        );
    };
    let gloss =
        "It replaces your plan, and you can edit it or undo. A win from it is marked as helped.";
    let load = |state: &mut PlayState, cx: &mut Context| state.accept_help(solution, cx);
    cx.open(
        Choose::<PlayState>::new("The solution")
            .with("Load the solution", gloss, load)
            .with_way_out("Not yet"),
    );
}
