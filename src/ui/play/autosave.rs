//! Keeps what the player makes: the draft, the records, and the fork of a replay.

use std::path::PathBuf;
use std::time::Duration;

use crate::format::{self, FileError};
use crate::game::{Attack, Category, History, Level, Plan, Records, Seen, Verdict};
use crate::platform::{FileKind, Instant, Metadata};
use crate::store::{Files, Work, WorkKey, file_stem};
use crate::ui::job::Job;
use crate::ui::screen::Context;

/// Work is saved this long after the first edit that is not yet on disk.
const SAVE_DELAY: Duration = Duration::from_secs(1);
const RELOAD_PERIOD: Duration = Duration::from_millis(500);

#[derive(Default)]
enum SavedAs {
    #[default]
    Nowhere,
    Level {
        key: WorkKey,
        /// With its metadata when it was last read.
        file: Option<(PathBuf, Option<Metadata>)>,
    },
    Replay {
        name: String,
        key: WorkKey,
        fork: Option<PathBuf>,
    },
}

#[derive(Default)]
pub(crate) struct Autosave {
    saved_as: SavedAs,
    pub(crate) records: Records,
    /// Records set since a verdict last showed them.
    pub(crate) fresh: Vec<Category>,
    /// Scores the attacks that won under the level's earlier rules.
    judging: Job<Records>,
    /// The script as text, while it does not parse.
    text: Option<String>,
    /// The script as it was last typed, if the player wrote comments in it.
    annotated: Option<String>,
    plan_is_unsaved: bool,
    text_is_unsaved: bool,
    due: Option<Instant>,
}

impl Autosave {
    /// Also returns the plan that the player left, with the way back from it.
    pub(crate) fn of_level(
        level: &Level,
        file: Option<PathBuf>,
        cx: &mut Context,
    ) -> (Self, History) {
        let Some(key) = cx.attempt(cx.store.key(level, file.as_deref())) else {
            return Default::default();
        };
        let Work {
            mut history,
            text,
            annotated,
        } = cx.store.work(&key, level);
        if let Err(invalid) = history.plan().adversary(level) {
            cx.warn(format!(
                "The level has changed, and your plan does not fit it: {invalid}. It is kept: {{undo}} brings it back if it fits again"
            ));
            history.commit(Plan::default());
            history.doubt();
        }
        let file = file.map(|path| (path.clone(), cx.files().metadata(&path)));
        let mut autosave = Self {
            saved_as: SavedAs::Level { key, file },
            text,
            annotated,
            ..Self::default()
        };
        autosave.follow_level(level, cx);
        (autosave, history)
    }

    pub(crate) fn of_replay(name: &str, attack: &Attack, cx: &mut Context) -> Self {
        let key = WorkKey::of_replay(name, &attack.level, &attack.plan);
        let work = cx.store.work(&key, &attack.level);
        Self {
            saved_as: SavedAs::Replay {
                name: name.into(),
                key,
                fork: None,
            },
            text: work.text,
            annotated: work.annotated,
            ..Self::default()
        }
    }

    /// Notes what the level is now, and judges the stored records by its rules.
    pub(crate) fn follow_level(&mut self, level: &Level, cx: &Context) {
        let SavedAs::Level { key, .. } = &mut self.saved_as else {
            return;
        };
        key.follow(level);
        cx.store.remember(key);
        let mut standing = cx.store.standing(key, level);
        self.records = std::mem::take(&mut standing.records);
        self.fresh.clear();
        self.judging = Job::default();
        if !standing.unjudged.is_empty() {
            let level = level.clone();
            self.judging = Job::start(cx, move |monitor| {
                standing.judge(&level, usize::MAX, monitor)?;
                Ok(standing.records)
            });
        }
    }

    /// True if an older attack has turned out to hold a record still.
    pub(crate) fn poll(&mut self, cx: &Context) -> bool {
        let judged = self.judging.take();
        judged.is_some_and(|records| !self.add_records(&records, cx).is_empty())
    }

    /// Returns the categories that improved.
    fn add_records(&mut self, new: &Records, cx: &Context) -> Vec<Category> {
        let improved = self.records.merge(new);
        if let SavedAs::Level { key, .. } = &self.saved_as
            && (!improved.is_empty() || new.has_trades())
        {
            cx.store.add_records(key, self.records.clone());
        }
        improved
    }

    /// Stores records for any level. If that is this one, they count at once.
    pub(crate) fn set_records(&mut self, key: &WorkKey, new: Records, cx: &Context) {
        if self.key() == Some(key.name()) {
            self.add_records(&new, cx);
        } else {
            cx.store.add_records(key, new);
        }
    }

