//! Why a screen will not do what the player asked. An action's name in braces is shown as its key.

use crate::format::FileError;
use crate::game::{EditError, Invalid, ScriptError, Verb};
use crate::grid::{Grid, Place};
use crate::store::StoreError;
use crate::words::figure;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error(transparent)]
    Script(#[from] ScriptError),
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error(transparent)]
    Store(#[from] StoreError),

    #[error("Give a whole number.")]
    NotANumber,
    #[error("A seed is a whole number.")]
    NotASeed,
    #[error("Give a rate and a seed, like 0.001 7.")]
    NotFaults,
    #[error("Give two whole numbers: the row, then the column.")]
    NotAPosition,
    #[error("{grid} has no such {}.", Place::noun(*.tier))]
    NoSuchPlace { grid: Grid, tier: u32 },
    #[error("There is no such file or folder.")]
    NoSuchFile,
    #[error("A lie needs some words.")]
    EmptyLie,
    #[error("Give it a name.")]
    EmptyName,
    #[error("A {what} has at most {most} letters.")]
    TooLong { what: &'static str, most: usize },
    #[error("A recipe already has that name.")]
    NameTaken,
    #[error("These arrows have no traitors to forge them, so there is nothing to keep.")]
    EmptyRecipe,

    #[error("This level allows no single packets. {{orders}} lists what it does allow.")]
    NoPackets,
    #[error("On this level your traitors can only keep silent.")]
    OnlySilence,
    #[error("This level has no control zones, so there are no vouches.")]
    NoZones,
    #[error("Only a traitor can lie. Move to one, or press {{place}} to place one here.")]
    NoTraitor,
    #[error("The grid ends there.")]
    EdgeOfGrid,
    #[error(
        "You have no recipe to forge its votes by. Dive into the block and draw them, or keep one first."
    )]
    NoRecipe,
    #[error("Switch on at least one lane, by its number.")]
    NoLanes,
    #[error("It does not fit: {0}.")]
    Unfit(Unfit),

    #[error("Switch the line on first.")]
    LineIsOff,
    #[error("That line cannot be switched on: {0}.")]
    StaysOff(ScriptError),
    #[error("A {0} does not unfold.")]
    DoesNotUnfold(Verb),
    #[error("That would make more than {} lines, which is the limit. Unfold a step at a time.", figure(*.0))]
    TooManyLines(u64),
    #[error("That would make more than {} lines, which is the limit.", figure(*.0))]
    FloodTooLong(u64),
    #[error("That unfolds into {0}, which this level does not allow.")]
    UnfoldsInto(Verb),
    #[error("That line stands for no packets: it has no traitors to act for it.")]
    UnfoldsToNothing,

    #[error("{0}: {help}.", help = .0.help())]
    BreaksLevel(Invalid),
    #[error("{}", .0.summary())]
    BrokenLevelFile(FileError),
    #[error("The level file now has another grid. Leave and open it again to play that.")]
    OtherGrid,
    #[error(
        "The level file has changed, but your plan does not fit it: {0}. Mend that and save the file again."
    )]
    PlanOutdated(Invalid),
}

/// Why a way to forge packets, such as a recipe, cannot be used on a block.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Unfit {
    #[error(transparent)]
    Edit(#[from] EditError),
    #[error("{0} has too few traitors to forge anything")]
    TooFewTraitors(Place),
    #[error("a recipe is made of Sends, which this level does not allow")]
    NoSends,
}
