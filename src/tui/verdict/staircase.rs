//! Harm against traitors, on a log scale: the strongest attack known, Theorem 2's ceiling, and the player's dot.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::grid::{Grid, Place};
use crate::solver::{Step, staircase};
use crate::theory::{tolerated_harm, tolerated_traitors};
use crate::tui::film::Run;
use crate::tui::theme::{Theme, mix};
use crate::tui::widgets::{Column, packed};
use crate::words::figure;

/// The columns of the labels of harm.
const GUTTER: u16 = 5;

pub(super) struct Staircase {
    grid: Grid,
    steps: &'static [Step],
    traitors: u64,
    harmed: u64,
    is_standard: bool,
}

/// "100", "10k", "1M".
fn power_of_ten(digits: u32) -> String {
    format!("{}{}", 10_u32.pow(digits % 3), ["", "k", "M", "G"][digits as usize / 3])
}

impl Staircase {
    /// `None` on a grid whose worst cases are not known.
    pub(super) fn of(Run { attempt, verdict, .. }: &Run) -> Option<Self> {
        let (grid, is_standard) = (attempt.level.grid(), attempt.level.rules().is_standard());
        let (steps, traitors, harmed) = (staircase(grid), verdict.counts.traitors, verdict.counts.harmed());
        (!steps.is_empty()).then_some(Self { grid, steps, traitors, harmed, is_standard })
    }

    pub(super) fn draw(&self, area: Area, buf: &mut Buffer, theme: &Theme) {
        let (mut column, bars) = (Column::new(area, buf, theme), mix(theme.background, theme.lie(0), 55));
        let mut signs = vec![(Span::styled("█", bars), "best known".into())];
        signs.extend(
            self.steps.iter().any(|step| !step.is_proved()).then(|| (Span::styled("░", bars), "open".into())),
        );
        signs.push((Span::styled("━", theme.source), "Theorem 2".into()));
        let mut key = packed(signs, column.width(), theme);
        key.extend(
            self.caveat().filter(|_| area.height > 8).map(|words| Span::styled(words, theme.dim).into()),
        );
        if area.height > 9 {
            column.heading("Nodes harmed, by number of traitors", "");
        }
        let chart = column.take(column.area.height.saturating_sub(key.len() as u16));
        key.into_iter().for_each(|line| column.line(line));
        if chart.height > 2 {
            self.chart(chart, bars.into(), buf, theme);
        }
    }

    /// Why the dot may stand above its step.
    fn caveat(&self) -> Option<String> {
        let step = self.steps.iter().find(|step| step.budget == self.traitors)?;
        (self.harmed > step.harmed).then(|| match (self.is_standard, self.grid.k) {
            (false, _) => "The steps are for the full protocol.".into(),
            (true, 1) => "The steps have a central source.".into(),
            (true, k) => format!("The steps bar the source's {}.", Place::noun(k - 1)),
        })
    }

    fn chart(&self, area: Area, bars: Style, buf: &mut Buffer, theme: &Theme) {
        let (rows, digits) = (area.height - 1, self.grid.nodes().ilog10());
        // In eighths of a row. One node is half a row high, so that it shows.
        let height = |harm: u64| match harm {
            0 => 0,
            _ => 4 + ((harm as f64).log10() / f64::from(digits) * f64::from(8 * rows - 4)).round() as u16,
        };
        let row_of = |harm: u64| area.y + rows - 1 - height(harm).saturating_sub(1) / 8;
        // A player with more traitors than it takes to win, or with none, has a column of their own.
        let mut budgets = Vec::from_iter(self.steps.iter().map(|step| step.budget).chain([self.traitors]));
        budgets.sort_unstable();
        budgets.dedup();
        let width = ((area.width - GUTTER) / budgets.len() as u16).clamp(1, 14);
        let left =
            |budget: u64| area.x + GUTTER + width * budgets.partition_point(|&other| other < budget) as u16;
        for power in (0..=digits).step_by(
            (digits as usize).div_ceil(usize::from(rows) / 2).next_power_of_two().min(if digits == 6 {
                3
            } else {
                8
            }),
        ) {
            buf.set_string(
                area.x,
                row_of(10_u64.pow(power)),
                format!("{:>4}", power_of_ten(power)),
                theme.dim,
            );
        }
        for (step, row) in self.steps.iter().flat_map(|step| (0..rows).map(move |row| (step, row))) {
            let glyph = match height(step.harmed).saturating_sub(8 * row).min(8) {
                0 if height(step.ceiling) > 8 * row && !step.is_proved() => '░',
                eighths => [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'][usize::from(eighths)],
            };
            let bar = glyph.to_string().repeat((width - u16::from(width > 2)).into());
            buf.set_string(left(step.budget), area.y + rows - 1 - row, bar, bars);
        }
        for budget in 1..=tolerated_traitors(self.grid.k) {
            let row = row_of(tolerated_harm(self.grid, budget));
            for x in left(budget)..left(budget) + width {
                let under = if buf[(x, row)].symbol() > "▃" && buf[(x, row)].symbol() <= "█" {
                    bars.fg
                } else {
                    None
                };
                buf[(x, row)]
                    .set_char('━')
                    .set_style(Style { bg: under.filter(|_| theme.is_rich()), ..theme.strong(theme.source) });
            }
        }
        let middle = |budget: u64| left(budget) + (width - 1 - u16::from(width > 2)) / 2;
        for &budget in budgets.iter().filter(|&&budget| width > 2 || budget.is_power_of_two() && budget > 1) {
            buf.set_stringn(
                middle(budget),
                area.y + rows,
                figure(budget),
                (area.right() - middle(budget)).into(),
                theme.dim,
            );
        }
        buf.set_string(area.x, area.y + rows, "  B:", theme.dim);
        let (x, y, dot) = (
            middle(self.traitors),
            row_of(self.harmed),
            theme.strong(theme.text).bg(theme.background).reversed(),
        );
        let (x, words) = if x + 5 <= area.right() { (x, "● you") } else { (x - 4, "you ●") };
        buf.set_string(x, y, words, dot);
    }
}
