//! Changes that wait to be written. The screens only post them, so no lock or slow disk holds up a
//! key, and whatever reads the store sees them at once. What fails stays, and is tried again.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::drafts::{StoredWork, Work};
use super::error::StoreError;
use super::files::Files;
use super::identity::Card;
use crate::game::{Library, Records};

pub(super) type LibraryChange = Box<dyn Fn(&mut Library) + Send + Sync>;
pub(super) type FileChange = Box<dyn Fn(&Files) -> Result<(), StoreError> + Send + Sync>;

/// A string is the name in a level's key.
pub(super) enum Change {
    Card(Card),
    Work(String, Work),
    /// Work that a game left in `waiting/`.
    LeftWork(String, StoredWork),
    Records(String, Box<Records>),
    Library(LibraryChange),
    /// Writes the whole of a file, so it stands in for any earlier one.
    File(PathBuf, FileChange),
    /// Changes part of a file.
    Edit(FileChange),
}

impl Change {
    pub(super) fn card(&self) -> Option<&Card> {
        match self {
            Self::Card(card) => Some(card),
            _ => None,
        }
    }

    pub(super) fn work(&self, of: &str) -> Option<StoredWork> {
        match self {
            Self::Work(name, work) if name == of => Some(StoredWork::of(work)),
            Self::LeftWork(name, work) if name == of => Some(work.clone()),
            _ => None,
        }
    }

    pub(super) fn is_work_on(&self, of: &str) -> bool {
        matches!(self, Self::Work(name, _) | Self::LeftWork(name, _) if name == of)
    }

    pub(super) fn records(&self, of: &str) -> Option<&Records> {
        match self {
            Self::Records(name, records) if name == of => Some(records),
            _ => None,
        }
    }

    fn replaces(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Card(new), Self::Card(old)) => new.key == old.key,
            (Self::Work(new, _), Self::Work(old, _)) => new == old,
            (Self::File(new, _), Self::File(old, _)) => new == old,
            _ => false,
        }
    }
}

#[derive(Default)]
pub(super) struct Outbox {
    state: Mutex<State>,
    /// Held while writing, so that changes reach the disk in order.
    turn: Mutex<()>,
}

#[derive(Default)]
struct State {
    changes: Vec<Arc<Change>>,
    /// Counts all that was ever posted.
    posted: u64,
    warnings: Vec<String>,
    /// For each level, a hash of its stored work when this game last read or wrote it.
    seen: HashMap<String, u64>,
}

impl Outbox {
    /// The game still saves after a panic.
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn take_turn(&self) -> MutexGuard<'_, ()> {
        self.turn.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn post(&self, change: Change) {
        let mut state = self.state();
        state.changes.retain(|earlier| !change.replaces(earlier));
        state.changes.push(Arc::new(change));
        state.posted += 1;
    }

    /// The oldest first.
    pub(super) fn changes(&self) -> Vec<Arc<Change>> {
        self.state().changes.clone()
    }

    pub(super) fn last_posted(&self) -> Option<u64> {
        let state = self.state();
        (!state.changes.is_empty()).then_some(state.posted)
    }

    pub(super) fn strike_off(&self, written: &Arc<Change>) {
        let changes = &mut self.state().changes;
        changes.retain(|change| !Arc::ptr_eq(change, written));
    }

    pub(super) fn warn(&self, error: &StoreError) {
        let warning = error.to_string();
        let warnings = &mut self.state().warnings;
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }

    pub(super) fn take_warnings(&self) -> Vec<String> {
        std::mem::take(&mut self.state().warnings)
    }

    pub(super) fn seen(&self, name: &str) -> Option<u64> {
        self.state().seen.get(name).copied()
    }

    pub(super) fn has_seen(&self, name: &str, hash: u64) {
        self.state().seen.insert(name.into(), hash);
    }
}
