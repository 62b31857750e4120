//! Keeps what the player makes: the draft, the records, and the fork of a replay.

use std::path::PathBuf;
use std::time::Duration;

use crate::format::{self, FileError};
use crate::game::{Attack, Category, Level, Plan, Records, Seen, Verdict};
use crate::platform::{FileKind, Instant, Metadata};
use crate::store::{Draft, Files, file_stem};
use crate::ui::opening::level_key;
use crate::ui::screen::Context;

/// Work is saved this long after the first edit that is not yet on disk.
const SAVE_DELAY: Duration = Duration::from_secs(1);
const RELOAD_PERIOD: Duration = Duration::from_millis(500);

#[derive(Default)]
enum SavedAs {
    #[default]
    Nowhere,
    Level {
        key: String,
        /// With its metadata when it was last read.
        file: Option<(PathBuf, Option<Metadata>)>,
    },
    Replay {
        name: String,
        fork: Option<PathBuf>,
    },
}

#[derive(Default)]
pub(crate) struct Autosave {
    saved_as: SavedAs,
    pub(crate) records: Records,
    /// Records set since a verdict last showed them.
    pub(crate) fresh: Vec<Category>,
    /// The solver or the solution had a hand in the present plan.
    pub(crate) helped: bool,
    /// The script as text, while it does not parse.
    text: Option<String>,
    plan_is_unsaved: bool,
    text_is_unsaved: bool,
    records_are_unsaved: bool,
    due: Option<Instant>,
}

impl Autosave {
    /// Also returns the plan that the player left.
    pub(crate) fn of_level(level: &Level, file: Option<PathBuf>, cx: &mut Context) -> (Self, Plan) {
        let key = level_key(level, file.as_deref());
        let records = cx.attempt(cx.store.records(&key)).unwrap_or_default();
        let mut draft = cx
            .attempt(cx.store.draft(&key))
            .flatten()
            .unwrap_or_default();
        if let Err(invalid) = draft.plan.adversary(level) {
            cx.warn(
                cx.store
                    .set_draft_aside(&key, &format!("the level has changed: {invalid}")),
            );
            draft = Draft::default();
        }
        let saved_as = SavedAs::Level {
            key,
            file: file.map(|path| (path.clone(), cx.files().metadata(&path))),
        };
        (
            Self {
                saved_as,
                records,
                helped: draft.helped,
                text: draft.text,
                ..Self::default()
            },
            draft.plan,
        )
    }

    pub(crate) fn of_replay(name: &str, helped: bool, cx: &mut Context) -> Self {
        let text = cx
            .attempt(cx.store.draft(&format!("replay-{name}")))
            .flatten()
            .and_then(|draft| draft.text);
        Self {
            saved_as: SavedAs::Replay {
                name: name.into(),
                fork: None,
            },
            helped,
            text,
            ..Self::default()
        }
    }

    pub(crate) fn key(&self) -> Option<&str> {
        if let SavedAs::Level { key, .. } = &self.saved_as {
            Some(key)
        } else {
            None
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
        } = &mut self.saved_as
        {
            let path = cx.files().unused_path(
                &cx.store.attacks(),
                &format!("{}-fork", file_stem(name)),
                "ron",
            );
            cx.tell(format!(
                "You have taken over. Your fork is kept as {}.",
                path.file_name().unwrap_or_default().display()
            ));
            *fork = Some(path);
        }
    }

    /// A replay sets no records: it may be someone else's.
    pub(crate) fn scored(&mut self, level: &Level, plan: &Plan, verdict: &Verdict, now: Instant) {
        if self.key().is_some() && self.records.would_improve(verdict, self.helped) {
            self.fresh.extend(
                self.records
                    .merge(&Records::of(level, plan, verdict, self.helped)),
            );
            self.records_are_unsaved = true;
            self.due.get_or_insert(now + SAVE_DELAY);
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

    /// What fails stays unsaved, and is tried again after the next edit and on leaving.
    pub(crate) fn save(
        &mut self,
        level: &Level,
        plan: &Plan,
        verdict: Option<&Verdict>,
        cx: &mut Context,
    ) {
        self.due = None;
        let draft = |plan: &Plan| Draft {
            plan: plan.clone(),
            helped: self.helped,
            text: self.text.clone(),
            ..Draft::default()
        };
        let mut saved = Ok(());
        match &self.saved_as {
            SavedAs::Nowhere => {}
            SavedAs::Level { key, .. } => {
                if self.plan_is_unsaved || self.text_is_unsaved {
                    saved = cx.store.save_draft(key, draft(plan));
                }
                if self.records_are_unsaved {
                    self.records_are_unsaved = cx
                        .attempt(cx.store.add_records(key, &self.records))
                        .is_none();
                }
            }
            SavedAs::Replay { name, fork } => {
                if let Some(path) = fork.as_ref().filter(|_| self.plan_is_unsaved) {
                    saved = cx.files().save(
                        path,
                        format::to_ron("Attack", &self.attack(level, plan, verdict)).as_bytes(),
                    );
                }
                if self.text_is_unsaved {
                    saved = saved.and(
                        cx.store
                            .save_draft(&format!("replay-{name}"), draft(&Plan::default())),
                    );
                }
            }
        }
        if cx.attempt(saved).is_some() {
            self.plan_is_unsaved = false;
            self.text_is_unsaved = false;
        }
    }

    pub(crate) fn attack(&self, level: &Level, plan: &Plan, verdict: Option<&Verdict>) -> Attack {
        Attack {
            level: level.clone(),
            plan: plan.clone(),
            outcome: verdict.map(Seen::of),
            helped: self.helped,
        }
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
