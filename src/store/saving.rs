//! Posts changes to the outbox, and writes them out.
//!
//! All writing is done under the folder's lock. A game that must end while another holds the lock
//! leaves its changes as a new file in `waiting/`, and the next game to get the lock takes them in.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::data_folder::Store;
use super::drafts::{StoredWork, Work};
use super::error::StoreError;
use super::files::Files;
use super::identity::{Card, WorkKey};
use super::names::stable_hash;
use super::outbox::Change;
use crate::format::to_ron;
use crate::game::{FORMAT_VERSION, Library, Records};

/// A file in `waiting/`.
#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Waiting", deny_unknown_fields)]
struct Parcel {
    version: u32,
    cards: Vec<Card>,
    work: Vec<(String, StoredWork)>,
    records: Vec<(String, Records)>,
    library: Option<Library>,
}

impl Parcel {
    fn into_changes(self) -> impl Iterator<Item = Change> {
        let work = self.work.into_iter();
        let records = self.records.into_iter();
        let library = self.library.into_iter();
        (self.cards.into_iter().map(Change::Card))
            .chain(work.map(|(name, work)| Change::LeftWork(name, work)))
            .chain(records.map(|(name, records)| Change::Records(name, records.into())))
            .chain(library.map(|left| Change::Library(Box::new(move |own| own.merge(&left)))))
    }
}

impl Store {
    /// Notes where a level's file is and what it holds, to know it again.
    pub(crate) fn remember(&self, key: &WorkKey) {
        if let Some(card) = &key.card {
            self.outbox.post(Change::Card(card.clone()));
        }
    }

    pub(crate) fn save_work(&self, key: &WorkKey, work: Work) {
        self.outbox.post(Change::Work(key.name.clone(), work));
    }

    /// They are merged with what is stored, which another game may have changed.
    pub(crate) fn add_records(&self, key: &WorkKey, new: Records) {
        self.outbox
            .post(Change::Records(key.name.clone(), new.into()));
    }

    /// `change` is made to the library as it is stored, which another game may have added to.
    pub(crate) fn change_library(&self, change: impl Fn(&mut Library) + Send + Sync + 'static) {
        self.outbox.post(Change::Library(Box::new(change)));
    }

    /// Saves what `text` gives as the whole of a file.
    pub(crate) fn save_later(
        &self,
        path: PathBuf,
        text: impl Fn() -> String + Send + Sync + 'static,
    ) {
        let target = path.clone();
        let save = move |files: &Files| files.save(&target, text().as_bytes());
        self.outbox.post(Change::File(path, Box::new(save)));
    }

    /// Runs `edit` under the lock, so that it may read a file and then write it.
    pub(crate) fn edit_later(
        &self,
        edit: impl Fn(&Files) -> Result<(), StoreError> + Send + Sync + 'static,
    ) {
        self.outbox.post(Change::Edit(Box::new(edit)));
    }

    /// `None` if all is written. Otherwise a number that grows with each change.
    pub(crate) fn last_unwritten(&self) -> Option<u64> {
        self.outbox.last_posted()
    }

    /// Writes all that has been posted. It may wait for the disk. What fails stays posted.
    pub(crate) fn flush(&self) -> Result<(), StoreError> {
        let _turn = self.outbox.take_turn();
        let changes = self.outbox.changes();
        if changes.is_empty() {
            return Ok(());
        }
        let _lock = self.lock()?;
        for (path, parcel) in self.parcels() {
            // One that cannot be taken in yet is still seen by whatever reads the store.
            if parcel.into_changes().all(|left| self.write(&left).is_ok()) {
                let _ = self.files().storage.remove(&path);
            }
        }
        self.write_each(&changes)
    }

    /// As [`Store::flush`], for a game that cannot try again.
    pub(crate) fn flush_finally(&self) -> Result<(), StoreError> {
        match self.flush() {
            Err(error) if error.is_locked() => self.leave_parcel(),
            outcome => outcome,
        }
    }

