//! A list of things to open, with the details of the chosen one beside it.

use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};

use super::contents::Contents;
use super::item::Item;
use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::destination::{Destination, Listing};
use crate::ui::popup::Choose;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, header};

pub(crate) struct Menu {
    listing: Listing,
    /// Read again whenever the player comes back to the menu.
    contents: Contents,
    list: List,
}

impl Menu {
    /// It opens on the first item that is not yet won.
    pub(crate) fn new(listing: Listing, cx: &mut Context) -> Self {
        let contents = Contents::of(&listing, cx);
        let is_next = |item: &Item| !item.is_heading() && !item.is_won();
        let mut list = List::default();
        list.chosen = contents.items.iter().position(is_next).unwrap_or(0);
        let mut menu = Self {
            listing,
            contents,
            list,
        };
        menu.step_off_heading(false);
        menu
    }

    fn chosen(&self) -> &Item {
        &self.contents.items[self.list.chosen]
    }

    fn step_off_heading(&mut self, upwards: bool) {
        let last = self.contents.items.len() - 1;
        let at = self.list.chosen.min(last);
        self.list.chosen = if !self.contents.items[at].is_heading() {
            at
        } else if upwards && at > 0 {
            at - 1
        } else {
            (at + 1).min(last)
        };
    }
}

fn confirm_removal(label: &str, file: PathBuf) -> Choose {
    let remove = move |_: &mut (), cx: &mut Context| match cx.files().set_aside(&file, "removed") {
        Ok(kept) => cx.tell(format!("Removed. It is kept as {}", kept.display())),
        Err(error) => cx.warn(format!("Cannot remove it: {error}")),
    };
    let gloss = "The file is renamed, not deleted.";
    Choose::new(label)
        .with_way_out("Keep it")
        .with("Remove it from this list", gloss, remove)
}

impl Screen for Menu {
    fn offers(&self) -> Vec<Offer> {
        let item = self.chosen();
        List::offers("choose")
            .chain([(Action::Confirm, "open"), (Action::Back, "back")])
            .chain(item.level().map(|_| (Action::Edit, "level editor")))
            .chain(item.removable.as_ref().map(|_| (Action::Remove, "remove")))
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let before = self.list.chosen;
        let item = self.chosen();
        match action {
            Action::Back => cx.close(),
            Action::Confirm => item.open(cx),
            Action::Remove if let Some(file) = &item.removable => {
                cx.open(confirm_removal(&item.label, file.clone()))
            }
            Action::Edit if let Some(own) = item.level() => {
                cx.go(Destination::Editor(own.level.clone(), own.file.clone()))
            }
            _ => _ = self.list.act(action, self.contents.items.len()),
        }
        self.step_off_heading(self.list.chosen < before);
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let before = self.list.chosen;
        if self.list.input(&input, self.contents.items.len()) {
            self.chosen().open(cx);
        }
        self.step_off_heading(self.list.chosen < before);
    }

    /// The cursor moves past the last level that was won meanwhile: there may have been several.
    fn resume(&mut self, cx: &mut Context) {
        let old = std::mem::replace(&mut self.contents, Contents::of(&self.listing, cx));
        let is_newly_won =
            |(was, now): (&Item, &Item)| now.is_won() && !was.is_won() && was.label == now.label;
        if let Some(at) = old
            .items
            .iter()
            .zip(&self.contents.items)
            .rposition(is_newly_won)
        {
            self.list.chosen = at + 1;
        }
        self.step_off_heading(false);
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let Contents {
            title,
            remark,
            items,
        } = &self.contents;
        let body = header(area, buf, theme, title, remark).inner(Margin::new(1, 1));
        let list = Constraint::Length((area.width / 3).clamp(32, 48));
        let [list, details] = Layout::horizontal([list, Constraint::Max(80)])
            .spacing(3)
            .areas(body);
        self.list.draw(list, buf, theme, items.len(), |index| {
            let item = &items[index];
            let style = if item.is_heading() {
                theme.strong(theme.accent)
            } else {
                theme.text.into()
            };
            let badge = item.level().map(|listed| listed.badge(cx));
            (item.label.clone(), style, badge.unwrap_or_default())
        });
        self.chosen()
            .draw_details(&mut Column::new(details, buf, theme), cx);
    }
}
