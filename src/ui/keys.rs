//! Which keys stand for which actions.

use super::actions::{Action, Offer, TABLE};
use crate::platform::{Key, KeyCode, latin};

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

    pub(crate) fn shared_keys(&self, one: Action, other: Action) -> Vec<Key> {
        let mut keys = self.keys(one).to_vec();
        keys.retain(|key| self.keys(other).contains(key));
        keys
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

    /// Corrects a key that is no action here for Caps Lock, the keyboard's layout or an odd terminal.
    /// Also returns anything that the player should be told.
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
        let mut text = text.to_owned();
        if text.contains('{') {
            for (name, action) in Action::names() {
                let key = match self.key(action).to_string() {
                    bracket if bracket == "[" || bracket == "]" => format!("\"{bracket}\""),
                    key => format!("[{key}]"),
                };
                text = text.replace(&format!("{{{name}}}"), &key);
            }
        }
        text
    }
}
