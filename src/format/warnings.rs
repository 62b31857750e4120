//! Warnings about files that are valid, but say something that their writer can hardly have meant.

use std::collections::HashMap;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::syntax::is_invisible;
use crate::game::{Cue, Level, Plan};
use crate::grid::Pos;
use crate::words::brief;

/// A warning about the first two lies, of the plan or of the level's goals, that look alike and are
/// not the same. The game does not merge them, since that would change the score of stored attacks.
pub(crate) fn lookalike_lies(level: &Level, plan: &Plan) -> Option<String> {
    let shown = |lie: &str| brief(&brief(lie, 60).escape_default().to_string(), 90);
    let of_goals = level.goals().iter().filter_map(|goal| goal.lie.clone());
    let mut by_look: HashMap<String, Arc<str>> = HashMap::new();
    for lie in of_goals.chain(plan.lies()) {
        let first = by_look.entry(look(&lie)).or_insert_with(|| lie.clone());
        if *first != lie {
            return Some(format!(
                "the lies \"{}\" and \"{}\" count as two, though they differ only by a space, an invisible character or the form of a letter",
                shown(first),
                shown(&lie)
            ));
        }
    }
    None
}

/// What a reader sees of `lie`.
fn look(lie: &str) -> String {
    let seen = lie.chars().filter(|&letter| !is_invisible(letter));
    let seen: String = seen.nfkc().collect();
    seen.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A sentence for each prompt that waits for something impossible, and one for lies that look alike.
pub(crate) fn level_warnings(level: &Level) -> Vec<String> {
    let waits_in_vain = (1..).zip(&level.prompts).filter_map(|(number, prompt)| {
        let Cue::TraitorAt(row, col) = prompt.until else {
            return None;
        };
        let at = Pos::new(row, col);
        let place = if !level.grid().bounds().contains(at) {
            "off the grid"
        } else if at == level.source {
            "the source"
        } else if level.bars(at) && !level.given_traitors().contains(&at) {
            "barred"
        } else {
            return None;
        };
        Some(format!(
            "prompt {number} waits for a traitor at {at}, which is {place}"
        ))
    });
    let lies = lookalike_lies(level, level.solution.as_ref().unwrap_or(&Plan::default()));
    waits_in_vain.chain(lies).collect()
}
