//! A *backup*: all of a player's work as one file, which takes it to another computer or browser.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::data_folder::Store;
use super::error::StoreError;
use super::identity::Cards;
use super::progress::Progress;
use crate::format::{Document, FileError, to_ron};
use crate::game::{FORMAT_VERSION, Library};
use crate::words::{plural, quoted};

/// What a backup takes from the data folder. Settings suit one display, and exports can be made again.
const PARTS: [&str; 7] = [
    "progress", "drafts", "undo", RECIPES, CARDS, "attacks", "levels",
];
const CARDS: &str = "known-levels.ron";
const RECIPES: &str = "recipes.ron";
/// No folder is followed deeper, so a link to a folder above it cannot make a loop.
const MOST_DEPTH: usize = 8;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Backup {
    version: u32,
    /// From each path in the data folder, written with `/`, to the file's text.
    files: BTreeMap<String, String>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum BackupError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("{}", .0.summary())]
    File(FileError),
    #[error("{0} is no backup; `turncoat backup` prints one")]
    NoBackup(String),
    #[error("the backup holds {}, which is no file of a player's work", quoted(.0))]
    StrayPath(String),
}

/// What restoring a backup has changed.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Restored {
    /// Files that were added or improved.
    changed: u64,
    /// Drafts that were passed over, since the level has another here.
    passed_over: u64,
    /// Why each damaged file was left out.
    pub(crate) damage: Vec<String>,
}

impl fmt::Display for Restored {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.changed {
            0 => write!(f, "The backup adds nothing to what is here.")?,
            changed => write!(f, "Restored {} of your work.", plural(changed, "file"))?,
        }
        if self.passed_over > 0 {
            let levels = plural(self.passed_over, "level");
            write!(f, " On {levels}, the unfinished work here was kept.")?;
        }
        for cause in &self.damage {
            write!(f, " Left out: {cause}.")?;
        }
        Ok(())
    }
}

/// Whether `document` starts as a backup does. It may still be broken.
pub(crate) fn is_backup(document: &Document) -> bool {
    let mut lines = document.text.lines().map(str::trim_start);
    let is_preamble = |line: &str| line.is_empty() || line.starts_with(['#', '/']);
    let first = lines.find(|line| !is_preamble(line));
    first.is_some_and(|line| line.starts_with("Backup("))
}

impl Store {
    /// The text of a backup.
    pub(crate) fn backup(&self) -> Result<String, BackupError> {
        let mut files = BTreeMap::new();
        let mut unread = Vec::from(PARTS.map(String::from));
        while let Some(name) = unread.pop() {
            let path = self.root.join(&name);
            if self.files().is_folder(&path) && name.split('/').count() < MOST_DEPTH {
                let inside = self.files().storage.list(&path).unwrap_or_default();
                let names = inside.iter().filter_map(|path| path.file_name()?.to_str());
                unread.extend(names.map(|child| format!("{name}/{child}")));
            } else if is_work(&name) && self.files().exists(&path) {
                let document = self.files().read(&path).map_err(BackupError::File)?;
                files.insert(name, document.text);
            }
        }
        let version = FORMAT_VERSION;
        Ok(to_ron("Backup", &Backup { version, files }))
    }

    /// Adds a backup to what is here, and replaces nothing: records and recipes are merged, and an
    /// attack or a level whose name is taken gets a number.
    pub(crate) fn restore(&self, document: &Document) -> Result<Restored, BackupError> {
        if !is_backup(document) {
            return Err(BackupError::NoBackup(document.name.clone()));
        }
        let backup: Backup = document.parse().map_err(BackupError::File)?;
        if let Some(stray) = backup.files.keys().find(|name| !is_work(name)) {
            return Err(BackupError::StrayPath(stray.clone()));
        }
        let _lock = self.lock()?;
        let mut restored = Restored::default();
        for (name, text) in backup.files {
            match self.restore_file(&Document::new(name, text)) {
                Ok(Fate::Changed) => restored.changed += 1,
                Ok(Fate::PassedOver) => restored.passed_over += 1,
                Ok(Fate::Known) => {}
                Err(BackupError::File(error)) => restored.damage.push(error.summary()),
                Err(error) => return Err(error),
            }
        }
        Ok(restored)
    }

    fn restore_file(&self, file: &Document) -> Result<Fate, BackupError> {
        let path = self.root.join(&file.name);
        let before = self.text_at(&path);
        if before.as_ref() == Some(&file.text) {
            return Ok(Fate::Known);
        }
        match file.name.split('/').next() {
            Some("progress") => {
                let progress: Progress = file.parse().map_err(BackupError::File)?;
                for set in progress.sets().rev() {
                    self.write_records(&path, set)?;
                }
            }
            Some(RECIPES) => {
                let theirs: Library = file.parse().map_err(BackupError::File)?;
                self.update(&path, "Library", |own: &mut Library| own.merge(&theirs))?;
            }
            Some(CARDS) => {
                let theirs: Cards = file.parse().map_err(BackupError::File)?;
                self.change_cards(|own| own.take_in(&theirs))?;
            }
            _ if before.is_none() => self.files().overwrite(&path, file.text.as_bytes())?,
            Some("drafts") => return Ok(Fate::PassedOver),
            Some("undo") => return Ok(Fate::Known),
            _ => return self.keep_beside(&path, &file.text),
        }
        Ok(if self.text_at(&path) == before {
            Fate::Known
        } else {
            Fate::Changed
        })
    }

    /// Saves `text` under a numbered name, unless an earlier restoring has.
    fn keep_beside(&self, taken: &Path, text: &str) -> Result<Fate, BackupError> {
        let folder = taken.parent().expect("it is in the data folder");
        let holds_it = |path: &PathBuf| self.text_at(path).as_deref() == Some(text);
        if self.files().ron_files(folder).iter().any(holds_it) {
            return Ok(Fate::Known);
        }
        let stem = taken.file_stem().unwrap_or_default().to_string_lossy();
        let path = self.files().unused_path(folder, &stem, "ron");
        self.files().overwrite(&path, text.as_bytes())?;
        Ok(Fate::Changed)
    }

    /// A file that cannot be read counts as an empty one, so that it is not replaced.
    fn text_at(&self, path: &Path) -> Option<String> {
        let text = || self.files().read(path).map(|file| file.text);
        (self.files().exists(path)).then(|| text().unwrap_or_default())
    }
}

/// What became of one file of a backup.
enum Fate {
    Changed,
    Known,
    PassedOver,
}

/// Whether `name` is a RON file in one of [`PARTS`], by a path that stays there on every system.
fn is_work(name: &str) -> bool {
    let is_plain = |part: &str| {
        !part.is_empty() && !part.starts_with('.') && !part.contains(['\\', ':', '\0'])
    };
    let is_in_part = match name.split_once('/') {
        Some((folder, _)) => !folder.ends_with(".ron") && PARTS.contains(&folder),
        None => PARTS.contains(&name),
    };
    is_in_part && name.split('/').all(is_plain) && name.to_lowercase().ends_with(".ron")
}
