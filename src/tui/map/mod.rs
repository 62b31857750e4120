//! The grid on screen, at a cost set by the viewport and not by the grid.

mod layers;
mod look;
mod marks;
mod paint;
mod raster;
mod viewport;

pub(crate) use layers::{Class, Layers};
pub(crate) use look::swatch;
pub(crate) use marks::{Mark, level_marks};
pub(crate) use paint::Scene;
pub(crate) use viewport::Viewport;
