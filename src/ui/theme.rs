//! Themes: the colour of each role, read from a file and fitted to what the terminal can show.

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::format::{Document, FileError};
use crate::platform::Depth;
use crate::scene::{Colours, Ink, Palette, Rgb, Tone};

/// In the order in which the theme key goes through them.
pub(crate) const BUILT_IN: [&str; 4] = ["dark", "light", "colour-blind", "no-colour"];
const FILES: [&str; 4] = [
    include_str!("../../assets/themes/dark.ron"),
    include_str!("../../assets/themes/light.ron"),
    include_str!("../../assets/themes/colour-blind.ron"),
    include_str!("../../assets/themes/no-colour.ron"),
];

/// What the terminal can show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Display {
    pub(crate) depth: Depth,
    pub(crate) ascii: bool,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
struct Hex(Rgb);

#[derive(Debug, thiserror::Error)]
#[error("a colour is written \"#rrggbb\"")]
struct NotAColour;

#[derive(Deserialize)]
#[serde(rename = "Theme", deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: u32,
    /// Left out, the terminal's own two colours do everything.
    #[serde(default)]
    colours: Option<Colours<Hex>>,
}

/// It dereferences to its colours: `theme.accent`.
#[derive(Clone, Debug)]
pub(crate) struct Theme {
    pub(crate) name: String,
    pub(crate) display: Display,
    colours: Colours<Color>,
    palette: Option<Palette>,
}

impl std::ops::Deref for Theme {
    type Target = Colours<Color>;

    fn deref(&self) -> &Colours<Color> {
        &self.colours
    }
}

impl TryFrom<String> for Hex {
    type Error = NotAColour;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6);
        let [_, rgb @ ..] = digits
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .ok_or(NotAColour)?
            .to_be_bytes();
        Ok(Self(rgb))
    }
}

/// The terminal's own sixteen suit its own background, whichever that is.
const SIXTEEN: Colours<Color> = Colours {
    background: Color::Reset,
    panel: Color::Reset,
    text: Color::Reset,
    dim: Color::Reset,
    border: Color::DarkGray,
    accent: Color::Cyan,
    good: Color::Green,
    bad: Color::Red,
    informed: Color::Blue,
    starved: Color::Reset,
    traitor: Color::LightRed,
    source: Color::Green,
    lies: (
        Color::Red,
        Color::Magenta,
        Color::Green,
        Color::Cyan,
        Color::LightBlue,
    ),
};

impl Theme {
    pub(crate) fn built_in(name: &str, display: Display) -> Option<Self> {
        let text = FILES[BUILT_IN.iter().position(|built_in| *built_in == name)?];
        Some(
            Self::read(name, &Document::new(name, text), display)
                .expect("built-in themes are valid"),
        )
    }

    pub(crate) fn read(
        name: &str,
        source: &Document,
        mut display: Display,
    ) -> Result<Self, FileError> {
        let Written { colours, .. } = source.parse()?;
        if colours.is_none() {
            display.depth = Depth::NoColour;
        }
        let colours = colours.filter(|_| display.depth >= Depth::Colours256);
        let palette = colours.map(|colours| colours.map(|Hex(rgb)| rgb));
        let colours = match palette {
            Some(palette) => palette.map(Color::from),
            None if display.depth == Depth::Colours16 => SIXTEEN,
            None => SIXTEEN.map(|_| Color::Reset),
        };
        Ok(Self {
            name: name.into(),
            display,
            colours,
            palette,
        })
    }

    /// `None` where the terminal's own colours are in use.
    pub(crate) fn palette(&self) -> Option<Palette> {
        self.palette
    }

    /// The palette, if the screen can show pixels.
    pub(crate) fn pixel_palette(&self) -> Option<Palette> {
        self.palette.filter(|_| self.is_rich())
    }

    pub(crate) fn has_colour(&self) -> bool {
        self.display.depth != Depth::NoColour
    }

    pub(crate) fn has_unicode(&self) -> bool {
        !self.display.ascii
    }

    /// Whether colours can be mixed, and so whether half blocks can serve as pixels.
    pub(crate) fn is_rich(&self) -> bool {
        self.display.depth >= Depth::Colours256 && !self.display.ascii
    }

