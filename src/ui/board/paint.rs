//! What the parts of a board are painted with: the buffer, the theme and the places of the members.

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};

use super::lattice::{Lattice, Point};
use crate::scene::Board;
use crate::scene::board::Ground;
use crate::ui::theme::Theme;
use crate::ui::widgets::put;

pub(super) struct BoardPainter<'a> {
    pub(super) board: &'a Board,
    pub(super) ground: &'a Ground,
    pub(super) lattice: Lattice,
    pub(super) theme: &'a Theme,
    pub(super) buf: &'a mut Buffer,
}

impl BoardPainter<'_> {
    /// The cell keeps its background, unless `style` has one.
    pub(super) fn put(&mut self, at: Point, glyph: char, style: impl Into<Style>) {
        if let Some(at) = self.lattice.position(at) {
            put(self.buf, at, glyph, style.into());
        }
    }

    /// Sets the background of a rectangle, both corners included.
    pub(super) fn tint(&mut self, from: Point, to: Point, colour: Color) {
        for y in from.1..=to.1 {
            for at in (from.0..=to.0).filter_map(|x| self.lattice.position((x, y))) {
                self.buf[at].bg = colour;
            }
        }
    }

    pub(super) fn glyph_at(&self, at: Point) -> char {
        let at = self.lattice.position(at);
        at.and_then(|at| self.buf[at].symbol().chars().next())
            .unwrap_or(' ')
    }
}
