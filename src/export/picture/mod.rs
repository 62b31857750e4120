//! The whole grid as pixels, for the screen and for exports. The cost follows the pixels, not the nodes.

mod colour;
mod layers;
mod marks;
mod projection;
mod raster;

pub(crate) use colour::{Palette, Rgb, blend};
pub(crate) use layers::{Class, Layers, fates};
pub(crate) use marks::{Mark, level_marks};
pub(crate) use projection::Projection;
pub(crate) use raster::{Picture, Pixel, Raster, Seam};
