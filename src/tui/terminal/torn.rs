//! Escape sequences that arrive in two pieces, in a burst of input or over a slow link.
//!
//! When a read ends just after the first byte, crossterm reports Esc and then the rest as typed
//! characters, each of which would be a shortcut.

use std::io;
use std::time::Duration;

use crossterm::event::KeyCode;

use crate::tui::keys::{Input, Key};

/// Nobody types two keys this close together.
const SAME_BREATH: Duration = Duration::from_millis(15);

fn next() -> io::Result<Option<Input>> {
    Ok(if crossterm::event::poll(SAME_BREATH)? { Input::of(crossterm::event::read()?) } else { None })
}

fn letter(input: &Option<Input>) -> Option<char> {
    if let Some(Input::Key(Key { code: KeyCode::Char(letter), .. })) = input { Some(*letter) } else { None }
}

/// What `first` really stands for, reading on if it is an Esc. A torn arrow is mended, and any other torn sequence dropped.
pub(crate) fn mend(first: Option<Input>) -> io::Result<Vec<Input>> {
    if first != Some(Input::Key(Key::plain(KeyCode::Esc))) {
        return Ok(Vec::from_iter(first));
    }
    let second = next()?;
    if !matches!(letter(&second), Some('[' | 'O')) {
        return Ok(first.into_iter().chain(second).collect());
    }
    let mut sequence = String::new();
    while let Some(letter) = letter(&next()?).filter(|_| sequence.len() < 32) {
        sequence.push(letter);
        if letter >= '@' {
            break;
        }
    }
    if sequence == "200~" {
        // A paste has lost its start, and its text must not be taken as keys.
        while next()?.is_some() {}
    }
    let arrows = [("A", KeyCode::Up), ("B", KeyCode::Down), ("C", KeyCode::Right), ("D", KeyCode::Left)];
    Ok(arrows
        .into_iter()
        .filter(|(name, _)| *name == sequence)
        .map(|(_, code)| Input::Key(Key::plain(code)))
        .collect())
}
