//! Paints each member of a board: as one glyph, or where there is room as a tile of 5 x 3 cells.

use ratatui::style::Style;

use super::lattice::Point;
use super::paint::BoardPainter;
use crate::scene::Mark;
use crate::scene::board::{Look, Member};
use crate::ui::theme::mix;
use crate::ui::widgets::signs::{MemberGlyph, lit_tint};

impl BoardPainter<'_> {
    pub(super) fn members(&mut self) {
        for place in self.board.places() {
            let mut member = self.board.shown(place);
            // Barred ground recedes, so that the places left to the player stand out.
            if member.is_plain() && self.board.marked(place, Mark::Barred) == Some(true) {
                member.look = Look::Waiting;
            }
            let index = self.lattice.index(place);
            let at = self.lattice.point(index);
            let is_cursor = self.board.cursor == Some(place);
            if !self.lattice.is_inside(index) {
                self.facing(member, at);
            } else if self.lattice.has_tiles() {
                self.tile(member, at, is_cursor);
            } else {
                self.dot(member, at, is_cursor);
            }
        }
    }

    /// A member of a neighbouring block is fainter than the block's own.
    fn facing(&mut self, member: Member, at: Point) {
        let mut sign = MemberGlyph::of(member, self.theme);
        if !sign.is_chip {
            sign.colour = mix(sign.colour, self.theme.background, 35);
        }
        self.put(at, sign.glyph, sign.style(self.theme));
    }

    fn note(&self, member: Member) -> Option<(char, Style)> {
        let (note, ink) = member.note?;
        Some((note.glyph(), self.theme.strong(self.theme.of(ink))))
    }

    fn dot(&mut self, member: Member, (x, y): Point, is_cursor: bool) {
        let theme = self.theme;
        let sign = MemberGlyph::of(member, theme);
        let mut note = self.note(member);
        let in_place = note.take_if(|_| member.is_plain() && !sign.is_chip);
        let (glyph, style) = in_place.unwrap_or((sign.glyph, sign.style(theme)));
        self.put((x, y), glyph, style);
        let sides = if is_cursor {
            Some((['[', ']'], theme.chosen()))
        } else if sign.is_chip && theme.is_rich() {
            Some((['▐', '▌'], sign.colour.into()))
        } else if member.is_lit && !theme.is_rich() {
            Some((['(', ')'], theme.strong(theme.accent)))
        } else {
            None
        };
        if let Some(([left, right], style)) = sides {
            self.put((x - 1, y), left, style);
            self.put((x + 1, y), right, style);
        } else if member.is_lit {
            self.tint((x - 1, y), (x + 1, y), lit_tint(theme));
        }
        if is_cursor && !sign.is_chip {
            self.put((x, y), glyph, theme.chosen());
        }
        if let Some((note, style)) = note {
            self.put((x + 1, y + i32::from(sides.is_some())), note, style);
        }
    }

    fn tile(&mut self, member: Member, (x, y): Point, is_cursor: bool) {
        let theme = self.theme;
        let MemberGlyph {
            glyph,
            colour,
            is_chip,
        } = MemberGlyph::of(member, theme);
        let strength = match member.look {
            _ if is_chip => 100,
            Look::Captive(_) => 75,
            Look::Torn(_) => 42,
            Look::Starved | Look::Partly(_) | Look::Reliable(false) => 26,
            Look::Informed | Look::Waiting | Look::Reliable(true) => 15,
        };
        let fill = mix(
            theme.background,
            colour,
            if theme.is_rich() { strength } else { 0 },
        );
        let (rows, edge) = if is_cursor {
            (["┏━━━┓", "┃   ┃", "┗━━━┛"], theme.strong(theme.accent))
        } else if member.is_lit {
            (["╭╌╌╌╮", "╎   ╎", "╰╌╌╌╯"], theme.strong(theme.accent))
        } else if theme.is_rich() {
            ([" ▄▄▄ ", "▐   ▌", " ▀▀▀ "], fill.into())
        } else {
            let edge = if strength > 15 { colour } else { theme.border };
            (["╭───╮", "│   │", "╰───╯"], edge.into())
        };
        for (y, row) in (y - 1..).zip(rows) {
            for (x, glyph) in (x - 2..).zip(row.chars()) {
                self.put((x, y), glyph, edge);
            }
        }
        let face = if is_chip {
            theme.chip(colour)
        } else if strength > 50 && theme.is_rich() {
            theme.strong(theme.background).bg(fill)
        } else {
            Style::new().fg(colour).bg(fill)
        };
        for (x, glyph) in (x - 1..).zip([' ', glyph, ' ']) {
            self.put((x, y), glyph, face);
        }
        if let Some((note, style)) = self.note(member) {
            let x = x + i32::from(is_chip || !member.is_plain());
            self.put((x, y), note, if strength > 50 { face } else { style });
        }
    }
}