    fn write_each(&self, changes: &[Arc<Change>]) -> Result<(), StoreError> {
        let mut outcome = Ok(());
        let mut is_library_behind = false;
        for change in changes {
            // Changes to the library build on each other.
            let is_to_library = matches!(**change, Change::Library(_));
            if is_to_library && is_library_behind {
                continue;
            }
            match self.write(change) {
                Ok(()) => self.outbox.strike_off(change),
                Err(error) => {
                    is_library_behind |= is_to_library;
                    outcome = Err(error);
                }
            }
        }
        outcome
    }

    fn write(&self, change: &Change) -> Result<(), StoreError> {
        match change {
            Change::Card(card) => self.change_cards(|cards| cards.put(card)),
            Change::Work(name, work) => self.write_work(name, StoredWork::of(work), true),
            Change::LeftWork(name, work) => self.write_work(name, work.clone(), false),
            Change::Records(name, new) => self.write_records(&self.file("progress", name), new),
            Change::Library(change) => self.update(&self.recipes(), "Library", change),
            Change::File(_, write) | Change::Edit(write) => write(self.files()),
        }
    }

    fn leave_parcel(&self) -> Result<(), StoreError> {
        let _turn = self.outbox.take_turn();
        let mut changes = self.outbox.changes();
        // These are no work of the player's, or are in a file that no other game writes.
        let is_apart =
            |change: &mut Arc<Change>| matches!(**change, Change::File(..) | Change::Edit(_));
        let apart = self.write_each(&Vec::from_iter(changes.extract_if(.., is_apart)));
        let mut parcel = Parcel {
            version: FORMAT_VERSION,
            ..Parcel::default()
        };
        for change in &changes {
            match &**change {
                Change::Card(card) => parcel.cards.push(card.clone()),
                Change::Work(name, work) => parcel.work.push((name.clone(), StoredWork::of(work))),
                Change::Records(name, new) => {
                    parcel.records.push((name.clone(), Records::clone(new)))
                }
                Change::Library(_) => parcel.library = Some(self.library()),
                Change::LeftWork(..) | Change::File(..) | Change::Edit(_) => {}
            }
        }
        if !changes.is_empty() {
            // Named after its contents, so that no other parcel is ever replaced.
            let text = to_ron("Waiting", &parcel);
            let name = format!("{:016x}.ron", stable_hash(text.as_bytes()));
            self.files()
                .overwrite(&self.root.join("waiting").join(name), text.as_bytes())?;
        }
        for change in &changes {
            self.outbox.strike_off(change);
        }
        apart
    }

    /// The oldest first.
    fn parcels(&self) -> Vec<(PathBuf, Parcel)> {
        let read = |path: PathBuf| Some((path.clone(), self.or_warn(self.load(&path))??));
        self.parcel_paths()
            .into_iter()
            .rev()
            .filter_map(read)
            .collect()
    }

    pub(super) fn parcel_paths(&self) -> Vec<PathBuf> {
        self.files().ron_files(&self.root.join("waiting"))
    }

    pub(super) fn check_parcel(&self, path: &Path) -> Result<(), StoreError> {
        self.load::<Parcel>(path).map(drop)
    }

    /// All that is not yet in its own file, the oldest first.
    pub(super) fn unwritten(&self) -> Vec<Arc<Change>> {
        let posted = self.outbox.changes();
        let parcels = self.parcels().into_iter();
        let left = parcels.flat_map(|(_, parcel)| parcel.into_changes());
        left.map(Arc::new).chain(posted).collect()
    }

    /// If it cannot be read it is left out with a warning, and no save replaces it.
    pub(crate) fn library(&self) -> Library {
        let unwritten = self.unwritten();
        let stored = self.or_warn(self.load(&self.recipes()));
        let mut library = stored.flatten().unwrap_or_default();
        for change in unwritten {
            if let Change::Library(change) = &*change {
                change(&mut library);
            }
        }
        library
    }
}
