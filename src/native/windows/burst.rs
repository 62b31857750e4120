//! From the console's events to the game's. The console has no event for a paste, which comes as
//! keys, only faster than anyone types.

use crossterm::event::{self as console, KeyEvent, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;

use crate::native::event::Event;
use crate::platform::{Input, Key, KeyCode, Modifiers, Mouse};

/// Two fingers can land at once.
const SHORTEST_PASTE: usize = 3;

/// The signs of dead keys, whose release also comes with no press.
const ACCENTS: &str = "^`~'\"´¨";

/// Remembers, from one burst to the next, how many keys that type are down.
#[derive(Default)]
pub(super) struct Keyboard {
    held: Vec<console::KeyCode>,
}

impl Keyboard {
    /// `burst` came with no pause between its events.
    pub(super) fn events(&mut self, burst: &[console::Event]) -> Vec<Event> {
        let strokes: Vec<console::Event> = burst
            .iter()
            .filter(|event| event.as_key_event().is_none_or(|key| self.counts(key)))
            .cloned()
            .collect();
        let typed = |event: &console::Event| event.as_key_event().and_then(letter);
        let mut events = Vec::new();
        for run in strokes.chunk_by(|a, b| typed(a).and(typed(b)).is_some()) {
            let text: Vec<char> = run.iter().filter_map(typed).collect();
            // One key many times over is being held, on a line that has stalled.
            if text.len() >= SHORTEST_PASTE && text.iter().any(|&letter| letter != text[0]) {
                events.push(Event::Input(Input::Paste(String::from_iter(text))));
            } else {
                events.extend(run.iter().filter_map(event));
            }
        }
        events
    }

    /// A press counts. So does an Alt code, typed or pasted, which is a release with no press.
    fn counts(&mut self, key: KeyEvent) -> bool {
        let console::KeyCode::Char(sign) = key.code else {
            return !key.is_release();
        };
        let place = self.held.iter().position(|code| *code == key.code);
        if !key.is_release() {
            self.held.extend(place.is_none().then_some(key.code));
            return true;
        }
        // A key that is let go after Shift is reported as another character than it was pressed as.
        if let Some(place) = place.or(self.held.len().checked_sub(1)) {
            self.held.remove(place);
            return false;
        }
        letter(key).is_some() && !sign.is_ascii_alphanumeric() && !ACCENTS.contains(sign)
    }
}

fn letter(event: KeyEvent) -> Option<char> {
    let Key { code, modifiers } = key(event)?;
    match code {
        KeyCode::Char(letter) if modifiers.is_empty() => Some(letter),
        // A line feed comes as Ctrl-Enter.
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        _ => None,
    }
}

fn key(event: KeyEvent) -> Option<Key> {
    let code = key_code(event.code)?;
    let mut modifiers = Modifiers::NONE;
    for (theirs, ours) in [
        (KeyModifiers::SHIFT, Modifiers::SHIFT),
        (KeyModifiers::ALT, Modifiers::ALT),
        (KeyModifiers::CONTROL, Modifiers::CONTROL),
    ] {
        modifiers.set(ours, event.modifiers.contains(theirs));
    }
    if let KeyCode::Char(sign) = code {
        // AltGr is reported as Ctrl and Alt. It never makes a plain letter or digit, so with one of
        // those the two are really held.
        let alt_gr = Modifiers::CONTROL | Modifiers::ALT;
        if modifiers.contains(alt_gr) && !sign.is_ascii_alphanumeric() {
            modifiers -= alt_gr;
        }
        // The character already shows Shift, or with Caps Lock its opposite.
        modifiers -= Modifiers::SHIFT;
    }
    Some(Key::pressed(code, modifiers))
}

fn key_code(code: console::KeyCode) -> Option<KeyCode> {
    use console::KeyCode as Theirs;
    Some(match code {
        Theirs::Char(letter) => KeyCode::Char(letter),
        Theirs::F(number) => KeyCode::F(number),
        Theirs::Left => KeyCode::Left,
        Theirs::Up => KeyCode::Up,
        Theirs::Down => KeyCode::Down,
        Theirs::Right => KeyCode::Right,
        Theirs::Enter => KeyCode::Enter,
        Theirs::Esc => KeyCode::Esc,
        Theirs::Tab => KeyCode::Tab,
        Theirs::BackTab => KeyCode::BackTab,
        Theirs::Home => KeyCode::Home,
        Theirs::End => KeyCode::End,
        Theirs::PageUp => KeyCode::PageUp,
        Theirs::PageDown => KeyCode::PageDown,
        Theirs::Insert => KeyCode::Insert,
        Theirs::Delete => KeyCode::Delete,
        Theirs::Backspace => KeyCode::Backspace,
        _ => return None,
    })
}

/// `None` for what the game ignores, such as a mouse that only moves.
fn event(event: &console::Event) -> Option<Event> {
    let input = match *event {
        console::Event::Resize(..) => return Some(Event::Resized),
        console::Event::Key(pressed) => Input::Key(key(pressed)?),
        console::Event::Mouse(mouse) => {
            let kind = match mouse.kind {
                MouseEventKind::Down(MouseButton::Left) => Mouse::Press,
                MouseEventKind::Down(MouseButton::Right) => Mouse::RightPress,
                MouseEventKind::Drag(MouseButton::Left) => Mouse::Drag,
                MouseEventKind::Up(MouseButton::Left) => Mouse::Release,
                MouseEventKind::ScrollUp => Mouse::WheelUp,
                MouseEventKind::ScrollDown => Mouse::WheelDown,
                _ => return None,
            };
            Input::Mouse(kind, Position::new(mouse.column, mouse.row))
        }
        _ => return None,
    };
    Some(Event::Input(input))
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyEventKind::{Press, Release};

    use super::*;

    fn typed(text: &str, held: KeyModifiers) -> Vec<console::Event> {
        let code = |letter| {
            if letter == '\r' {
                console::KeyCode::Enter
            } else {
                console::KeyCode::Char(letter)
            }
        };
        let stroke =
            |letter| [Press, Release].map(|kind| KeyEvent::new_with_kind(code(letter), held, kind));
        text.chars()
            .flat_map(stroke)
            .map(console::Event::Key)
            .collect()
    }

    fn meaning(burst: &[console::Event]) -> String {
        let words = Keyboard::default()
            .events(burst)
            .into_iter()
            .map(|event| match event {
                Event::Input(Input::Key(key)) => key.to_string(),
                Event::Input(Input::Paste(text)) => format!("{text:?}"),
                other => format!("{other:?}"),
            });
        words.collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_press_counts_once_and_alt_gr_is_text() {
        let both = KeyModifiers::CONTROL | KeyModifiers::ALT;
        assert_eq!(meaning(&typed("[ą", both)), "[ ą");
        assert_eq!(meaning(&typed("x", both)), "ctrl-alt-x");
        assert_eq!(meaning(&typed("Xx", KeyModifiers::SHIFT)), "X x");
    }

    #[test]
    fn ctrl_c_is_ctrl_c_with_caps_lock_and_on_any_layout() {
        assert_eq!(
            meaning(&typed("cCсСψ", KeyModifiers::CONTROL)),
            ["ctrl-c"; 5].join(" ")
        );
    }

    #[test]
    fn an_alt_code_is_typed_and_the_late_release_of_a_key_is_not() {
        let [press, release] = &typed("é", KeyModifiers::NONE)[..] else {
            unreachable!()
        };
        assert_eq!(meaning(std::slice::from_ref(release)), "é");
        let mut keyboard = Keyboard::default();
        let shifted = &typed("É", KeyModifiers::SHIFT)[0];
        let counts = [press, release, shifted, release, release]
            .map(|event| keyboard.events(std::slice::from_ref(event)).len());
        assert_eq!(counts, [1, 0, 1, 0, 1]);
    }

    #[test]
    fn keys_that_come_at_once_are_a_paste() {
        let plain = |text| typed(text, KeyModifiers::NONE);
        assert_eq!(meaning(&plain("quit\rxx")), "\"quit\\nxx\"");
        assert_eq!(meaning(&plain("lk")), "l k");
        assert_eq!(meaning(&plain("llll")), "l l l l");
        let alt_code = plain("é").split_off(1);
        let burst = [plain("caf"), alt_code, typed("c", KeyModifiers::CONTROL)].concat();
        assert_eq!(meaning(&burst), "\"café\" ctrl-c");
    }
}
