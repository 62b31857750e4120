//! The panels beside the map: goals, the count of each fate with the minimap, and harm.

use ratatui::layout::Rect as Area;
use ratatui::style::Color;
use ratatui::text::{Line, Span};

use super::desk::Desk;
use super::overlay::Kind;
use crate::engine::Counts;
use crate::game::Verdict;
use crate::theory::Ceiling;
use crate::tui::context::Context;
use crate::tui::map::{Class, Layers, Mark, Scene, Viewport, level_marks, swatch};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Column, bar, wrap};
use crate::words::figure;

pub(crate) fn goals(column: &mut Column, verdict: &Verdict, cx: &Context) {
    let theme = column.theme;
    let remark = if verdict.won() == Some(true) { cx.keymap.expand("all met: {run}") } else { String::new() };
    column.heading(if verdict.checks.is_empty() { "No goals" } else { "Goals" }, &remark);
    if verdict.checks.is_empty() {
        column.pair(Span::styled("Packets forged", theme.dim), figure(verdict.packets));
    }
    for check in &verdict.checks {
        let (mark, colour) = match (check.met, check.is_goal) {
            (true, _) => ("[✓] ", theme.good),
            (false, true) => ("[ ] ", theme.text),
            (false, false) => ("[!] ", theme.bad),
        };
        let now = figure(check.now);
        for (row, words) in
            wrap(&check.text, column.width().saturating_sub(5 + now.len())).into_iter().take(3).enumerate()
        {
            let (mark, now) = if row == 0 { (mark, now.as_str()) } else { ("    ", "") };
            column.pair(
                vec![Span::styled(mark, colour), words.into()],
                Span::styled(now, theme.strong(colour)),
            );
        }
    }
}

/// The four numbers of the verdict, each with its label and colour.
fn yardsticks(verdict: &Verdict, theme: &Theme) -> [(&'static str, Ceiling, Color); 4] {
    [
        ("you", Ceiling::AtMost(verdict.counts.harmed()), theme.lie(0)),
        ("placement max", Ceiling::AtMost(verdict.most_harm), theme.accent),
        ("Theorem 1 max", verdict.guarantees.theorem_1.clone(), theme.informed),
        ("Theorem 2 max", verdict.guarantees.theorem_2.clone(), theme.informed),
    ]
}

/// A row for each yardstick, with a bar. `silence` words a theorem that does not apply, for a width.
pub(crate) fn harm_rows(
    verdict: &Verdict,
    width: usize,
    theme: &Theme,
    silence: impl Fn(&str, usize) -> Vec<String>,
) -> Vec<Line<'static>> {
    let sticks = yardsticks(verdict, theme);
    let most = sticks.iter().filter_map(|(_, ceiling, _)| ceiling.value()).max().unwrap_or(0).max(1);
    let digits = figure(most).len();
    let mut rows = Vec::new();
    for (label, ceiling, colour) in sticks {
        let label = |first: bool| Span::from(format!("{:<14}", if first { label } else { "" }));
        match ceiling {
            Ceiling::AtMost(harm) => {
                let bar = bar(harm as f64 / most as f64, width.saturating_sub(15 + digits));
                rows.push(Line::from(vec![
                    label(true),
                    Span::styled(format!("{:>digits$} ", figure(harm)), theme.strong(theme.text)),
                    Span::styled(bar, colour),
                ]));
            }
            Ceiling::Silent(reason) => {
                let words = silence(&reason, width.saturating_sub(14)).into_iter().enumerate();
                rows.extend(
                    words.map(|(row, words)| {
                        Line::from(vec![label(row == 0), Span::styled(words, theme.dim)])
                    }),
                );
            }
        }
    }
    rows
}

pub(crate) fn harm(column: &mut Column, verdict: &Verdict) {
    column.heading("Harmed", "against the limits");
    harm_rows(verdict, column.width(), column.theme, |_, _| vec!["does not apply".into()])
        .into_iter()
        .for_each(|row| column.line(row));
    if column.area.height >= 5 {
        column.gap();
        column.wrapped("No script can pass the placement max with your traitors where they stand. The theorems are the paper's promises.", column.theme.dim);
    }
}

