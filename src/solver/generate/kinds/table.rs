//! The list of kinds, and the level that a seed stands for in each.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::sketch::Sketch;
use super::{defences, lies, pars, reliable_set, silence};
use crate::game::{Appraisal, Level, Plan};

#[derive(Debug)]
pub(crate) struct Kind {
    /// Records are kept under it, so it never changes.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) about: &'static str,
    /// Makes the level and returns its answer, or gives up on this draw.
    draw: fn(&mut Sketch) -> Option<Plan>,
}

const fn kind(
    name: &'static str,
    title: &'static str,
    about: &'static str,
    draw: fn(&mut Sketch) -> Option<Plan>,
) -> Kind {
    Kind {
        name,
        title,
        about,
        draw,
    }
}

impl Kind {
    /// A kind's place is its stream of random numbers, so new ones go last.
    pub(crate) const ALL: &[Self] = &[
        kind(
            "fence",
            "The fence",
            "Starve a part of G_1, from the few nodes that are open",
            silence::fence,
        ),
        kind(
            "forensics",
            "Forensics",
            "Find three silent traitors from the harm that they did",
            silence::forensics,
        ),
        kind(
            "generals",
            "Four generals",
            "Tell two lies to four nodes, and to nobody else",
            lies::generals,
        ),
        kind(
            "quarantine",
            "Quarantine",
            "Pen a lie in a corner that the truth still reaches",
            lies::quarantine,
        ),
        kind(
            "calls",
            "Five targets",
            "Starve those that can be, and call the rest impossible",
            silence::calls,
        ),
        kind(
            "blockade",
            "The blockade",
            "Cut a cluster off, with fewer traitors than lanes",
            silence::blockade,
        ),
        kind(
            "two-watches",
            "Two watches",
            "Fool a cluster, but not those who watch two of its borders",
            lies::two_watches,
        ),
        kind(
            "lodgers",
            "Lodgers",
            "Fill a cluster with traitors, and keep it correct",
            reliable_set::lodgers,
        ),
        kind(
            "invoice",
            "The invoice",
            "Cost the reliable set of G_3 an exact figure",
            reliable_set::invoice,
        ),
        kind(
            "conspiracy",
            "The conspiracy",
            "Take G_3, with sleepers and three traitors more",
            lies::conspiracy,
        ),
        kind(
            "curfew",
            "Curfew",
            "Defend G_1 against a pair of liars",
            defences::curfew,
        ),
        kind(
            "breakwater",
            "The breakwater",
            "Defend G_1 against a silent fence",
            defences::breakwater,
        ),
        kind(
            "customs",
            "Customs",
            "Defend a border, with guards and a quorum of your choice",
            defences::customs,
        ),
        kind(
            "marches",
            "The marches",
            "Defend G_2, by choosing which clusters to give up",
            defences::marches,
        ),
    ];

    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        Self::ALL.iter().find(|kind| kind.name == name)
    }

    /// The same on every machine.
    pub(crate) fn challenge(&self, seed: u64) -> Level {
        let name = format!("challenge-{}-{seed}", self.name);
        let title = format!("{} (challenge {seed})", self.title);
        Level {
            name,
            title,
            ..pars::with_pars(self.level(seed))
        }
    }

    /// The first draw that passes the measures of `turncoat check`, with its solution.
    fn level(&self, seed: u64) -> Level {
        // The streams up to 5 are those of the difficulties.
        let place = Self::ALL
            .iter()
            .position(|kind| kind.name == self.name)
            .expect("it is listed");
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(100 + place as u64);
        loop {
            let mut sketch = Sketch::new(&mut rng);
            let Some(answer) = (self.draw)(&mut sketch) else {
                continue;
            };
            if !sketch.wins(&answer) || sketch.wins(&Plan::default()) {
                continue;
            }
            let level = Level {
                solution: Some(answer),
                ..sketch.level
            };
            if Appraisal::of(&level).is_some_and(|measures| measures.warnings().is_empty()) {
                return level;
            }
        }
    }
}
