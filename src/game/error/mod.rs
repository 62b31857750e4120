//! What can be wrong with a level, a plan, a line of a script or a recipe.

mod invalid;
mod script;

pub(crate) use invalid::{Cause, Invalid, PathStep};
pub(crate) use script::{BadRoute, Flaw, Misfit, ScriptError};
