//! Paints a drawing into the buffer, a layer at a time.

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect as Area;
use ratatui::style::Style;

use super::drawing::Drawing;
use super::lattice::{Lattice, Point};
use crate::ui::theme::{Depth, Theme};

pub(super) struct BoardPainter<'a> {
    pub(super) drawing: &'a Drawing,
    pub(super) lattice: Lattice,
    pub(super) theme: &'a Theme,
    buf: &'a mut Buffer,
}

impl Theme {
    pub(super) fn has_colour(&self) -> bool {
        self.display.depth != Depth::NoColour
    }

    pub(super) fn has_unicode(&self) -> bool {
        !self.display.ascii
    }
}

impl Drawing {
    pub(crate) fn paint(&self, area: Area, buf: &mut Buffer, theme: &Theme) -> Lattice {
        let lattice = Lattice::new(self.grid, self.block, area.intersection(buf.area));
        let mut painter = BoardPainter {
            drawing: self,
            lattice,
            theme,
            buf,
        };
        painter.links();
        painter.ground();
        painter.lanes();
        painter.spread();
        painter.members();
        painter.arrows();
        lattice
    }
}

impl BoardPainter<'_> {
    pub(super) fn cell(&mut self, at: Point) -> Option<&mut Cell> {
        self.lattice.position(at).map(|at| &mut self.buf[at])
    }

    /// The cell keeps its background, unless `style` has one.
    pub(super) fn put(&mut self, at: Point, glyph: char, style: impl Into<Style>) {
        if let Some(cell) = self.cell(at) {
            cell.modifier = Default::default();
            cell.set_char(glyph).set_style(style);
        }
    }

    pub(super) fn glyph_at(&mut self, at: Point) -> char {
        self.cell(at)
            .and_then(|cell| cell.symbol().chars().next())
            .unwrap_or(' ')
    }
}
