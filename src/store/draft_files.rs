//! Reads and writes unfinished work: the plan in `drafts/`, and the way back from it in `undo/`.
//!
//! A save never drops a plan that this game has not seen. If another game has saved meanwhile, its
//! plans join the undo history.

use super::data_folder::Store;
use super::drafts::{Draft, StoredWork, Work};
use super::error::StoreError;
use super::identity::WorkKey;
use crate::game::Level;

impl Store {
    pub(crate) fn has_work(&self, key: &WorkKey) -> bool {
        let mut names = std::iter::once(&key.name).chain(&key.former);
        names.any(|name| self.files().exists(&self.file("drafts", name)))
            || self
                .unwritten()
                .iter()
                .any(|change| change.is_work_on(&key.name))
    }

    /// What cannot be read is left out with a warning, and no save replaces it.
    pub(crate) fn work(&self, key: &WorkKey, level: &Level) -> Work {
        let mut work = self.work_named(&key.name);
        if work.draft == Draft::default()
            && let Some(former) = self.former_draft(key, level)
        {
            work.draft = former;
        }
        for alias in &key.aliases {
            work.make_room_for(self.work_named(alias).moments());
        }
        work.into_work()
    }

    fn work_named(&self, name: &str) -> StoredWork {
        // Taken first, so that a change that is written meanwhile is still met once.
        let unwritten = self.unwritten();
        let draft = self.or_warn(self.load(&self.file("drafts", name)));
        let steps = self.or_warn(self.load(&self.file("undo", name)));
        let mut stored = StoredWork {
            draft: draft.flatten().unwrap_or_default(),
            steps: steps.flatten().unwrap_or_default(),
        };
        if !unwritten.iter().any(|change| change.is_work_on(name)) {
            self.outbox.has_seen(name, stored.hash());
        }
        for mut newer in unwritten.iter().filter_map(|change| change.work(name)) {
            newer.make_room_for(stored.moments());
            stored = newer;
        }
        stored
    }

    /// A draft that won another level of the same former name is that level's.
    fn former_draft(&self, key: &WorkKey, level: &Level) -> Option<Draft> {
        let is_first = !self.files().exists(&self.file("drafts", &key.name));
        let former = key.former.as_ref().filter(|_| is_first)?;
        let draft: Draft = self.or_warn(self.load(&self.file("drafts", former)))??;
        let progress = self.or_warn(self.stored_progress(former));
        let is_anothers = progress.is_some_and(|won| won.won_another_with(level, &draft.plan));
        (!is_anothers).then_some(draft)
    }

    /// The caller holds the lock. `is_own` says that the work grew from what this game last read or
    /// wrote. The undo file goes first, so a kill between the two loses nothing.
    pub(super) fn write_work(
        &self,
        name: &str,
        mut new: StoredWork,
        is_own: bool,
    ) -> Result<(), StoreError> {
        let draft_path = self.file("drafts", name);
        let steps_path = self.file("undo", name);
        let old = StoredWork {
            draft: self.load(&draft_path)?.unwrap_or_default(),
            steps: self.load(&steps_path)?.unwrap_or_default(),
        };
        if is_own && self.outbox.seen(name) == Some(old.hash()) {
            new.make_room_for(old.steps.others);
        } else {
            // Typed text has no place in the history.
            let own = [&new.draft.text, &new.draft.annotated];
            for text in [&old.draft.text, &old.draft.annotated]
                .into_iter()
                .flatten()
            {
                if own.iter().all(|own| own.as_ref() != Some(text)) {
                    let copy = self.files().backup_path(&draft_path, "typed");
                    self.files().overwrite(&copy, text.as_bytes())?;
                }
            }
            new.make_room_for(old.moments());
        }
        let steps = new.steps.text();
        self.files().overwrite(&steps_path, steps.as_bytes())?;
        self.update(&draft_path, "Draft", |draft| *draft = new.draft.clone())?;
        if is_own {
            self.outbox.has_seen(name, new.hash());
        }
        Ok(())
    }
}
