//! Paints each member of a board: as one glyph, or where there is room as a tile of 5 x 3 cells.

use ratatui::style::Style;

use super::lattice::Point;
use super::paint::BoardPainter;
use crate::scene::board::{Look, Member};
use crate::ui::theme::mix;
use crate::ui::widgets::signs::{MemberGlyph, barred_glyph, lit_tint, open_tint};

/// How a member stands with the barred ground.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Footing {
    Barred,
    Ordinary,
    Open,
}

impl BoardPainter<'_> {
    pub(super) fn members(&mut self) {
        for place in self.board.places() {
            let member = self.board.shown(place);
            let footing = if self.ground.receding.contains(&place) {
                Footing::Barred
            } else if self.ground.open.contains(&place) {
                Footing::Open
            } else {
                Footing::Ordinary
            };
            let index = self.lattice.index(place);
            let at = self.lattice.point(index);
            let is_cursor = self.board.cursor == Some(place);
            let sign = self.sign(member, footing);
            if !self.lattice.is_inside(index) {
                // The lanes that lead to it are all that need be seen of a plain neighbour.
                if !member.is_plain() {
                    self.put(at, sign.glyph, sign.style(self.theme));
                }
            } else if self.lattice.has_tiles() {
                self.tile(member, footing, at, is_cursor);
            } else {
                self.dot(member, footing, at, is_cursor);
            }
        }
    }

    fn sign(&self, member: Member, footing: Footing) -> MemberGlyph {
        let theme = self.theme;
        let mut sign = MemberGlyph::of(member, theme);
        match footing {
            Footing::Barred if member.is_plain() => {
                let (glyph, style) = barred_glyph(theme);
                sign.glyph = glyph;
                sign.colour = style.fg.unwrap_or(theme.border);
            }
            Footing::Barred if !sign.is_chip && theme.is_rich() => {
                sign.colour = mix(sign.colour, theme.background, 40)
            }
            Footing::Open if member.is_plain() => sign.colour = theme.text,
            _ => {}
        }
        sign
    }

    fn note(&self, member: Member) -> Option<(char, Style)> {
        let (note, ink) = member.note?;
        Some((note.glyph(), self.theme.strong(self.theme.of(ink))))
    }

    fn dot(&mut self, member: Member, footing: Footing, (x, y): Point, is_cursor: bool) {
        let theme = self.theme;
        let sign = self.sign(member, footing);
        let mut note = self.note(member);
        let own = match footing {
            Footing::Barred if member.is_plain() => barred_glyph(theme),
            _ => (sign.glyph, sign.style(theme)),
        };
        let (glyph, style) = note.take_if(|_| !sign.is_chip).unwrap_or(own);
        self.put((x, y), glyph, style);
        let patch = if member.is_lit {
            Some((lit_tint(theme), ['(', ')'], theme.accent))
        } else {
            (footing == Footing::Open).then_some((open_tint(theme), ['{', '}'], theme.text))
        };
        let sides = match patch {
            _ if is_cursor => Some((['[', ']'], theme.chosen())),
            _ if sign.is_chip && theme.is_rich() => Some((['▐', '▌'], sign.colour.into())),
            Some((tint, ..)) if theme.is_rich() => {
                self.tint((x, y), (x, y), tint);
                Some(([' ', ' '], Style::new().bg(tint)))
            }
            Some((_, brackets, colour)) => Some((brackets, theme.strong(colour))),
            None => None,
        };
        if let Some(([left, right], style)) = sides {
            self.put((x - 1, y), left, style);
            self.put((x + 1, y), right, style);
        }
        if is_cursor && !sign.is_chip {
            self.put((x, y), glyph, theme.chosen());
        }
        if let Some((note, style)) = note {
            self.put((x + 1, y + 1), note, style);
        }
    }

    fn tile(&mut self, member: Member, footing: Footing, (x, y): Point, is_cursor: bool) {
        let theme = self.theme;
        let MemberGlyph {
            glyph,
            colour,
            is_chip,
        } = self.sign(member, footing);
        let is_bare = footing == Footing::Barred && member.is_plain();
        if is_bare && !is_cursor && !member.is_lit {
            let (glyph, style) = self.note(member).unwrap_or(barred_glyph(theme));
            return self.put((x, y), glyph, style);
        }
        let strength = match member.look {
            _ if is_chip => 100,
            Look::Captive(_) => 75,
            Look::Torn(_) => 42,
            Look::Starved | Look::Partly(_) | Look::Reliable(false) => 26,
            Look::Informed | Look::Waiting | Look::Reliable(true) => 15,
        };
        let fill = if !theme.is_rich() {
            theme.background
        } else if footing == Footing::Open && member.is_plain() {
            open_tint(theme)
        } else {
            mix(theme.background, colour, strength)
        };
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
        let is_braced = footing == Footing::Open && !theme.is_rich();
        let [left, right] = if is_braced { ['{', '}'] } else { [' '; 2] };
        for (x, glyph) in (x - 1..).zip([left, glyph, right]) {
            self.put((x, y), glyph, face);
        }
        if let Some((note, style)) = self.note(member) {
            let x = x + i32::from(is_chip || !member.is_plain());
            self.put((x, y), note, if strength > 50 { face } else { style });
        }
    }
}
