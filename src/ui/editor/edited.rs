//! The level being edited, with its history and its file.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::format;
use crate::game::{Level, WrittenLevel, audit_monitored};

use crate::ui::job::Job;
use crate::ui::screen::Context;

pub(crate) type Shared = Rc<RefCell<EditedLevel>>;

pub(crate) struct EditedLevel {
    pub(crate) level: Level,
    pub(crate) file: PathBuf,
    past: Vec<Level>,
    future: Vec<Level>,
    /// What this editor last wrote to the file.
    written: Option<String>,
    is_unsaved: bool,
    auditing: Job<Vec<String>>,
    /// What `turncoat check` would say, once that is known.
    pub(crate) problems: Option<Vec<String>>,
}

impl EditedLevel {
    pub(crate) fn open(level: Level, file: PathBuf, cx: &Context) -> Shared {
        let written = Some(format::to_ron("Level", &level));
        let mut edited = Self {
            level,
            file,
            past: Vec::new(),
            future: Vec::new(),
            written,
            is_unsaved: false,
            auditing: Job::default(),
            problems: None,
        };
        edited.audit(cx);
        Rc::new(RefCell::new(edited))
    }

    /// Makes the change and saves it, unless it would leave the level invalid.
    pub(crate) fn change(
        &mut self,
        cx: &mut Context,
        change: impl FnOnce(&mut WrittenLevel),
    ) -> Result<(), String> {
        let mut written = self.level.clone().into();
        change(&mut written);
        let mut level = WrittenLevel::check_rules(written)
            .map_err(|invalid| format!("{}: {}.", invalid.to_string(), invalid.help()))?;
        level.drop_stale_answers(&self.level);
        if level != self.level {
            self.past.push(std::mem::replace(&mut self.level, level));
            self.future.clear();
            self.changed(cx);
        }
        Ok(())
    }

    pub(crate) fn step(&mut self, backwards: bool, cx: &mut Context) {
        let (from, to) = if backwards {
            (&mut self.past, &mut self.future)
        } else {
            (&mut self.future, &mut self.past)
        };
        let Some(level) = from.pop() else {
            return cx.tell(if backwards {
                "There is nothing to undo."
            } else {
                "There is nothing to redo."
            });
        };
        to.push(std::mem::replace(&mut self.level, level));
        self.changed(cx);
    }

    fn changed(&mut self, cx: &mut Context) {
        self.audit(cx);
        self.save(cx);
    }

    fn audit(&mut self, cx: &Context) {
        let level = self.level.clone();
        self.auditing = Job::start(cx, move |monitor| audit_monitored(&level, monitor));
        self.problems = None;
    }

    pub(crate) fn poll(&mut self) -> bool {
        self.auditing
            .take()
            .map(|problems| self.problems = Some(problems))
            .is_some()
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        self.is_unsaved
    }

    /// A file that someone typed has comments and a layout that a save would lose, so it is kept too.
    pub(crate) fn save(&mut self, cx: &mut Context) {
        let text = format::to_ron("Level", &self.level);
        let typed = cx
            .files()
            .read(&self.file)
            .ok()
            .filter(|source| Some(&source.text) != self.written.as_ref());
        let kept = typed.map_or(Ok(()), |source| {
            let copy = cx.files().backup_path(&self.file, "typed");
            cx.files().save(&copy, source.text.as_bytes()).map(|()| {
                cx.tell(format!(
                    "The file as it was typed is kept as {}",
                    copy.display()
                ))
            })
        });
        let saved = kept.and_then(|()| cx.files().overwrite(&self.file, text.as_bytes()));
        self.is_unsaved = cx.attempt(saved).is_none();
        if !self.is_unsaved {
            self.written = Some(text);
        }
    }
}

/// A callback for a popup: one change to the level, or a warning.
pub(crate) fn editing(
    shared: &Shared,
    change: impl Fn(&mut WrittenLevel) + 'static,
) -> impl Fn(&mut Context) + 'static {
    let shared = shared.clone();
    move |cx| {
        let changed = shared.borrow_mut().change(cx, &change);
        cx.attempt(changed);
    }
}
