//! Colours by their role. A scene names the role, and a theme gives the colour.

use std::sync::Arc;

use serde::Deserialize;

use crate::protocol::Value;

pub(crate) type Rgb = [u8; 3];
pub(crate) type Palette = Colours<Rgb>;

/// The role of a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    Text,
    Dim,
    Accent,
    Good,
    Informed,
    Starved,
    Source,
    Traitor,
    Bad,
    /// With the lie's place in the list of lies told.
    Lie(usize),
}

/// How strongly an ink is laid on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tone {
    #[default]
    Full,
    /// So many parts in a hundred of the ink, and the rest background.
    Faint(u8),
    /// Mixed with the traitors' colour, for what the player has forged.
    Bright,
}

/// A colour for each role, as a theme file lists them.
#[derive(Clone, Copy, Debug, Deserialize)]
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

impl Ink {
    /// Each lie takes its colour from its place in `lies`.
    pub(crate) fn of_value(value: &Value, lies: &[Arc<str>]) -> Self {
        match value {
            Value::Truth => Self::Informed,
            Value::Lie(words) => Self::of_lie(words, lies),
        }
    }

    pub(super) fn of_lie(words: &Arc<str>, lies: &[Arc<str>]) -> Self {
        Self::Lie(lies.iter().position(|lie| lie == words).unwrap_or(0))
    }
}

impl<C: Copy> Colours<C> {
    pub(crate) fn of(&self, ink: Ink) -> C {
        match ink {
            Ink::Text => self.text,
            Ink::Dim => self.dim,
            Ink::Accent => self.accent,
            Ink::Good => self.good,
            Ink::Informed => self.informed,
            Ink::Starved => self.starved,
            Ink::Source => self.source,
            Ink::Traitor => self.traitor,
            Ink::Bad => self.bad,
            Ink::Lie(number) => self.lie(number),
        }
    }

    pub(crate) fn lie(&self, number: usize) -> C {
        <[C; 5]>::from(self.lies)[number % 5]
    }

    pub(crate) fn map<D>(&self, to: impl Fn(C) -> D) -> Colours<D> {
        Colours {
            background: to(self.background),
            panel: to(self.panel),
            text: to(self.text),
            dim: to(self.dim),
            border: to(self.border),
            accent: to(self.accent),
            good: to(self.good),
            bad: to(self.bad),
            informed: to(self.informed),
            starved: to(self.starved),
            traitor: to(self.traitor),
            source: to(self.source),
            lies: <[C; 5]>::from(self.lies).map(to).into(),
        }
    }
}

impl Palette {
    pub(crate) fn toned(&self, ink: Ink, tone: Tone) -> Rgb {
        let colour = self.of(ink);
        match tone {
            Tone::Full => colour,
            Tone::Faint(percent) => blend(self.background, colour, f32::from(percent) / 100.0),
            Tone::Bright => blend(colour, self.traitor, 0.45),
        }
    }
}

/// `from`, moved `share` of the way to `to`.
pub(crate) fn blend(from: Rgb, to: Rgb, share: f32) -> Rgb {
    let part =
        |at: usize| (f32::from(from[at]) * (1.0 - share) + f32::from(to[at]) * share + 0.5) as u8;
    [part(0), part(1), part(2)]
}
