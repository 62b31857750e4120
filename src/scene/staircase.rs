//! The verdict's chart of harm against traitors, on a log scale. Each step is the strongest attack
//! known with that many traitors, a line is Theorem 2's bound, and a diamond is the player's real harm.
//! No figure stands where the diamond can.

use super::colour::{Ink, Tone};
use super::legend::{Legend, Sign};
use super::plot::{Canvas, Pen};
use crate::game::{Level, Verdict};
use crate::grid::{Grid, Place};
use crate::solver::{Stair, staircase};
use crate::theory::{tolerated_harm, tolerated_traitors};
use crate::words::figure;

/// The columns of the labels of harm.
const GUTTER: usize = 5;
const WIDEST_STEP: usize = 14;
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub(crate) struct Staircase {
    grid: Grid,
    steps: &'static [Stair],
    traitors: u64,
    harmed: u64,
    /// Whose harm it is.
    player: &'static str,
}

/// Where each number of traitors and each amount of harm stands on the canvas.
struct Axes {
    /// The last row of the scale.
    floor: usize,
    /// Under the floor, the bars go on for a row that holds their figures.
    has_plinth: bool,
    budgets: Vec<u64>,
    /// From one budget to the next.
    pitch: usize,
    /// The power of ten at the top.
    digits: u32,
}

impl Axes {
    /// In eighths of a row. One node is half a row high, so that it shows.
    fn height(&self, harm: u64) -> usize {
        if harm == 0 {
            return 0;
        }
        let share = (harm as f64).log10() / f64::from(self.digits);
        4 + (share * (8 * self.floor + 4) as f64).round() as usize
    }

    fn row(&self, harm: u64) -> usize {
        self.floor
            .saturating_sub(self.height(harm).saturating_sub(1) / 8)
    }

    fn left(&self, budget: u64) -> usize {
        GUTTER + self.pitch * self.budgets.partition_point(|&other| other < budget)
    }

    fn bar_width(&self) -> usize {
        self.pitch - usize::from(self.pitch > 2)
    }

    /// Where `length` columns start, in the middle of a bar.
    fn centred(&self, budget: u64, length: usize) -> usize {
        self.left(budget) + self.bar_width().saturating_sub(length) / 2
    }
}

/// "100", "10k", "1M".
fn power_of_ten(digits: u32) -> String {
    let suffix = ["", "k", "M", "G"][digits as usize / 3];
    format!("{}{suffix}", 10_u32.pow(digits % 3))
}

impl Staircase {
    /// Of every step but the player's own, which is brighter.
    pub(crate) const STEP: Tone = Tone::Faint(50);

    /// Of the player's harm.
    pub(crate) const OWN: char = '◆';

    /// `None` on a grid whose worst cases are not known, and under rules that they are not about.
    pub(crate) fn of(level: &Level, verdict: &Verdict) -> Option<Self> {
        let steps = staircase(level.grid());
        (!steps.is_empty() && level.is_the_papers()).then(|| Self {
            grid: level.grid(),
            steps,
            traitors: verdict.counts.traitors,
            harmed: verdict.counts.harmed(),
            player: if verdict.reply.is_some() {
                "enemy"
            } else {
                "you"
            },
        })
    }

    pub(crate) fn legend(&self) -> Legend {
        let mut legend = Legend::default();
        legend.add(
            Sign::OwnHarm,
            format!("{}: {}", self.player, figure(self.harmed)),
        );
        legend.add(Sign::Bound, format!("Theorem 2: {}", figure(self.bound())));
        if self.steps.iter().all(Stair::is_proved) {
            legend.add(Sign::Step, "worst case");
        } else {
            legend.add(Sign::Step, "worst known");
            legend.add(Sign::Unproved, "not proved worst");
        }
        legend
    }

    /// What the steps are true of. An attack outside it may stand above them.
    pub(crate) fn condition(&self) -> String {
        match self.grid.k {
            1 => "Steps: a central source.".into(),
            k => format!(
                "Steps: a central source, with the source's {} barred.",
                Place::noun(k - 1)
            ),
        }
    }

    /// The most harm that Theorem 2 allows. It falls by one with each traitor, who is not harmed.
    fn bound(&self) -> u64 {
        tolerated_harm(
            self.grid,
            tolerated_traitors(self.grid.k).min(self.traitors),
        )
    }

    pub(crate) fn draw(&self, width: usize, height: usize) -> Canvas {
        let mut canvas = Canvas::new(width, height);
        if height > 3 && width > GUTTER {
            let axes = self.axes(width, height);
            self.draw_labels(&axes, &mut canvas);
            self.draw_bars(&axes, &mut canvas);
            self.draw_bound(&axes, &mut canvas);
            self.draw_own(&axes, &mut canvas);
        }
        canvas
    }

    fn tone(&self, budget: u64) -> Tone {
        if budget == self.traitors {
            Tone::Faint(80)
        } else {
            Self::STEP
        }
    }

