//! The verdict's map: the harm done. On the page about the theorems it adds a line round all that
//! Theorem 1 lets come to harm, and marks the traitors that broke a theorem's premise.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::Line;

use crate::explain::promise::Promise;
use crate::game::{Term, Vocabulary};
use crate::grid::{Grid, NodeSet, Pos, Rect};
use crate::scene::map::{Class, Layers, Map, fates};
use crate::scene::{Legend, Mark, Sign, level_marks};
use crate::ui::overview::Overview;
use crate::ui::run::Run;
use crate::ui::screen::Context;
use crate::ui::widgets::{Column, legend_lines};
use crate::words::figure;

/// The blocks along a side of a close-up.
const CLOSE_BLOCKS: u32 = 3;

pub(super) struct VerdictMap {
    layers: Layers,
    marks: Vec<(Rect, Mark)>,
    /// The correct nodes outside the reliable set, if Theorem 1 applies.
    ceiling: Option<NodeSet>,
    /// The traitors that broke a theorem's premise.
    blamed: Vec<Pos>,
    /// A square that holds all that happened, if that is only a speck of the grid.
    pub(super) close_up: Option<Rect>,
    pub(super) is_close: bool,
}

impl VerdictMap {
    pub(super) fn of(run: &Run, promises: &[Promise], vocabulary: Vocabulary) -> Self {
        let grid = run.attack.level.grid();
        let outcome = &run.verdict.outcome;
        let mut marks = level_marks(&run.attack.level);
        // Once a plan is laid, barred ground explains only a defence or a call, and would hide the harm.
        if run.verdict.reply.is_none() && run.reasons.is_empty() {
            marks.retain(|(_, mark)| *mark != Mark::Barred);
        }
        marks.extend(
            run.reasons
                .iter()
                .flat_map(|(_, reason)| &reason.marks)
                .map(|&region| (region, Mark::Frame)),
        );
        let knows_first = vocabulary.knows(Term::Reliable);
        let first = promises
            .first()
            .filter(|first| knows_first && first.applies());
        let ceiling = first.map(|first| first.unreliable.minus(grid.n, &outcome.traitors));
        let ceiling = ceiling.filter(|region| !region.is_empty());
        let blamed = promises
            .iter()
            .skip(usize::from(!knows_first))
            .flat_map(|promise| promise.culprits.clone())
            .collect();
        let mut affected = marks
            .iter()
            .filter(|(_, mark)| *mark != Mark::Barred)
            .map(|(region, _)| *region)
            .reduce(Rect::joined);
        for set in [&outcome.harmed(), &outcome.traitors]
            .into_iter()
            .chain(&ceiling)
        {
            set.for_each_rect(grid, grid.bounds(), &mut |rect| {
                affected = Some(affected.unwrap_or(rect).joined(rect))
            });
        }
        let close_up = affected.and_then(|affected| window_round(grid, affected));
        Self {
            layers: run.layers(usize::MAX),
            marks,
            ceiling,
            blamed,
            close_up,
            is_close: close_up.is_some(),
        }
    }

    pub(super) fn window(&self) -> Option<Rect> {
        self.close_up.filter(|_| self.is_close)
    }

    /// The height of a picture of so many pixels a side, with its legend.
    pub(super) fn rows(&self, run: &Run, side: u16, cx: &Context) -> u16 {
        side / 2 + self.legend_lines(run, side, cx).len() as u16
    }