/// A class of the map, its name, and how many there are of it.
type Row = ((Class, &'static str), u64);

/// The legend of an outcome, at the end of a run or during it.
pub(crate) fn fates(counts: Counts, is_over: bool) -> Vec<Row> {
    let nothing = if is_over { (Class::Starved, "starved") } else { (Class::Waiting, "waiting") };
    vec![
        ((Class::Informed, "informed"), counts.informed),
        (nothing, counts.starved),
        ((Class::Torn(0), "torn"), counts.torn),
        ((Class::Captive(0), "captive"), counts.captive),
        traitors(counts),
    ]
}

fn traitors(counts: Counts) -> Row {
    ((Class::Traitor, "traitors"), counts.traitors)
}

impl Desk {
    /// The legend of the present overlay.
    pub(super) fn legend(&self, Verdict { counts, reliability, .. }: &Verdict) -> Vec<Row> {
        let grid = self.level.grid();
        match self.overlay.kind {
            Kind::Reliable => {
                let outside = grid.nodes() - reliability.count() - counts.traitors;
                vec![
                    ((Class::Reliable, "reliable"), reliability.count()),
                    ((Class::Unreliable, "outside"), outside),
                    traitors(*counts),
                ]
            }
            Kind::Correct => {
                let kinds = [(Class::Incorrect, "incorrect"), (Class::Unreliable, "districts")];
                (1..grid.k)
                    .zip(kinds)
                    .map(|(tier, kind)| (kind, reliability.incorrect(tier).count() as u64))
                    .chain([traitors(*counts)])
                    .collect()
            }
            _ => fates(*counts, true),
        }
    }

    /// The counts, which are also the map's legend. Returns the minimap, if there is one, for clicks.
    pub(super) fn census(&self, column: &mut Column, rows: Vec<Row>, layers: &Layers) -> Option<Viewport> {
        let (theme, grid) = (column.theme, self.level.grid());
        column.heading(&format!("{} nodes", figure(grid.nodes())), if grid.k > 1 { "minimap" } else { "" });
        let size = match (grid.k, column.area.height >= 24 && column.area.width >= 44) {
            (1, _) => 0,
            (_, true) => 20,
            (_, false) => 10,
        };
        let area = column.take((size / 2).max(5));
        let mut legend = Column::new(
            Area { width: area.width.saturating_sub(size + size.min(2)), ..area },
            column.buf,
            theme,
        );
        for ((class, name), count) in rows {
            legend.pair(
                vec![swatch(class, None, theme), format!(" {name}").into()],
                Span::styled(figure(count), if count > 0 { theme.text } else { theme.dim }),
            );
        }
        legend.line(vec![swatch(Class::Source, None, theme), " the source".into()]);
        let marks = level_marks(&self.level);
        let names = [(Mark::Barred, " barred "), (Mark::Target, " target "), (Mark::Guarded, " to spare")]
            .into_iter();
        let used = names.filter(|(mark, _)| marks.iter().any(|(_, other)| other == mark));
        let signs: Vec<Span> = used
            .flat_map(|(mark, name)| {
                [swatch(Class::Informed, Some(mark), theme), Span::styled(name, theme.dim)]
            })
            .collect();
        if !signs.is_empty() {
            column.line(signs);
        }
        (size > 0 && !area.is_empty()).then(|| {
            let minimap = Viewport::miniature(grid, Area { x: area.right() - size, width: size, ..area });
            let marks = Vec::from_iter(
                Some((self.view.visible(), Mark::InView)).filter(|(seen, _)| *seen != grid.bounds()),
            );
            let scene = Scene {
                layers,
                traitors: &self.stage.traitors,
                source: self.level.source,
                marks,
                lanes: None,
                shows_cursor: false,
            };
            scene.paint(&minimap, column.buf, theme);
            scene.pin_source(&minimap, column.buf, theme);
            minimap
        })
    }
}
