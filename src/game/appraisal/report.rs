//! The measures of one level, and the warnings that they give.

use super::luck::Luck;
use super::plain::PlainPlayer;
use crate::game::{Category, Level, Plan, Verb};
use crate::words::figure;

/// The longest plan that gold may ask for.
const BY_HAND: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlainScript {
    /// The solution forges nothing, so the level is about where to stand.
    Irrelevant,
    Loses,
    Wins(Verb),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Appraisal {
    pub(crate) luck: Luck,
    /// How the plainest scripts do from the solution's placement.
    pub(crate) plain_script: PlainScript,
    /// For each record that is shown, the lines of its gold plan.
    pub(crate) gold: Vec<(Category, usize)>,
}

impl Appraisal {
    /// `None` without goals and a solution. It is the same on every machine.
    pub(crate) fn of(level: &Level) -> Option<Self> {
        let solution = level
            .solution
            .as_ref()
            .filter(|_| !level.goals().is_empty())?;
        let forges = solution
            .script
            .iter()
            .any(|line| !line.is_off() && line.verb() != Verb::Relay);
        let plain_script = if forges {
            PlainPlayer::new(level, solution)
                .winning_verb(&solution.traitors)
                .map_or(PlainScript::Loses, PlainScript::Wins)
        } else {
            PlainScript::Irrelevant
        };
        let lines = |category: Category| Some((category, category.par_attack(level)?.lines()));
        let gold = Category::shown(level).filter_map(lines).collect();
        Some(Self {
            // That luck wins against a rival is the point of such a level.
            luck: level
                .rival
                .map_or_else(|| Luck::of(level, solution), |_| Luck::default()),
            plain_script,
            gold,
        })
    }

    /// A sentence for each measure that the level fails.
    pub(crate) fn warnings(&self) -> Vec<String> {
        let Luck { wins, guesses } = self.luck;
        let mut warnings = Vec::new();
        if self.luck.is_high() {
            warnings.push(format!("luck wins it: {wins} of {guesses} guesses did"));
        }
        if let PlainScript::Wins(verb) = self.plain_script {
            warnings.push(format!(
                "a plain {verb} wins it from the solution's placement"
            ));
        }
        warnings.extend(self.gold_warnings());
        warnings
    }

    /// The warnings that hold even for a tutorial, which is meant to be easy.
    pub(crate) fn gold_warnings(&self) -> Vec<String> {
        let warning = |&(category, lines): &(Category, usize)| {
            let record = category.field();
            let lines = figure(lines as u64);
            format!(
                "gold for {record} takes {lines} lines, and {BY_HAND} is the most to ask by hand"
            )
        };
        self.gold
            .iter()
            .filter(|(_, lines)| *lines > BY_HAND)
            .map(warning)
            .collect()
    }
}

impl Plan {
    pub(crate) fn is_by_hand(&self) -> bool {
        self.lines() <= BY_HAND
    }

    /// What it takes to write: every arrow and verb, with each recipe counted once.
    pub(crate) fn lines(&self) -> usize {
        let in_recipes: usize = self
            .recipes()
            .iter()
            .map(|recipe| recipe.arrows.len())
            .sum();
        self.script.iter().filter(|line| !line.is_off()).count() + in_recipes
    }
}