    fn axes(&self, width: usize, height: usize) -> Axes {
        // A player with more traitors than it takes to win, or with none, has a column of their own.
        let mut budgets = Vec::from_iter(self.steps.iter().map(|step| step.budget));
        budgets.push(self.traitors);
        budgets.sort_unstable();
        budgets.dedup();
        let mut axes = Axes {
            floor: height - 2,
            has_plinth: false,
            pitch: ((width - GUTTER) / budgets.len()).clamp(1, WIDEST_STEP),
            budgets,
            digits: self.grid.nodes().ilog10(),
        };
        axes.has_plinth = self
            .steps
            .iter()
            .all(|step| figure(step.harmed).len() <= axes.bar_width());
        axes.floor -= usize::from(axes.has_plinth);
        axes
    }

    fn draw_labels(&self, axes: &Axes, canvas: &mut Canvas) {
        let digits = axes.digits;
        let foot = axes.floor + 1;
        let fits = |step: &u32| digits.is_multiple_of(*step) && 2 * digits / step <= foot as u32;
        for power in (0..=digits).step_by((1..digits).find(fits).unwrap_or(digits) as usize) {
            let label = format!("{:>4}", power_of_ten(power));
            canvas.write(0, axes.row(10_u64.pow(power)), &label, Pen::FRAME);
        }
        let mut free = GUTTER;
        for &budget in &axes.budgets {
            let is_open = self
                .steps
                .iter()
                .any(|step| step.budget == budget && !step.is_proved());
            let label = figure(budget) + if is_open { "?" } else { "" };
            let x = axes.centred(budget, label.len());
            let is_wanted = axes.pitch > 2 || budget.is_power_of_two();
            if is_wanted && x >= free && x + label.len() <= canvas.width {
                let pen = if budget == self.traitors {
                    Pen::TEXT
                } else {
                    Pen::FRAME
                };
                canvas.write(x, foot + usize::from(axes.has_plinth), &label, pen);
                free = x + label.len() + 1;
            }
        }
    }

    fn draw_bars(&self, axes: &Axes, canvas: &mut Canvas) {
        let width = axes.bar_width();
        for step in self.steps {
            let tone = self.tone(step.budget);
            let height = axes.height(step.harmed);
            for (row, y) in (0..height.div_ceil(8)).zip((0..=axes.floor).rev()) {
                let bar = EIGHTHS[(height - 8 * row).min(8)].to_string().repeat(width);
                canvas.write(axes.left(step.budget), y, &bar, Pen::Bar(tone));
            }
            if axes.has_plinth {
                let label = format!("{:^width$}", figure(step.harmed));
                canvas.write(
                    axes.left(step.budget),
                    axes.floor + 1,
                    &label,
                    Pen::OnBar(tone),
                );
            }
        }
    }

    fn draw_bound(&self, axes: &Axes, canvas: &mut Canvas) {
        let covered = tolerated_traitors(self.grid.k);
        // In one cell with the top of a bar, the line would seem to be broken by it.
        let tallest = axes.row(self.steps[covered as usize - 1].harmed);
        let (row, glyph) = match axes.row(self.bound()) {
            row if row < tallest || tallest == 0 => (row, "━"),
            _ => (tallest - 1, "▁"),
        };
        let x = axes.left(1);
        let width = axes.left(covered) + axes.bar_width() - x;
        canvas.write(x, row, &glyph.repeat(width), Pen::Bold(Ink::Source));
    }

    fn draw_own(&self, axes: &Axes, canvas: &mut Canvas) {
        let named = format!("{} {}", Self::OWN, figure(self.harmed));
        let is_roomy = named.chars().count() <= axes.bar_width();
        let label = if is_roomy { named } else { Self::OWN.into() };
        let x = axes
            .centred(self.traitors, label.chars().count())
            .min(canvas.width - 1);
        let mut y = axes.row(self.harmed);
        // In the thin top of a bar, it would cut a notch.
        if EIGHTHS[1..4].contains(&canvas.glyph(x, y)) && y < axes.floor {
            y += 1;
        }
        let pen = match canvas.glyph(x, y) {
            ' ' | '━' | '▁' => Pen::Bold(Ink::Text),
            _ => Pen::BoldOnBar(self.tone(self.traitors)),
        };
        canvas.write(x, y, &label, pen);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_players_mark_overwrites_no_figure() {
        let grid = Grid { n: 10, k: 2 };
        let sizes = [(32, 8), (32, 12), (46, 6), (46, 13), (72, 22)];
        for ((width, height), traitors) in sizes
            .into_iter()
            .flat_map(|size| (0..7).map(move |traitors| (size, traitors)))
        {
            for harmed in [0, 1, 3, 98, 197, 398, 600, 1_500, 9_896] {
                let steps = staircase(grid);
                let chart = Staircase {
                    grid,
                    steps,
                    traitors,
                    harmed,
                    player: "you",
                };
                let axes = chart.axes(width, height);
                let mut bare = Canvas::new(width, height);
                chart.draw_labels(&axes, &mut bare);
                chart.draw_bars(&axes, &mut bare);
                let drawn = chart.draw(width, height);
                let cells = bare.rows().flatten().zip(drawn.rows().flatten());
                for ((was, _), (is, _)) in cells {
                    assert!(!was.is_ascii_graphic() || was == is, "{:#?}", drawn.lines());
                }
                assert!(drawn.lines().concat().contains(Staircase::OWN));
                assert_eq!(
                    chart.legend().entries[0].name,
                    format!("you: {}", figure(harmed))
                );
            }
        }
    }
}
