//! From the terminal's events to the game's input, and from keys to actions.

use std::fmt;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};
use ratatui::layout::Position;

use super::actions::{Action, Offer, TABLE};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) code: KeyCode,
    pub(crate) modifiers: KeyModifiers,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Key(Key),
    /// Text, and never shortcuts.
    Paste(String),
    Mouse(Mouse, Position),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mouse {
    Press,
    RightPress,
    Drag,
    Release,
    WheelUp,
    WheelDown,
}

const NAMES: [(&str, KeyCode); 15] = [
    ("left", KeyCode::Left),
    ("up", KeyCode::Up),
    ("down", KeyCode::Down),
    ("right", KeyCode::Right),
    ("enter", KeyCode::Enter),
    ("esc", KeyCode::Esc),
    ("tab", KeyCode::Tab),
    ("shift-tab", KeyCode::BackTab),
    ("space", KeyCode::Char(' ')),
    ("home", KeyCode::Home),
    ("end", KeyCode::End),
    ("pageup", KeyCode::PageUp),
    ("pagedown", KeyCode::PageDown),
    ("delete", KeyCode::Delete),
    ("backspace", KeyCode::Backspace),
];

impl Input {
    /// `None` for what the game ignores: releases of keys, and a mouse that only moves.
    pub(crate) fn of(event: Event) -> Option<Self> {
        match event {
            Event::Key(key) if key.kind != KeyEventKind::Release => Some(Self::Key(Key::of(key))),
            Event::Paste(text) => Some(Self::Paste(text.replace("\r\n", "\n").replace('\r', "\n"))),
            Event::Mouse(mouse) => {
                let kind = match mouse.kind {
                    MouseEventKind::Down(MouseButton::Left) => Mouse::Press,
                    MouseEventKind::Down(MouseButton::Right) => Mouse::RightPress,
                    MouseEventKind::Drag(MouseButton::Left) => Mouse::Drag,
                    MouseEventKind::Up(MouseButton::Left) => Mouse::Release,
                    MouseEventKind::ScrollUp => Mouse::WheelUp,
                    MouseEventKind::ScrollDown => Mouse::WheelDown,
                    _ => return None,
                };
                Some(Self::Mouse(kind, Position::new(mouse.column, mouse.row)))
            }
            _ => None,
        }
    }
}

impl Key {
    pub(crate) const fn plain(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::NONE }
    }

    pub(crate) const fn control(letter: char) -> Self {
        Self { code: KeyCode::Char(letter), modifiers: KeyModifiers::CONTROL }
    }

    fn of(KeyEvent { code, mut modifiers, .. }: KeyEvent) -> Self {
        // A character already shows its shift, and Windows reports AltGr as Ctrl+Alt.
        let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        if matches!(code, KeyCode::Char(_) | KeyCode::BackTab) {
            modifiers -=
                if modifiers.contains(alt_gr) { alt_gr | KeyModifiers::SHIFT } else { KeyModifiers::SHIFT };
        }
        Self { code, modifiers }
    }

    /// As settings write it: `x`, `space`, `f2`, `ctrl-r`, `shift-up`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut letters = text.chars();
        if let (Some(letter), None) = (letters.next(), letters.next()) {
            return (!letter.is_control()).then_some(Self::plain(KeyCode::Char(letter)));
        }
        let text = text.to_lowercase();
        if let Some((_, code)) = NAMES.iter().find(|(name, _)| *name == text) {
            return Some(Self::plain(*code));
        }
        let Some((prefix, rest)) = text.split_once(['-', '+']).filter(|_| text.len() < 30) else {
            return text.strip_prefix('f')?.parse().ok().map(|number| Self::plain(KeyCode::F(number)));
        };
        let key = Self::parse(rest)?;
        let modifier = match (prefix, key.code) {
            ("shift", KeyCode::Char(letter)) => {
                return Some(Self { code: KeyCode::Char(letter.to_ascii_uppercase()), ..key });
            }
            ("shift", _) => KeyModifiers::SHIFT,
            ("ctrl", _) => KeyModifiers::CONTROL,
            ("alt", _) => KeyModifiers::ALT,
            _ => return None,
        };
        Some(Self { modifiers: key.modifiers | modifier, ..key })
    }

    pub(crate) fn event(self) -> KeyEvent {
        KeyEvent::new(self.code, self.modifiers)
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (modifier, prefix) in
            [(KeyModifiers::CONTROL, "ctrl-"), (KeyModifiers::ALT, "alt-"), (KeyModifiers::SHIFT, "shift-")]
        {
            f.write_str(if self.modifiers.contains(modifier) { prefix } else { "" })?;
        }
        match NAMES.iter().position(|(_, code)| *code == self.code) {
            Some(arrow @ 0..4) => f.write_str(["←", "↑", "↓", "→"][arrow]),
            Some(named) => f.write_str(NAMES[named].0),
            None => self.code.fmt(f),
        }
    }
}

/// The keys of each action, in the order of the table. Every action has at least one.
#[derive(Clone, Debug)]
pub(crate) struct Keymap(Vec<Vec<Key>>);

impl Default for Keymap {
    fn default() -> Self {
        let keys = |text: &str| {
            text.split(' ').map(|key| Key::parse(key).expect("the table names real keys")).collect()
        };
        Self(TABLE.iter().map(|entry| keys(entry.keys)).collect())
    }
}

impl Keymap {
    pub(crate) fn keys(&self, action: Action) -> &[Key] {
        &self.0[action as usize]
    }

    pub(crate) fn key(&self, action: Action) -> Key {
        self.keys(action)[0]
    }

    pub(crate) fn bind(&mut self, action: Action, keys: Vec<Key>) {
        assert!(!keys.is_empty());
        self.0[action as usize] = keys;
    }

    pub(crate) fn action(&self, key: Key, offers: &[Offer]) -> Option<Action> {
        offers.iter().map(|(action, _)| *action).find(|&action| self.keys(action).contains(&key))
    }

    /// Replaces each action's name in braces by its key.
    pub(crate) fn expand(&self, text: &str) -> String {
        let replace = |text: String, entry: &super::actions::Entry| {
            text.replace(&format!("{{{}}}", entry.name), &format!("[{}]", self.key(entry.action)))
        };
        if text.contains('{') { TABLE.iter().fold(text.into(), replace) } else { text.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_press_counts_once_and_alt_gr_is_text() {
        let press = KeyEvent::new(KeyCode::Char('['), KeyModifiers::CONTROL | KeyModifiers::ALT);
        assert_eq!(Input::of(Event::Key(press)), Some(Input::Key(Key::plain(KeyCode::Char('[')))));
        assert_eq!(Input::of(Event::Key(KeyEvent { kind: KeyEventKind::Release, ..press })), None);
    }
}
