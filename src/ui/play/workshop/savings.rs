//! What the library's version of a recipe would save in each level that the player has won with it.

use std::sync::Arc;

use crate::engine::{Monitor, Stopped};
use crate::format::campaign;
use crate::game::{Attack, Bench, Category, EditError, Level, Recipe, Records, Verdict};
use crate::store::{Store, WorkKey};

/// A recipe's price, and where it is used.
pub(super) struct Appraised {
    pub(super) bench: Result<Bench, EditError>,
    pub(super) uses: Vec<LevelUse>,
}

pub(super) struct LevelUse {
    pub(super) level: &'static Level,
    /// The player's record there.
    pub(super) packets: u64,
    pub(super) refit: Refit,
}

pub(super) enum Refit {
    /// The record already has this version.
    Same,
    /// It no longer fits, or no longer wins.
    Fails,
    /// With its packets, and the records that it sets.
    Wins(u64, Box<Records>),
}

/// The cheapest win on each built-in level that uses any recipe, with its packets.
pub(super) fn wins(store: &Store) -> Vec<(&'static Level, u64, Attack)> {
    let won = campaign::levels()
        .chain(campaign::drills())
        .filter(|level| store.has_won(&level.name));
    won.filter_map(|level| {
        let records = store.records(&WorkKey::named(&level.name), level);
        let record = records.get(Category::Packets)?;
        let has_recipes = !record.attack.plan.recipes().is_empty();
        has_recipes.then(|| (level, record.value, record.attack.clone()))
    })
    .collect()
}

impl Appraised {
    pub(super) fn of(
        recipe: &Arc<Recipe>,
        is_helped: bool,
        wins: &[(&'static Level, u64, Attack)],
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let mut uses = Vec::new();
        for &(level, packets, ref attack) in wins {
            let Some(plan) = attack.plan.refitted(recipe) else {
                continue;
            };
            let refit = match plan.adversary(level) {
                _ if plan == attack.plan => Refit::Same,
                Err(_) => Refit::Fails,
                Ok(adversary) => {
                    let verdict = Verdict::monitored(level, &plan, adversary, monitor)?;
                    let records = Records::of(level, &plan, &verdict, attack.helped || is_helped);
                    match verdict.won() {
                        Some(true) => Refit::Wins(verdict.packets, Box::new(records)),
                        _ => Refit::Fails,
                    }
                }
            };
            uses.push(LevelUse {
                level,
                packets,
                refit,
            });
        }
        Ok(Self {
            bench: Bench::of(recipe),
            uses,
        })
    }

    /// The new records of each level in which the recipe saves packets.
    pub(super) fn savings(&self) -> Vec<(WorkKey, Records)> {
        let saving = |used: &LevelUse| match &used.refit {
            Refit::Wins(packets, records) if *packets < used.packets => {
                Some((WorkKey::named(&used.level.name), Records::clone(records)))
            }
            _ => None,
        };
        self.uses.iter().filter_map(saving).collect()
    }
}
