//! Harm against traitors, on a log scale: the strongest attack known, Theorem 2's ceiling, and the player's dot.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::style::{Color, Style};
use ratatui::text::Span;

use crate::grid::{Grid, Place};
use crate::solver::{Stair, staircase};
use crate::theory::{tolerated_harm, tolerated_traitors};
use crate::ui::film::Run;
use crate::ui::theme::{Theme, mix};
use crate::ui::widgets::{Column, packed};
use crate::words::figure;

/// The columns of the labels of harm.
const GUTTER: u16 = 5;
const WIDEST_STEP: u16 = 14;
const AXIS_NAME: &str = "traitors";
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub(super) struct Staircase {
    grid: Grid,
    steps: &'static [Stair],
    traitors: u64,
    harmed: u64,
    /// Whose dot it is.
    player: &'static str,
    is_standard: bool,
}

/// Where each budget and each amount of harm stands on screen.
struct Axes {
    /// Of the bars alone.
    area: Area,
    budgets: Vec<u64>,
    /// From one budget to the next.
    pitch: u16,
    /// The power of ten at the top.
    digits: u32,
}

impl Axes {
    /// In eighths of a row. One node is half a row high, so that it shows.
    fn height(&self, harm: u64) -> u16 {
        let share = (harm as f64).log10() / f64::from(self.digits);
        if harm == 0 {
            0
        } else {
            4 + (share * f64::from(8 * self.area.height - 4)).round() as u16
        }
    }

    fn row(&self, harm: u64) -> u16 {
        self.area.bottom() - 1 - self.height(harm).saturating_sub(1) / 8
    }

    fn left(&self, budget: u64) -> u16 {
        self.area.x + self.pitch * self.budgets.partition_point(|&other| other < budget) as u16
    }

    fn bar_width(&self) -> u16 {
        self.pitch - u16::from(self.pitch > 2)
    }

    /// Where `length` columns start, in the middle of a bar.
    fn centred(&self, budget: u64, length: usize) -> u16 {
        self.left(budget) + self.bar_width().saturating_sub(length as u16) / 2
    }
}

/// "100", "10k", "1M".
fn power_of_ten(digits: u32) -> String {
    format!(
        "{}{}",
        10_u32.pow(digits % 3),
        ["", "k", "M", "G"][digits as usize / 3]
    )
}

impl Staircase {
    /// `None` before the theorems are introduced, and on a grid whose worst cases are not known.
    pub(super) fn of(
        Run {
            attempt,
            verdict,
            promises,
            ..
        }: &Run,
    ) -> Option<Self> {
        let grid = attempt.level.grid();
        let is_standard = attempt.level.rules().is_standard();
        let steps = staircase(grid);
        let traitors = verdict.counts.traitors;
        let harmed = verdict.counts.harmed();
        let player = if verdict.reply.is_some() {
            "enemy"
        } else {
            "you"
        };
        (promises.is_some() && !steps.is_empty()).then_some(Self {
            grid,
            steps,
            traitors,
            harmed,
            player,
            is_standard,
        })
    }

    pub(super) fn draw(&self, area: Area, buf: &mut Buffer, theme: &Theme) {
        let mut column = Column::new(area, buf, theme);
        let is_open = self.steps.iter().any(|step| !step.is_proved());
        let mut signs = vec![
            (
                Span::styled("●", theme.strong(theme.text)),
                self.player.into(),
            ),
            (Span::styled("━", theme.source), "Theorem 2".into()),
            (
                Span::styled("█", self.colour(None, theme)),
                if is_open { "best known" } else { "proved best" }.into(),
            ),
        ];
        signs.extend(
            (is_open && area.height > 8)
                .then(|| (Span::styled("?", theme.dim), "not proved best".into())),
        );
        let mut legend = packed(signs, column.width(), theme);
        legend.extend(
            self.caveat()
                .filter(|_| area.height > 6)
                .map(|words| Span::styled(words, theme.dim).into()),
        );
        if area.height > 9 {
            column.heading("Harm by traitors", "log scale");
        }
        let chart = column.take(column.area.height.saturating_sub(legend.len() as u16));
        legend.into_iter().for_each(|line| column.line(line));
        if chart.height > 2 {
            let axes = self.axes(chart);
            self.draw_labels(&axes, buf, theme);
            self.draw_bars(&axes, buf, theme);
            self.draw_ceiling(&axes, buf, theme);
            self.draw_dot(&axes, buf, theme);
        }
    }

    /// Why the dot may stand above its step.
    fn caveat(&self) -> Option<String> {
        let step = self
            .steps
            .iter()
            .find(|step| step.budget == self.traitors)?;
        (self.harmed > step.harmed).then(|| match (self.is_standard, self.grid.k) {
            _ if self.harmed <= step.ceiling => "This beats the best attack known.".into(),
            (false, _) => "The steps are for the full protocol.".into(),
            (true, 1) => "The steps have a central source.".into(),
            (true, k) => format!("The steps bar the source's {}.", Place::noun(k - 1)),
        })
    }

    /// The player's own step is the brightest.
    fn colour(&self, budget: Option<u64>, theme: &Theme) -> Color {
        mix(
            theme.background,
            theme.lie(0),
            if budget == Some(self.traitors) {
                80
            } else {
                50
            },
        )
    }

