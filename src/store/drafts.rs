//! Unfinished work: the plan in `drafts/`, and the way back from it in `undo/`.
//!
//! A save never drops a plan that this game has not seen. If another game has saved meanwhile, its
//! plans join the undo history.

use serde::{Deserialize, Serialize};

use super::data_folder::Store;
use super::error::StoreError;
use super::identity::WorkKey;
use super::names::stable_hash;
use crate::format::{HEADER, compact};
use crate::game::{FORMAT_VERSION, History, Level, Moment, Plan};

/// The most plans, and bytes, in each of the three lists of [`Steps`].
pub(super) const MOST_STEPS: usize = 200;
pub(super) const MOST_BYTES: usize = 512 << 10;
/// The nearest plan of a list is kept up to this size, so that even a huge one has a way back.
const LARGEST_STEP: usize = 16 << 20;

/// Work on one level, as the player left it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Work {
    pub(crate) history: History,
    /// The script as text, while it does not parse.
    pub(crate) text: Option<String>,
    /// The script as it was last typed, if the player wrote comments in it.
    pub(crate) annotated: Option<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(super) struct Draft {
    version: u32,
    plan: Plan,
    /// The solver or the solution had a hand in the plan.
    helped: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    annotated: Option<String>,
}

/// The plans that undo and redo lead to. Each list starts with the nearest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Undo", deny_unknown_fields, default)]
pub(super) struct Steps {
    version: u32,
    past: Vec<Moment>,
    future: Vec<Moment>,
    /// Those that another game saved.
    others: Vec<Moment>,
}

/// [`Work`] as its two files hold it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredWork {
    draft: Draft,
    steps: Steps,
}

/// As many of `moments` as the bounds allow.
fn bounded(moments: impl Iterator<Item = Moment>) -> Vec<Moment> {
    let mut kept = Vec::new();
    let mut bytes = 0;
    for moment in moments.take(MOST_STEPS) {
        bytes += compact(&moment).len();
        let limit = if kept.is_empty() {
            LARGEST_STEP
        } else {
            MOST_BYTES
        };
        if bytes > limit {
            break;
        }
        kept.push(moment);
    }
    kept
}

impl Draft {
    fn moment(&self) -> Moment {
        Moment {
            plan: self.plan.clone(),
            helped: self.helped,
        }
    }
}

impl Steps {
    /// A plan to a line, with no indentation, so that the bound on bytes is the file's.
    fn text(&self) -> String {
        let list = |name: &str, moments: &[Moment]| {
            let lines: String = moments.iter().map(|at| compact(at) + ",\n").collect();
            format!("{name}: [\n{lines}],\n")
        };
        format!(
            "{HEADER}Undo(\nversion: {FORMAT_VERSION},\n{}{}{})\n",
            list("past", &self.past),
            list("future", &self.future),
            list("others", &self.others),
        )
    }
}

impl StoredWork {
    pub(super) fn of(work: &Work) -> Self {
        let draft = Draft {
            version: FORMAT_VERSION,
            plan: Plan::clone(work.history.plan()),
            helped: work.history.is_helped(),
            text: work.text.clone(),
            annotated: work.annotated.clone(),
        };
        let steps = Steps {
            version: FORMAT_VERSION,
            past: bounded(work.history.past()),
            future: bounded(work.history.future()),
            others: Vec::new(),
        };
        Self { draft, steps }
    }

    fn into_work(self) -> Work {
        let past = [self.steps.others, self.steps.past].concat();
        Work {
            history: History::restored(past, self.draft.moment(), self.steps.future),
            text: self.draft.text,
            annotated: self.draft.annotated,
        }
    }

    /// Every plan, the present one first.
    fn moments(self) -> Vec<Moment> {
        let Steps {
            past,
            future,
            others,
            ..
        } = self.steps;
        [vec![self.draft.moment()], others, past, future].concat()
    }

    /// Adds those of `others` that it has no way to yet.
    fn make_room_for(&mut self, others: Vec<Moment>) {
        let own = self.steps.past.iter().chain(&self.steps.future);
        let mut new: Vec<Moment> = Vec::new();
        for other in std::mem::take(&mut self.steps.others)
            .into_iter()
            .chain(others)
        {
            let is_known = other.plan.is_empty()
                || other.plan == self.draft.plan
                || own
                    .clone()
                    .chain(&new)
                    .any(|known| known.plan == other.plan);
            if !is_known {
                new.push(other);
            }
        }
        self.steps.others = bounded(new.into_iter());
    }

    fn hash(&self) -> u64 {
        stable_hash(compact(self).as_bytes())
    }
}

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
