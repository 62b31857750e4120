//! A key with its modifiers, and how settings and the screen write one.

use std::fmt;

use super::layouts::latin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) code: KeyCode,
    pub(crate) modifiers: Modifiers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum KeyCode {
    Char(char),
    /// A function key, counted from 1.
    F(u8),
    Left,
    Up,
    Down,
    Right,
    Enter,
    Esc,
    Tab,
    /// Shift and Tab.
    BackTab,
    Home,
    End,
    PageUp,
    PageDown,
    Insert,
    Delete,
    Backspace,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Modifiers: u8 {
        const SHIFT = 1;
        const ALT = 1 << 1;
        const CONTROL = 1 << 2;
        const SUPER = 1 << 3;
    }
}

impl Modifiers {
    pub(crate) const NONE: Self = Self::empty();
}

/// The names that settings give to keys. The arrows come first.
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
            modifiers: Modifiers::NONE,
        }
    }

    pub(crate) const fn control(letter: char) -> Self {
        Self {
            code: KeyCode::Char(letter),
            modifiers: Modifiers::CONTROL,
        }
    }

    /// As a terminal reports it. With Ctrl, neither Caps Lock nor the layout changes a letter.
    pub(crate) fn pressed(mut code: KeyCode, mut modifiers: Modifiers) -> Self {
        let is_shifted = modifiers.contains(Modifiers::SHIFT);
        code = match code {
            KeyCode::Tab if is_shifted => KeyCode::BackTab,
            KeyCode::Char(letter) if modifiers.contains(Modifiers::CONTROL) => {
                KeyCode::Char(latin(letter).unwrap_or(letter).to_ascii_lowercase())
            }
            KeyCode::Char(letter) if is_shifted => KeyCode::Char(capital(letter)),
            code => code,
        };
        if matches!(code, KeyCode::Char(_) | KeyCode::BackTab) {
            modifiers -= Modifiers::SHIFT;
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
            ("shift", _) => Modifiers::SHIFT,
            ("ctrl", _) => Modifiers::CONTROL,
            ("alt", _) => Modifiers::ALT,
            _ => return None,
        };
        Some(Self {
            modifiers: key.modifiers | modifier,
            ..key
        })
    }

    /// As [`Key::parse`] reads it. The screen shows an arrow in place of its name.
    #[cfg(target_arch = "wasm32")]
    pub(crate) fn name(self) -> String {
        let arrows = NAMES[..4].iter();
        arrows.fold(self.to_string(), |text, (name, code)| {
            text.replace(&Self::plain(*code).to_string(), name)
        })
    }

    /// Why an action with this key would never hear it.
    pub(crate) fn obstacle(self) -> Option<&'static str> {
        let [ctrl, alt, shift] = [Modifiers::CONTROL, Modifiers::ALT, Modifiers::SHIFT]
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

    /// The character that the key types, if no modifier is held.
    pub(crate) fn character(self) -> Option<char> {
        match self.code {
            KeyCode::Char(letter) if self.modifiers.is_empty() => Some(letter),
            _ => None,
        }
    }

    /// The number on the key, if it has one.
    pub(crate) fn digit(self) -> Option<u32> {
        self.character()?.to_digit(10)
    }
}

fn capital(letter: char) -> char {
    letter.to_uppercase().next().unwrap_or(letter)
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (modifier, prefix) in [
            (Modifiers::CONTROL, "ctrl-"),
            (Modifiers::ALT, "alt-"),
            (Modifiers::SHIFT, "shift-"),
        ] {
            if self.modifiers.contains(modifier) {
                f.write_str(prefix)?;
            }
        }
        let named = NAMES.iter().position(|(_, code)| *code == self.code);
        match (named, self.code) {
            (Some(arrow @ 0..4), _) => f.write_str(["←", "↑", "↓", "→"][arrow]),
            (Some(named), _) => f.write_str(NAMES[named].0),
            (None, KeyCode::Char(letter)) => write!(f, "{letter}"),
            (None, KeyCode::F(number)) => write!(f, "F{number}"),
            (None, code) => write!(f, "{code:?}"),
        }
    }
}
