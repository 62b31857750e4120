//! What a study's plot shows, as plain data. `scene::plot` and `export` draw it.

mod axis;
mod content;

pub(crate) use axis::Axis;
pub(crate) use content::{Body, Chart, Dot, HeatMap, Plot, Rule, Series, Tile, TileClass};