    fn legend_lines(&self, run: &Run, width: u16, cx: &Context) -> Vec<Line<'static>> {
        legend_lines(
            &self.legend(run, width > 40, cx.vocabulary),
            width.into(),
            &cx.theme,
        )
    }

    /// The picture, as wide as `area`, over its legend.
    pub(super) fn draw(&self, run: &Run, area: Area, buf: &mut Buffer, cx: &Context) -> Overview {
        let grid = run.attack.level.grid();
        let mut column = Column::new(area, buf, &cx.theme);
        let overview = Overview::fit(grid, column.take(area.width / 2))
            .showing(self.window().unwrap_or(grid.bounds()));
        let map = Map {
            ceiling: self.ceiling.as_ref(),
            ..run.picture(&self.layers, usize::MAX, &self.marks)
        };
        overview.draw(&map, column.buf, &cx.theme);
        overview.draw_blamed(&self.blamed, column.buf, &cx.theme);
        column.lines(self.legend_lines(run, area.width, cx));
        overview
    }

    fn legend(&self, run: &Run, is_wide: bool, vocabulary: Vocabulary) -> Legend {
        let add_fate = |legend: &mut Legend, (class, name, count): (Class, &str, u64)| match count {
            0 => {}
            _ if is_wide => legend.add(Sign::Nodes(class), format!("{} {name}", figure(count))),
            _ => legend.add(Sign::Nodes(class), name),
        };
        let mut legend = Legend::default();
        let [informed, harms @ .., _] = fates(run.verdict.counts, true);
        for (class, name, count) in harms {
            let is_named = class == Class::Starved || vocabulary.knows(Term::Torn);
            add_fate(
                &mut legend,
                (class, if is_named { name } else { "fooled" }, count),
            );
        }
        if !self.blamed.is_empty() {
            legend.add(Sign::Blamed, "marked");
        }
        if self.ceiling.is_some() {
            let name = if is_wide {
                "Theorem 1's ceiling"
            } else {
                "Theorem 1"
            };
            legend.add(Sign::MapRegion(Mark::Ceiling), name);
        }
        let guards = run
            .verdict
            .reply
            .as_ref()
            .map_or(0, |reply| reply.guards.len());
        for mark in [Mark::Frame].into_iter().chain(Mark::OF_LEVELS) {
            let name = match mark {
                Mark::Frame => "the reason",
                Mark::Barred if guards == run.attack.level.barred.len() => "guarded",
                Mark::Barred if guards > 0 => "barred or guarded",
                _ => mark.name(),
            };
            if self.marks.iter().any(|(_, used)| *used == mark) {
                legend.add(Sign::MapRegion(mark), name);
            }
        }
        add_fate(&mut legend, informed);
        let window = self.window().unwrap_or(run.attack.level.grid().bounds());
        if run
            .verdict
            .outcome
            .traitors
            .count_in(run.verdict.outcome.grid, window)
            > 0
        {
            legend.add(Sign::Nodes(Class::Traitor), "traitor");
        }
        if window.contains(run.attack.level.source) {
            legend.add(Sign::Nodes(Class::Source), "source");
        }
        legend
    }
}

/// The smallest square of whole blocks that holds `affected` with some room to spare, unless that is the grid.
fn window_round(grid: Grid, affected: Rect) -> Option<Rect> {
    let sizes =
        (1..grid.k).flat_map(|tier| [(grid.span(tier), 1), (grid.span(tier), CLOSE_BLOCKS)]);
    sizes
        .filter(|&(_, blocks)| blocks < grid.n)
        .find_map(|(span, blocks)| {
            let side = span * blocks;
            let centre = affected.centre();
            let start = |middle: u32| {
                ((middle / span).saturating_sub(blocks / 2) * span).min(grid.side() - side)
            };
            let window = Rect::square(Pos::new(start(centre.row), start(centre.col)), side);
            (window.joined(affected) == window && 2 * affected.area() < window.area())
                .then_some(window)
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_close_up_is_the_smallest_square_of_blocks_with_room_round_the_harm() {
        let window = |k, from: (u32, u32), to: (u32, u32)| {
            let window = window_round(Grid { n: 10, k }, Rect::spanning(from.into(), to.into()))?;
            Some((window.from.row, window.from.col, window.area().isqrt()))
        };
        assert_eq!(window(3, (110, 110), (111, 111)), Some((110, 110, 10)));
        assert_eq!(window(3, (240, 240), (249, 249)), Some((230, 230, 30)));
        assert_eq!(window(2, (80, 80), (99, 99)), Some((70, 70, 30)));
        assert_eq!(window(4, (0, 9_900), (99, 9_999)), Some((0, 9_700, 300)));
        assert_eq!(
            [window(2, (10, 10), (11, 60)), window(1, (0, 0), (1, 1))],
            [None, None]
        );
    }
}
