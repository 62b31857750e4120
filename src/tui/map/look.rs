//! The letter and colours of a node, in any theme.

use super::raster::Sample;
use super::{Class, Mark};
use crate::tui::theme::{Theme, mix};
use ratatui::style::{Color, Style};
use ratatui::text::Span;

pub(super) struct Look {
    pub(crate) letter: char,
    pub(crate) fill: Color,
    pub(crate) style: Style,
}

pub(super) fn look(Sample { class, mark, .. }: Sample, theme: &Theme, shade: u8) -> Look {
    let (letter, colour, strength) = match class {
        Class::Informed => ('·', theme.informed, 26),
        Class::Reliable => ('·', theme.good, 20),
        Class::Waiting => (' ', theme.dim, 0),
        Class::Unreliable => ('x', theme.accent, 50),
        Class::Incorrect => ('#', theme.bad, 62),
        Class::Starved => ('s', theme.starved, 52),
        Class::Torn(lie) => ('t', theme.lie(lie.into()), 58),
        Class::Captive(lie) => ('c', theme.lie(lie.into()), 92),
        Class::Confused => ('2', mix(theme.lie(0), theme.lie(1), 50), 80),
        Class::Source => ('S', theme.source, 100),
        Class::Traitor => ('B', theme.traitor, 100),
    };
    let stands_out = class >= Class::Source;
    let letter = mark
        .filter(|&mark| !stands_out && (class <= Class::Waiting || mark == Mark::Ghost))
        .map_or(letter, Mark::sign);
    let colour = if stands_out && mark == Some(Mark::Lit) { theme.accent } else { colour };
    if !theme.is_rich() {
        let style = match mark {
            _ if stands_out => theme.strong(colour).reversed(),
            Some(Mark::Selected | Mark::Ghost) => Style::new().fg(theme.accent).reversed(),
            Some(mark) if mark > Mark::Barred && class <= Class::Waiting => theme.strong(tint(mark, theme).0),
            _ => Style::new().fg(colour),
        };
        return Look { letter, fill: theme.background, style };
    }
    let mut fill = mix(theme.background, colour, (strength + shade).min(100));
    let mut ink = match strength {
        ..30 => mix(fill, colour, 80),
        30..75 => mix(fill, theme.text, 70),
        _ => theme.background,
    };
    if let Some((colour, strength)) = mark.filter(|_| !stands_out).map(|mark| tint(mark, theme)) {
        // Harm keeps its colour under a mark.
        let is_quiet = class <= Class::Waiting;
        let strength = if mark == Some(Mark::Barred) && !is_quiet { 0 } else { strength };
        fill = mix(fill, colour, if is_quiet || mark == Some(Mark::Ghost) { strength } else { strength / 2 });
        ink = if mark == Some(Mark::Barred) && is_quiet {
            mix(fill, theme.dim, 60)
        } else if is_quiet {
            theme.text
        } else {
            ink
        };
    }
    Look { letter, fill, style: if stands_out { theme.strong(ink) } else { Style::new().fg(ink) }.bg(fill) }
}

fn tint(mark: Mark, theme: &Theme) -> (Color, u8) {
    match mark {
        Mark::Barred => (theme.background, 62),
        Mark::InView => (theme.text, 24),
        Mark::Target => (theme.accent, 26),
        Mark::Guarded => (theme.good, 40),
        Mark::Origin => (theme.text, 30),
        Mark::Lit | Mark::Ring => (theme.accent, 48),
        Mark::Selected => (theme.accent, 34),
        Mark::Ghost => (theme.traitor, 45),
    }
}

/// A class and a mark as the map shows them, for legends.
pub(crate) fn swatch(class: Class, mark: Option<Mark>, theme: &Theme) -> Span<'static> {
    let Look { letter, style, .. } = look(Sample { class, mark, is_barred: false }, theme, 0);
    Span::styled(format!(" {letter} "), style)
}
