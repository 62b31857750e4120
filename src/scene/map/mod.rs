//! The whole grid as pixels. The cost follows the number of pixels, not of nodes.
//!
//! A [`Map`] says what to show, and a [`Projection`] at what size. They give a [`Raster`], whose
//! pixels the screen and the exports turn into colours or letters.

mod layers;
mod projection;
mod raster;
mod shade;

pub(crate) use layers::{Class, Layers, fates};
pub(crate) use projection::Projection;
pub(crate) use raster::{Map, Pixel, Raster, Seam};
