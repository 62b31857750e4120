//! Pictures, films and recordings for slides and reports. Each function gives the bytes of a whole file.

mod animation;
mod artwork;
mod asciicast;
mod bitmap;
mod block;
mod format;
mod gif;
pub(crate) mod picture;
mod plot;
mod slide;
mod svg;
mod vector;

#[cfg(test)]
mod tests;

pub(crate) use format::Format;
pub(crate) use plot::plot_svg;