    pub(crate) fn key(&self) -> Option<&str> {
        if let SavedAs::Level { key, .. } = &self.saved_as {
            Some(key.name())
        } else {
            None
        }
    }

    pub(crate) fn annotated(&self) -> Option<&str> {
        self.annotated.as_deref()
    }

    pub(crate) fn keep_annotated(&mut self, text: Option<String>, now: Instant) {
        if self.annotated != text {
            self.annotated = text;
            self.text_is_unsaved = true;
            self.due.get_or_insert(now + SAVE_DELAY);
        }
    }

    pub(crate) fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    pub(crate) fn keep_text(&mut self, text: Option<String>, now: Instant) {
        if self.text != text {
            self.text = text;
            self.text_is_unsaved = true;
            self.due.get_or_insert(now + SAVE_DELAY);
        }
    }

    pub(crate) fn edited(&mut self, cx: &mut Context) {
        self.plan_is_unsaved = true;
        self.due.get_or_insert(cx.now + SAVE_DELAY);
        if let SavedAs::Replay {
            name,
            fork: fork @ None,
            ..
        } = &mut self.saved_as
        {
            let path = cx.files().unused_path(
                &cx.store.attacks(),
                &format!("{}-fork", file_stem(name)),
                "ron",
            );
            if !cx.files().is_absent(&path) {
                return cx.warn(format!("cannot save {}", path.display()));
            }
            cx.tell(format!(
                "You have taken over. Your fork is kept as {}.",
                path.file_name().unwrap_or_default().display()
            ));
            *fork = Some(path);
        }
    }

    /// A replay sets no records: it may be someone else's.
    pub(crate) fn scored(
        &mut self,
        level: &Level,
        history: &History,
        verdict: &Verdict,
        cx: &Context,
    ) {
        let helped = history.is_helped();
        let is_news = self.records.would_improve(verdict, helped)
            || self.records.would_trade(level, verdict, helped);
        if self.key().is_some() && is_news {
            let new = Records::of(level, history.plan(), verdict, helped);
            let improved = self.add_records(&new, cx);
            self.fresh.extend(improved);
        }
    }

    pub(crate) fn is_due(&self, now: Instant) -> bool {
        self.due.is_some_and(|due| due <= now)
    }

    pub(crate) fn wake_in(&self, now: Instant) -> Option<Duration> {
        let reload =
            matches!(self.saved_as, SavedAs::Level { file: Some(_), .. }).then_some(RELOAD_PERIOD);
        self.due
            .map(|due| due.saturating_duration_since(now))
            .into_iter()
            .chain(reload)
            .min()
    }

    /// Hands what has changed to the store, which writes it in the background.
    pub(crate) fn save(
        &mut self,
        level: &Level,
        history: &History,
        verdict: Option<&Verdict>,
        cx: &Context,
    ) {
        let work = |history: History| Work {
            history,
            text: self.text.clone(),
            annotated: self.annotated.clone(),
        };
        match &self.saved_as {
            SavedAs::Level { key, .. } if self.plan_is_unsaved || self.text_is_unsaved => {
                cx.store.save_work(key, work(history.clone()));
            }
            SavedAs::Replay { key, fork, .. } => {
                if let Some(path) = fork.clone().filter(|_| self.plan_is_unsaved) {
                    let attack = attack_of(level, history, verdict);
                    cx.store
                        .save_later(path, move || format::to_ron("Attack", &attack));
                }
                if self.text_is_unsaved {
                    cx.store.save_work(key, work(History::default()));
                }
            }
            SavedAs::Level { .. } | SavedAs::Nowhere => {}
        }
        self.due = None;
        self.plan_is_unsaved = false;
        self.text_is_unsaved = false;
    }

    /// The level as its file now has it, if that has changed.
    pub(crate) fn reloaded(&mut self, files: &Files) -> Option<Result<Level, FileError>> {
        let SavedAs::Level {
            file: Some((path, seen)),
            ..
        } = &mut self.saved_as
        else {
            return None;
        };
        // An editor that saves by renaming leaves no file for a moment.
        let now = files
            .metadata(path)
            .filter(|now| Some(*now) != *seen && now.kind == FileKind::File)?;
        *seen = Some(now);
        Some(files.read(path).and_then(|source| source.level()))
    }
}

pub(super) fn attack_of(level: &Level, history: &History, verdict: Option<&Verdict>) -> Attack {
    Attack {
        outcome: verdict.map(Seen::of),
        helped: history.is_helped(),
        ..Attack::new(level.clone(), Plan::clone(history.plan()))
    }
}
