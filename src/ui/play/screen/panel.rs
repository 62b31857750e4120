//! The parts of the panel that follow the score: the prompt, the goals and the counts.

use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::game::{Category, Level, Term, Verdict};
use crate::scene::Sign;
use crate::scene::map::{Class, fates};
use crate::ui::play::state::PlayState;
use crate::ui::screen::Context;
use crate::ui::theme::mix;
use crate::ui::widgets::{Column, sample, wrap};
use crate::words::{figure, plural};

pub(super) fn prompt(column: &mut Column, words: &str, cx: &Context) {
    let theme = column.theme;
    let words = cx.keymap.expand(words);
    let area = column.take(wrap(&words, column.width() - 2).len().min(9) as u16);
    column.buf.set_style(
        area,
        Style::new().bg(mix(theme.background, theme.accent, 16)),
    );
    for y in area.y..area.bottom() {
        column.buf.set_string(area.x, y, "▌", theme.accent);
    }
    Column::new(
        Area {
            x: area.x + 2,
            width: area.width - 2,
            ..area
        },
        column.buf,
        theme,
    )
    .wrapped(&words, theme.strong(theme.text));
}

/// The mode in force, across the top of the panel.
pub(super) fn banner(column: &mut Column, mode: &str, way_out: &str, cx: &Context) {
    let row = column.next_row().intersection(column.area);
    column.pair(format!(" {mode}"), cx.keymap.expand(way_out) + " ");
    column.buf.set_style(row, column.theme.chosen());
}

pub(super) fn goals(column: &mut Column, verdict: &Verdict, state: &PlayState, cx: &Context) {
    let theme = column.theme;
    // Whichever the board shows, the goals are judged after the worst arrest.
    let verdict = state.counted.as_deref().unwrap_or(verdict);
    let remark = cx.keymap.expand(if !state.is_ready() {
        ""
    } else if state.has_pending_calls() {
        "to find out: {run}"
    } else {
        "all met: {run}"
    });
    column.heading(
        if verdict.checks.is_empty() {
            "Score"
        } else {
            "Goals"
        },
        &remark,
    );
    for (index, check) in verdict.checks.iter().enumerate() {
        let is_about_packets = !check.is_goal && check.text.contains("packet");
        if is_about_packets && check.met && !cx.vocabulary.knows(Term::Packet) {
            continue;
        }
        let is_pending = check.is_goal && state.is_pending(index);
        let text = check.text.clone()
            + if is_pending {
                ": called impossible"
            } else {
                ""
            };
        let (mark, colour) = match (check.met, check.is_goal) {
            _ if is_pending => ("[-] ", theme.accent),
            (true, _) => ("[✓] ", theme.good),
            (false, true) => ("[ ] ", theme.text),
            (false, false) => ("[!] ", theme.bad),
        };
        let now = figure(check.now);
        for (row, words) in wrap(&text, column.width().saturating_sub(5 + now.len()))
            .into_iter()
            .take(3)
            .enumerate()
        {
            let (mark, now) = if row == 0 {
                (mark, now.as_str())
            } else {
                ("    ", "")
            };
            column.pair(
                vec![Span::styled(mark, colour), words.into()],
                Span::styled(now, theme.strong(colour)),
            );
        }
    }
    super::arrest::panel(column, state);
}

/// The pars that take more than a win.
pub(super) fn par(column: &mut Column, level: &Level) {
    let words = |category: Category| {
        let par = category.par(level)?.value;
        let unit = category.words(level);
        let unit = if par == 1 {
            unit.trim_end_matches('s')
        } else {
            unit
        };
        Some(format!("{}\u{2007}{unit}", figure(par)))
    };
    let parts = Vec::from_iter(Category::shown(level).filter_map(words));
    if !parts.is_empty() {
        listed(column, &format!("★ Par: {}", parts.join(", ")));
    }
}

/// The harm, and what of its price no budget shows.
pub(super) fn totals(column: &mut Column, verdict: &Verdict, level: &Level, cx: &Context) {
    let theme = column.theme;
    let counts = verdict.counts;
    let knows = |term| cx.vocabulary.knows(term);
    let mut harms = if knows(Term::Torn) {
        vec![(counts.torn, "torn"), (counts.captive, "captive")]
    } else {
        vec![(counts.fooled(), "fooled")]
    };
    harms.push((counts.starved, "starved"));
    harms.retain(|(nodes, _)| *nodes > 0);
    let words = |(nodes, harm): &(u64, &str)| format!("{harm} {}", figure(*nodes));
    let mut parts = Vec::from_iter(harms.iter().map(words));
    if verdict.checks.is_empty() {
        let fooled = counts.fooled();
        let colour = if fooled > 0 { theme.lie(0) } else { theme.text };
        column.text(&format!("{} fooled", figure(fooled)), theme.strong(colour));
    } else if parts.is_empty() && knows(Term::Harmed) {
        parts.push("Nobody harmed".into());
    }
    let budget = level.budget();
    if budget.traitors.is_none() {
        parts.push(plural(counts.traitors, "traitor"));
    }
    if budget.packets.is_none() && level.rival.is_none() && knows(Term::Packet) {
        parts.push(plural(verdict.packets, "packet"));
    }
    let parts = Vec::from_iter(parts.iter().map(|part| part.replace(' ', "\u{2007}")));
    if !parts.is_empty() {
        listed(column, &parts.join(", "));
    }
}

/// No line breaks at a figure space, so those hold each part of `list` together.
fn listed(column: &mut Column, list: &str) {
    for row in wrap(list, column.width()) {
        column.text(&row.replace('\u{2007}', " "), column.theme.dim);
    }
}

/// The key to the whole-grid picture, with the count of each kind.
pub(super) fn census(column: &mut Column, verdict: &Verdict, shows_reliable: bool) {
    let theme = column.theme;
    let counts = verdict.counts;
    let reliable = verdict.reliability.count();
    let outside = verdict.outcome.grid.nodes() - reliable - counts.traitors;
    let rows = if shows_reliable {
        vec![
            (Class::Reliable, "reliable", reliable),
            (Class::Unreliable, "not reliable", outside),
            (Class::Traitor, "traitors", counts.traitors),
        ]
    } else {
        fates(counts, true).into()
    };
    for (class, name, count) in rows {
        column.pair(
            vec![sample(Sign::Nodes(class), theme), format!(" {name}").into()],
            Span::styled(
                figure(count),
                if count > 0 { theme.text } else { theme.dim },
            ),
        );
    }
}