    pub(crate) fn toned(&self, ink: Ink, tone: Tone) -> Color {
        let colour = self.of(ink);
        match tone {
            Tone::Full => colour,
            Tone::Faint(percent) => mix(self.background, colour, percent),
            Tone::Bright => mix(colour, self.traitor, 45),
        }
    }

    /// The chosen row of a list, or a cursor.
    pub(crate) fn chosen(&self) -> Style {
        self.chip(self.accent)
    }

    /// Letters cut out of a patch of `colour`.
    pub(crate) fn chip(&self, colour: Color) -> Style {
        self.strong(colour).bg(self.background).reversed()
    }

    pub(crate) fn strong(&self, colour: Color) -> Style {
        Style::new().fg(colour).add_modifier(Modifier::BOLD)
    }

    /// Screens draw in RGB, and this fits each cell to the terminal last of all.
    pub(crate) fn fitted(&self, colour: Color) -> Color {
        match (colour, self.display.depth) {
            (_, Depth::NoColour) | (Color::Rgb(..) | Color::Indexed(_), Depth::Colours16) => {
                Color::Reset
            }
            (Color::Rgb(red, green, blue), Depth::Colours256) => {
                Color::Indexed(nearest_of_256([red, green, blue]))
            }
            _ => colour,
        }
    }
}

/// The colours of a built-in theme, for an export.
pub(crate) fn palette(theme: &str) -> Option<Palette> {
    let display = Display {
        depth: Depth::TrueColour,
        ascii: false,
    };
    Theme::built_in(theme, display)?.palette
}

/// `from`, moved `percent` of the way to `to`. Colours that cannot be mixed give the nearer one.
pub(crate) fn mix(from: Color, to: Color, percent: u8) -> Color {
    let part = |a: u8, b: u8| {
        ((u32::from(a) * u32::from(100 - percent) + u32::from(b) * u32::from(percent)) / 100) as u8
    };
    match (from, to) {
        (Color::Rgb(r, g, b), Color::Rgb(red, green, blue)) => {
            Color::Rgb(part(r, red), part(g, green), part(b, blue))
        }
        _ if percent < 50 => from,
        _ => to,
    }
}

/// Of xterm's 6 x 6 x 6 cube and its 24 greys.
fn nearest_of_256(rgb: [u8; 3]) -> u8 {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let steps = rgb.map(|value| {
        if value < 48 {
            0
        } else {
            (value.saturating_sub(35) / 40).max(1)
        }
    });
    let grey = ((rgb.iter().map(|&value| u32::from(value)).sum::<u32>() / 3).saturating_sub(3) / 10)
        .min(23) as u8;
    let error = |other: [u8; 3]| {
        rgb.iter()
            .zip(other)
            .map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2))
            .sum::<u32>()
    };
    if error([8 + 10 * grey; 3]) < error(steps.map(|step| LEVELS[usize::from(step)])) {
        232 + grey
    } else {
        16 + 36 * steps[0] + 6 * steps[1] + steps[2]
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use super::*;

    /// The ratio of WCAG 2, from 1 to 21.
    pub(crate) fn contrast(one: Rgb, other: Rgb) -> f64 {
        let luminance = |rgb: Rgb| {
            let [red, green, blue] = rgb.map(|part| match f64::from(part) / 255.0 {
                part if part <= 0.04045 => part / 12.92,
                part => ((part + 0.055) / 1.055).powf(2.4),
            });
            0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05
        };
        let ratio = luminance(one) / luminance(other);
        ratio.max(1.0 / ratio)
    }

    #[test]
    fn every_ink_can_be_read_on_the_background_and_on_a_panel() {
        assert!((contrast([0; 3], [255; 3]) - 21.0).abs() < 1e-9);
        for name in &BUILT_IN[..3] {
            let palette = palette(name).unwrap();
            use Ink::*;
            let inks = [
                Text, Dim, Accent, Good, Informed, Starved, Source, Traitor, Bad,
            ];
            for ink in inks.into_iter().chain((0..5).map(Lie)) {
                for ground in [palette.background, palette.panel] {
                    let ratio = contrast(palette.of(ink), ground);
                    assert!(ratio >= 4.5, "{ink:?} in {name} has {ratio:.2}");
                }
            }
        }
    }
}
