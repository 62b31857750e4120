//! All that the game asks of whatever runs it.

use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;

use jiff::civil::Date;

use super::capabilities::Capabilities;
use super::instant::Instant;
use super::storage::Storage;

/// Slow work, which must not hold up the keys.
pub(crate) type Task = Box<dyn FnOnce() + Send>;

/// The text as the player's own editor left it, or why there is none.
pub(crate) type Edited = Result<String, Box<dyn Error>>;

pub(crate) trait Host: Send + Sync {
    fn now(&self) -> Instant;

    /// The date where the player is.
    fn today(&self) -> Date;

    /// A number that the player cannot foresee. It is no secret, and only seeds puzzles.
    fn fresh_seed(&self) -> u64;

    fn capabilities(&self) -> Capabilities;

    fn storage(&self) -> Arc<dyn Storage>;

    /// Where in the storage the game keeps its own files.
    fn data_folder(&self) -> PathBuf;

    /// Where a relative path starts.
    fn working_folder(&self) -> PathBuf;

    /// What `~` stands for in a path.
    fn home_folder(&self) -> Option<PathBuf>;

    /// Runs `task` without waiting for it, and wakes the loop when it ends. Tasks check their
    /// `Monitor` often, so a host with no threads can switch between them there.
    fn spawn(&self, task: Task);

    /// Makes the loop poll the game soon. A task calls this when it has a result to show.
    fn wake(&self);

    /// Puts `text` on the player's clipboard. A terminal may refuse without saying so.
    fn copy(&self, text: &str);

    /// What opens a code for a friend: a link if the game has an address, and else the code itself.
    fn link(&self, code: &str) -> String {
        code.into()
    }

    /// The game as a web page that opens on a code. Only a page can copy itself.
    fn page_opening(&self, _code: &str) -> Option<Vec<u8>> {
        None
    }

    /// Asks for `text` to be opened in the player's own editor. The loop gives the outcome to
    /// `App::edited`.
    fn edit(&self, text: String);

    /// Shows the host's own dialog for opening a file. False if it has none, and the game must ask
    /// for a path.
    fn pick_file(&self) -> bool {
        false
    }
}
