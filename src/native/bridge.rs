//! BRIDGE: this whole file goes when its callers use `native::files`.
#![allow(dead_code, unused_imports)]

use std::path::Path;

use super::files;
pub(crate) use super::files::{find_level, is_standard_input, write_patiently};
use crate::format::{Document, FileError, Kind};
use crate::store::Contents;

// BRIDGE: pack::X -> files::X; pack::levels -> files::disk().pack; Entry -> store::PackEntry
pub(crate) mod pack {
    pub(crate) use crate::native::files::{find_levels, is_pack, name_of_file};
    pub(crate) use crate::store::PackEntry as Entry;

    pub(crate) fn levels(folder: &std::path::Path) -> Vec<Entry> {
        crate::native::files::disk().pack(folder)
    }
}

// BRIDGE: store::save -> files::disk().save
pub(crate) fn save(path: &Path, contents: impl AsRef<[u8]>) -> Result<(), String> {
    files::disk()
        .save(path, contents.as_ref())
        .map_err(|error| error.to_string())
}

// BRIDGE: store::read_bytes -> files::disk().read_bytes
pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    files::disk()
        .read_bytes(path)
        .map_err(|error| error.to_string())
}

impl Document {
    // BRIDGE: Document::read -> files::read
    pub(crate) fn read(path: &Path) -> Result<Self, FileError> {
        files::read(path)
    }
}

impl Contents {
    // BRIDGE: Contents::of -> files::disk().search
    pub(crate) fn of(folder: &Path, kind: Kind) -> Self {
        files::disk().search(folder, kind)
    }
}
