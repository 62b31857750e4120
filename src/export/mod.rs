//! Pictures and recordings for slides and reports. Each function gives the bytes of a whole file.

mod cast;
mod font;
mod map;
#[allow(dead_code, unused_imports)]
pub(crate) mod picture;
mod plot;
mod svg;

pub(crate) use plot::plot_svg;

use crate::engine::{Adversary, Stopped, Watch, folded};
use crate::game::Level;

/// What an attack can be exported as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// The outcome map, with a legend.
    Png,
    Svg,
    /// The broadcast as an asciinema recording.
    Cast,
}

impl Format {
    pub(crate) const ALL: [Self; 3] = [Self::Png, Self::Svg, Self::Cast];

    pub(crate) fn extension(self) -> &'static str {
        ["png", "svg", "cast"][self as usize]
    }

    /// `adversary` is what the plan compiles to, as in `Verdict::adversary`.
    pub(crate) fn render(
        self,
        level: &Level,
        adversary: &Adversary,
        watch: &Watch,
    ) -> Result<Vec<u8>, Stopped> {
        let (rules, title) = (level.rules(), level.heading());
        let outcome = || folded::run_watched(&rules, adversary, watch);
        match self {
            Self::Png => Ok(map::png(&outcome()?, rules.source, &title)),
            Self::Svg => Ok(map::svg(&outcome()?, rules.source, &title)),
            Self::Cast => cast::record(&rules, adversary, &title, watch),
        }
    }
}

type Rgb = [u8; 3];

const PAPER: Rgb = [0xff, 0xff, 0xff];
const INK: Rgb = [0x1c, 0x1f, 0x26];
const MUTED: Rgb = [0x5c, 0x63, 0x70];
