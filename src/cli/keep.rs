//! `turncoat solve --keep`: the best known attacks become a level's solution and pars.

use std::path::Path;

use super::output::{Failure, note};
use crate::format::{self, campaign};
use crate::game::{Category, Level, Par, Plan, Verdict};
use crate::solver::Found;
use crate::words::{figure, plain, plural};

/// What the search for one record found.
pub(super) struct Searched {
    pub(super) category: Category,
    pub(super) found: Found,
}

/// Refuses before the search what could not be written after it.
pub(super) fn check_target(path: &Path) -> Result<(), Failure> {
    let name = path.to_string_lossy();
    let what = match campaign::find(&name) {
        Some(_) => "built in",
        None if crate::store::is_standard_input(path) => "standard input",
        None if path.exists() && !path.is_file() => "no ordinary file",
        None => return Ok(()),
    };
    Err(Failure::Refused(format!(
        "--keep writes into a level file, and `{name}` is {what}"
    )))
}

pub(super) fn write(path: &Path, level: &Level, searches: &[Searched]) -> Result<(), Failure> {
    let name = plain(&path.to_string_lossy());
    let Some(answered) = answered(level, searches) else {
        note(format_args!(
            "no attack won, so {name} is left as it was; --seconds gives the search longer"
        ));
        return Ok(());
    };
    let refusal = |reason: String| format!("{} is left as it was: {reason}", path.display());
    let before = crate::store::read_bytes(path).map_err(refusal)?;
    let after = format::rewrite_level(before.clone(), level, &answered).map_err(refusal)?;
    if after != before {
        crate::store::save(path, after)?;
    }
    let whose = if answered.solution == level.solution {
        "its own solution"
    } else {
        "a solution"
    };
    let par = |category: Category| {
        let value = category.par(&answered)?.value;
        let words = category.words(level);
        Some(match category {
            Category::Nodes => format!("{} {words}", figure(value)),
            Category::Traitors | Category::Packets => plural(value, words.trim_end_matches('s')),
        })
    };
    let pars: Vec<String> = Category::ALL.into_iter().filter_map(par).collect();
    note(format_args!(
        "{name} now holds {whose}, and these pars, each from the best plan for it: {}",
        pars.join(", ")
    ));
    Ok(())
}

/// The author's solution shows what the level is about, so it stays while it wins.
fn answered(level: &Level, searches: &[Searched]) -> Option<Level> {
    let found = searches.iter().map(|search| &search.found.plan);
    let stored = Category::ALL
        .into_iter()
        .filter_map(|category| category.par(level)?.by.as_ref());
    let played = level.solution.iter().chain(found).chain(stored);
    let winners: Vec<(&Plan, Verdict)> = played
        .filter_map(|plan| Some((plan, Verdict::of(level, plan).ok()?)))
        .filter(|(_, verdict)| verdict.won() != Some(false))
        .collect();
    let solution = winners.first()?.0;
    let mut answered = Level {
        solution: Some(solution.clone()),
        ..level.clone()
    };
    for category in Category::ALL {
        let old = category.par(level);
        let search = searches.iter().find(|search| search.category == category);
        if old.is_none() && search.is_none() {
            continue;
        }
        // On a tie the solution needs no `by`, and a stored attack needs no rewriting.
        let figures = winners
            .iter()
            .map(|(plan, verdict)| (category.figure(verdict), *plan));
        let (value, plan) = figures.reduce(|best, next| {
            let is_stored = old.is_some_and(|old| old.by.as_ref() == Some(next.1));
            let wins_tie = next.0 == best.0 && is_stored && best.1 != solution;
            if category.beats(next.0, best.0) || wins_tie {
                next
            } else {
                best
            }
        })?;
        let is_proved = |Searched { found, .. }: &Searched| {
            found.optimal && category.figure(&found.verdict) == value
                || category == Category::Nodes && found.ceiling == Some(value)
        };
        let optimal = search.is_some_and(is_proved)
            || old.is_some_and(|old| old.optimal && old.value == value);
        *category.par_mut(&mut answered) = Some(Par {
            value,
            optimal,
            by: (plan != solution).then(|| plan.clone()),
        });
    }
    Some(answered)
}
