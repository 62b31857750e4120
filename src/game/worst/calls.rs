//! Calling a goal impossible: the ruling on a call, and the reason for a right one.

use super::allowance::{Work, attack};
use super::costs::Costs;
use super::question::Question;
use crate::engine::{Monitor, Stopped};
use crate::game::{Goal, Level, Plan};
use crate::grid::{Place, Pos, Rect};
use crate::words::{figure, plural};

/// How far past the budget a reason looks for an attack that works, and with how much work each time.
const MORE_TRAITORS: u64 = 4;
const WORK_PER_TRY: u64 = 400_000;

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
        Self::within(&mut Work::for_verdict(monitor), level, goal, monitor)
    }

    /// For one of several calls, which share `work`.
    pub(crate) fn within(
        work: &mut Work,
        level: &Level,
        goal: &Goal,
        monitor: &Monitor,
    ) -> Result<Self, Stopped> {
        let worst = work.prove(level, goal, monitor)?;
        if goal.shortfall(worst.count) == 0 {
            attack(level, goal, &worst, monitor).map(Self::Wrong)
        } else if goal.shortfall(worst.ceiling) == 0 {
            Ok(Self::Unproved)
        } else {
            Ok(Self::Right)
        }
    }
}

/// Why a goal cannot be met.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reason {
    pub(crate) sentences: Vec<String>,
    /// The regions that they speak of.
    pub(crate) marks: Vec<Rect>,
}

impl Reason {
    /// For a goal whose call is right.
    pub(crate) fn of(level: &Level, goal: &Goal, monitor: &Monitor) -> Result<Self, Stopped> {
        let question = Question::of(level, goal).expect("the level is valid");
        let grid = level.grid();
        let sealed = Costs::new(&question, monitor)?.sealed();
        if question.is_void {
            let sentence = "No packet may be forged, so no lie can start.";
            return Ok(Self::new(sentence.into(), Vec::new()));
        }
        if question.share(sealed) == question.region.area() as i64 {
            let name = grid.name(sealed);
            let sentence =
                format!("The source speaks for {name}, which drops every lie in its own name.");
            return Ok(Self::new(sentence, vec![grid.rect(sealed)]));
        }
        let (price, enough) = price(level, goal, monitor)?;
        if let Some(mut reason) = Self::local(&question) {
            reason.sentences.push(price);
            return Ok(reason);
        }
        if enough.is_empty() {
            return Ok(Self::new(price, Vec::from_iter(goal.region)));
        }
        Ok(Self {
            sentences: vec![price, "Traitors on the framed nodes would do it.".into()],
            marks: enough.iter().map(|&at| Rect::square(at, 1)).collect(),
        })
    }

    fn new(sentence: String, marks: Vec<Rect>) -> Self {
        let sentences = vec![sentence];
        Self { sentences, marks }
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
        let mut marks = Vec::from_iter(open.iter().map(|&at| Rect::square(at, 1)));
        let sentence = if open.is_empty() {
            marks.push(area);
            format!("No traitor can stand in {name}, so all harm must cross its border.")
        } else if question.wrong.minds_lies() && !question.rules.can_start_lie(open) {
            format!("No two open nodes of {name} touch, so none can vouch for another's lie.")
        } else {
            return None;
        };
        Some(Self::new(sentence, marks))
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
        let worst = Work::of(WORK_PER_TRY, monitor).prove(&richer, goal, monitor)?;
        if goal.shortfall(worst.count) == 0 {
            let needed = plural(traitors, "traitor");
            let allowed = figure(budget);
            let sentence = format!("It would take {needed}, and the level allows {allowed}.");
            return Ok((sentence, worst.traitors));
        }
        if goal.shortfall(worst.ceiling) == 0 {
            break;
        }
        too_few = traitors;
    }
    let even = if too_few > budget { ", even" } else { "" };
    let tried = plural(too_few, "traitor");
    let sentence = format!("No placement is enough{even} with {tried}.");
    Ok((sentence, Vec::new()))
}
