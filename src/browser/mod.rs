//! The host for a web page. It is public only for `web/wasm`, and no part of the promised API.
//!
//! The page's script (`web/src`) runs the loop. It sends the [`Game`] requests as JSON and paints the
//! frames that come back. The game asks the [`Page`] for files, the date and the clipboard.
//!
//! There is one thread. Each task runs on a stack of its own, and the script suspends it at a
//! `Monitor`'s check once it has had its turn.

mod frame;
mod game;
mod host;
mod page;
mod request;
mod scores;
mod storage;

pub use game::Game;
pub use host::{Task, next_task};
pub use page::{Page, connect};
