//! A page of text that scrolls.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::format::FileError;
use crate::platform::{Input, Mouse};
use crate::ui::actions::{Action, Offer, label_if, unlabelled};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, popup, wrap};

type Writer = Box<dyn Fn(usize, &Context) -> Vec<Line<'static>>>;
/// A key that closes the page, and what is done then.
type Exit = (Offer, fn(&mut Context));

pub(crate) struct Page {
    title: String,
    widest: u16,
    /// Makes the lines for a width.
    write: Writer,
    confirm: &'static str,
    exits: Vec<Exit>,
    scroll: usize,
    /// The rows that did not fit in the last frame.
    hidden: usize,
}

impl Page {
    pub(crate) fn new(
        title: impl Into<String>,
        write: impl Fn(usize, &Context) -> Vec<Line<'static>> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            widest: 72,
            write: Box::new(write),
            confirm: "close",
            exits: Vec::new(),
            scroll: 0,
            hidden: 0,
        }
    }

    pub(crate) fn file_error(title: &str, error: &FileError) -> Self {
        let text = error.to_string();
        Self::new(title, move |width, _| {
            text.lines()
                .flat_map(|line| wrap(line, width))
                .map(Line::from)
                .collect()
        })
        .widest(110)
    }

    pub(crate) fn widest(self, widest: u16) -> Self {
        Self { widest, ..self }
    }

    pub(crate) fn confirm(self, confirm: &'static str) -> Self {
        Self { confirm, ..self }
    }

    /// One more action, which closes the page and then does `then`.
    pub(crate) fn with(mut self, offer: Offer, then: fn(&mut Context)) -> Self {
        self.exits.push((offer, then));
        self
    }
}

impl Screen for Page {
    fn offers(&self) -> Vec<Offer> {
        let scroll = label_if(self.hidden > 0, "scroll");
        let own = [
            (Action::Confirm, self.confirm),
            (Action::Up, scroll),
            (Action::Down, scroll),
            (Action::Back, ""),
        ];
        let far = unlabelled(&[Action::FarUp, Action::FarDown, Action::First, Action::Last]);
        let exits = self.exits.iter().map(|(offer, _)| *offer);
        exits.chain(own).chain(far).collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        match action.direction() {
            Some(((down, _), far)) => {
                let rows = if far { 15 } else { 2 };
                self.scroll = self.scroll.saturating_add_signed(down as isize * rows);
            }
            None if action == Action::First => self.scroll = 0,
            None if action == Action::Last => self.scroll = self.hidden,
            None => {
                cx.close();
                if let Some((_, then)) = self.exits.iter().find(|(offer, _)| offer.0 == action) {
                    then(cx);
                }
            }
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        match input {
            Input::Mouse(Mouse::WheelUp, _) => self.act(Action::Up, cx),
            Input::Mouse(Mouse::WheelDown, _) => self.act(Action::Down, cx),
            Input::Mouse(Mouse::Press, _) => cx.close(),
            _ => {}
        }
    }

    fn is_popup(&self) -> bool {
        true
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let width = self.widest.min(area.width - 4);
        let lines = (self.write)(width.into(), cx);
        let height = lines.len().min(1000) as u16;
        let room = popup(area, buf, &cx.theme, &self.title, (width, height));
        self.hidden = lines.len().saturating_sub(room.height.into());
        self.scroll = self.scroll.min(self.hidden);
        let mut column = Column::new(room, buf, &cx.theme);
        column.lines(lines.into_iter().skip(self.scroll));
        if self.scroll < self.hidden {
            let style = cx.theme.strong(cx.theme.accent);
            buf.set_string(room.right() - 8, room.bottom(), " ↓ more ", style);
        }
    }
}
