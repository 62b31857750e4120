//! The boundary between the game and its *host*: whatever runs it, such as a terminal or a browser.
//!
//! The game asks for the time, files, background work, the clipboard and an editor through [`Host`],
//! and knows nothing else of the outside. The host, for its part, runs the loop: it hands `ui::App`
//! each [`Input`], polls it, and shows what it draws. `native` is the host for a terminal,
//! `browser` the one for a web page, and `memory` the one for tests.

mod capabilities;
mod host;
mod input;
mod instant;
mod key;
mod layouts;
#[cfg(all(any(test, feature = "unstable-bench"), not(target_arch = "wasm32")))]
pub(crate) mod memory;
mod storage;
#[cfg(not(target_arch = "wasm32"))]
mod threads;

pub(crate) use capabilities::{Capabilities, Depth, Font};
pub(crate) use host::{Edited, Host, Task};
pub(crate) use input::{Input, Mouse};
pub(crate) use instant::Instant;
pub(crate) use jiff::civil::Date;
pub(crate) use key::{Key, KeyCode, Modifiers};
pub(crate) use layouts::latin;
pub(crate) use storage::{FileKind, Lock, Metadata, Storage, StorageError, Stream};
#[cfg(not(target_arch = "wasm32"))]
pub(crate) use threads::Threads;
