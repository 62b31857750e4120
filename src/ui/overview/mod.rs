//! The whole grid on screen: half-block pixels, or letters where there are too few colours.

mod legend;
mod palette;
mod pane;

#[cfg(test)]
mod tests;

pub(crate) use crate::export::picture::fates;
pub(crate) use legend::{blamed_swatch, mark_swatch, swatch};
pub(crate) use palette::palette;
pub(crate) use pane::Overview;
