//! The verdict's chart of harm against traitors, on a log scale. Each step is the strongest attack
//! known with that many traitors, a line is Theorem 2's bound, and a dot is the player's harm.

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
const AXIS_NAME: &str = "traitors";
const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

pub(crate) struct Staircase {
    grid: Grid,
    steps: &'static [Stair],
    traitors: u64,
    harmed: u64,
    /// Whose dot it is.
    player: &'static str,
    is_standard: bool,
}

/// Where each number of traitors and each amount of harm stands on the canvas.
struct Axes {
    /// The last row of the bars. The labels are under it.
    floor: usize,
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

    /// `None` on a grid whose worst cases are not known.
    pub(crate) fn of(level: &Level, verdict: &Verdict) -> Option<Self> {
        let steps = staircase(level.grid());
        (!steps.is_empty()).then(|| Self {
            grid: level.grid(),
            steps,
            traitors: verdict.counts.traitors,
            harmed: verdict.counts.harmed(),
            player: if verdict.reply.is_some() {
                "enemy"
            } else {
                "you"
            },
            is_standard: level.rules().is_standard(),
        })
    }

    /// If it `is_brief`, it leaves out the question mark over a step.
    pub(crate) fn legend(&self, is_brief: bool) -> Legend {
        let is_proved = self.steps.iter().all(Stair::is_proved);
        let mut legend = Legend::default();
        legend.add(Sign::OwnHarm, self.player);
        legend.add(Sign::Bound, "Theorem 2");
        let step = if is_proved {
            "proved best"
        } else {
            "best known"
        };
        legend.add(Sign::Step, step);
        if !is_proved && !is_brief {
            legend.add(Sign::Unproved, "not proved best");
        }
        legend
    }

    /// What the steps are true of, or why the dot stands above its own.
    pub(crate) fn caveat(&self) -> String {
        let step = self.steps.iter().find(|step| step.budget == self.traitors);
        let passed = step.filter(|step| self.harmed > step.harmed);
        match (passed, self.grid.k) {
            (Some(step), _) if self.harmed <= step.ceiling => {
                "This beats the best attack known.".into()
            }
            (Some(_), _) if !self.is_standard => "The steps are for the full protocol.".into(),
            (_, 1) => "The steps have a central source.".into(),
            (_, k) => format!("The steps bar the source's {}.", Place::noun(k - 1)),
        }
    }

    pub(crate) fn draw(&self, width: usize, height: usize) -> Canvas {
        let mut canvas = Canvas::new(width, height);
        if height > 2 && width > GUTTER {
            let axes = self.axes(width, height);
            self.draw_labels(&axes, &mut canvas);
            self.draw_bars(&axes, &mut canvas);
            self.draw_bound(&axes, &mut canvas);
            self.draw_dot(&axes, &mut canvas);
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
        let pitch = |spare: usize| {
            (width.saturating_sub(GUTTER + spare) / budgets.len()).clamp(1, WIDEST_STEP)
        };
        Axes {
            floor: height - 2,
            pitch: pitch(AXIS_NAME.len()).max(pitch(0).min(3)),
            budgets,
            digits: self.grid.nodes().ilog10(),
        }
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
            let label = figure(budget);
            let x = axes.centred(budget, label.len());
            let is_wanted = axes.pitch > 2 || budget.is_power_of_two();
            if is_wanted && x >= free && x + label.len() <= canvas.width {
                let pen = if budget == self.traitors {
                    Pen::TEXT
                } else {
                    Pen::FRAME
                };
                canvas.write(x, foot, &label, pen);
                free = x + label.len() + 1;
            }
        }
        let x = free.max(axes.left(u64::MAX));
        if x + AXIS_NAME.len() <= canvas.width {
            canvas.write(x, foot, AXIS_NAME, Pen::FRAME);
        }
    }

    fn draw_bars(&self, axes: &Axes, canvas: &mut Canvas) {
        let width = axes.bar_width();
        let has_figures = self
            .steps
            .iter()
            .all(|step| figure(step.harmed).len() <= width);
        for step in self.steps {
            let tone = self.tone(step.budget);
            let height = axes.height(step.harmed);
            for (row, y) in (0..height.div_ceil(8)).zip((0..=axes.floor).rev()) {
                let bar = EIGHTHS[(height - 8 * row).min(8)].to_string().repeat(width);
                canvas.write(axes.left(step.budget), y, &bar, Pen::Bar(tone));
            }
            if has_figures && height >= 8 {
                let label = figure(step.harmed);
                let x = axes.centred(step.budget, label.len());
                canvas.write(x, axes.floor, &label, Pen::OnBar(tone));
            }
            if !step.is_proved() {
                let above = axes.row(step.harmed).saturating_sub(1);
                canvas.put(axes.centred(step.budget, 1), above, '?', Pen::FRAME);
            }
        }
    }

    fn draw_bound(&self, axes: &Axes, canvas: &mut Canvas) {
        let covered = tolerated_traitors(self.grid.k);
        // With fewer traitors the bound is higher by as many nodes, which no row could show.
        let most = tolerated_harm(self.grid, covered);
        // In one cell with the top of a bar, the line would seem to be broken by it.
        let tallest = axes.row(self.steps[covered as usize - 1].harmed);
        let (row, glyph) = match axes.row(most) {
            row if row < tallest || tallest == 0 => (row, "━"),
            _ => (tallest - 1, "▁"),
        };
        let x = axes.left(1);
        let width = axes.left(covered) + axes.bar_width() - x;
        canvas.write(x, row, &glyph.repeat(width), Pen::Bold(Ink::Source));
        let short = format!("≤ {}", figure(most));
        let labels = [format!("Theorem 2: {short}"), short];
        let fits = |label: &&String| label.chars().count() <= width && row > 0;
        if let Some(label) = labels.iter().find(fits) {
            let x = x + (width - label.chars().count()) / 2;
            canvas.write(x, row - 1, label, Pen::Plain(Ink::Source));
        }
    }

    fn draw_dot(&self, axes: &Axes, canvas: &mut Canvas) {
        let named = format!("● {}", self.player);
        let is_roomy = named.chars().count() + 2 <= axes.bar_width();
        let label = if is_roomy { &named } else { "●" };
        let x = axes
            .centred(self.traitors, label.chars().count())
            .min(canvas.width - 1);
        let mut y = axes.row(self.harmed);
        // In the thin top of a bar, it would cut a notch.
        if EIGHTHS[1..4].contains(&canvas.glyph(x, y)) && y < axes.floor {
            y += 1;
        }
        let pen = match canvas.glyph(x, y) {
            ' ' => Pen::Bold(Ink::Text),
            _ => Pen::BoldOnBar(self.tone(self.traitors)),
        };
        canvas.write(x, y, label, pen);
    }
}
