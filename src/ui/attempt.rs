//! An attack as the film, why and verdict screens are given it.

use std::sync::Arc;

use crate::format::campaign;
use crate::game::{Level, Plan};

/// The plan is well-formed.
#[derive(Clone)]
pub(crate) struct Attempt {
    pub(crate) level: Arc<Level>,
    pub(crate) plan: Arc<Plan>,
    /// In the order that gives them their colours.
    pub(crate) lies: Vec<Arc<str>>,
}

impl Attempt {
    /// The theorems stay off the screen until the words of a level in the campaign have named one.
    pub(crate) fn shows_theorems(&self) -> bool {
        let names_one = |level: &Level| {
            level.briefing.contains("Theorem") || level.debriefing.contains("Theorem")
        };
        !campaign::levels()
            .take_while(|level| !names_one(level))
            .any(|level| level.name == self.level.name)
    }
}
