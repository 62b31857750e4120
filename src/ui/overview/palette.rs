//! The colours of the picture in a theme.

use ratatui::style::{Color, Style};

use crate::export::picture::{Class, Mark, Palette, Pixel, Rgb, Seam, blend};
use crate::ui::theme::{Depth, Display, Theme};

fn colour([red, green, blue]: Rgb) -> Color {
    Color::Rgb(red, green, blue)
}

/// Among 256 colours a fine shade becomes a blotch, and a warm one turns grey. So there the shades come
/// in a few bands, and those of a lie are stronger.
pub(super) fn shade(pixel: Pixel, palette: &Palette, theme: &Theme) -> Color {
    if theme.display.depth != Depth::Colours256 {
        return colour(palette.colour(pixel));
    }
    let seam = if pixel.seam == Seam::Tight {
        Seam::Major
    } else {
        pixel.seam
    };
    let rgb = palette.colour(Pixel {
        lateness: pixel.lateness & 0xe0 | 0x10,
        phase: 0,
        seam,
        ..pixel
    });
    let grey = (rgb.iter().map(|&part| u16::from(part)).sum::<u16>() / 3) as u8;
    let is_warm = matches!(pixel.class, Class::Torn(_) | Class::Confused) && pixel.mark.is_none();
    colour(blend([grey; 3], rgb, if is_warm { 1.45 } else { 1.0 }))
}

impl Theme {
    /// `None` where the terminal's own colours are in use.
    pub(crate) fn palette(&self) -> Option<Palette> {
        let rgb = |colour| {
            if let Color::Rgb(red, green, blue) = colour {
                Some([red, green, blue])
            } else {
                None
            }
        };
        let lies: Option<Vec<Rgb>> = (0..5).map(|number| rgb(self.lie(number))).collect();
        Some(Palette {
            background: rgb(self.background)?,
            text: rgb(self.text)?,
            dim: rgb(self.dim)?,
            border: rgb(self.border)?,
            accent: rgb(self.accent)?,
            good: rgb(self.good)?,
            bad: rgb(self.bad)?,
            informed: rgb(self.informed)?,
            starved: rgb(self.starved)?,
            traitor: rgb(self.traitor)?,
            source: rgb(self.source)?,
            lies: lies?.try_into().ok()?,
        })
    }
}

/// The colours of a built-in theme, for an export.
pub(crate) fn palette(theme: &str) -> Option<Palette> {
    Theme::built_in(
        theme,
        Display {
            depth: Depth::TrueColour,
            ascii: false,
        },
    )?
    .palette()
}

/// The palette, if the screen can show pixels.
pub(super) fn for_pixels(theme: &Theme) -> Option<Palette> {
    theme.palette().filter(|_| theme.is_rich())
}

/// A traitor that broke a theorem's premise: dark where the others are light, or with no pixels, another sign.
pub(super) fn blamed(theme: &Theme) -> (char, Style) {
    if theme.is_rich() {
        (
            'B',
            theme.strong(theme.accent).bg(theme.background).underlined(),
        )
    } else {
        ('X', theme.strong(theme.accent).reversed())
    }
}

/// A pixel as a letter.
pub(super) fn lettered(
    Pixel {
        class,
        glow,
        seam,
        mark,
        ..
    }: Pixel,
    theme: &Theme,
) -> (char, Style) {
    if let Some(mark) = mark {
        let style = match mark {
            Mark::Barred => Style::new().fg(theme.dim),
            Mark::Ceiling => theme.strong(theme.source),
            Mark::Target | Mark::Lit => theme.strong(theme.accent),
            Mark::Spared => theme.strong(theme.good),
            Mark::Frame => theme.strong(theme.text),
        };
        return (mark.sign(), style);
    }
    let style = match class {
        Class::Informed | Class::Waiting => Style::new().fg(theme.informed),
        Class::Reliable => Style::new().fg(theme.good),
        Class::Unreliable => Style::new().fg(theme.accent),
        Class::Starved => Style::new().fg(theme.starved),
        Class::Torn(lie) => Style::new().fg(theme.lie(lie.into())),
        Class::Captive(lie) => theme.strong(theme.lie(lie.into())),
        Class::Confused => Style::new().fg(theme.lie(1)),
        Class::Traitor => theme.strong(theme.traitor).reversed(),
        Class::Source => theme.strong(theme.source).reversed(),
    };
    (
        if seam >= Seam::Tight {
            ' '
        } else {
            class.letter()
        },
        if glow > 127 { style.reversed() } else { style },
    )
}
