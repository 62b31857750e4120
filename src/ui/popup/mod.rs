//! Popups that any screen can open: a page to read, a question, a choice, a wait.
//!
//! [`Ask<S>`] and [`Choose<S>`] hand their answer to the screen that lends an `S`.

mod ask;
mod challenge;
mod choose;
mod codes;
mod exports;
mod field;
mod homework;
mod page;
mod questions;
mod reference;
mod wait;

pub(crate) use ask::Ask;
pub(crate) use challenge::make_challenge;
pub(crate) use choose::Choose;
pub(crate) use codes::{Shared, open_code, share};
pub(crate) use exports::{export_board, export_menu, export_shot, file_name};
pub(crate) use field::{CARET, field, fits_field, type_into};
pub(crate) use homework::{hand_in, hand_out, page_of};
pub(crate) use page::Page;
#[cfg(target_arch = "wasm32")]
pub(crate) use questions::is_sheet;
pub(crate) use questions::{ask_download, ask_path, ask_position, ask_sheet, open_path};
pub(crate) use reference::{glossary, help};
pub(crate) use wait::Wait;
