//! Colours by their role, fitted to what the terminal can show.

use ratatui::style::{Color, Modifier, Style};
use serde::{Deserialize, Serialize};

use crate::format::{Document, FileError};

/// In the order in which the theme key goes through them.
pub(crate) const BUILT_IN: [&str; 4] = ["dark", "light", "colour-blind", "no-colour"];
const FILES: [&str; 4] = [
    include_str!("../../assets/themes/dark.ron"),
    include_str!("../../assets/themes/light.ron"),
    include_str!("../../assets/themes/colour-blind.ron"),
    include_str!("../../assets/themes/no-colour.ron"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Depth {
    NoColour,
    Colours16,
    Colours256,
    TrueColour,
}

/// What the terminal can show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Display {
    pub(crate) depth: Depth,
    pub(crate) ascii: bool,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "String")]
struct Rgb([u8; 3]);

#[derive(Deserialize)]
#[serde(rename = "Theme", deny_unknown_fields)]
struct Written {
    #[serde(rename = "version")]
    _version: u32,
    /// Left out, the terminal's own two colours do everything.
    #[serde(default)]
    colours: Option<Colours<Rgb>>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Colours<C> {
    pub(crate) background: C,
    pub(crate) panel: C,
    pub(crate) text: C,
    pub(crate) dim: C,
    pub(crate) border: C,
    pub(crate) accent: C,
    pub(crate) good: C,
    pub(crate) bad: C,
    pub(crate) informed: C,
    pub(crate) starved: C,
    pub(crate) traitor: C,
    pub(crate) source: C,
    pub(crate) lies: (C, C, C, C, C),
}

/// It dereferences to its colours: `theme.accent`.
#[derive(Clone, Debug)]
pub(crate) struct Theme {
    pub(crate) name: String,
    pub(crate) display: Display,
    colours: Colours<Color>,
}

impl std::ops::Deref for Theme {
    type Target = Colours<Color>;

    fn deref(&self) -> &Colours<Color> {
        &self.colours
    }
}

impl TryFrom<String> for Rgb {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let digits = text.strip_prefix('#').filter(|digits| digits.len() == 6);
        let [_, rgb @ ..] = digits
            .and_then(|digits| u32::from_str_radix(digits, 16).ok())
            .ok_or("a colour is written \"#rrggbb\"")?
            .to_be_bytes();
        Ok(Self(rgb))
    }
}

impl<C: Copy> Colours<C> {
    fn map<D>(&self, to: impl Fn(C) -> D) -> Colours<D> {
        let Self {
            background,
            panel,
            text,
            dim,
            border,
            accent,
            good,
            bad,
            informed,
            starved,
            traitor,
            source,
            lies,
        } = *self;
        Colours {
            background: to(background),
            panel: to(panel),
            text: to(text),
            dim: to(dim),
            border: to(border),
            accent: to(accent),
            good: to(good),
            bad: to(bad),
            informed: to(informed),
            starved: to(starved),
            traitor: to(traitor),
            source: to(source),
            lies: (to(lies.0), to(lies.1), to(lies.2), to(lies.3), to(lies.4)),
        }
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
        display.depth = if colours.is_some() {
            display.depth
        } else {
            Depth::NoColour
        };
        let colours = match (colours, display.depth) {
            (None, _) | (_, Depth::NoColour) => SIXTEEN.map(|_| Color::Reset),
            (_, Depth::Colours16) => SIXTEEN,
            (Some(colours), _) => {
                colours.map(|Rgb([red, green, blue])| Color::Rgb(red, green, blue))
            }
        };
        Ok(Self {
            name: name.into(),
            display,
            colours,
        })
    }

    /// Whether colours can be mixed, and so whether half blocks can serve as pixels.
    pub(crate) fn is_rich(&self) -> bool {
        self.display.depth >= Depth::Colours256 && !self.display.ascii
    }

    pub(crate) fn lie(&self, index: usize) -> Color {
        <[Color; 5]>::from(self.lies)[index % 5]
    }

    /// The chosen row of a list, or a cursor.
    pub(crate) fn chosen(&self) -> Style {
        Style::new()
            .fg(self.accent)
            .bg(self.background)
            .add_modifier(Modifier::REVERSED | Modifier::BOLD)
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
