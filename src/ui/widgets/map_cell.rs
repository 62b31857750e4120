//! How one pixel of a map looks in a terminal: as a colour, or as a letter where there are too few.

use ratatui::style::{Color, Style};

use crate::platform::Depth;
use crate::scene::map::{Class, Pixel, Seam};
use crate::scene::{Mark, Palette, blend};
use crate::ui::theme::Theme;

/// Among 256 colours a fine shade becomes a blotch, and a warm one turns grey. So there the shades come
/// in a few bands, and those of a lie are stronger.
pub(crate) fn shade(pixel: Pixel, palette: &Palette, theme: &Theme) -> Color {
    if theme.display.depth != Depth::Colours256 {
        return Color::from(palette.colour(pixel));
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
    Color::from(blend([grey; 3], rgb, if is_warm { 1.45 } else { 1.0 }))
}

/// A traitor that broke a theorem's premise: dark where the others are light, or with no pixels, another sign.
pub(crate) fn blamed(theme: &Theme) -> (char, Style) {
    if theme.is_rich() {
        (
            'B',
            theme.strong(theme.accent).bg(theme.background).underlined(),
        )
    } else {
        ('X', theme.strong(theme.accent).reversed())
    }
}

pub(crate) fn lettered(pixel: Pixel, theme: &Theme) -> (char, Style) {
    match pixel.mark {
        Some(Mark::Barred) => return (Mark::Barred.letter(), theme.dim.into()),
        Some(mark) => return (mark.letter(), theme.strong(theme.of(mark.ink()))),
        None => {}
    }
    let colour = theme.of(pixel.class.ink());
    let style = match pixel.class {
        Class::Captive(_) => theme.strong(colour),
        Class::Traitor | Class::Source => theme.strong(colour).reversed(),
        _ => colour.into(),
    };
    let letter = if pixel.seam >= Seam::Tight {
        ' '
    } else {
        pixel.class.letter()
    };
    (
        letter,
        if pixel.glow > 127 {
            style.reversed()
        } else {
            style
        },
    )
}
