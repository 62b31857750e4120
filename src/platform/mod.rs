//! The boundary between the game and its host.

mod input;
mod key;
mod layouts;

pub(crate) use input::{Input, Mouse};
pub(crate) use key::{Key, KeyCode, Modifiers};
pub(crate) use layouts::latin;
