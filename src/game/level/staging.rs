//! Sets a plan's traitors beside those that come with a level.

use super::Level;
use crate::engine::Adversary;
use crate::game::script::post;
use crate::game::{Invalid, Placement, Plan};
use crate::grid::{Place, Pos};

impl Placement {
    /// The player's list may name a traitor of the level's, to give it orders.
    pub(crate) fn new(level: &Level, traitors: &[Pos]) -> Result<Self, Invalid> {
        let rules = level.rules();
        let mut traitors = post(&rules, traitors, "traitors")?;
        level
            .given_traitors()
            .into_iter()
            .for_each(|given| traitors.insert(rules.grid, Place::node(given)));
        Ok(Self { rules, traitors })
    }
}

impl Plan {
    pub(crate) fn adversary(&self, level: &Level) -> Result<Adversary, Invalid> {
        level.validate_choices(&self.choices)?;
        Placement::new(level, &self.traitors)?.compile(&self.script)
    }
}
