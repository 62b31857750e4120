//! Unfinished work on a level, in play and as it is stored, with the bounds on its undo history.

use serde::{Deserialize, Serialize};

use super::names::stable_hash;
use crate::format::{HEADER, compact};
use crate::game::{FORMAT_VERSION, History, Moment, Plan};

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
    pub(super) plan: Plan,
    /// The solver or the solution had a hand in the plan.
    helped: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) text: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) annotated: Option<String>,
}

/// The plans that undo and redo lead to. Each list starts with the nearest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Undo", deny_unknown_fields, default)]
pub(super) struct Steps {
    version: u32,
    past: Vec<Moment>,
    future: Vec<Moment>,
    /// Those that another game saved.
    pub(super) others: Vec<Moment>,
}

/// [`Work`] as its two files hold it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredWork {
    pub(super) draft: Draft,
    pub(super) steps: Steps,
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
    pub(super) fn text(&self) -> String {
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

    pub(super) fn into_work(self) -> Work {
        let past = [self.steps.others, self.steps.past].concat();
        Work {
            history: History::restored(past, self.draft.moment(), self.steps.future),
            text: self.draft.text,
            annotated: self.draft.annotated,
        }
    }

    /// Every plan, the present one first.
    pub(super) fn moments(self) -> Vec<Moment> {
        let Steps {
            past,
            future,
            others,
            ..
        } = self.steps;
        [vec![self.draft.moment()], others, past, future].concat()
    }

    /// Adds those of `others` that it has no way to yet.
    pub(super) fn make_room_for(&mut self, others: Vec<Moment>) {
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

    pub(super) fn hash(&self) -> u64 {
        stable_hash(compact(self).as_bytes())
    }
}
