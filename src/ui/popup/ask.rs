//! A question with one line of text for an answer.

use std::mem::take;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::widgets::Widget;
use ratatui_textarea::{CursorMove, TextArea};

use super::field::{field, fits_field, type_into};
use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::refusal::Refusal;
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, popup, wrap};
use crate::words::plain;

const WIDTH: u16 = 66;

type Answer<S> = Rc<dyn Fn(&mut S, &str, &mut Context) -> Result<(), Refusal>>;

pub(crate) struct Ask<S = ()> {
    title: String,
    hint: String,
    text: TextArea<'static>,
    refusal: Option<Refusal>,
    answer: Answer<S>,
}

impl<S> Ask<S> {
    /// `start` is selected, so typing replaces it. If `answer` refuses, the question stays with the reason.
    pub(crate) fn new(
        title: &str,
        hint: &str,
        start: &str,
        answer: impl Fn(&mut S, &str, &mut Context) -> Result<(), Refusal> + 'static,
    ) -> Self {
        let mut text = field(&plain(start));
        text.start_selection();
        text.move_cursor(CursorMove::End);
        Self {
            title: title.into(),
            hint: hint.into(),
            text,
            refusal: None,
            answer: Rc::new(answer),
        }
    }
}

impl<S: 'static> Screen for Ask<S> {
    fn offers(&self) -> Vec<Offer> {
        vec![(Action::Confirm, "done"), (Action::Back, "cancel")]
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        cx.close();
        if action != Action::Confirm {
            return;
        }
        // A refused question opens again, as it was left.
        let mut again = Self {
            title: take(&mut self.title),
            hint: take(&mut self.hint),
            text: take(&mut self.text),
            refusal: None,
            answer: self.answer.clone(),
        };
        cx.answer(move |state, cx| {
            again.refusal = (again.answer)(state, again.text.lines().join(" ").trim(), cx).err();
            if again.refusal.is_some() {
                cx.open(again);
            }
        });
    }

    fn input(&mut self, input: Input, _: &mut Context) {
        let input = match input {
            Input::Paste(text) => {
                Input::Paste(plain(text[..text.floor_char_boundary(4096)].trim_end()))
            }
            input => input,
        };
        if type_into(&mut self.text, input) && !fits_field(self.text.lines()) {
            self.text.undo();
        }
    }

    fn is_typing(&self) -> bool {
        true
    }

    fn is_popup(&self) -> bool {
        true
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let (remark, colour) = match &self.refusal {
            Some(refusal) => (&refusal.to_string(), theme.bad),
            None => (&self.hint, theme.dim),
        };
        let height = 3 + wrap(remark, WIDTH.into()).len() as u16;
        let room = popup(area, buf, theme, &self.title, (WIDTH, height));
        let mut column = Column::new(room, buf, theme);
        column.gap();
        self.text
            .set_style(Style::new().fg(theme.text).bg(theme.background));
        self.text.render(column.take(1), column.buf);
        column.gap();
        column.wrapped(remark, colour);
    }
}
