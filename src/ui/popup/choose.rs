//! A short list of things to do.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::platform::Input;
use crate::ui::actions::{Action, Offer};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, List, popup, wrap};

const WIDTH: u16 = 60;

struct Choice {
    label: String,
    gloss: String,
    then: Box<dyn Fn(&mut Context)>,
}

pub(crate) struct Choose {
    title: String,
    intro: Vec<String>,
    choices: Vec<Choice>,
    list: List,
}

impl Choose {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            intro: Vec::new(),
            choices: Vec::new(),
            list: List::default(),
        }
    }

    pub(crate) fn intro(self, text: String) -> Self {
        Self {
            intro: wrap(&text, WIDTH.into())
                .into_iter()
                .take(10)
                .chain([String::new()])
                .collect(),
            ..self
        }
    }

    pub(crate) fn with(
        mut self,
        label: impl Into<String>,
        gloss: impl Into<String>,
        then: impl Fn(&mut Context) + 'static,
    ) -> Self {
        self.choices.push(Choice {
            label: label.into(),
            gloss: gloss.into(),
            then: Box::new(then),
        });
        self
    }
}

impl Screen for Choose {
    fn offers(&self) -> Vec<Offer> {
        List::offers("choose")
            .chain([(Action::Confirm, "do it"), (Action::Back, "cancel")])
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        if !self.list.act(action, self.choices.len()) {
            cx.close();
            if let Some(choice) = self
                .choices
                .get(self.list.chosen)
                .filter(|_| action == Action::Confirm)
            {
                (choice.then)(cx);
            }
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
        let glosses = if self.choices.iter().any(|choice| !choice.gloss.is_empty()) {
            3
        } else {
            0
        };
        let room = popup(
            area,
            buf,
            theme,
            &self.title,
            (WIDTH, (self.intro.len() + length.min(100)) as u16 + glosses),
        );
        let mut column = Column::new(room, buf, theme);
        self.intro
            .iter()
            .for_each(|words| column.text(words, theme.text));
        let row = |index: usize| {
            (
                self.choices[index].label.clone(),
                theme.text.into(),
                "".into(),
            )
        };
        self.list.draw(
            column.take(column.area.height - glosses),
            column.buf,
            theme,
            length,
            row,
        );
        column.gap();
        column.wrapped(
            self.choices
                .get(self.list.chosen)
                .map_or("", |choice| &choice.gloss),
            theme.dim,
        );
    }
}
