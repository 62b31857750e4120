//! How the signs of a board look in a terminal. Each has its own glyph, for terminals with no colour.

use ratatui::style::{Color, Style};

use crate::grid::Side;
use crate::scene::board::{Face, LaneSign, Look, Member, StrokeKind};
use crate::scene::{Ink, Mark};
use crate::ui::theme::{Theme, mix};

/// A member in one cell.
#[derive(Clone, Copy)]
pub(crate) struct MemberGlyph {
    pub(crate) glyph: char,
    pub(crate) colour: Color,
    /// The glyph is a letter, cut out of a patch of the colour.
    pub(crate) is_chip: bool,
}

impl MemberGlyph {
    pub(crate) fn of(member: Member, theme: &Theme) -> Self {
        let face = member.face();
        let is_unharmed = member.look.is_unharmed();
        let of_look = match member.look {
            Look::Waiting => theme.dim,
            look => theme.toned(look.ink(), member.tone),
        };
        if let Some((glyph, ink)) = face.letter() {
            let colour = match face {
                Face::Traitor if !is_unharmed => mix(of_look, theme.traitor, 45),
                _ => theme.of(ink),
            };
            return Self {
                glyph,
                colour,
                is_chip: true,
            };
        }
        let holds_traitors = face == Face::HoldsTraitors;
        let [sign, letter] = match member.look {
            _ if holds_traitors => ['▣', 'b'],
            Look::Informed | Look::Reliable(true) => ['•', 'o'],
            Look::Reliable(false) => ['◇', 'e'],
            Look::Waiting => ['·', '.'],
            Look::Starved => ['○', 's'],
            Look::Torn(_) => ['◐', 't'],
            Look::Captive(_) => ['●', 'c'],
            Look::Partly(_) => ['◔', '%'],
        };
        // A console has few colours and, of these signs, only the dots. A letter needs neither.
        let has_sign = theme.is_rich() || theme.has_unicode() && matches!(sign, '•' | '·');
        Self {
            glyph: if has_sign { sign } else { letter },
            colour: if holds_traitors && is_unharmed {
                theme.traitor
            } else {
                of_look
            },
            is_chip: false,
        }
    }

    pub(crate) fn style(self, theme: &Theme) -> Style {
        if self.is_chip {
            theme.chip(self.colour)
        } else {
            self.colour.into()
        }
    }
}

/// The background of a member that is lit.
pub(crate) fn lit_tint(theme: &Theme) -> Color {
    mix(theme.background, theme.accent, 30)
}

/// The background of open ground.
pub(crate) fn open_tint(theme: &Theme) -> Color {
    mix(theme.background, theme.informed, 38)
}

/// Stands in the place of a barred member to which nothing has happened.
pub(crate) fn barred_glyph(theme: &Theme) -> (char, Style) {
    let style = Style::new().fg(mix(theme.border, theme.dim, 20));
    ('╱', if theme.is_rich() { style } else { style.dim() })
}

/// On an arrow that its receiver ignores.
pub(crate) fn unheard_glyph(theme: &Theme) -> (char, Style) {
    let glyph = if theme.is_rich() { 'ø' } else { '@' };
    (glyph, theme.strong(theme.bad))
}

/// The shaft and the head of a stroke that points towards `side`.
pub(crate) fn stroke_glyphs(kind: StrokeKind, side: Side, theme: &Theme) -> (char, char) {
    let (shafts, heads) = match kind {
        StrokeKind::Spread if theme.has_colour() => (['─', '│'], ['│', '─', '│', '─']),
        StrokeKind::Spread => (['━', '┃'], ['┃', '━', '┃', '━']),
        StrokeKind::Trail if theme.has_unicode() => (['╌', '╎'], ['↑', '→', '↓', '←']),
        StrokeKind::Trail => (['.', ':'], [':', '.', ':', '.']),
        StrokeKind::Flood => (['─', '│'], ['▴', '▸', '▾', '◂']),
        StrokeKind::Vouch if theme.has_unicode() => (['╍', '╏'], ['△', '▷', '▽', '◁']),
        StrokeKind::Vouch => (['~', ':'], ['n', ')', 'u', '(']),
        StrokeKind::Claim => (['━', '┃'], ['▲', '►', '▼', '◄']),
    };
    let is_upright = matches!(side, Side::North | Side::South);
    (shafts[usize::from(is_upright)], heads[side as usize])
}

pub(crate) fn lane_glyph(sign: LaneSign, theme: &Theme) -> (char, Style) {
    let (glyph, ink) = match sign {
        LaneSign::Dead => ('×', Ink::Bad),
        LaneSign::Voted(ink) => ('+', ink),
        LaneSign::Forged(ink) => ('!', ink),
    };
    (glyph, theme.strong(theme.of(ink)))
}

/// The line round a region: across, upright, the corners clockwise from the top left, and over a
/// link each way. Barred ground has none.
pub(crate) fn outline_glyphs(mark: Mark, theme: &Theme) -> Option<[char; 8]> {
    let (line, ascii) = match mark {
        Mark::Target => (['━', '┃', '┏', '┓', '┛', '┗', '┿', '╂'], '*'),
        Mark::Spared => (['═', '║', '╔', '╗', '╝', '╚', '╪', '╫'], '~'),
        Mark::Frame | Mark::Lit | Mark::Ceiling => (['┄', '┆', '╭', '╮', '╯', '╰', '┼', '┼'], '"'),
        Mark::Barred => return None,
    };
    Some(if theme.has_unicode() {
        line
    } else {
        [ascii; 8]
    })
}
