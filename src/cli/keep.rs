//! `turncoat solve --keep`: the best known attacks become a level's solution and pars.

use std::path::Path;

use super::Failure;
use super::output::{note, shown};
use crate::format::{self, campaign};
use crate::game::{Category, Level, Par, Plan, Point, Price, Verdict};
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
    save(path, level, &answered)?;
    report(&name.to_string(), level, &answered);
    Ok(())
}

/// Stores the frontier of the `found` attacks and the level's own. One point is no trade, and is left out.
pub(super) fn write_frontier(path: &Path, level: &Level, found: &[Found]) -> Result<(), Failure> {
    let known = stored(level).chain(found.iter().map(|found| &found.plan));
    let wins = known.filter_map(|plan| {
        let verdict = Verdict::of(level, plan).ok()?;
        (verdict.won() == Some(true)).then(|| (verdict.price(), plan))
    });
    let point = |(price, plan): (Price, &Plan)| Point {
        traitors: price.traitors,
        packets: price.packets,
        proved: found
            .iter()
            .any(|found| found.optimal && found.verdict.price() == price)
            || level
                .frontier
                .iter()
                .any(|old| old.proved && old.price() == price),
        by: (level.solution.as_ref() != Some(plan)).then(|| plan.clone()),
    };
    let unbeaten = Price::unbeaten(wins.collect(), |(price, _)| *price);
    let mut traded = level.clone();
    traded.frontier = unbeaten.into_iter().map(point).collect();
    let name = shown(path);
    if traded.frontier.len() < 2 {
        traded.frontier.clear();
        note(format_args!(
            "no trade was found, so {name} holds no frontier"
        ));
    }
    save(path, level, &traded)?;
    if !traded.frontier.is_empty() {
        note(format_args!(
            "{name} now holds a frontier of {} points",
            traded.frontier.len()
        ));
    }
    Ok(())
}

/// Every plan in the level, the solution first.
fn stored(level: &Level) -> impl Iterator<Item = &Plan> {
    let records = Category::ALL
        .into_iter()
        .flat_map(|it| [it.par(level), it.best(level)]);
    let points = level.frontier.iter().filter_map(|point| point.by.as_ref());
    let records = records.filter_map(|par| par?.by.as_ref());
    level.solution.iter().chain(records).chain(points)
}

fn save(path: &Path, level: &Level, answered: &Level) -> Result<(), Failure> {
    let refusal = |cause| Failure::NotRewritten {
        path: path.into(),
        cause,
    };
    let before = files::disk()
        .read_bytes(path)
        .map_err(|error| refusal(error.into()))?;
    let after = format::rewrite_level(before.clone(), level, answered)
        .map_err(|error| refusal(error.into()))?;
    if after != before {
        files::disk().save(path, &after)?;
    }
    Ok(())
}

fn report(name: &str, level: &Level, answered: &Level) {
    let whose = if answered.solution == level.solution {
        "its own solution"
    } else {
        "a solution"
    };
    let par = |category: Category| {
        let value = category.par(answered)?.value;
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
    for category in Category::ALL {
        if let Some(best) = category.best(answered) {
            let field = category.par_field(level);
            note(format_args!(
                "the record to beat for {field} is {}",
                figure(best.value)
            ));
        }
    }
}

/// `level` with the best known plans as its pars, or `None` if no plan wins. The author's solution
/// shows what the level is about, so it stays as long as it wins.
fn answered(level: &Level, searches: &[Searched]) -> Option<Level> {
    let found = searches.iter().map(|search| &search.found.plan);
    let played = level.solution.iter().chain(found).chain(stored(level));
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
        let old = category.best(level).or(category.par(level));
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
        let record = Some(Par {
            value,
            optimal,
            by: (plan != solution).then(|| plan.clone()),
        });
        // Gold stays within reach by hand, so a longer attack only becomes the record to beat.
        let par_stands = category.par(level).is_some_and(|par| {
            let own = par.by.as_ref().unwrap_or(solution);
            let reaches = |(known, verdict): &(&Plan, Verdict)| {
                *known == own && category.figure(verdict) == par.value
            };
            own.is_by_hand() && winners.iter().any(reaches) && category.beats(value, par.value)
        });
        if par_stands && (!plan.is_by_hand() || category.best(level).is_some()) {
            *category.best_mut(&mut answered) = record;
        } else {
            *category.best_mut(&mut answered) = None;
            *category.par_mut(&mut answered) = record;
        }
    }
    Some(answered)
}
