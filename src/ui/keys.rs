//! The game's input, and from keys to actions.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Position;

use super::actions::{Action, Offer, TABLE};
use super::keyboards::latin;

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

impl Key {
    /// These three do the same on every screen, and no setting changes them.
    pub(crate) const QUIT: Self = Self::control('c');
    pub(crate) const SUSPEND: Self = Self::control('z');
    pub(crate) const REDRAW: Self = Self::control('l');

    pub(crate) const fn plain(code: KeyCode) -> Self {
        Self {
            code,
            modifiers: KeyModifiers::NONE,
        }
    }

    pub(crate) const fn control(letter: char) -> Self {
        Self {
            code: KeyCode::Char(letter),
            modifiers: KeyModifiers::CONTROL,
        }
    }

    /// As a terminal reports it. With Ctrl, neither Caps Lock nor the layout changes a letter.
    pub(crate) fn pressed(mut code: KeyCode, mut modifiers: KeyModifiers) -> Self {
        let is_shifted = modifiers.contains(KeyModifiers::SHIFT);
        code = match code {
            KeyCode::Tab if is_shifted => KeyCode::BackTab,
            KeyCode::Char(letter) if modifiers.contains(KeyModifiers::CONTROL) => {
                KeyCode::Char(latin(letter).unwrap_or(letter).to_ascii_lowercase())
            }
            KeyCode::Char(letter) if is_shifted => KeyCode::Char(capital(letter)),
            code => code,
        };
        if matches!(code, KeyCode::Char(_) | KeyCode::BackTab) {
            modifiers -= KeyModifiers::SHIFT;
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
            return text
                .strip_prefix('f')?
                .parse()
                .ok()
                .map(|number| Self::plain(KeyCode::F(number)));
        };
        let key = Self::parse(rest)?;
        let modifier = match (prefix, key.code) {
            ("shift", KeyCode::Char(letter)) if letter.is_lowercase() => {
                return Some(Self {
                    code: KeyCode::Char(capital(letter)),
                    ..key
                });
            }
            ("shift", _) => KeyModifiers::SHIFT,
            ("ctrl", _) => KeyModifiers::CONTROL,
            ("alt", _) => KeyModifiers::ALT,
            _ => return None,
        };
        Some(Self {
            modifiers: key.modifiers | modifier,
            ..key
        })
    }

    /// Why an action with this key would never hear it.
    pub(crate) fn obstacle(self) -> Option<&'static str> {
        let [ctrl, alt, shift] = [
            KeyModifiers::CONTROL,
            KeyModifiers::ALT,
            KeyModifiers::SHIFT,
        ]
        .map(|held| self.modifiers.contains(held));
        Some(match self.code {
            KeyCode::Char('c') if ctrl => "it always quits",
            _ if self == Self::SUSPEND => "it always suspends",
            _ if self == Self::REDRAW => "it always redraws",
            KeyCode::F(0 | 21..) => "a terminal has no such key",
            KeyCode::Char(_) if shift => "write the sign that it types",
            KeyCode::Char(letter) if ctrl && letter.is_uppercase() => {
                "with ctrl, shift is not sent"
            }
            // A Windows console tells the rest apart.
            _ if cfg!(windows) => return None,
            KeyCode::Char('i') if ctrl => "a terminal sends it as tab",
            KeyCode::Char('m') if ctrl => "a terminal sends it as enter",
            KeyCode::Char('[' | '3') if ctrl => "a terminal sends it as esc",
            KeyCode::Char('a'..='z' | '4'..='7' | ' ') => return None,
            KeyCode::Esc if alt => "a terminal sends it as esc twice",
            KeyCode::Char(_)
            | KeyCode::Enter
            | KeyCode::Tab
            | KeyCode::BackTab
            | KeyCode::Esc
            | KeyCode::Backspace
                if ctrl || shift =>
            {
                "a terminal has no code of its own for it"
            }
            _ => return None,
        })
    }

    /// The number on the key, if it has one.
    pub(crate) fn digit(self) -> Option<u32> {
        self.code
            .as_char()?
            .to_digit(10)
            .filter(|_| self.modifiers.is_empty())
    }

    pub(crate) fn event(self) -> KeyEvent {
        KeyEvent::new(self.code, self.modifiers)
    }
}

fn capital(letter: char) -> char {
    letter.to_uppercase().next().unwrap_or(letter)
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (modifier, prefix) in [
            (KeyModifiers::CONTROL, "ctrl-"),
            (KeyModifiers::ALT, "alt-"),
            (KeyModifiers::SHIFT, "shift-"),
        ] {
            f.write_str(if self.modifiers.contains(modifier) {
                prefix
            } else {
                ""
            })?;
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
            text.split(' ')
                .map(|key| Key::parse(key).expect("the table names real keys"))
                .collect()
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

    /// Takes `key` from `action`. If that was its last, it gets a spare one that nothing else has.
    pub(crate) fn release(&mut self, action: Action, key: Key) {
        self.0[action as usize].retain(|own| *own != key);
        let functions = (2..=12).map(KeyCode::F);
        let mut spares = functions
            .chain(
                ('!'..='~')
                    .rev()
                    .filter(|letter| !letter.is_ascii_digit())
                    .map(KeyCode::Char),
            )
            .map(Key::plain);
        let spare = spares
            .find(|spare| self.0.iter().all(|keys| !keys.contains(spare)))
            .unwrap_or(key);
        if self.keys(action).is_empty() {
            self.bind(action, vec![spare]);
        }
    }

    pub(crate) fn action(&self, key: Key, offers: &[Offer]) -> Option<Action> {
        offers
            .iter()
            .map(|(action, _)| *action)
            .find(|&action| self.keys(action).contains(&key))
    }

    /// The key that the player meant by one that is no action here, and what to tell them.
    pub(crate) fn meant(
        &self,
        key: Key,
        offers: &[Offer],
        is_typing: bool,
    ) -> (Key, Option<String>) {
        let is_action = |key| self.action(key, offers).is_some();
        let letter = match key.code {
            _ if is_action(key) => return (key, None),
            // Some terminals send these for Backspace and Enter.
            _ if key == Key::control('h') => return (Key::plain(KeyCode::Backspace), None),
            _ if key == Key::control('j') => return (Key::plain(KeyCode::Enter), None),
            KeyCode::Char(letter) if key.modifiers.is_empty() && !is_typing => letter,
            _ => return (key, None),
        };
        let Some(place) = latin(letter) else {
            let advice =
                "The game's keys are Latin letters, so you may need another keyboard layout.";
            return (key, Some(format!("{letter} does nothing here. {advice}")));
        };
        let [place, small] =
            [place, place.to_ascii_lowercase()].map(|key| Key::plain(KeyCode::Char(key)));
        if !is_action(place) && is_action(small) {
            (
                small,
                Some(format!("{letter} was taken as {small}. Is Caps Lock on?")),
            )
        } else {
            (place, None)
        }
    }

    /// Replaces each action's name in braces by its key.
    pub(crate) fn expand(&self, text: &str) -> String {
        let replace = |text: String, (name, action)| {
            text.replace(&format!("{{{name}}}"), &format!("[{}]", self.key(action)))
        };
        if text.contains('{') {
            Action::names().fold(text.into(), replace)
        } else {
            text.into()
        }
    }
}
