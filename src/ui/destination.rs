//! What passes between screens, as plain data: where to go next, and what came of going there.

use std::path::PathBuf;
use std::sync::Arc;

use super::actions::Action;
use super::opening::Opening;
use super::run::{Run, ShownAttack};
use crate::classroom::Gradebook;
use crate::explain::lesson::Lesson;
use crate::game::{Category, Level, Plan, Seen};
use crate::grid::Pos;

/// A screen, with all that is needed to open it.
pub(crate) enum Destination {
    Title,
    Menu(Listing),
    Lab,
    Calendar,
    Gradebook(MarkedClass),
    Play(Opening),
    /// With its name in the campaign, if it is to lead on from there.
    Lesson(Lesson, Option<&'static str>),
    /// A level with no file is edited as a copy, in the player's folder.
    Editor(Level, Option<PathBuf>),
    Film(FilmOf),
    Verdict(Arc<Run>, Ending),
    /// Why a node ended up as it did or, if the flag is set, why it is reliable or not.
    Why(ShownAttack, Pos, bool),
}

pub(crate) struct MarkedClass {
    /// That of the pack.
    pub(crate) title: String,
    pub(crate) book: Arc<Gradebook>,
    /// For each file that was marked, its plan if it was scored.
    pub(crate) plans: Vec<Option<Plan>>,
}

/// What a menu lists.
pub(crate) enum Listing {
    Campaign,
    Sandboxes,
    Challenges,
    Attacks,
    OwnLevels,
    /// A folder of levels, to be played in order.
    Pack(PathBuf),
}

pub(crate) enum FilmOf {
    /// What is on the board.
    Plan(ShownAttack),
    /// A saved attack, with the outcome that its file claims.
    Replay(ShownAttack, Option<Seen>),
    /// A run whose verdict is already open.
    Again(Arc<Run>),
}

/// What a run means for the player, which the run itself does not tell.
pub(crate) struct Ending {
    /// The level as it was played. For a defence, the run holds the enemy's side of it.
    pub(crate) level: Arc<Level>,
    pub(crate) is_replay: bool,
    pub(crate) helped: bool,
    pub(crate) new_records: Vec<Category>,
    pub(crate) has_arrows_to_keep: bool,
    /// The name that progress on the level is kept under, if any is kept.
    pub(crate) key: Option<String>,
}

/// What a screen tells the one that opened it.
pub(crate) enum Report {
    /// The film has ended, or was skipped.
    Watched { run: Arc<Run>, is_replay: bool },
    /// The player has pressed a key that is the opener's to act on.
    Pressed(Action),
    /// The player is leaving a level with this plan.
    Played { plan: Arc<Plan>, is_scored: bool },
}
