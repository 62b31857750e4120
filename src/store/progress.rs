//! The records of a level. Each holds the rules that it was set under, and counts only under those.
//! When a level is edited, its older attacks are kept, and are scored again.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::data_folder::Store;
use super::error::StoreError;
use super::identity::WorkKey;
use crate::engine::{Monitor, Stopped};
use crate::game::{Attack, FORMAT_VERSION, Level, Plan, Records, Verdict};

/// A list scores this many older attacks itself. The rest wait until the level is opened.
const SCORED_AT_ONCE: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Progress {
    version: u32,
    records: Records,
    /// Set under other rules, the latest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    earlier: Vec<Records>,
}

/// What a level's stored attacks come to under its rules of today.
#[derive(Default)]
pub(crate) struct Standing {
    pub(crate) records: Records,
    /// Attacks that won under other rules, and have not been scored under these.
    pub(crate) unjudged: Vec<Attack>,
}

fn has_rules(attack: &Attack, level: &Level) -> bool {
    level.has_rules_of(&attack.level.clone().into())
}

/// Whether an attack that was stored under a name that levels shared was made on `level`.
fn was_made_on(attack: &Attack, level: &Level) -> bool {
    let old = &attack.level;
    old.title == level.title && (!old.title.is_empty() || old.rules() == level.rules())
        || has_rules(attack, level)
}

impl Progress {
    pub(super) fn sets(&self) -> impl DoubleEndedIterator<Item = &Records> {
        std::iter::once(&self.records).chain(&self.earlier)
    }

    /// `new` was all set under the same rules, or else by a release that did not look.
    pub(super) fn add(&mut self, new: &Records) {
        let Some(first) = new.attacks().next() else {
            return;
        };
        let mut sets = vec![std::mem::take(&mut self.records)];
        sets.append(&mut self.earlier);
        let is_same = |set: &Records| set.attacks().all(|old| has_rules(old, &first.level));
        for set in sets {
            if is_same(&set) && is_same(new) {
                self.records.merge(&set);
            } else if set.attacks().next().is_some() && set != *new {
                self.earlier.push(set);
            }
        }
        self.records.merge(new);
        // An attack that has been scored again need not be kept twice.
        let is_current = |old: &Attack| self.records.attacks().any(|new| new.plan == old.plan);
        self.earlier.retain(|set| !set.attacks().all(is_current));
        self.version = FORMAT_VERSION;
    }

    pub(super) fn won_another_with(&self, level: &Level, plan: &Plan) -> bool {
        let mut won = self.sets().flat_map(Records::attacks);
        !self
            .sets()
            .flat_map(Records::attacks)
            .any(|attack| was_made_on(attack, level))
            && won.any(|attack| attack.plan == *plan)
    }
}

impl Standing {
    fn add(&mut self, level: &Level, set: &Records, counts: impl Fn(&Attack) -> bool) {
        self.records
            .merge(&set.only(|attack| counts(attack) && has_rules(attack, level)));
        for attack in set
            .attacks()
            .filter(|attack| counts(attack) && !has_rules(attack, level))
        {
            let is_listed = |old: &Attack| old.plan == attack.plan && old.helped == attack.helped;
            if !self.unjudged.iter().any(is_listed) {
                self.unjudged.push(attack.clone());
            }
        }
    }

    /// Scores the first `most` of the older attacks. Those that still win set records.
    pub(crate) fn judge(
        &mut self,
        level: &Level,
        most: usize,
        monitor: &Monitor,
    ) -> Result<(), Stopped> {
        for Attack { plan, helped, .. } in self.unjudged.drain(..most.min(self.unjudged.len())) {
            if let Ok(adversary) = plan.adversary(level) {
                let verdict = Verdict::monitored(level, &plan, adversary, monitor)?;
                self.records
                    .merge(&Records::of(level, &plan, &verdict, helped));
            }
        }
        Ok(())
    }
}

impl Store {
    pub(super) fn stored_progress(&self, name: &str) -> Result<Progress, StoreError> {
        Ok(self.load(&self.file("progress", name))?.unwrap_or_default())
    }

    /// Whether the built-in level of this name has ever been won, which is all that is ever recorded.
    pub(crate) fn has_won(&self, name: &str) -> bool {
        let posted = self.outbox.changes();
        posted.iter().any(|change| change.records(name).is_some())
            || self.files().exists(&self.file("progress", name))
    }

    /// What cannot be read is left out with a warning, and no save replaces it.
    pub(crate) fn standing(&self, key: &WorkKey, level: &Level) -> Standing {
        let unwritten = self.unwritten();
        let stored = |name: &str| self.or_warn(self.stored_progress(name)).unwrap_or_default();
        let mut standing = Standing::default();
        for name in std::iter::once(&key.name).chain(&key.aliases) {
            let new = unwritten.iter().filter_map(|change| change.records(name));
            for set in stored(name).sets().chain(new) {
                standing.add(level, set, |_| true);
            }
        }
        if let Some(former) = &key.former {
            for set in stored(former).sets() {
                standing.add(level, set, |attack| was_made_on(attack, level));
            }
        }
        standing
    }

    /// The records under this name as they were set, for a level whose rules never change and which
    /// takes a while to make.
    pub(crate) fn records_as_set(&self, name: &str) -> Records {
        let unwritten = self.unwritten();
        let mut records = self
            .or_warn(self.stored_progress(name))
            .unwrap_or_default()
            .records;
        for new in unwritten.iter().filter_map(|change| change.records(name)) {
            records.merge(new);
        }
        records
    }

    /// The records for a list to show. Older attacks count if they still win, and that is quick to see.
    pub(crate) fn records(&self, key: &WorkKey, level: &Level) -> Records {
        let mut standing = self.standing(key, level);
        let is_quick = |attack: &Attack| level.is_quick_to_score(&attack.plan);
        standing.unjudged.retain(is_quick);
        Monitor::unstopped(|monitor| standing.judge(level, SCORED_AT_ONCE, monitor));
        standing.records
    }

    /// Merges `new` with what is stored now. The caller holds the lock.
    pub(super) fn write_records(&self, path: &Path, new: &Records) -> Result<(), StoreError> {
        self.update(path, "Progress", |stored: &mut Progress| stored.add(new))
    }
}
