//! The verdict's two pages. The picture is as large as lets all the words be read without scrolling.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect as Area};

use super::flow::Flow;
use super::map::VerdictMap;
use super::prose::{passages, promises};
use crate::game::{Goal, Measure};
use crate::scene::Staircase;
use crate::ui::destination::Ending;
use crate::ui::overview::Overview;
use crate::ui::run::Run;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, beside, legend_lines, paint_canvas, wrap};

/// The columns that the words beside a picture need at the least.
const LEAST_WORDS: u16 = 38;
/// The side of the smallest map, in pixels.
const LEAST_MAP: u16 = 20;
/// The most rows of the staircase, with its legend.
const TALLEST_STAIRS: u16 = 26;

/// The first line of the text under the picture that is in view, and the last that could be.
#[derive(Clone, Copy, Default)]
pub(super) struct Scroll {
    pub(super) first: usize,
    pub(super) last: usize,
}

pub(super) struct VerdictLayout<'a> {
    pub(super) run: &'a Run,
    pub(super) ending: &'a Ending,
    pub(super) map: &'a VerdictMap,
    pub(super) cx: &'a Context,
}

impl VerdictLayout<'_> {
    /// The page about the level. Returns its map, unless the staircase stands there.
    pub(super) fn draw(
        &self,
        body: Area,
        scroll: &mut Scroll,
        buf: &mut Buffer,
    ) -> Option<Overview> {
        let theme = &self.cx.theme;
        let body = body.inner(Margin::new(0, (body.height > 30).into()));
        let staircase = leading_staircase(self.run);
        let sizes = match staircase {
            Some(_) => {
                let width = body.width * 2 / 5;
                vec![(width, TALLEST_STAIRS.min(body.height - 5)), (width, 13)]
            }
            None => self.map_sizes(body, LEAST_WORDS),
        };
        let flow = self.best_flow(body, &sizes);
        let overview = match &staircase {
            Some(staircase) => {
                draw_staircase(staircase, Column::new(flow.picture, buf, theme));
                None
            }
            None => Some(self.map.draw(self.run, flow.picture, buf, self.cx)),
        };
        Column::new(flow.side, buf, theme).lines(flow.side_lines);
        scroll.last = flow
            .foot_lines
            .len()
            .saturating_sub(flow.foot.height.into());
        scroll.first = scroll.first.min(scroll.last);
        if scroll.first < scroll.last {
            let (x, y) = (flow.foot.right(), flow.foot.bottom() - 1);
            buf.set_string(x, y, "↓", theme.strong(theme.accent));
        }
        Column::new(flow.foot, buf, theme).lines(flow.foot_lines.into_iter().skip(scroll.first));
        overview
    }

    /// The page about the theorems: the staircase, and what each promised.
    pub(super) fn draw_theorems(&self, body: Area, buf: &mut Buffer) -> Overview {
        let theme = &self.cx.theme;
        let body = body.inner(Margin::new(0, (body.height > 30).into()));
        let (width, height) = self.map_sizes(body, 48)[0];
        let (left, side) = beside(body, width + 2);
        let picture = Area {
            height,
            ..left.inner(Margin::new(1, 0))
        };
        let overview = self.map.draw(self.run, picture, buf, self.cx);
        let mut column = Column::new(side, buf, theme);
        let promises = promises(self.run, column.width(), self.cx);
        if let Some(staircase) = staircase(self.run) {
            let rows = side.height.saturating_sub(promises.len() as u16 + 1);
            let area = column.take(rows.min(TALLEST_STAIRS));
            draw_staircase(&staircase, Column::new(area, column.buf, theme));
            column.gap();
        }
        column.lines(promises);
        overview
    }

    /// The width and height of each map that leaves so many columns for `words`, the largest first.
    fn map_sizes(&self, body: Area, words: u16) -> Vec<(u16, u16)> {
        let widest = (body.width - words)
            .min(body.width * 3 / 5)
            .min(2 * body.height);
        let sides = (LEAST_MAP / 10..=widest / 10).rev().map(|tens| 10 * tens);
        let sizes = sides.map(|side| (side, self.map.rows(self.run, side, self.cx)));
        sizes.filter(|&(_, rows)| rows <= body.height).collect()
    }

    /// A larger picture comes before large lettering.
    fn best_flow(&self, body: Area, sizes: &[(u16, u16)]) -> Flow {
        let texts =
            [true, false].map(|is_lettered| passages(self.run, self.ending, is_lettered, self.cx));
        let mut last = None;
        for &size in sizes {
            for text in &texts {
                let flow = Flow::of(body, size, text);
                if flow.fits() {
                    return flow;
                }
                last = Some(flow);
            }
        }
        last.expect("the smallest picture fits the smallest window")
    }
}

fn staircase(run: &Run) -> Option<Staircase> {
    run.promises.as_ref()?;
    Staircase::of(&run.attack.level, &run.verdict)
}

/// The staircase takes the map's place where a goal counts the reliable set, as Theorem 2 does.
pub(super) fn leading_staircase(run: &Run) -> Option<Staircase> {
    let counts_it = |goal: &Goal| matches!(goal.count, Measure::Reliable | Measure::Unreliable);
    staircase(run).filter(|_| run.attack.level.goals().iter().any(counts_it))
}

/// With its heading, its legend and what its steps are true of.
fn draw_staircase(staircase: &Staircase, mut column: Column) {
    let theme = column.theme;
    let legend = legend_lines(&staircase.legend(), column.width(), theme);
    let condition = staircase.condition();
    let words = legend.len() + wrap(&condition, column.width()).len();
    column.heading("Harm by number of traitors", "");
    let area = column.take(column.area.height.saturating_sub(words as u16));
    let canvas = staircase.draw(area.width.into(), area.height.into());
    paint_canvas(&canvas, area, column.buf, theme);
    column.lines(legend);
    column.wrapped(&condition, theme.dim);
}
