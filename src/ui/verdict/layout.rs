//! The verdict's layout. The map is never covered: in a small window it shrinks, and the prose goes under it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect as Area};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::map::{LEGEND_ROWS, VerdictMap};
use super::prose::{promises, remarks};
use crate::explain::words::score;
use crate::scene::Staircase;
use crate::ui::overview::Overview;
use crate::ui::run::Run;
use crate::ui::screen::Context;
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, beside, legend_lines, lettering, paint_canvas};
use crate::words::figure;

/// From this many rows, everything fits beside the map.
const TALL: u16 = 34;
/// The least and most rows of the staircase.
const STAIRS: (usize, usize) = (6, 22);

/// The first line of the prose that is in view, and the last that could be.
#[derive(Clone, Copy, Default)]
pub(super) struct Scroll {
    pub(super) first: usize,
    pub(super) last: usize,
}

pub(super) struct VerdictLayout<'a> {
    pub(super) run: &'a Run,
    pub(super) map: &'a VerdictMap,
    pub(super) records: Vec<Line<'static>>,
    pub(super) cx: &'a Context,
}

pub(super) fn result(run: &Run, theme: &Theme) -> (&'static str, Style) {
    match run.verdict.won() {
        Some(true) => ("VICTORY", theme.strong(theme.accent)),
        Some(false) => ("NOT YET", theme.strong(theme.dim)),
        None => ("VERDICT", theme.strong(theme.informed)),
    }
}

impl VerdictLayout<'_> {
    pub(super) fn draw(&self, body: Area, scroll: &mut Scroll, buf: &mut Buffer) -> Overview {
        let run = self.run;
        let theme = &self.cx.theme;
        let is_tall = body.height >= TALL;
        let is_tight = !is_tall && run.promises.is_some();
        let is_prose_below =
            is_tight && !(self.records.is_empty() && remarks(run, 80, self.cx).is_empty());
        let upper = if is_prose_below {
            Area {
                height: 17 + (body.height - 22) / 2,
                ..body
            }
        } else {
            body
        };
        let most = body.width - if is_prose_below || is_tall { 48 } else { 38 };
        let pixels = (2 * (upper.height - LEGEND_ROWS))
            .min(most)
            .min(body.width * 3 / 5);
        let (left, side) = beside(upper, pixels / 10 * 10 + 2);
        let overview = self
            .map
            .draw(run, left.inner(Margin::new(1, 0)), buf, theme);
        let mut column = Column::new(side, buf, theme);
        column.take(is_tall.into());
        if is_tight {
            self.short_banner(&mut column)
        } else {
            self.banner(&mut column)
        }
        column.lines(self.records.iter().cloned());
        let promises = promises(run, column.width(), theme);
        let gap = u16::from(!is_prose_below);
        column.take(gap);
        // The staircase waits until the campaign has introduced the theorems.
        if run.promises.is_some()
            && let Some(staircase) = Staircase::of(&run.attack.level, &run.verdict)
        {
            let remarks = if is_prose_below {
                0
            } else {
                remarks(run, column.width(), self.cx).len()
            };
            let words = promises.len() + remarks + usize::from(gap) + usize::from(remarks > 0);
            let rows = usize::from(column.area.height)
                .saturating_sub(words)
                .clamp(STAIRS.0, STAIRS.1);
            draw_staircase(
                &staircase,
                Column::new(column.take(rows as u16), column.buf, theme),
            );
            column.take(gap);
        }
        // What finds no room beside the map leads the prose.
        let (shown, rest) = promises.split_at(promises.len().min(column.area.height.into()));
        column.lines(shown.iter().cloned());
        column.take(gap.min(shown.len() as u16));
        if is_prose_below {
            let below = Area {
                y: upper.bottom(),
                height: body.height - upper.height,
                ..body
            };
            column.area = below.inner(Margin::new(1, 0));
        }
        let lines = [rest, &remarks(run, column.width(), self.cx)].concat();
        scroll.last = lines.len().saturating_sub(column.area.height.into());
        scroll.first = scroll.first.min(scroll.last);
        if scroll.first < scroll.last && !column.area.is_empty() {
            let x = column.area.right();
            let y = column.area.bottom() - 1;
            column.buf.set_string(x, y, "↓", theme.strong(theme.accent));
        }
        column.lines(lines.into_iter().skip(scroll.first));
        overview
    }

    fn banner(&self, column: &mut Column) {
        let (word, style) = result(self.run, &self.cx.theme);
        let theme = &self.cx.theme;
        for row in lettering(word, theme) {
            column.line(Span::styled(row, style));
        }
        column.gap();
        let verdict = &self.run.verdict;
        let score = score(self.run.verdict.counts);
        let words = match &verdict.reply {
            None => score,
            Some(_) if verdict.counts.harmed() == 0 => {
                "No attack by the enemy counts against the goal.".into()
            }
            Some(_) => format!("The enemy's best attack: {score}"),
        };
        column.wrapped(&words, theme.strong(theme.text));
        column.take((!self.records.is_empty()).into());
    }

    /// In one row.
    fn short_banner(&self, column: &mut Column) {
        let (word, style) = result(self.run, &self.cx.theme);
        let counts = self.run.verdict.counts;
        let theme = &self.cx.theme;
        let harm = match (counts.fooled(), counts.starved) {
            (0, 0) => "nobody harmed".into(),
            (0, starved) => format!("{} starved", figure(starved)),
            (fooled, 0) => format!("{} fooled", figure(fooled)),
            (fooled, starved) => format!("{} fooled, {} starved", figure(fooled), figure(starved)),
        };
        let word = Span::styled(format!(" {word} "), style.reversed());
        column.line(vec![
            word,
            Span::styled(format!(" {harm}"), theme.strong(theme.text)),
        ]);
    }
}

/// With its heading and its legend, as far as there are rows for them.
fn draw_staircase(staircase: &Staircase, mut column: Column) {
    let theme = column.theme;
    let rows = column.area.height;
    let mut legend = legend_lines(&staircase.legend(rows <= 8), column.width(), theme);
    legend.push(Span::styled(staircase.caveat(), theme.dim).into());
    if rows > 9 {
        column.heading("Harm by traitors", "log scale");
    }
    let area = column.take(column.area.height.saturating_sub(legend.len() as u16));
    let canvas = staircase.draw(area.width.into(), area.height.into());
    paint_canvas(&canvas, area, column.buf, theme);
    column.lines(legend);
}
