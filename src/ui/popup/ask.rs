//! A question with one line of text for an answer.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::widgets::Widget;
use ratatui_textarea::{CursorMove, TextArea};

use crate::grid::{Grid, Place, Pos};
use crate::platform::{Input, Key, KeyCode, Modifiers};
use crate::ui::actions::{Action, Offer};
use crate::ui::screen::{Context, Screen};
use crate::ui::widgets::{Column, popup, wrap};
use crate::words::plain;

const WIDTH: u16 = 66;
/// Marks the cell to which the real cursor goes. It is never sent to the terminal.
pub(crate) const CARET: Modifier = Modifier::RAPID_BLINK;
/// The text area counts its rows and columns in 16 bits, and adds the window's size to them.
const LARGEST_FIELD: usize = 64_000;

type Answer = Box<dyn FnMut(&str, &mut Context) -> Result<(), String>>;

pub(crate) struct Ask {
    title: String,
    hint: String,
    text: TextArea<'static>,
    refusal: Option<String>,
    answer: Answer,
}

impl Ask {
    /// `start` is selected, so typing replaces it. If `answer` refuses, the question stays with the reason.
    pub(crate) fn new(
        title: &str,
        hint: &str,
        start: &str,
        answer: impl FnMut(&str, &mut Context) -> Result<(), String> + 'static,
    ) -> Self {
        let mut text = field(&plain(start));
        text.start_selection();
        text.move_cursor(CursorMove::End);
        Self {
            title: title.into(),
            hint: hint.into(),
            text,
            refusal: None,
            answer: Box::new(answer),
        }
    }
}

/// A text area that needs no colour.
pub(crate) fn field(text: &str) -> TextArea<'static> {
    let mut area = TextArea::new(text.lines().map(Into::into).collect());
    area.set_cursor_line_style(Style::new());
    area.set_cursor_style(Style::new().add_modifier(CARET));
    area.set_selection_style(Style::new().underlined().bold());
    area
}

/// Whether a text area can show all of these lines.
pub(crate) fn fits_field(lines: &[String]) -> bool {
    // A tab is the widest character, at four columns.
    let width = |line: &String| line.len() + 3 * line.bytes().filter(|&byte| byte == b'\t').count();
    lines.len() <= LARGEST_FIELD && lines.iter().all(|line| width(line) <= LARGEST_FIELD)
}

/// True if the text changed.
pub(crate) fn type_into(area: &mut TextArea, input: Input) -> bool {
    match input {
        Input::Key(key) => area.input(for_text_area(key)),
        Input::Paste(text) => {
            area.insert_str(text.split('\n').map(plain).collect::<Vec<_>>().join("\n"))
        }
        Input::Mouse(..) => false,
    }
}

fn for_text_area(Key { code, modifiers }: Key) -> ratatui_textarea::Input {
    use ratatui_textarea::Key as Theirs;
    let key = match code {
        KeyCode::Char(letter) => Theirs::Char(letter),
        KeyCode::F(number) => Theirs::F(number),
        KeyCode::Left => Theirs::Left,
        KeyCode::Up => Theirs::Up,
        KeyCode::Down => Theirs::Down,
        KeyCode::Right => Theirs::Right,
        KeyCode::Enter => Theirs::Enter,
        KeyCode::Esc => Theirs::Esc,
        KeyCode::Home => Theirs::Home,
        KeyCode::End => Theirs::End,
        KeyCode::PageUp => Theirs::PageUp,
        KeyCode::PageDown => Theirs::PageDown,
        KeyCode::Delete => Theirs::Delete,
        KeyCode::Backspace => Theirs::Backspace,
        KeyCode::Tab | KeyCode::BackTab => Theirs::Tab,
        KeyCode::Insert => Theirs::Null,
    };
    ratatui_textarea::Input {
        key,
        ctrl: modifiers.contains(Modifiers::CONTROL),
        alt: modifiers.contains(Modifiers::ALT),
        shift: modifiers.contains(Modifiers::SHIFT) || code == KeyCode::BackTab,
    }
}

impl Screen for Ask {
    fn offers(&self) -> Vec<Offer> {
        vec![(Action::Confirm, "done"), (Action::Back, "cancel")]
    }

    fn act(&mut self, action: Action, cx: &mut Context) {
        // The close goes first, so that the answer can open screens of its own.
        let before = cx.requests.len();
        cx.close();
        if action == Action::Confirm {
            self.refusal = (self.answer)(self.text.lines().join(" ").trim(), cx).err();
            if self.refusal.is_some() {
                cx.requests.truncate(before);
            }
        }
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
        let (remark, colour) = self
            .refusal
            .as_ref()
            .map_or((&self.hint, theme.dim), |refusal| (refusal, theme.bad));
        let room = popup(
            area,
            buf,
            theme,
            &self.title,
            (WIDTH, 3 + wrap(remark, WIDTH.into()).len() as u16),
        );
        let mut column = Column::new(room, buf, theme);
        column.gap();
        self.text
            .set_style(Style::new().fg(theme.text).bg(theme.background));
        self.text.render(column.take(1), column.buf);
        column.gap();
        column.wrapped(remark, colour);
    }
}

/// Go-to: a node, or a block.
pub(crate) fn ask_position(grid: Grid, go: impl Fn(Place) + 'static) -> Ask {
    let nouns: Vec<&str> = (1..grid.k).map(Place::noun).collect();
    let blocks = match nouns.split_last() {
        None => String::new(),
        Some((only, [])) => format!(" Or a {only}, like c 1 2."),
        Some((last, rest)) => format!(
            " Or a {} or {last}, like c 24 25 or d 2 3.",
            rest.join(", ")
        ),
    };
    Ask::new(
        "Go to",
        &format!(
            "Row and column, 0 to {}, like 4 7.{blocks}",
            grid.side() - 1
        ),
        "",
        move |text, _| {
            let is_meant = |tier: &u32| text.to_lowercase().starts_with(&Place::noun(*tier)[..1]);
            let tier = (1..Grid::MAX_K).find(is_meant).unwrap_or(0);
            let numbers = text
                .split(|letter: char| !letter.is_ascii_digit() && letter != '-')
                .filter(|digits| !digits.is_empty());
            let Ok(&[row, col]) = numbers
                .map(str::parse)
                .collect::<Result<Vec<u32>, _>>()
                .as_deref()
            else {
                return Err("Give two whole numbers: the row, then the column.".into());
            };
            let place = Some(Place::new(tier, Pos::new(row, col))).filter(|&place| grid.has(place));
            place
                .map(&go)
                .ok_or_else(|| format!("{grid} has no such {}.", Place::noun(tier)))
        },
    )
}
