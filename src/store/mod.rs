//! What is kept between games, and the files and folders that people name. All of it goes through
//! the host's `Storage`.

mod backup;
mod data_folder;
mod error;
mod files;
mod folder;
mod names;
mod packs;
#[cfg(test)]
mod tests;

pub(crate) use backup::BackupError;
#[allow(unused_imports)] // BRIDGE: used once the game opens backups
pub(crate) use backup::is_backup;
pub(crate) use data_folder::{Draft, Store};
pub(crate) use error::{ReadError, StoreError};
pub(crate) use files::{Files, HEAD, MAX_BYTES};
pub(crate) use names::{Role, file_stem, is_hidden, name_of_file};
pub(crate) use packs::PackEntry;
