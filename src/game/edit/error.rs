//! Why an edit to a plan is refused, in the sentences that the player reads.

use std::sync::Arc;

use crate::game::{Invalid, Misfit, ScriptError, Verb};
use crate::grid::{Pos, Rect};
use crate::words::{plural, quoted};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum EditError {
    #[error(transparent)]
    Invalid(#[from] Invalid),
    #[error(transparent)]
    Script(#[from] ScriptError),
    #[error(transparent)]
    Misfit(#[from] Misfit),

    #[error("That runs off the grid.")]
    OffTheGrid,
    #[error("That is the source. It is always correct.")]
    TraitorOnSource,
    #[error("A traitor already stands at {0}.")]
    Occupied(Pos),
    #[error("{0} is barred: no traitor may stand there.")]
    TraitorBarred(Pos),
    #[error("The budget is {}. Move or remove one first.", plural(*.0, "traitor"))]
    OverBudget(u64),
    #[error("That traitor came with the level. It takes orders, but stays where it is.")]
    GivenTraitor,
    #[error("None of your traitors is there.")]
    NoTraitorThere,

    #[error("That takes a {0}, which this level does not allow.")]
    ForbiddenVerb(Verb),
    #[error("That arrow is part of a Flood, which sends everything. Remove the Flood first.")]
    PartOfFlood,
    #[error("That packet is about another topic, so it cannot be part of this recipe.")]
    OtherTopic,
    #[error("A ballot in a recipe must forge its votes by a recipe too.")]
    BallotWithoutRecipe,
    #[error("Another use could not follow: {0}.")]
    BreaksAnotherUse(Invalid),
    #[error("{} uses that recipe. Forget it first.", quoted(.by))]
    RecipeInUse { by: Arc<str> },

    #[error("This level gives you no guards.")]
    NoGuards,
    #[error("{0} is barred, so it needs no guard.")]
    GuardBarred(Pos),
    #[error("The source is never a traitor, so it needs no guard.")]
    GuardOnSource,
    #[error("That traitor came with the level, and no guard can shift it.")]
    GuardOnTraitor,
    #[error("You have {}. Take one away first.", plural(*.0, "guard"))]
    OutOfGuards(u64),
    #[error("None of your guards is there.")]
    NoGuardThere,
    #[error("On this level the source stays where it is.")]
    SourceFixed,
    #[error("The source may sit only in {0}.")]
    OutsideSeats(Rect),
    #[error("On this level the quorum stays as it is.")]
    QuorumFixed,
    #[error("The quorum is from 1 to {most}.")]
    QuorumOutOfRange { most: u32 },
    #[error("That cannot be: {0}.")]
    InvalidChoice(Invalid),
}
