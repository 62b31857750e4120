//! The verdict's map: the harm done, inside Theorem 1's ceiling, and the traitors that silenced a theorem.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect as Area;
use ratatui::text::Span;

use crate::export::picture::{Class, Layers, Mark, Picture, fates, level_marks};
use crate::grid::{Grid, NodeSet, Pos, Rect};
use crate::ui::film::Run;
use crate::ui::overview::{Overview, blamed_swatch, mark_swatch, swatch};
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, packed};
use crate::words::figure;

pub(super) const LEGEND_ROWS: u16 = 2;
/// The blocks along a side of a close-up.
const CLOSE_BLOCKS: u32 = 3;

pub(super) struct Map {
    layers: Layers,
    marks: Vec<(Rect, Mark)>,
    ceiling: Option<NodeSet>,
    blamed: Vec<Pos>,
    /// A square that holds all that happened, if that is only a speck of the grid.
    pub(super) close_up: Option<Rect>,
    pub(super) is_close: bool,
}

impl Map {
    pub(super) fn of(run: &Run) -> Self {
        let grid = run.attempt.level.grid();
        let outcome = &run.verdict.outcome;
        let mut marks = level_marks(&run.attempt.level);
        marks.extend(
            run.reasons
                .iter()
                .flat_map(|(_, reason)| &reason.marks)
                .map(|&ground| (ground, Mark::Frame)),
        );
        let first = run
            .promises
            .as_ref()
            .map(|[first, _]| first)
            .filter(|first| first.applies());
        let ceiling = first.map(|first| first.unreliable.minus(grid.n, &outcome.traitors));
        let ceiling = ceiling.filter(|ground| !ground.is_empty());
        let blamed = run
            .promises
            .iter()
            .flatten()
            .flat_map(|promise| promise.culprits.clone())
            .collect();
        let mut story = marks
            .iter()
            .filter(|(_, mark)| *mark != Mark::Barred)
            .map(|(ground, _)| *ground)
            .reduce(Rect::joined);
        for set in [&outcome.harmed(), &outcome.traitors]
            .into_iter()
            .chain(&ceiling)
        {
            set.for_each_rect(grid, grid.bounds(), &mut |rect| {
                story = Some(story.unwrap_or(rect).joined(rect))
            });
        }
        let close_up = story.and_then(|story| window_round(grid, story));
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

    /// The picture, over its legend.
    pub(super) fn draw(&self, run: &Run, area: Area, buf: &mut Buffer, theme: &Theme) -> Overview {
        let grid = run.attempt.level.grid();
        let overview = Overview::fit(
            grid,
            Area {
                height: area.height - LEGEND_ROWS,
                ..area
            },
        )
        .showing(self.window().unwrap_or(grid.bounds()));
        let picture = Picture {
            ceiling: self.ceiling.as_ref(),
            ..run.picture(&self.layers, usize::MAX, &self.marks)
        };
        overview.draw(&picture, buf, theme);
        overview.draw_blamed(&self.blamed, buf, theme);
        let top = overview.area.bottom();
        let under = Area {
            y: top,
            height: area.bottom() - top,
            width: area.right() - overview.area.x,
            ..overview.area
        };
        let mut column = Column::new(under, buf, theme);
        column.take((under.height > LEGEND_ROWS).into());
        let signs = self.signs(run, under.width > 40, theme);
        packed(signs, under.width.into(), theme)
            .into_iter()
            .for_each(|line| column.line(line));
        overview
    }

    /// Those that a small legend can least do without come first.
    fn signs(&self, run: &Run, has_counts: bool, theme: &Theme) -> Vec<(Span<'static>, String)> {
        let fate = |(class, name, count): (Class, &str, u64)| {
            let name = if has_counts {
                format!("{} {name}", figure(count))
            } else {
                name.into()
            };
            (count > 0).then(|| (swatch(class, theme), name))
        };
        let [informed, harms @ .., _] = fates(run.verdict.counts, true);
        let mut signs = Vec::from_iter(harms.into_iter().filter_map(fate));
        signs.extend((!self.blamed.is_empty()).then(|| (blamed_swatch(theme), "marked".into())));
        let ceiling = if has_counts {
            "Theorem 1's ceiling"
        } else {
            "Theorem 1"
        };
        signs.extend(
            self.ceiling
                .iter()
                .map(|_| (mark_swatch(Mark::Ceiling, theme), ceiling.into())),
        );
        for mark in [Mark::Frame].into_iter().chain(Mark::OF_LEVELS) {
            if self.marks.iter().any(|(_, used)| *used == mark) {
                let guards = run
                    .verdict
                    .reply
                    .as_ref()
                    .map_or(0, |reply| reply.guards.len());
                let name = match mark {
                    Mark::Frame => "the reason",
                    Mark::Barred if guards == run.attempt.level.barred.len() => "guarded",
                    Mark::Barred if guards > 0 => "barred or guarded",
                    _ => mark.name(),
                };
                signs.push((mark_swatch(mark, theme), name.into()));
            }
        }
        signs.extend(fate(informed));
        signs
    }
}

/// The smallest square of whole blocks that holds `story` with some ground to spare, unless that is the grid.
fn window_round(grid: Grid, story: Rect) -> Option<Rect> {
    let sizes =
        (1..grid.k).flat_map(|tier| [(grid.span(tier), 1), (grid.span(tier), CLOSE_BLOCKS)]);
    sizes
        .filter(|&(_, blocks)| blocks < grid.n)
        .find_map(|(span, blocks)| {
            let side = span * blocks;
            let centre = story.centre();
            let start = |middle: u32| {
                ((middle / span).saturating_sub(blocks / 2) * span).min(grid.side() - side)
            };
            let window = Rect::square(Pos::new(start(centre.row), start(centre.col)), side);
            (window.joined(story) == window && 2 * story.area() < window.area()).then_some(window)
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
