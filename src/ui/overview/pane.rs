//! The map, fitted into a part of the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect as Area};
use ratatui::style::Style;

use crate::grid::{Grid, Pos, Rect};
use crate::scene::Palette;
use crate::scene::map::{Class, Map, Projection, Raster};
use crate::ui::theme::Theme;
use crate::ui::widgets::map_cell::{blamed, lettered, shade};
use crate::ui::widgets::{centred, put};

/// With more cells of traitors than this, they are pixels like the rest, since letters would bury the map.
const MOST_LETTERS: usize = 40;

/// Where the map stands. Keep it until the next frame, for clicks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overview {
    /// Twice as wide as high, so square on screen.
    pub(crate) area: Area,
    grid: Grid,
    window: Rect,
}

impl Overview {
    /// The whole grid, as large as fits in the middle of `room` with every block the same size.
    pub(crate) fn fit(grid: Grid, room: Area) -> Self {
        let most = room.width.min(room.height.saturating_mul(2));
        // A cell is two pixels high, so the side is even too.
        let step = (grid.n << (grid.n % 2)) as u16;
        let side = most - most % if most >= step { step } else { 2 };
        Self {
            area: centred(room, side, side / 2),
            grid,
            window: grid.bounds(),
        }
    }

    /// The same place on screen, for a square part of the grid.
    pub(crate) fn showing(self, window: Rect) -> Self {
        Self { window, ..self }
    }

    /// With so many pixels to the height of a cell.
    fn projection(&self, rows_per_cell: usize) -> Projection {
        let width = self.area.width.into();
        let height = usize::from(self.area.height) * rows_per_cell;
        Projection {
            grid: self.grid,
            window: self.window,
            width,
            height,
        }
    }

    pub(crate) fn node_at(&self, at: Position) -> Option<Pos> {
        let x = at.x.wrapping_sub(self.area.x);
        let y = at.y.wrapping_sub(self.area.y);
        self.area
            .contains(at)
            .then(|| self.projection(1).node_at(x.into(), y.into()))
    }

    /// The cell in the middle of those that show `node`.
    pub(crate) fn cell_of(&self, node: Pos) -> Option<Position> {
        let (columns, rows) = self.projection(1).patch(Rect::square(node, 1))?;
        let [x, y] = [columns, rows].map(|range| range.start.midpoint(range.end - 1) as u16);
        Some(Position::new(self.area.x + x, self.area.y + y)).filter(|&at| self.area.contains(at))
    }

    pub(crate) fn draw(&self, map: &Map, buf: &mut Buffer, theme: &Theme) {
        if self.area.is_empty() {
            return;
        }
        let Some(palette) = theme.pixel_palette() else {
            let raster = map.raster(self.projection(1));
            for (at, pixel) in self.area.positions().zip(raster.pixels) {
                let (letter, style) = lettered(pixel, theme);
                put(buf, at, letter, style);
            }
            return;
        };
        self.draw_pixels(&map.raster(self.projection(2)), &palette, buf, theme);
        self.draw_letters(map, buf, theme);
    }

    fn draw_pixels(&self, raster: &Raster, palette: &Palette, buf: &mut Buffer, theme: &Theme) {
        for at in self.area.positions() {
            let x = usize::from(at.x - self.area.x);
            let y = usize::from(at.y - self.area.y);
            let [top, bottom] =
                [0, 1].map(|half| shade(raster.at(x, 2 * y + half), palette, theme));
            put(buf, at, '▀', Style::new().fg(top).bg(bottom));
        }
    }

    /// `B` and `S`, each in the middle of its node.
    fn draw_letters(&self, map: &Map, buf: &mut Buffer, theme: &Theme) {
        let mut cells = Vec::new();
        if map.traitors.count_in(self.grid, self.window) <= 100 * MOST_LETTERS as u64 {
            map.traitors
                .for_each_rect(self.grid, self.window, &mut |run| {
                    cells.extend(run.positions().filter_map(|traitor| self.cell_of(traitor)));
                });
        }
        cells.sort_unstable();
        cells.dedup();
        if cells.len() > MOST_LETTERS {
            cells.clear();
        }
        let traitors = cells.into_iter().map(|at| (at, Class::Traitor));
        let source = self.cell_of(map.source).map(|at| (at, Class::Source));
        for (at, class) in traitors.chain(source) {
            let style = theme.strong(theme.background).bg(theme.of(class.ink()));
            put(buf, at, class.letter(), style);
        }
    }

    /// Over the map: the traitors that broke a theorem's premise.
    pub(crate) fn draw_blamed(&self, traitors: &[Pos], buf: &mut Buffer, theme: &Theme) {
        let (letter, style) = blamed(theme);
        for at in traitors.iter().filter_map(|&traitor| self.cell_of(traitor)) {
            put(buf, at, letter, style);
        }
    }

    /// Over the map. It leaves a letter under it to be read.
    pub(crate) fn draw_cursor(&self, node: Pos, buf: &mut Buffer, theme: &Theme) {
        let Some(at) = self.cell_of(node).filter(|&at| buf.area.contains(at)) else {
            return;
        };
        let letter = buf[at]
            .symbol()
            .chars()
            .next()
            .filter(char::is_ascii_alphanumeric);
        put(buf, at, letter.unwrap_or('+'), theme.chosen());
    }
}
