//! What only a web page asks of the app: links, dropped files and keys on the screen.

use std::path::Path;

use serde::Serialize;

use super::{App, writes};
use crate::format::campaign;
use crate::platform::Key;
use crate::ui::Opening;
use crate::ui::actions::TABLE;
use crate::ui::destination::Destination;
use crate::ui::popup::{is_sheet, open_path};
use crate::words::{brief, nearest, quoted};

/// An action that the top screen takes.
#[derive(Serialize)]
pub(crate) struct OfferedKey {
    name: &'static str,
    /// Empty unless it is for the footer.
    label: &'static str,
    does: &'static str,
    /// Those that lead to it here, named as in the settings.
    keys: Vec<String>,
}

impl App {
    pub(crate) fn is_typing(&self) -> bool {
        self.screens.last().is_some_and(|top| top.is_typing())
    }

    pub(crate) fn offered_keys(&self) -> Vec<OfferedKey> {
        let offers = self.offers();
        let mut offered: Vec<OfferedKey> = Vec::new();
        for &(action, label) in &offers {
            let entry = TABLE.iter().find(|entry| entry.action == action);
            let entry = entry.expect("every action is in the table");
            let leads_to_it = |key: &&Key| {
                self.cx.keymap.action(**key, &offers) == Some(action)
                    && !(self.is_typing() && writes(**key))
            };
            let keys = self.cx.keymap.keys(action).iter().filter(leads_to_it);
            let keys: Vec<String> = keys.map(|key| key.name()).collect();
            if !keys.is_empty() && offered.iter().all(|other| other.name != entry.name) {
                offered.push(OfferedKey {
                    name: entry.name,
                    label,
                    does: entry.does,
                    keys,
                });
            }
        }
        offered
    }

    /// Follows the system's wish for less motion, which is not stored in the settings.
    pub(crate) fn reduce_motion(&mut self, is_reduced: bool) {
        self.cx.motion = self.settings.motion && !is_reduced;
    }

    pub(crate) fn open_level(&mut self, name: &str) {
        let Some(level) = campaign::find(name) else {
            let names = campaign::names();
            let guess = nearest(name, names.iter().map(String::as_str))
                .map(|near| format!(" Did you mean {}?", quoted(near)));
            return self.cx.warn(format!(
                "The link names no level of this game: {}.{}",
                quoted(&brief(name, 60)),
                guess.unwrap_or_default()
            ));
        };
        self.close_to_title();
        self.cx.go(Destination::Play(Opening::Level(level, None)));
        self.follow_requests();
    }

    pub(crate) fn open_path(&mut self, path: &Path) {
        // A sheet is for the gradebook that is open.
        if !is_sheet(path) {
            self.close_to_title();
        }
        open_path(path, &mut self.cx);
        self.refresh();
        self.follow_requests();
    }

    /// Lets the title screen read the records again.
    pub(crate) fn refresh(&mut self) {
        if let [title] = &mut self.screens[..] {
            title.resume(&mut self.cx);
        }
    }

    /// Saves, and leaves the notice as it was unless the save has a warning.
    pub(crate) fn persist_quietly(&mut self) {
        let notice = self.cx.notice.take();
        if self.persist().is_none() {
            self.cx.notice = notice;
        }
    }

    pub(crate) fn backup(&mut self) -> Option<String> {
        self.persist_quietly();
        let backup = self.cx.store.backup();
        self.cx.attempt(backup)
    }
}
