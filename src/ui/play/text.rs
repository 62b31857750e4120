//! The script as text, in the game and in the player's editor. Text that does not parse is kept.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use ratatui_textarea::{CursorMove, TextArea};

use super::state::PlayState;
use crate::format::{self, Document, FileError};
use crate::game::{Level, Plan};
use crate::platform::{Edited, Input};
use crate::ui::actions::{Action, Offer};
use crate::ui::job::Job;
use crate::ui::popup::{Choose, field, fits_field, type_into};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, header};
use crate::words::plural;

/// The text area works over every line at each key.
const SLUGGISH_LINES: usize = 20_000;

const PRIMER: &str = "\
// A traitor:  (at: (3, 4), orders: [Flood(Lie(\"retreat\")), Relay(Truth)])
// An order:   Send(Lie(\"retreat\"), East, Claim(Source))
// A verb:     script: [Turn(value: Lie(\"retreat\"), at: Cluster(1, 1))]
";

/// With the comments that the player last wrote in it.
fn as_text(state: &PlayState) -> String {
    let plan = &**state.plan();
    let fresh = format::to_headless_ron("Plan", plan);
    match state.autosave.annotated() {
        Some(typed) => format::keeping_comments(typed, plan, fresh),
        None => PRIMER.to_owned() + &fresh,
    }
}

/// Makes `text` the plan if it parses, and keeps it if not.
fn apply(state: &mut PlayState, text: String, cx: &mut Context) -> Result<(), FileError> {
    let source = Document::new("script", text);
    let plan = source.plan(&state.level);
    let autosave = &mut state.autosave;
    if plan.is_err() {
        autosave.keep_text(Some(source.text), cx.now);
    } else {
        let comments = format::comments_in(&source.text);
        let has_own = comments.iter().any(|comment| comment != PRIMER.trim());
        autosave.keep_text(None, cx.now);
        autosave.keep_annotated(has_own.then_some(source.text), cx.now);
    }
    plan.map(|plan| state.retype(plan, cx))
}

/// Where there is kept text, the player chooses between it and the script as it stands.
fn with_text(
    state: &mut PlayState,
    then: fn(&mut PlayState, String, &mut Context),
    cx: &mut Context,
) {
    let current = as_text(state);
    let kept = state.autosave.text().map(String::from);
    let Some(kept) = kept else {
        return then(state, current, cx);
    };

    cx.open(
        Choose::<PlayState>::new("You left text that did not parse")
            .with("Go on with that text", "", move |state, cx| {
                then(state, kept, cx)
            })
            .with(
                "Drop it, and edit the script as it stands",
                "",
                move |state, cx| then(state, current, cx),
            ),
    );
}

pub(crate) fn open(state: &mut PlayState, cx: &mut Context) {
    with_text(state, TextScreen::open, cx);
}

pub(crate) fn open_editor(state: &mut PlayState, cx: &mut Context) {
    with_text(state, |_, text, cx| send_to_editor(text, cx), cx);
}

fn send_to_editor(text: String, cx: &mut Context) {
    let done = |state: &mut PlayState, edited: Edited, cx: &mut Context| {
        let Some(text) = cx.attempt(edited) else {
            return;
        };
        let Err(error) = apply(state, text.clone(), cx) else {
            return;
        };
        if fits_field(field(&text).lines()) {
            TextScreen::open(state, text, cx);
        } else {
            cx.warn(format!(
                "{} The text is kept: {{editor}} goes back to it.",
                error.summary()
            ));
        }
    };
    cx.edit_outside(text, move |edited, cx| {
        cx.answer(move |state, cx| done(state, edited, cx))
    });
}

fn hand_over(text: String, cx: &mut Context) {
    cx.tell("That script is too long for the game's editor, so it went to yours.");
    send_to_editor(text, cx);
}

struct TextScreen {
    level: Arc<Level>,
    area: TextArea<'static>,
    checking: Job<Result<Plan, FileError>>,
    checked: Option<Result<Plan, FileError>>,
    is_untouched: bool,
}

