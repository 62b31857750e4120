//! Popups that any screen can open: a page to read, a question, a choice.

mod ask;
mod choose;
mod page;
mod reference;
mod wait;

pub(crate) use ask::{Ask, CARET, ask_position, field, fits_field, type_into};
pub(crate) use choose::Choose;
pub(crate) use page::Page;
pub(crate) use reference::{glossary, help};
pub(crate) use wait::Wait;
