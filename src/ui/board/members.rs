//! A member as a glyph, or as a tile. Shape says what colour says, for terminals with none.

use ratatui::style::{Color, Style};

use super::drawing::{Look, Member, Role};
use super::lattice::Point;
use super::paint::BoardPainter;
use crate::export::picture::Mark;
use crate::ui::theme::{Theme, mix};

impl Member {
    fn colour(self, theme: &Theme) -> Color {
        match self.look {
            Look::Informed => theme.informed,
            Look::Waiting => mix(theme.dim, theme.background, 30),
            Look::Starved => theme.starved,
            Look::Reliable(true) => theme.good,
            Look::Reliable(false) => theme.accent,
            Look::Torn(colour) | Look::Captive(colour) | Look::Partly(colour) => colour,
        }
    }

    /// Its own glyph says so little that a note can take its place.
    fn is_plain(self) -> bool {
        matches!(self.look, Look::Informed | Look::Waiting) && self.role == Role::Clean
    }

    /// Its glyph and colour, and whether it is a letter on a chip of that colour.
    pub(super) fn glyph(self, theme: &Theme) -> (char, Color, bool) {
        let [plain, ascii] = match self.look {
            _ if self.role == Role::HoldsTraitors => ['▣', 'b'],
            Look::Informed | Look::Reliable(true) => ['•', 'o'],
            Look::Reliable(false) => ['◇', 'x'],
            Look::Waiting => ['·', '.'],
            Look::Starved => ['○', 's'],
            Look::Torn(_) => ['◐', 't'],
            Look::Captive(_) => ['●', 'c'],
            Look::Partly(_) => ['◔', '%'],
        };
        let is_unharmed = matches!(self.look, Look::Informed | Look::Waiting);
        // Consoles have few colours and no half circles, and a letter needs neither.
        let is_calm = is_unharmed || self.look == Look::Reliable(true);
        let is_letter = !theme.has_unicode() || !theme.is_rich() && (!is_calm || plain == '▣');
        let sign = if is_letter { ascii } else { plain };
        match (self.label, self.role) {
            (Some(label), _) => (label, theme.accent, true),
            (_, Role::Traitor) => (
                'B',
                if is_unharmed {
                    theme.traitor
                } else {
                    mix(self.colour(theme), theme.traitor, 45)
                },
                true,
            ),
            _ if self.is_source => ('S', theme.source, true),
            (_, Role::Clean) if self.is_guarded => ('G', theme.good, true),
            (_, Role::HoldsTraitors) if is_unharmed => (sign, theme.traitor, false),
            _ => (sign, self.colour(theme), false),
        }
    }
}

pub(super) fn chip(colour: Color, theme: &Theme) -> Style {
    theme.strong(colour).bg(theme.background).reversed()
}

impl BoardPainter<'_> {
    pub(super) fn members(&mut self) {
        for place in self.drawing.places() {
            let member = self
                .drawing
                .members
                .get(&place)
                .copied()
                .unwrap_or_default();
            let index = self.lattice.index(place);
            // Barred ground recedes, so that the places left to the player stand out.
            let recedes =
                member.is_plain() && self.drawing.marked(place, Mark::Barred) == Some(true);
            let member = if recedes {
                Member {
                    look: Look::Waiting,
                    ..member
                }
            } else {
                member
            };
            let at = self.lattice.point(index);
            let is_cursor = self.drawing.cursor == Some(place);
            match self.lattice.is_inside(index) {
                true if self.lattice.has_tiles() => self.tile(member, at, is_cursor),
                true => self.dot(member, at, is_cursor),
                false => self.facing(member, at),
            }
        }
    }

    fn facing(&mut self, member: Member, at: Point) {
        let (glyph, colour, is_chip) = member.glyph(self.theme);
        let theme = self.theme;
        self.put(
            at,
            glyph,
            if is_chip {
                chip(colour, theme)
            } else {
                Style::new().fg(mix(colour, theme.background, 35))
            },
        );
    }

    fn dot(&mut self, member: Member, (x, y): Point, is_cursor: bool) {
        let (glyph, colour, is_chip) = member.glyph(self.theme);
        let theme = self.theme;
        let (glyph, style) = match member.note {
            _ if is_chip => (glyph, chip(colour, theme)),
            Some((note, colour)) if member.is_plain() => (note, theme.strong(colour)),
            _ => (glyph, Style::new().fg(colour)),
        };
        self.put((x, y), glyph, style);
        let sides = match () {
            () if is_cursor => Some((['[', ']'], theme.chosen())),
            () if is_chip && theme.is_rich() => Some((['▐', '▌'], Style::new().fg(colour))),
            () if member.is_lit && !theme.is_rich() => {
                Some((['(', ')'], theme.strong(theme.accent)))
            }
            () => None,
        };
        if let Some(([left, right], style)) = sides {
            self.put((x - 1, y), left, style);
            self.put((x + 1, y), right, style);
        }
        if member.is_lit && sides.is_none() {
            let tint = mix(theme.background, theme.accent, 30);
            (x - 1..=x + 1).for_each(|x| {
                self.cell((x, y))
                    .into_iter()
                    .for_each(|cell| cell.bg = tint)
            });
        }
        if is_cursor && !is_chip {
            self.put((x, y), glyph, theme.chosen());
        }
        if let Some((note, colour)) = member.note.filter(|_| is_chip || !member.is_plain()) {
            self.put(
                (x + 1, y + i32::from(sides.is_some())),
                note,
                theme.strong(colour),
            );
        }
    }

    fn tile(&mut self, member: Member, (x, y): Point, is_cursor: bool) {
        let (glyph, colour, is_chip) = member.glyph(self.theme);
        let theme = self.theme;
        let strength = match member.look {
            _ if is_chip => 100,
            Look::Captive(_) => 75,
            Look::Torn(_) => 42,
            Look::Starved | Look::Partly(_) | Look::Reliable(false) => 26,
            Look::Informed | Look::Waiting | Look::Reliable(true) => 15,
        };
        let is_framed = is_cursor || member.is_lit || !theme.is_rich();
        let fill = if theme.is_rich() {
            mix(theme.background, colour, strength)
        } else {
            theme.background
        };
        let (rows, edge) = match () {
            () if is_cursor => (["┏━━━┓", "┃   ┃", "┗━━━┛"], theme.strong(theme.accent)),
            () if member.is_lit => (["╭╌╌╌╮", "╎   ╎", "╰╌╌╌╯"], theme.strong(theme.accent)),
            () if is_framed => (
                ["╭───╮", "│   │", "╰───╯"],
                Style::new().fg(if strength > 15 { colour } else { theme.border }),
            ),
            () => ([" ▄▄▄ ", "▐   ▌", " ▀▀▀ "], Style::new().fg(fill)),
        };
        for (down, row) in (-1..).zip(rows) {
            (-2..)
                .zip(row.chars())
                .for_each(|(right, glyph)| self.put((x + right, y + down), glyph, edge));
        }
        let face = match () {
            () if is_chip => chip(colour, theme),
            () if strength > 50 && theme.is_rich() => theme.strong(theme.background).bg(fill),
            () => Style::new().fg(colour).bg(fill),
        };
        (-1..)
            .zip([' ', glyph, ' '])
            .for_each(|(right, glyph)| self.put((x + right, y), glyph, face));
        if let Some((note, colour)) = member.note {
            let style = if strength > 50 {
                face
            } else {
                theme.strong(colour)
            };
            self.put(
                (x + i32::from(is_chip || !member.is_plain()), y),
                note,
                style,
            );
        }
    }
}
