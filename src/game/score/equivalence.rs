//! Whether two levels set the same task, and whether two plans do the same thing.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash};

use crate::engine::{Adversary, Conduct};
use crate::game::{Choices, Level, Verb, WrittenLevel};

impl WrittenLevel {
    /// The level without its words and answers, and with its lists in a fixed order. A field that
    /// is added to levels counts as a rule until it is cleared here.
    pub(crate) fn rules_alone(self) -> Self {
        let is_allowed = |verb: &Verb| self.verbs.as_ref().is_none_or(|own| own.contains(verb));
        let mut level = Self {
            name: String::new(),
            title: String::new(),
            briefing: String::new(),
            debriefing: String::new(),
            start: None,
            points: Default::default(),
            solver: true,
            introduces: Vec::new(),
            prompts: Vec::new(),
            hints: Vec::new(),
            solution: None,
            par: Default::default(),
            best: Default::default(),
            frontier: Vec::new(),
            verbs: Some(Verb::ALL.into_iter().filter(is_allowed).collect()),
            ..self
        };
        for goal in &mut level.goals {
            goal.says = None;
        }
        level.protocol.quorum.get_or_insert(level.n / 2 + 1);
        level.placed.sort_unstable();
        level
            .barred
            .sort_unstable_by_key(|region| (region.from, region.to));
        // A call names its goal by its place in the list, and a defence is scored by its first limit.
        if !level.goals.iter().any(|goal| goal.callable) && level.defence.is_none() {
            level.goals.sort_by_cached_key(|goal| format!("{goal:?}"));
        }
        level
    }
}

impl Level {
    /// Whether the two are the same level, apart from words, answers and the order of lists.
    pub(crate) fn has_rules_of(&self, other: &WrittenLevel) -> bool {
        WrittenLevel::from(self.clone()).rules_alone() == other.clone().rules_alone()
    }

    /// A hash of where the traitors stand and what they send. It ignores the order of lines, the
    /// verbs that stand for the packets, and the words of any lie that no goal names. Calls and
    /// the choices of a defence count too, in any order.
    pub(crate) fn fingerprint(
        &self,
        choices: &Choices,
        adversary: &Adversary,
        hasher: &impl BuildHasher,
    ) -> u64 {
        let conduct = |conduct: &Conduct| {
            [
                unordered(&conduct.relays, hasher),
                unordered(&conduct.floods, hasher),
                unordered(&conduct.forged, hasher),
            ]
        };
        let told = adversary
            .lies
            .iter()
            .filter(|(_, lie)| *lie != Conduct::default());
        let lies = told.map(|(words, lie)| {
            let is_named = self
                .goals()
                .iter()
                .any(|goal| goal.lie.as_ref() == Some(words));
            (is_named.then_some(words), conduct(lie))
        });
        let placement = unordered(adversary.traitors.positions(self.grid()), hasher);
        let quorum = choices.quorum.unwrap_or_else(|| self.rules().quorum);
        let defence = (
            BTreeSet::from_iter(&choices.guards),
            choices.source.unwrap_or(self.source),
            quorum,
        );
        let chosen = (BTreeSet::from_iter(&choices.calls), defence);
        hasher.hash_one((
            placement,
            conduct(&adversary.truth),
            unordered(lies, hasher),
            chosen,
        ))
    }
}

/// A hash that is the same for any order of `items`.
fn unordered(items: impl IntoIterator<Item = impl Hash>, hasher: &impl BuildHasher) -> u64 {
    items
        .into_iter()
        .map(|item| hasher.hash_one(item))
        .fold(0, u64::wrapping_add)
}
