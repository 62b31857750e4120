//! Calling a goal impossible: the ruling on a call, and the reason for a right one.

use super::ground::Ground;
use super::question::Question;
use super::settled::{attack, settled, settled_within};
use crate::engine::{Monitor, Stopped};
use crate::game::{Goal, Level, Plan};
use crate::grid::{Place, Pos, Rect};
use crate::words::{figure, plural};

/// How far past the budget a reason looks for an attack that works, and with how much work each time.
const MORE_TRAITORS: u64 = 4;
const WORK: u64 = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Ruling {
    /// A complete search shows that no attack meets the goal.
    Right,
    /// This attack meets it.
    Wrong(Plan),
    /// The search ran out of work, so the call does not count.
    Unproved,
}

impl Ruling {
    pub(crate) fn on(level: &Level, goal: &Goal, monitor: &Monitor) -> Result<Self, Stopped> {
        let worst = settled(level, goal, monitor)?;
        Ok(
            match (goal.shortfall(worst.count), goal.shortfall(worst.ceiling)) {
                (0, _) => Self::Wrong(attack(level, goal, &worst, monitor)?),
                (_, 0) => Self::Unproved,
                _ => Self::Right,
            },
        )
    }
}

/// Why a goal cannot be met.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reason {
    pub(crate) sentences: Vec<String>,
    /// The ground that they speak of.
    pub(crate) marks: Vec<Rect>,
}

impl Reason {
    /// For a goal whose call is right.
    pub(crate) fn of(level: &Level, goal: &Goal, monitor: &Monitor) -> Result<Self, Stopped> {
        let question = Question::of(level, goal).expect("the level is valid");
        let grid = level.grid();
        let sealed = Ground::new(&question, monitor)?.sealed();
        let alone = |sentence: String, marks| {
            Ok(Self {
                sentences: vec![sentence],
                marks,
            })
        };
        if question.is_void {
            return alone(
                "No packet may be forged, so no lie can start.".into(),
                Vec::new(),
            );
        }
        if question.share(sealed) == question.region.area() as i64 {
            let name = grid.name(sealed);
            let sentence =
                format!("The source speaks for {name}, which drops every lie in its own name.");
            return alone(sentence, vec![grid.rect(sealed)]);
        }
        let (price, enough) = price(level, goal, monitor)?;
        let Some(mut reason) = Self::local(&question) else {
            let marks = Vec::from_iter(enough.iter().map(|&at| Rect::square(at, 1)));
            return if marks.is_empty() {
                alone(price, goal.region.into_iter().collect())
            } else {
                Ok(Self {
                    sentences: vec![price, "Traitors on the framed nodes would do it.".into()],
                    marks,
                })
            };
        };
        reason.sentences.push(price);
        Ok(reason)
    }

    /// What the goal's own cluster lacks.
    fn local(question: &Question) -> Option<Self> {
        let grid = question.grid();
        let region = question.region;
        let cluster: Place = grid.holder(region.from, 1);
        let area = grid.rect(cluster);
        let name = grid.name(cluster);
        let is_open = |at: &Pos| question.given.contains(at) || question.is_free(*at);
        let open: Vec<Pos> = area
            .contains(region.to)
            .then(|| area.positions().filter(is_open).collect())?;
        let can_forge =
            !question.rules.zones || open.iter().any(|a| open.iter().any(|b| a.touches(*b)));
        let (sentence, marks) = match () {
            () if open.is_empty() => {
                let sentence =
                    format!("No traitor can stand in {name}, so all harm must cross its border.");
                (sentence, vec![area])
            }
            () if !can_forge && question.wrong.minds_lies() => {
                let sentence = format!(
                    "No two open nodes of {name} touch, so none can vouch for another's lie."
                );
                (
                    sentence,
                    open.iter().map(|&at| Rect::square(at, 1)).collect(),
                )
            }
            () => return None,
        };
        Some(Self {
            sentences: vec![sentence],
            marks,
        })
    }
}

/// The fewest traitors that would do it, if that is not many more, and where they would stand.
fn price(level: &Level, goal: &Goal, monitor: &Monitor) -> Result<(String, Vec<Pos>), Stopped> {
    let Some(budget) = level.budget().traitors else {
        return Ok(("No placement at all is enough.".into(), Vec::new()));
    };
    let mut richer = level.without_answers();
    let mut too_few = budget;
    for traitors in (1..=MORE_TRAITORS).map(|more| budget.saturating_add(more)) {
        richer.task.limit_traitors(traitors);
        let worst = settled_within(&richer, goal, WORK, monitor)?;
        if goal.shortfall(worst.count) == 0 {
            let needed = plural(traitors, "traitor");
            let allowed = figure(budget);
            return Ok((
                format!("It would take {needed}, and the level allows {allowed}."),
                worst.traitors,
            ));
        }
        if goal.shortfall(worst.ceiling) == 0 {
            break;
        }
        too_few = traitors;
    }
    let even = if too_few > budget { ", even" } else { "" };
    let tried = plural(too_few, "traitor");
    Ok((
        format!("No placement is enough{even} with {tried}."),
        Vec::new(),
    ))
}
