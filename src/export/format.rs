//! What an attack can be exported as.

use super::animation::Animation;
use super::artwork::Artwork;
use super::bitmap::{Bitmap, missing_letters};
use super::slide::Slide;
use super::{asciicast, gif, vector};
use crate::engine::{Monitor, Stopped};
use crate::explain::Timeline;
use crate::explain::film::Film;
use crate::explain::words::score;
use crate::game::{Level, Plan, Verdict};
use crate::scene::Palette;
use crate::words::{brief, plain};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// The whole grid, with a title, a legend and a scale.
    Png,
    Svg,
    /// The broadcast as an asciinema recording.
    Asciicast,
    /// The film.
    Gif,
}

impl Format {
    pub(crate) const ALL: [Self; 4] = [Self::Png, Self::Svg, Self::Asciicast, Self::Gif];

    pub(crate) fn extension(self) -> &'static str {
        ["png", "svg", "cast", "gif"][self as usize]
    }

    /// A warning, if the title or a lie has characters that this format cannot draw.
    pub(crate) fn font_warning(self, level: &Level, plan: &Plan) -> Option<String> {
        let words = brief(&level.heading(), 70) + &brief(&plain(&plan.lies().concat()), 1000);
        let missing = missing_letters(&words);
        (matches!(self, Self::Png | Self::Gif) && !missing.is_empty()).then(|| {
            let missing = brief(&missing, 12);
            format!("the built-in font lacks {missing}, and draws ? instead. An SVG keeps any text")
        })
    }

    pub(crate) fn render(
        self,
        level: &Level,
        verdict: &Verdict,
        palette: &Palette,
        monitor: &Monitor,
    ) -> Result<Vec<u8>, Stopped> {
        let level = verdict.played(level);
        let title = level.heading();
        monitor.expect(if self == Self::Gif { gif::STEPS } else { 0 });
        let timeline = || Timeline::of_level(level, &verdict.adversary, monitor);
        match self {
            Self::Png => Ok(Bitmap::of(&still(level, &timeline()?, palette)).png(&title)),
            Self::Svg => Ok(vector::svg(&still(level, &timeline()?, palette), &title)),
            Self::Asciicast => {
                asciicast::record(level, &Film::of(level, verdict, monitor)?, palette, monitor)
            }
            Self::Gif => gif::encode(
                &Animation {
                    level,
                    verdict,
                    film: &Film::of(level, verdict, monitor)?,
                    palette,
                },
                monitor,
            ),
        }
    }
}

/// The end of the run, at 1,920 x 1,080.
fn still(level: &Level, timeline: &Timeline, palette: &Palette) -> Artwork {
    let mut slide = Slide::new(level, palette, 2.0);
    let last = timeline.len() - 1;
    slide.add_whole_grid(timeline, last);
    slide.add_words(&score(timeline.counts(last)));
    slide.artwork
}
