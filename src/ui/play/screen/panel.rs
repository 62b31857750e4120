//! The parts of the panel that follow the score: the prompt, the goals and the counts.

use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::game::Verdict;
use crate::scene::Sign;
use crate::scene::map::{Class, fates};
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

pub(super) fn goals(column: &mut Column, verdict: &Verdict, cx: &Context) {
    let theme = column.theme;
    let remark = if verdict.won() == Some(true) {
        cx.keymap.expand("all met: {run}")
    } else {
        String::new()
    };
    column.heading(
        if verdict.checks.is_empty() {
            "Score"
        } else {
            "Goals"
        },
        &remark,
    );
    for check in &verdict.checks {
        let (mark, colour) = match (check.met, check.is_goal) {
            (true, _) => ("[✓] ", theme.good),
            (false, true) => ("[ ] ", theme.text),
            (false, false) => ("[!] ", theme.bad),
        };
        let now = figure(check.now);
        for (row, words) in wrap(&check.text, column.width().saturating_sub(5 + now.len()))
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
}

/// The harm and its price, in two rows at most.
pub(super) fn totals(column: &mut Column, verdict: &Verdict) {
    let theme = column.theme;
    let counts = verdict.counts;
    let harms = [
        (counts.torn, "torn"),
        (counts.captive, "captive"),
        (counts.starved, "starved"),
    ]
    .into_iter()
    .filter(|(nodes, _)| *nodes > 0);
    let harms = Vec::from_iter(harms.map(|(nodes, harm)| format!("{harm} {}", figure(nodes))));
    if verdict.checks.is_empty() {
        let fooled = counts.fooled();
        let colour = if fooled > 0 { theme.lie(0) } else { theme.text };
        column.text(&format!("{} fooled", figure(fooled)), theme.strong(colour));
    } else if harms.is_empty() {
        let packets = plural(verdict.packets, "packet");
        return column.text(&format!("Nobody harmed; {packets}"), theme.dim);
    }
    let price = [
        plural(counts.traitors, "traitor"),
        plural(verdict.packets, "packet"),
    ];
    let parts = Vec::from_iter(
        harms
            .into_iter()
            .chain(price)
            .map(|part| part.replace(' ', "\u{2007}")),
    );
    // Each part was joined by figure spaces, at which no line breaks.
    for row in wrap(&parts.join(", "), column.width()) {
        column.text(&row.replace('\u{2007}', " "), theme.dim);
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
