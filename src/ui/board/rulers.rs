//! Paints the numbers of a board's rows and columns. They count across the whole grid, as every
//! position that the game names does.

use ratatui::style::Style;

use super::paint::BoardPainter;
use crate::grid::Cell;
use crate::scene::Mark;
use crate::ui::widgets::signs::outline_glyphs;

impl BoardPainter<'_> {
    /// After all else, since a ruler with no row of its own looks for one that is free.
    pub(super) fn rulers(&mut self) {
        let Self { board, lattice, .. } = *self;
        let n = board.grid.n as i32;
        let first = board.place(Cell::new(0, 0)).pos;
        let cursor = board.cursor.map(|cursor| lattice.index(cursor));
        let left = lattice.point((0, -1)).0 - 1;
        for row in 0..n {
            let number = (first.row + row as u32).to_string();
            let at = (left - number.len() as i32, lattice.point((row, 0)).1);
            self.number(at, &number, cursor.is_some_and(|cursor| cursor.0 == row));
        }
        let y = self.ruler_row();
        let widest = (first.col + board.grid.n - 1).ilog10() as i32 + 1;
        // Numbers that would run together are given for every other column, the cursor's among them.
        let step = if widest < lattice.pitch.0 { 1 } else { 2 };
        let start = cursor.map_or(0, |cursor| cursor.1.rem_euclid(step));
        for col in (start..n).step_by(step as usize) {
            let number = (first.col + col as u32).to_string();
            let x = lattice.point((0, col)).0 - number.len() as i32 / 2;
            let margins = x - 1..=x + number.len() as i32;
            if margins.clone().all(|x| self.is_spare(x, y)) {
                margins.for_each(|x| self.put((x, y), ' ', Style::new()));
                self.number((x, y), &number, cursor.is_some_and(|at| at.1 == col));
            }
        }
    }

    /// Its own row, or else the edge of the board that has less on it.
    fn ruler_row(&self) -> i32 {
        let lattice = self.lattice;
        let n = lattice.grid.n as i32;
        let (left, top) = lattice.point((-1, -1));
        let (right, bottom) = lattice.point((n, n));
        if lattice.has_ruler_row {
            return top - 1;
        }
        let signs = |y: i32| (left..=right).filter(|&x| !self.is_spare(x, y)).count();
        if signs(bottom) < signs(top) {
            bottom
        } else {
            top
        }
    }

    /// Whether a cell holds nothing but a plain link or the line round a region.
    fn is_spare(&self, x: i32, y: i32) -> bool {
        let glyph = self.glyph_at((x, y));
        let mut outlines = [Mark::Target, Mark::Spared, Mark::Frame]
            .into_iter()
            .filter_map(|mark| outline_glyphs(mark, self.theme));
        " │".contains(glyph) || outlines.any(|line| line.contains(&glyph))
    }

    fn number(&mut self, (x, y): (i32, i32), digits: &str, is_at_cursor: bool) {
        let theme = self.theme;
        let style = if is_at_cursor {
            theme.strong(theme.accent)
        } else {
            theme.dim.into()
        };
        for (x, digit) in (x..).zip(digits.chars()) {
            self.put((x, y), digit, style.bg(theme.background));
        }
    }
}