    fn axes(&self, chart: Area) -> Axes {
        // A player with more traitors than it takes to win, or with none, has a column of their own.
        let mut budgets = Vec::from_iter(
            self.steps
                .iter()
                .map(|step| step.budget)
                .chain([self.traitors]),
        );
        budgets.sort_unstable();
        budgets.dedup();
        let area = Area {
            x: chart.x + GUTTER,
            width: chart.width - GUTTER,
            height: chart.height - 1,
            ..chart
        };
        let pitch = |spare: usize| {
            (area.width.saturating_sub(spare as u16) / budgets.len() as u16).clamp(1, WIDEST_STEP)
        };
        let pitch = pitch(AXIS_NAME.len()).max(pitch(0).min(3));
        Axes {
            area,
            budgets,
            pitch,
            digits: self.grid.nodes().ilog10(),
        }
    }

    fn draw_labels(&self, axes: &Axes, buf: &mut Buffer, theme: &Theme) {
        let Axes { area, digits, .. } = *axes;
        let fits =
            |step: &u32| digits.is_multiple_of(*step) && 2 * digits / step <= area.height.into();
        for power in (0..=digits).step_by((1..digits).find(fits).unwrap_or(digits) as usize) {
            let label = format!("{:>4}", power_of_ten(power));
            buf.set_string(
                area.x - GUTTER,
                axes.row(10_u64.pow(power)),
                label,
                theme.dim,
            );
        }
        let mut free = area.x;
        for &budget in axes
            .budgets
            .iter()
            .filter(|&&budget| axes.pitch > 2 || budget.is_power_of_two())
        {
            let label = figure(budget);
            let is_own = budget == self.traitors;
            let x = axes.centred(budget, label.len());
            let style = if is_own { theme.text } else { theme.dim };
            if x >= free && x + label.len() as u16 <= area.right() {
                buf.set_string(x, area.bottom(), &label, style);
                free = x + label.len() as u16 + 1;
            }
        }
        let x = free.max(axes.left(u64::MAX));
        if x + AXIS_NAME.len() as u16 <= area.right() {
            buf.set_string(x, area.bottom(), AXIS_NAME, theme.dim);
        }
    }

    fn draw_bars(&self, axes: &Axes, buf: &mut Buffer, theme: &Theme) {
        let floor = axes.area.bottom() - 1;
        let width = usize::from(axes.bar_width());
        let has_figures = self
            .steps
            .iter()
            .all(|step| figure(step.harmed).len() <= width);
        for step in self.steps {
            let colour = self.colour(Some(step.budget), theme);
            let height = axes.height(step.harmed);
            for row in 0..height.div_ceil(8) {
                let glyph = EIGHTHS[usize::from((height - 8 * row).min(8))];
                buf.set_string(
                    axes.left(step.budget),
                    floor - row,
                    glyph.to_string().repeat(width),
                    colour,
                );
            }
            if has_figures && height >= 8 {
                let label = figure(step.harmed);
                buf.set_string(
                    axes.centred(step.budget, label.len()),
                    floor,
                    label,
                    on_bar(colour, theme),
                );
            }
            if !step.is_proved() {
                let above = axes.row(step.harmed).max(axes.area.y + 1) - 1;
                buf.set_string(axes.centred(step.budget, 1), above, "?", theme.dim);
            }
        }
    }

    fn draw_ceiling(&self, axes: &Axes, buf: &mut Buffer, theme: &Theme) {
        let covered = tolerated_traitors(self.grid.k);
        // With fewer traitors it is higher by as many nodes, which no row could show.
        let most = tolerated_harm(self.grid, covered);
        let style = theme.strong(theme.source);
        // In one cell with the top of a bar, the line would seem to be broken by it.
        let tallest = axes.row(self.steps[covered as usize - 1].harmed);
        let (row, glyph) = match axes.row(most) {
            row if row < tallest || tallest == axes.area.y => (row, "━"),
            _ => (tallest - 1, "▁"),
        };
        let x = axes.left(1);
        let width = usize::from(axes.left(covered) + axes.bar_width() - axes.left(1));
        buf.set_string(x, row, glyph.repeat(width), style);
        let labels = [
            format!("Theorem 2: ≤ {}", figure(most)),
            format!("≤ {}", figure(most)),
        ];
        if let Some(label) = labels
            .iter()
            .find(|label| label.chars().count() <= width && row > axes.area.y)
        {
            buf.set_string(
                x + (width - label.chars().count()) as u16 / 2,
                row - 1,
                label,
                theme.source,
            );
        }
    }

    fn draw_dot(&self, axes: &Axes, buf: &mut Buffer, theme: &Theme) {
        let named = format!("● {}", self.player);
        let y = axes.row(self.harmed);
        let label = if named.chars().count() + 2 <= axes.bar_width().into() {
            &named
        } else {
            "●"
        };
        let x = axes
            .centred(self.traitors, label.chars().count())
            .min(axes.area.right() - 1);
        let eighths = |y: u16| {
            EIGHTHS
                .iter()
                .position(|glyph| buf[(x, y)].symbol().starts_with(*glyph))
        };
        // In the thin top of a bar, it would cut a notch.
        let y = y + u16::from(matches!(eighths(y), Some(1..4)) && y + 1 < axes.area.bottom());
        let style = if eighths(y) != Some(0) {
            on_bar(self.colour(Some(self.traitors), theme), theme).bold()
        } else {
            theme.strong(theme.text)
        };
        buf.set_string(x, y, label, style);
    }
}

fn on_bar(colour: Color, theme: &Theme) -> Style {
    let style = Style::new();
    if theme.is_rich() {
        style.fg(theme.traitor).bg(colour)
    } else {
        style.fg(colour).reversed()
    }
}
