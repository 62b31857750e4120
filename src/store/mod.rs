//! What is kept between games, and the files and folders that people name. All of it goes through
//! the host's `Storage`.

mod backup;
mod data_folder;
mod draft_files;
mod drafts;
mod error;
mod files;
mod folder;
mod identity;
mod names;
mod outbox;
mod packs;
mod progress;
mod recognition;
mod saving;
#[cfg(test)]
mod simulation_tests;
#[cfg(test)]
mod tests;

pub(crate) use backup::BackupError;
pub(crate) use backup::is_backup;
pub(crate) use data_folder::Store;
pub(crate) use drafts::Work;
pub(crate) use error::{ReadError, StoreError};
pub(crate) use files::{Files, HEAD, MAX_BYTES};
pub(crate) use identity::WorkKey;
pub(crate) use names::{Role, file_stem, is_hidden, name_of_file};
pub(crate) use packs::{PackEntry, counting_order};
