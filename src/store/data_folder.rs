//! The player's data folder: records, unfinished work, saved attacks and their own levels.
//!
//! Each level has its own files, so one damaged file costs one level at most. Errors are sentences
//! for the player, and none of them stops play.

use std::fs;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::save::portable;
use super::{file_stem, overwrite, set_aside};
use crate::format::{Document, to_ron};
use crate::game::{FORMAT_VERSION, Library, Plan, Records};

#[derive(Clone, Debug)]
pub(crate) struct Store {
    root: PathBuf,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Progress {
    version: u32,
    records: Records,
}

/// Work on one level, as the player left it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Draft {
    pub(crate) version: u32,
    pub(crate) plan: Plan,
    pub(crate) helped: bool,
    /// The script as text, while it does not parse.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) text: Option<String>,
}

impl Store {
    pub(crate) fn at(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into() }
    }

    /// `TURNCOAT_HOME`, or else the platform's data folder, or with no home at all `.turncoat` here.
    pub(crate) fn find() -> Self {
        let chosen = std::env::var_os("TURNCOAT_HOME")
            .filter(|folder| !folder.is_empty())
            .map(PathBuf::from);
        let platform = || {
            Some(
                etcetera::base_strategy::choose_native_strategy()
                    .ok()?
                    .data_dir()
                    .join("turncoat"),
            )
        };
        Self::at(
            chosen
                .or_else(platform)
                .unwrap_or_else(|| ".turncoat".into()),
        )
    }

    pub(crate) fn attacks(&self) -> PathBuf {
        self.root.join("attacks")
    }

    pub(crate) fn levels(&self) -> PathBuf {
        self.root.join("levels")
    }

    pub(crate) fn exports(&self) -> PathBuf {
        self.root.join("exports")
    }

    pub(crate) fn settings(&self) -> PathBuf {
        self.root.join("settings.ron")
    }

    /// The RON files of a folder, the newest first.
    pub(crate) fn list(folder: &Path) -> Vec<PathBuf> {
        let paths = fs::read_dir(folder)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let mut paths: Vec<_> = paths
            // macOS leaves a `._` file beside each file that it copies to another system's disk.
            .filter(|path| {
                !path
                    .file_name()
                    .unwrap_or_default()
                    .as_encoded_bytes()
                    .starts_with(b".")
            })
            .filter(|path| {
                path.extension()
                    .is_some_and(|end| end.eq_ignore_ascii_case("ron"))
            })
            .collect();
        paths.sort_by_cached_key(|path| {
            (
                std::cmp::Reverse(fs::metadata(path).and_then(|file| file.modified()).ok()),
                path.clone(),
            )
        });
        paths
    }

    /// Says so if nothing can be saved here.
    pub(crate) fn check_writable(&self) -> Result<(), String> {
        let probe = fs::create_dir_all(&self.root).and_then(|()| tempfile::tempfile_in(&self.root));
        probe
            .map(drop)
            .map_err(|error| format!("cannot save in {}: {}", self.root.display(), error.kind()))
    }

    pub(crate) fn records(&self, key: &str) -> Result<Records, String> {
        let progress: Option<Progress> = Self::load(&self.file("progress", key))?;
        Ok(progress
            .map(|progress| progress.records)
            .unwrap_or_default())
    }

    /// Keeps other games from merging into a file until it is dropped. Where locks are not to be had,
    /// a merge still keeps all but a simultaneous change.
    pub(crate) fn lock(&self) -> Option<fs::File> {
        fs::create_dir_all(&self.root).ok()?;
        let path = self.root.join(".lock");
        // Windows will not truncate a file that another has locked.
        let file = fs::File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)
            .ok()?;
        file.lock().is_ok().then_some(file)
    }

    /// Merges `new` with what is on disk now, which another game may have changed.
    pub(crate) fn add_records(&self, key: &str, new: &Records) -> Result<(), String> {
        let _held = self.lock();
        let path = self.file("progress", key);
        let stored = self.records(key);
        if path.exists() {
            stored.clone()?;
        }
        let mut records = stored.clone().unwrap_or_default();
        if !records.merge(new).is_empty() {
            overwrite(
                &path,
                to_ron(
                    "Progress",
                    &Progress {
                        version: FORMAT_VERSION,
                        records,
                    },
                ),
            )?;
        }
        stored.map(drop)
    }

    pub(crate) fn library(&self) -> Result<Library, String> {
        Self::load(&self.root.join("recipes.ron")).map(Option::unwrap_or_default)
    }

    /// Changes the library as it is on disk now, which another game may have added to.
    pub(crate) fn change_library<T>(
        &self,
        change: impl FnOnce(&mut Library) -> T,
    ) -> Result<(Library, T), String> {
        let _held = self.lock();
        let mut library = self.library()?;
        let result = change(&mut library);
        overwrite(&self.root.join("recipes.ron"), to_ron("Library", &library))
            .map(|()| (library, result))
    }

    pub(crate) fn draft(&self, key: &str) -> Result<Option<Draft>, String> {
        Self::load(&self.file("drafts", key))
    }

    /// Only a win is ever recorded.
    pub(crate) fn has_records(&self, key: &str) -> bool {
        self.file("progress", key).exists()
    }

    pub(crate) fn has_draft(&self, key: &str) -> bool {
        self.file("drafts", key).exists()
    }

    pub(crate) fn save_draft(&self, key: &str, draft: Draft) -> Result<(), String> {
        overwrite(
            &self.file("drafts", key),
            to_ron(
                "Draft",
                &Draft {
                    version: FORMAT_VERSION,
                    ..draft
                },
            ),
        )
    }

    /// Keeps a draft that no longer fits its level out of the way of the next save.
    pub(crate) fn set_draft_aside(&self, key: &str, reason: &str) -> String {
        Self::set_aside(&self.file("drafts", key), reason)
    }

    /// Keys that differ get files that differ, even where both have the same stem.
    fn file(&self, folder: &str, key: &str) -> PathBuf {
        let stem = file_stem(key);
        let fnv = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
        // Elsewhere a level named `aux` already has its files under that name.
        let stem = if cfg!(windows) { portable(&stem) } else { stem };
        let name = if stem == key {
            stem
        } else {
            format!("{stem}.{:08x}", key.bytes().fold(0x811c_9dc5, fnv))
        };
        self.root.join(folder).join(name + ".ron")
    }

    fn load<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, String> {
        if !path.exists() {
            return Ok(None);
        }
        Document::read(path)
            .and_then(|source| source.parse())
            .map(Some)
            .map_err(|error| Self::set_aside(path, error.reason()))
    }

    fn set_aside(path: &Path, reason: &str) -> String {
        let stem = path.file_name().unwrap_or_default().to_string_lossy();
        match set_aside(path, "unreadable") {
            Ok(kept) => format!(
                "{stem} could not be read ({reason}). It is kept as {}",
                kept.display()
            ),
            Err(_) => format!("{} could not be read ({reason})", path.display()),
        }
    }
}
