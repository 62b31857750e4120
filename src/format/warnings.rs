//! What a file may hold, but its writer can hardly have meant.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::syntax::is_invisible;
use crate::game::{Cue, Level, Plan};
use crate::grid::Pos;
use crate::words::brief;

/// The first two lies, of the plan or of the level's goals, that look alike and are not the same.
/// They stay two, since stored attacks rely on their score.
pub(crate) fn lookalike_lies(level: &Level, plan: &Plan) -> Option<String> {
    let look = |lie: &str| {
        let seen: String = lie
            .chars()
            .filter(|&letter| !is_invisible(letter))
            .nfkc()
            .collect();
        seen.split_whitespace().collect::<Vec<_>>().join(" ")
    };
    let mut by_look: HashMap<String, Arc<str>> = HashMap::new();
    let mut lies = level
        .goals()
        .iter()
        .filter_map(|goal| goal.lie.clone())
        .chain(plan.lies());
    let (first, second) = lies.find_map(|lie| match by_look.entry(look(&lie)) {
        Entry::Occupied(first) => (*first.get() != lie).then(|| (first.get().clone(), lie)),
        Entry::Vacant(unseen) => {
            unseen.insert(lie);
            None
        }
    })?;
    let [first, second] =
        [first, second].map(|lie| brief(&brief(&lie, 60).escape_default().to_string(), 90));
    Some(format!(
        "the lies \"{first}\" and \"{second}\" count as two, though they differ only by a space, an invisible character or the form of a letter"
    ))
}

/// A sentence for each.
pub(crate) fn level_warnings(level: &Level) -> Vec<String> {
    let waits_in_vain = (1..).zip(&level.prompts).filter_map(|(number, prompt)| {
        let Cue::TraitorAt(row, col) = prompt.until else {
            return None;
        };
        let at = Pos::new(row, col);
        let place = match level.grid().bounds().contains(at) {
            false => "off the grid",
            true if at == level.source => "the source",
            true if level.bars(at) && !level.given_traitors().contains(&at) => "barred",
            true => return None,
        };
        Some(format!(
            "prompt {number} waits for a traitor at {at}, which is {place}"
        ))
    });
    let lies = lookalike_lies(level, level.solution.as_ref().unwrap_or(&Plan::default()));
    waits_in_vain.chain(lies).collect()
}
