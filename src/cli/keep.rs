//! `turncoat solve --keep`: the best known attacks become a level's solution and pars.

use std::path::Path;

use super::Failure;
use super::output::{note, shown};
use crate::format::{self, campaign};
use crate::game::{Category, Level, Par, Plan, Verdict};
use crate::native::files;
use crate::solver::Found;
use crate::words::{figure, plural};

/// What the search for one record found.
pub(super) struct Searched {
    pub(super) category: Category,
    pub(super) found: Found,
}

/// Refuses before the search what could not be written after it.
pub(super) fn check_target(path: &Path) -> Result<(), Failure> {
    let what = match campaign::find(&path.to_string_lossy()) {
        Some(_) => "built in",
        None if files::is_standard_input(path) => "standard input",
        None if path.exists() && !path.is_file() => "no ordinary file",
        None if files::is_read_only(path) => "read-only",
        None => return Ok(()),
    };
    Err(Failure::CannotKeep {
        path: path.into(),
        what,
    })
}

pub(super) fn write(path: &Path, level: &Level, searches: &[Searched]) -> Result<(), Failure> {
    let name = shown(path);
    let Some(answered) = answered(level, searches) else {
        note(format_args!(
            "no attack won, so {name} is left as it was; --seconds gives the search longer"
        ));
        return Ok(());
    };
    let refusal = |cause| Failure::NotRewritten {
        path: path.into(),
        cause,
    };
    let before = files::disk()
        .read_bytes(path)
        .map_err(|error| refusal(error.into()))?;
    let after = format::rewrite_level(before.clone(), level, &answered)
        .map_err(|error| refusal(error.into()))?;
    if after != before {
        files::disk().save(path, &after)?;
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

/// `level` with the best known plans as its pars, or `None` if no plan wins. The author's solution
/// shows what the level is about, so it stays as long as it wins.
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
