//! A level's words: its briefing, pars and hints.

use std::cell::Cell;
use std::rc::Rc;

use ratatui::text::{Line, Span};

use super::state::Shared;
use crate::format::campaign;
use crate::game::{Category, Level, Medal, Records};
use crate::ui::actions::Action;
use crate::ui::popup::{Choose, Page};
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{paragraphs, wrap};
use crate::words::figure;

/// How many hints the player has read.
pub(crate) type HintsRead = Rc<Cell<usize>>;

pub(crate) fn prose(text: &str, width: usize, cx: &Context) -> Vec<Line<'static>> {
    let spaced = paragraphs(&cx.keymap.expand(text))
        .into_iter()
        .flat_map(|paragraph| [String::new()].into_iter().chain(wrap(&paragraph, width)));
    spaced.skip(1).map(Line::from).collect()
}

pub(crate) fn medal(medal: Option<Medal>, theme: &Theme) -> Span<'static> {
    match medal {
        None => Span::styled("·", theme.dim),
        Some(Medal::Bronze) => Span::styled("○", theme.text),
        Some(Medal::Silver) => Span::styled("◐", theme.text),
        Some(Medal::Gold) => Span::styled("★", theme.strong(theme.accent)),
    }
}

/// For each record, its figure and whether it was helped.
pub(crate) type Figures = [Option<(u64, bool)>; 3];

pub(crate) fn figures(records: &Records) -> Figures {
    Category::ALL.map(|category| {
        records
            .get(category)
            .map(|record| (record.value, record.attack.helped))
    })
}

/// A line for each record that is worth playing for: its medal, its figure and its par.
pub(crate) fn record_lines(
    level: &Level,
    figures: Figures,
    fresh: &[Category],
    theme: &Theme,
) -> Vec<Line<'static>> {
    let own = figures.map(|own| own.map_or("-".into(), |(value, _)| figure(value)));
    let digits = own.iter().map(String::len).max().unwrap_or(0);
    let letters = level.score.words().len().max(8);
    let line = |category: Category| {
        let remark = match figures[category as usize] {
            Some((_, true)) => Span::styled(" helped", theme.dim),
            _ if fresh.contains(&category) => Span::styled(" new!", theme.strong(theme.good)),
            _ => "".into(),
        };
        // Beside the verdict's map there is no room for both a remark and the longer words.
        let par = category.par(level).map(|par| {
            let kind = match (par.optimal, category.best(level)) {
                (true, _) => " (optimal)",
                (false, _) if !remark.content.is_empty() => "",
                (false, Some(_)) => " (by hand)",
                (false, None) => " (best found)",
            };
            format!("par {}{kind}", figure(par.value))
        });
        Line::from(vec![
            medal(
                figures[category as usize].map(|(value, _)| category.medal(level, value)),
                theme,
            ),
            Span::styled(
                format!(" {:>digits$}", own[category as usize]),
                theme.strong(theme.text),
            ),
            format!(
                " {:<letters$} ",
                if own[category as usize] == "1" {
                    category.words(level).trim_end_matches('s')
                } else {
                    category.words(level)
                }
            )
            .into(),
            Span::styled(par.unwrap_or_default(), theme.dim),
            remark,
        ])
    };
    let beyond = |category: Category| {
        let words = format!(
            "  the record to beat is {}",
            figure(category.best(level)?.value)
        );
        Some(Line::styled(words, theme.dim))
    };
    Category::shown(level)
        .flat_map(|category| [line(category)].into_iter().chain(beyond(category)))
        .collect()
}

pub(crate) fn briefing(state: &Shared) -> Page {
    let state = state.borrow();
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
                "No orders. The grid is yours."
            } else {
                &level.briefing
            },
            width,
            cx,
        ));
        lines.push(Line::default());
        let terms = level
            .terms()
            .into_iter()
            .flat_map(|term| wrap(&term, width - 2).into_iter().enumerate());
        lines.extend(terms.map(|(row, words)| {
            Line::from(vec![
                Span::styled(if row == 0 { "◆ " } else { "  " }, theme.accent),
                Span::styled(words, theme.strong(theme.text)),
            ])
        }));
        if figures[0].is_some() {
            lines.push(Line::default());
            lines.extend(record_lines(&level, figures, &[], theme));
        }
        lines.push(Line::default());
        lines
    });
    page.confirm("play")
}

/// Shows the hints read so far and one more, the newest first.
pub(crate) fn hint(state: Shared, seen: HintsRead, cx: &mut Context) {
    let level = state.borrow().level.clone();
    let count = (seen.get() + 1).min(level.hints.len());
    if count == 0 {
        return offer_solution(state, cx);
    }
    seen.set(count);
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
    cx.open(page.with(
        (
            Action::Hint,
            if is_last { "the solution" } else { "next hint" },
        ),
        move |cx| {
            if is_last {
                offer_solution(state.clone(), cx)
            } else {
                hint(state.clone(), seen.clone(), cx)
            }
        },
    ));
}

fn offer_solution(state: Shared, cx: &mut Context) {
    let Some(solution) = state.borrow().level.solution.clone() else {
        return cx.tell(
            "This level has no more hints and no solution. The solver, on {assist}, can nudge you.",
        );
    };
    let gloss = "It replaces your plan, and you can edit it or undo. Records made from it are marked as helped.";
    let load = move |cx: &mut Context| state.borrow_mut().accept_help(solution.clone(), cx);
    cx.open(
        Choose::new("The solution")
            .with("Load the solution", gloss, load)
            .with("Not yet", "", |_| ()),
    );
}
