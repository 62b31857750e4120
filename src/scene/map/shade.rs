//! The colour of a pixel. Fates differ in brightness as well as hue, however early or late they came.

use super::layers::Class;
use super::raster::Pixel;
use crate::scene::colour::{Palette, Rgb, blend};
use crate::scene::marks::Mark;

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
    fn is_dark(&self) -> bool {
        self.background[1] < self.text[1]
    }

    /// A class at its plainest, as in a legend.
    pub(crate) fn of_class(&self, class: Class) -> Rgb {
        self.colour(Pixel::of(class))
    }

    pub(crate) fn colour(&self, pixel: Pixel) -> Rgb {
        let Pixel { class, glow, .. } = pixel;
        let late = f32::from(pixel.lateness) / 255.0;
        let faded = |colour, early: f32, last: f32| {
            blend(self.background, colour, early + (last - early) * late)
        };
        // The first lie turns from yellow towards purple as it travels. The others keep their hues, to be told apart.
        let lie = |number: u8| {
            let share = if number == 0 { 0.36 - 0.8 * late } else { 0.0 };
            turned(self.lie(number.into()), share)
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
            let darkening = 0.2 * f32::from(pixel.phase) / 255.0;
            colour = blend(colour, self.background, darkening);
        }
        if glow > 0 {
            let (light, strength) = if !class.is_fooled() {
                (blend(self.informed, self.source, 0.5), 0.75)
            } else if self.is_dark() {
                (blend(self.accent, self.traitor, 0.5), 0.95)
            } else {
                (blend(self.lie(0), self.text, 0.3), 0.95)
            };
            colour = blend(colour, light, strength * (f32::from(glow) / 255.0).powi(2));
        }
        if pixel.is_unreliable && class.is_quiet() {
            colour = blend(colour, self.of(Mark::Ceiling.ink()), 0.13);
        }
        // Nodes that nothing has reached are too near the background to be darkened.
        let line = if class == Class::Waiting {
            self.border
        } else {
            self.background
        };
        colour = blend(colour, line, [0.0, 0.1, 0.15, 0.3][pixel.seam as usize]);
        match pixel.mark {
            None => colour,
            Some(Mark::Barred) if class.is_quiet() => blend(colour, self.dim, 0.2),
            Some(Mark::Barred) => blend(colour, self.background, 0.28),
            Some(mark @ (Mark::Frame | Mark::Ceiling)) => blend(colour, self.of(mark.ink()), 0.7),
            Some(mark) => blend(colour, self.of(mark.ink()), 0.9),
        }
    }
}