impl TextScreen {
    fn open(state: &mut PlayState, text: String, cx: &mut Context) {
        let mut screen = Self {
            level: state.level.clone(),
            area: field(&text),
            checking: Job::default(),
            checked: None,
            is_untouched: true,
        };
        if !fits_field(screen.area.lines()) {
            return hand_over(text, cx);
        } else if screen.area.lines().len() > SLUGGISH_LINES {
            cx.tell("A script this long is slow to type in here. From the board, {editor} opens it in your own editor.");
        }
        screen.check(cx);
        cx.open(screen);
    }

    fn text(&self) -> String {
        self.area.lines().join("\n") + "\n"
    }

    fn check(&mut self, cx: &Context) {
        let source = Document::new("script", self.text());
        let level = self.level.clone();
        self.checking = Job::start(cx, move |_| Ok(source.plan(&level)));
    }

    fn go_to_error(&mut self) {
        if let Some((line, column)) = self
            .checked
            .as_ref()
            .and_then(|checked| checked.as_ref().err()?.position())
        {
            let clamp = |at: usize| u16::try_from(at - 1).unwrap_or(u16::MAX);
            self.area
                .move_cursor(CursorMove::Jump(clamp(line), clamp(column)));
        }
    }
}

impl Screen for TextScreen {
    fn offers(&self) -> Vec<Offer> {
        let error =
            matches!(self.checked, Some(Err(_))).then_some((Action::NextTab, "go to the error"));
        [(Action::Back, "done"), (Action::Save, "")]
            .into_iter()
            .chain(error)
            .collect()
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        if action == Action::NextTab {
            self.go_to_error()
        } else {
            cx.close()
        }
    }

    fn input(&mut self, input: Input, cx: &mut Context) {
        if type_into(&mut self.area, input) {
            self.is_untouched = false;
            self.check(cx);
            if !fits_field(self.area.lines()) {
                cx.close();
                hand_over(self.text(), cx);
            }
        }
    }

    fn is_typing(&self) -> bool {
        true
    }

    fn poll(&mut self, cx: &mut Context) -> bool {
        let Some(checked) = self.checking.take() else {
            return false;
        };
        self.checked = Some(checked);
        if self.is_untouched {
            self.go_to_error();
        } else {
            // So that even a kill loses no more than a second of typing.
            let text = self.text();
            cx.answer(|state: &mut PlayState, cx| state.autosave.keep_text(Some(text), cx.now));
        }
        true
    }

    fn persist(&mut self, cx: &mut Context) {
        let text = self.text();
        cx.answer(|state, cx| { if apply(state, text, cx).is_err() {
cx.tell("That text does not parse, so the script is as it was. The text is kept: {text} goes back to it."); } });
    }

    fn draw(&mut self, area: Rect, buf: &mut Buffer, cx: &Context) {
        let theme = &cx.theme;
        let cursor = self.area.cursor();
        let rest = header(
            area,
            buf,
            theme,
            "The script as text",
            &format!("line {}, column {}", cursor.0 + 1, cursor.1 + 1),
        );
        let [text, report] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(5)]).areas(rest);
        self.area.set_line_number_style(Style::new().fg(theme.dim));
        self.area.render(text, buf);
        let mut column = Column::new(report.inner(Margin::new(1, 0)), buf, theme);
        match &self.checked {
            None => {}
            Some(Ok(plan)) => {
                column.heading("Well-formed", "");
                column.text(
                    &format!(
                        "{} and {}.",
                        plural(plan.traitors.len() as u64, "traitor"),
                        plural(plan.script.len() as u64, "line")
                    ),
                    theme.good,
                );
            }
            Some(Err(error)) => {
                let (line, at) = error.position().unwrap_or((1, 1));
                column.heading(&format!("Line {line}, column {at}"), "");
                column.wrapped(error.reason(), theme.bad);
                column.wrapped(error.help(), theme.dim);
                let row = (line - 1)
                    .checked_sub(self.area.scroll_offset().0.into())
                    .filter(|&row| row < text.height.into());
                if let Some(row) = row.map(|row| Rect {
                    y: text.y + row as u16,
                    height: 1,
                    ..text
                }) {
                    buf.set_style(row, Style::new().fg(theme.bad).underlined());
                    buf[row.as_position()].set_char('!');
                }
            }
        }
    }
}
