//! Pictures and recordings for slides and reports. Each function gives the bytes of a whole file.

mod font;
mod map;
mod plot;
mod svg;
mod table;

pub(crate) use map::{map_png, map_svg};
pub(crate) use plot::plot_svg;
pub(crate) use table::sheet_csv;

type Rgb = [u8; 3];

const PAPER: Rgb = [0xff, 0xff, 0xff];
const INK: Rgb = [0x1c, 0x1f, 0x26];
const MUTED: Rgb = [0x5c, 0x63, 0x70];
