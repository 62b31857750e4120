//! The level being edited, with its history, its file and the cursor on its board.

use std::path::PathBuf;

use crate::format;
use crate::game::{Level, WrittenLevel, audit_monitored};
use crate::grid::Place;
use crate::store::StoreError;
use crate::ui::board::Viewport;
use crate::ui::job::Job;
use crate::ui::refusal::Refusal;
use crate::ui::screen::Context;

pub(super) struct EditorState {
    pub(super) level: Level,
    pub(super) file: PathBuf,
    pub(super) view: Viewport,
    /// The selection runs from here to the cursor.
    pub(super) corner: Option<Place>,
    past: Vec<Level>,
    future: Vec<Level>,
    /// What this editor last wrote to the file.
    written: String,
    pub(super) is_unsaved: bool,
    auditing: Job<Vec<String>>,
    /// What `turncoat check` would say, once that is known.
    pub(super) problems: Option<Vec<String>>,
}

impl EditorState {
    pub(super) fn new(level: Level, file: PathBuf, cx: &Context) -> Self {
        let start = level.start.unwrap_or(level.source);
        Self {
            view: Viewport::new(level.grid(), start, level.k - 1),
            written: format::to_ron("Level", &level),
            auditing: audit(level.clone(), cx),
            level,
            file,
            corner: None,
            past: Vec::new(),
            future: Vec::new(),
            is_unsaved: false,
            problems: None,
        }
    }

    /// Makes `written` the level and saves it, unless it is invalid.
    pub(super) fn replace(
        &mut self,
        written: WrittenLevel,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let mut level = WrittenLevel::check_rules(written).map_err(Refusal::BreaksLevel)?;
        level.follow_goals(&self.level);
        level.drop_stale_answers(&self.level);
        if level != self.level {
            let old = self.switch_to(level, cx);
            self.past.push(old);
            self.future.clear();
        }
        Ok(())
    }

    /// Makes the change, or warns that it would leave the level invalid.
    pub(super) fn change(&mut self, cx: &mut Context, change: impl FnOnce(&mut WrittenLevel)) {
        let mut written = self.level.clone().into();
        change(&mut written);
        if let Err(refusal) = self.replace(written, cx) {
            cx.warn(refusal);
        }
    }

    pub(super) fn undo(&mut self, cx: &mut Context) {
        let Some(level) = self.past.pop() else {
            return cx.tell("There is nothing to undo.");
        };
        let undone = self.switch_to(level, cx);
        self.future.push(undone);
    }

    pub(super) fn redo(&mut self, cx: &mut Context) {
        let Some(level) = self.future.pop() else {
            return cx.tell("There is nothing to redo.");
        };
        let old = self.switch_to(level, cx);
        self.past.push(old);
    }

    /// Returns the level as it was.
    fn switch_to(&mut self, level: Level, cx: &mut Context) -> Level {
        if level.grid() != self.view.grid {
            self.view = Viewport::new(level.grid(), level.source, level.k - 1);
            self.corner = None;
        }
        self.auditing = audit(level.clone(), cx);
        self.problems = None;
        // However much is changed, the player's work on the level stays with it.
        if let Ok(mut key) = cx.store.key(&self.level, Some(&self.file))
            && cx.store.has_work(&key)
        {
            key.follow(&level);
            cx.store.remember(&key);
        }
        let old = std::mem::replace(&mut self.level, level);
        self.save(cx);
        old
    }

    /// True if there is something new to draw.
    pub(super) fn poll(&mut self, cx: &Context) -> bool {
        self.auditing.take_into(&mut self.problems) | self.view.poll(cx.now)
    }

    pub(super) fn save(&mut self, cx: &mut Context) {
        let saved = self.write(cx);
        self.is_unsaved = cx.attempt(saved).is_none();
    }

    fn write(&mut self, cx: &mut Context) -> Result<(), StoreError> {
        // A file that someone typed has comments and a layout that a save would lose.
        if let Ok(typed) = cx.files().read(&self.file)
            && typed.text != self.written
            && self.written.strip_prefix(format::HEADER) != Some(&typed.text)
        {
            let copy = cx.files().backup_path(&self.file, "typed");
            cx.files().save(&copy, typed.text.as_bytes())?;
            let copy = copy.display();
            cx.tell(format!("The file as it was typed is kept as {copy}"));
        }
        let text = format::to_ron("Level", &self.level);
        cx.files().overwrite(&self.file, text.as_bytes())?;
        self.written = text;
        Ok(())
    }
}

fn audit(level: Level, cx: &Context) -> Job<Vec<String>> {
    Job::start(cx, move |monitor| audit_monitored(&level, monitor))
}
