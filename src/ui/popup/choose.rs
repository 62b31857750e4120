//! A popup menu, which closes and runs the chosen entry's closure.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, popup, wrap};

const WIDTH: u16 = 60;

type Then<S> = Box<dyn FnOnce(&mut S, &mut Context)>;

struct Choice<S> {
    label: String,
    /// Shown under the list while this choice is lit.
    gloss: String,
    then: Then<S>,
}

/// `S` is the state, lent by a screen beneath, that a choice may change. See [`Context::answer`].
pub(crate) struct Choose<S = ()> {
    title: String,
    intro: Vec<String>,
    choices: Vec<Choice<S>>,
    list: List,
}

impl<S> Choose<S> {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            intro: Vec::new(),
            choices: Vec::new(),
            list: List::default(),
        }
    }

    /// A paragraph above the list.
    pub(crate) fn intro(mut self, text: &str) -> Self {
        self.intro = wrap(text, WIDTH.into());
        self.intro.truncate(10);
        self.intro.push(String::new());
        self
    }

    /// Adds a choice that only closes the list.
    pub(crate) fn with_way_out(self, label: &str) -> Self {
        self.with(label, "", |_, _| ())
    }

    pub(crate) fn with(
        mut self,
        label: impl Into<String>,
        gloss: impl Into<String>,
        then: impl FnOnce(&mut S, &mut Context) + 'static,
    ) -> Self {
        self.choices.push(Choice {
            label: label.into(),
            gloss: gloss.into(),
            then: Box::new(then),
        });
        self
    }
}

impl<S: 'static> Screen for Choose<S> {
    fn offers(&self) -> Vec<Offer> {
        List::offers("choose")
            .chain([(Action::Confirm, "do it"), (Action::Back, "cancel")])
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        if self.list.act(action, self.choices.len()) {
            return;
        }
        cx.close();
        if action == Action::Confirm && self.list.chosen < self.choices.len() {
            cx.answer(self.choices.remove(self.list.chosen).then);
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        if self.list.input(&input, self.choices.len()) {
            self.act(Action::Confirm, cx);
        }
    }

    fn is_popup(&self) -> bool {
        true
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let length = self.choices.len();
        let has_glosses = self.choices.iter().any(|choice| !choice.gloss.is_empty());
        let gloss_rows = if has_glosses { 3 } else { 0 };
        let height = (self.intro.len() + length.min(100)) as u16 + gloss_rows;
        let room = popup(area, buf, theme, &self.title, (WIDTH, height));
        let mut column = Column::new(room, buf, theme);
        for words in &self.intro {
            column.text(words, theme.text);
        }
        let rows = column.take(column.area.height - gloss_rows);
        self.list.draw(rows, column.buf, theme, length, |index| {
            let label = self.choices[index].label.clone();
            (label, theme.text.into(), "".into())
        });
        column.gap();
        if let Some(choice) = self.choices.get(self.list.chosen) {
            column.wrapped(&choice.gloss, theme.dim);
        }
    }
}
