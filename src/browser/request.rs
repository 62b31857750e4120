//! What the page's script asks of the game. `web/src/protocol.ts` has the same types.

use std::path::PathBuf;

use serde::Deserialize;

use crate::platform::Mouse;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Named as in the settings.
    Key(String),
    Paste(String),
    Mouse(Mouse, u16, u16),
    /// The text as the page's editor left it.
    Edited(String),
    Preferences {
        is_light: bool,
        reduces_motion: bool,
    },
    /// A built-in level.
    OpenLevel(String),
    /// Anything in the storage that the game can open.
    OpenPath(PathBuf),
    /// Another tab has changed the storage.
    Refresh,
    /// A task has ended. What follows from it can then start without waiting for a frame.
    Poll,
    Persist,
    /// Replies with the text of a backup.
    Backup,
    /// Replies with a frame, which holds every row if `whole` is set.
    Frame {
        columns: u16,
        rows: u16,
        whole: bool,
    },
    /// Replies with the score of the attack in this text.
    Score(String),
    /// Replies with the solution of each built-in level, as the text of an attack.
    Solutions,
}
