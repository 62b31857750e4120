//! Pictures, films and recordings for slides and reports. Each function gives the bytes of a whole file.

mod animation;
mod artwork;
mod asciicast;
mod bitmap;
mod board;
mod format;
mod gif;
mod plot;
mod signs;
mod slide;
mod stills;
mod svg;
mod vector;

#[cfg(test)]
mod tests;

pub(crate) use format::Format;
pub(crate) use plot::plot_svg;
pub(crate) use stills::Still;
