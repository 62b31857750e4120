//! The legend of the picture.

use ratatui::style::Style;
use ratatui::text::Span;

use super::palette::{blamed, for_pixels, lettered, shade};
use crate::export::picture::{Class, Mark, Pixel};
use crate::ui::theme::Theme;

/// Two columns that look as `class` does in the picture.
pub(crate) fn swatch(class: Class, theme: &Theme) -> Span<'static> {
    sample(Pixel::of(class), theme)
}

pub(crate) fn mark_swatch(mark: Mark, theme: &Theme) -> Span<'static> {
    sample(
        Pixel {
            mark: Some(mark),
            ..Pixel::of(Class::Informed)
        },
        theme,
    )
}

pub(crate) fn blamed_swatch(theme: &Theme) -> Span<'static> {
    let (letter, style) = blamed(theme);
    Span::styled(letter.to_string(), style)
}

fn sample(pixel: Pixel, theme: &Theme) -> Span<'static> {
    let (letter, style) = lettered(pixel, theme);
    match for_pixels(theme).filter(|_| pixel.class < Class::Traitor) {
        None if pixel.class >= Class::Traitor => Span::styled(format!("{letter} "), style),
        None => Span::styled(format!("{letter}{letter}"), style),
        Some(palette) => {
            let sign = pixel.mark.map_or("██", |mark| {
                if mark == Mark::Barred {
                    "▀▄"
                } else {
                    "━━"
                }
            });
            Span::styled(sign, Style::new().fg(shade(pixel, &palette, theme)))
        }
    }
}
