//! Popups that any screen can open: a page to read, a question, a choice, a wait.
//!
//! [`Ask<S>`] and [`Choose<S>`] hand their answer to the screen that lends an `S`.

mod ask;
mod choose;
mod exports;
mod field;
mod page;
mod questions;
mod reference;
mod wait;

pub(crate) use ask::Ask;
pub(crate) use choose::Choose;
pub(crate) use exports::{export_board, export_menu, export_shot, file_name};
pub(crate) use field::{CARET, field, fits_field, type_into};
pub(crate) use page::Page;
pub(crate) use questions::{ask_path, ask_position, open_path};
pub(crate) use reference::{glossary, help};
pub(crate) use wait::Wait;
