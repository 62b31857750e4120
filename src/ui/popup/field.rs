//! A field to type in: ratatui-textarea's widget, fed with the game's own input.

use ratatui::style::{Modifier, Style};
use ratatui_textarea::TextArea;

use crate::platform::{Input, Key, KeyCode, Modifiers};
use crate::words::plain;

/// Marks the cell to which the real cursor goes. It is never sent to the terminal.
pub(crate) const CARET: Modifier = Modifier::RAPID_BLINK;
/// The text area counts its rows and columns in 16 bits, and adds the window's size to them.
const LARGEST_FIELD: usize = 64_000;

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
