//! What is kept between games, and the files and folders that people name.

mod data_folder;
mod folder;
pub(crate) mod pack;
mod read;
mod save;
#[cfg(test)]
mod tests;

pub(crate) use data_folder::{Draft, Store};
pub(crate) use folder::Contents;
pub(crate) use pack::find_level;
pub(crate) use read::{is_standard_input, read_bytes};
pub(crate) use save::{file_stem, overwrite, save, set_aside, unused_path, write_patiently};
