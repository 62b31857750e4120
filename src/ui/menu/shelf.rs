//! A list of things to open, with the details of the chosen one beside it.

use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::Line;

use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::popup::Choose;
use crate::ui::screen::{Context, Screen};
use crate::ui::theme::Theme;
use crate::ui::widgets::{Column, List, header};

type Callback = Box<dyn Fn(&mut Context)>;
type Details = Box<dyn Fn(&mut Column, &Context)>;

pub(crate) struct Item {
    pub(crate) label: String,
    pub(crate) badge: Box<dyn Fn(&Theme) -> Line<'static>>,
    pub(crate) details: Details,
    /// An item that cannot be opened is a heading.
    pub(crate) open: Option<Callback>,
    pub(crate) edit: Option<Callback>,
    /// The player's own file, which can be removed from here.
    pub(crate) file: Option<PathBuf>,
    /// The list opens on the first item that is not done.
    pub(crate) is_done: bool,
}

impl Item {
    pub(crate) fn heading(label: String) -> Self {
        Self {
            label,
            badge: Box::new(|_| Line::default()),
            details: Box::new(|_, _| ()),
            open: None,
            edit: None,
            file: None,
            is_done: false,
        }
    }

    pub(crate) fn new(
        label: impl Into<String>,
        about: impl Into<String>,
        open: impl Fn(&mut Context) + 'static,
    ) -> Self {
        let label = label.into();
        let about = about.into();
        let title = label.clone();
        let details = move |column: &mut Column, cx: &Context| {
            column.heading(&title, "");
            column.gap();
            about
                .lines()
                .for_each(|paragraph| column.wrapped(paragraph, cx.theme.text));
        };
        Self {
            details: Box::new(details),
            open: Some(Box::new(open)),
            ..Self::heading(label)
        }
    }
}

/// The items, and a remark for the header.
pub(crate) type Stock = (Vec<Item>, String);

pub(crate) struct Shelf {
    title: String,
    stock: Box<dyn Fn(&mut Context) -> Stock>,
    items: Vec<Item>,
    remark: String,
    list: List,
}

impl Shelf {
    /// It is stocked again whenever the player comes back to it.
    pub(crate) fn open(
        title: &str,
        stock: impl Fn(&mut Context) -> Stock + 'static,
        cx: &mut Context,
    ) {
        let title = title.into();
        let stock = Box::new(stock);
        let mut shelf = Self {
            title,
            stock,
            items: Vec::new(),
            remark: String::new(),
            list: List::default(),
        };
        shelf.resume(cx);
        shelf.list.chosen = shelf
            .items
            .iter()
            .position(|item| item.open.is_some() && !item.is_done)
            .unwrap_or(shelf.list.chosen);
        cx.open(shelf);
    }

    fn step_off_heading(&mut self, upwards: bool) {
        let at = self.list.chosen.min(self.items.len() - 1);
        self.list.chosen = match self.items[at].open {
            Some(_) => at,
            None if upwards && at > 0 => at - 1,
            None => (at + 1).min(self.items.len() - 1),
        };
    }
}

fn confirm_removal(label: &str, file: PathBuf) -> Choose {
    let remove = move |cx: &mut Context| match cx.files().set_aside(&file, "removed") {
        Ok(kept) => cx.tell(format!("Removed. It is kept as {}", kept.display())),
        Err(error) => cx.warn(format!("Cannot remove it: {error}")),
    };
    Choose::new(label).with("Keep it", "", |_| ()).with(
        "Remove it from this list",
        "The file is renamed, not deleted.",
        remove,
    )
}

impl Screen for Shelf {
    fn offers(&self) -> Vec<Offer> {
        let edit = self.items[self.list.chosen]
            .edit
            .iter()
            .map(|_| (Action::Edit, "level editor"));
        List::offers("choose")
            .chain([(Action::Confirm, "open"), (Action::Back, "back")])
            .chain(edit)
            .chain(
                self.items[self.list.chosen]
                    .file
                    .iter()
                    .map(|_| (Action::Remove, "remove")),
            )
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        let before = self.list.chosen;
        let item = &self.items[self.list.chosen];
        match action {
            Action::Back => cx.close(),
            Action::Confirm => item.open.iter().for_each(|open| open(cx)),
            Action::Remove => item
                .file
                .iter()
                .for_each(|file| cx.open(confirm_removal(&item.label, file.clone()))),
            Action::Edit => item.edit.iter().for_each(|edit| edit(cx)),
            _ => drop(self.list.act(action, self.items.len())),
        }
        self.step_off_heading(self.list.chosen < before);
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        let before = self.list.chosen;
        if self.list.input(&input, self.items.len()) {
            self.act(Action::Confirm, cx);
        }
        self.step_off_heading(self.list.chosen < before);
    }

    fn resume(&mut self, cx: &mut Context) {
        let old = std::mem::take(&mut self.items);
        (self.items, self.remark) = (self.stock)(cx);
        // The player may have gone on through several levels from here.
        let is_newly_done = |&at: &usize| {
            self.items[at].is_done
                && old
                    .get(at)
                    .is_some_and(|was| !was.is_done && was.label == self.items[at].label)
        };
        self.list.chosen = (0..self.items.len())
            .rfind(is_newly_done)
            .map_or(self.list.chosen, |at| at + 1);
        self.step_off_heading(false);
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let items = &self.items;
        let body = header(area, buf, theme, &self.title, &self.remark).inner(Margin::new(1, 1));
        let [list, details] = Layout::horizontal([
            Constraint::Length((area.width / 3).clamp(32, 48)),
            Constraint::Max(80),
        ])
        .spacing(3)
        .areas(body);
        let row = |index: usize| {
            let style = if items[index].open.is_some() {
                theme.text.into()
            } else {
                theme.strong(theme.accent)
            };
            (
                items[index].label.clone(),
                style,
                (items[index].badge)(theme),
            )
        };
        self.list.draw(list, buf, theme, items.len(), row);
        (items[self.list.chosen].details)(&mut Column::new(details, buf, theme), cx);
    }
}
