//! The colour of a pixel. Fates differ in brightness as well as hue, however early or late they came.

use super::{Class, Mark, Pixel};

pub(crate) type Rgb = [u8; 3];

/// The colours of a theme, by their role.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Palette {
    pub(crate) background: Rgb,
    pub(crate) text: Rgb,
    pub(crate) dim: Rgb,
    pub(crate) border: Rgb,
    pub(crate) accent: Rgb,
    pub(crate) good: Rgb,
    pub(crate) bad: Rgb,
    pub(crate) informed: Rgb,
    pub(crate) starved: Rgb,
    pub(crate) traitor: Rgb,
    pub(crate) source: Rgb,
    pub(crate) lies: [Rgb; 5],
}

/// `from`, moved `share` of the way to `to`.
pub(crate) fn blend(from: Rgb, to: Rgb, share: f32) -> Rgb {
    let part =
        |at: usize| (f32::from(from[at]) * (1.0 - share) + f32::from(to[at]) * share + 0.5) as u8;
    [part(0), part(1), part(2)]
}

/// Turns a colour's hue, from red towards yellow for a positive `share`, and the other way for a negative one.
fn turned([red, green, blue]: Rgb, share: f32) -> Rgb {
    let next = if share > 0.0 {
        [red, red, blue]
    } else {
        [red, green.min(blue) / 2, red.max(blue)]
    };
    blend([red, green, blue], next, share.abs())
}

impl Palette {
    pub(crate) fn lie(&self, number: usize) -> Rgb {
        self.lies[number % self.lies.len()]
    }

    fn is_dark(&self) -> bool {
        self.background[1] < self.text[1]
    }

    pub(crate) fn of_mark(&self, mark: Mark) -> Rgb {
        match mark {
            Mark::Barred => self.dim,
            Mark::Ceiling => self.source,
            Mark::Target | Mark::Lit => self.accent,
            Mark::Spared => self.good,
            Mark::Frame => self.text,
        }
    }

    /// A class at its plainest, as in a legend.
    pub(crate) fn of_class(&self, class: Class) -> Rgb {
        self.colour(Pixel::of(class))
    }

    pub(crate) fn colour(
        &self,
        Pixel {
            class,
            lateness,
            phase,
            glow,
            seam,
            is_unreliable,
            mark,
        }: Pixel,
    ) -> Rgb {
        let late = f32::from(lateness) / 255.0;
        let faded = |colour, early: f32, last: f32| {
            blend(self.background, colour, early + (last - early) * late)
        };
        // The first lie cools as it travels. The others keep their hues, to be told apart.
        let lie = |number: u8| {
            turned(
                self.lie(number.into()),
                if number == 0 { 0.36 - 0.8 * late } else { 0.0 },
            )
        };
        let mut colour = match class {
            Class::Informed => faded(self.informed, 0.4, 0.18),
            Class::Reliable => faded(self.good, 0.2, 0.2),
            Class::Waiting => faded(self.dim, 0.06, 0.06),
            Class::Unreliable => faded(self.accent, 0.5, 0.5),
            Class::Starved => blend(self.starved, self.text, 0.8),
            Class::Torn(number) => faded(lie(number), 1.0, 0.66),
            Class::Captive(number) => blend(self.lie(number.into()), self.text, 0.6 - 0.06 * late),
            Class::Confused => faded(blend(self.lie(0), self.lie(1), 0.6), 1.0, 0.7),
            Class::Traitor => return self.traitor,
            Class::Source => return self.source,
        };
        if matches!(class, Class::Informed | Class::Torn(_)) {
            colour = blend(colour, self.background, 0.2 * f32::from(phase) / 255.0);
        }
        if glow > 0 {
            let (light, strength) = match (class.is_fooled(), self.is_dark()) {
                (true, true) => (blend(self.accent, self.traitor, 0.5), 0.95),
                (true, false) => (blend(self.lie(0), self.text, 0.3), 0.95),
                (false, _) => (blend(self.informed, self.source, 0.5), 0.75),
            };
            colour = blend(colour, light, strength * (f32::from(glow) / 255.0).powi(2));
        }
        if is_unreliable && class.is_quiet() {
            colour = blend(colour, self.of_mark(Mark::Ceiling), 0.13);
        }
        // Ground that nothing has reached is too near the background to be darkened.
        let line = if class == Class::Waiting {
            self.border
        } else {
            self.background
        };
        colour = blend(colour, line, [0.0, 0.1, 0.15, 0.3][seam as usize]);
        match mark {
            None => colour,
            Some(Mark::Barred) if class.is_quiet() => blend(colour, self.dim, 0.2),
            Some(Mark::Barred) => blend(colour, self.background, 0.28),
            Some(mark) => blend(
                colour,
                self.of_mark(mark),
                if matches!(mark, Mark::Frame | Mark::Ceiling) {
                    0.7
                } else {
                    0.9
                },
            ),
        }
    }
}
