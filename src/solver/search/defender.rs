//! Finds the best defence as a player would: guard against one attack, then ask for the next.
//!
//! A *hole* is a placement of the enemy's that does more harm than a goal allows. Any winning defence
//! guards one of its nodes, so trying each of them in turn is a complete search.

use std::iter::once;

use super::best::Found;
use crate::engine::{Monitor, Stopped};
use crate::game::worst::{Allowance, Question, worst_case};
use crate::game::{Category, Choices, Defence, Level, Verdict};
use crate::grid::{Pos, Rect};
use crate::solver::model::plans::{judged, of_choices};

type Hole = Vec<Pos>;

pub(super) struct Defender<'a> {
    level: &'a Level,
    defence: Defence,
    monitor: &'a Monitor,
    /// The steps that are left, for the proofs and for the choice of guards.
    work: u64,
    /// Every hole found so far. Most are holes for the next seat or quorum too.
    known: Vec<Hole>,
    /// Some defence was passed over, only because its proof was out of reach.
    has_doubt: bool,
}

/// What a defence must achieve, to be better than the best so far.
struct Demand {
    /// For each goal, the most that the enemy may get.
    limits: Vec<u64>,
    guards: u64,
}

impl<'a> Defender<'a> {
    pub(super) fn new(level: &'a Level, defence: Defence, monitor: &'a Monitor, work: u64) -> Self {
        Self {
            level,
            defence,
            monitor,
            work,
            known: Vec::new(),
            has_doubt: false,
        }
    }

    /// With no aim: the least harm, and then the fewest guards. The seat and quorum of `start` are tried first.
    pub(super) fn best(
        mut self,
        aim: Option<Category>,
        start: &Choices,
        on_better: &dyn Fn(&Found),
    ) -> Found {
        let mut best = Monitor::unstopped(|monitor| found(self.level, Choices::default(), monitor));
        on_better(&best);
        let is_complete = self.improve(&mut best, aim, start, on_better).is_ok() && !self.has_doubt;
        best.optimal = is_complete && best.wins();
        best
    }

    /// Replaces `best` with better defences until there is none, or the work runs out.
    fn improve(
        &mut self,
        best: &mut Found,
        aim: Option<Category>,
        start: &Choices,
        on_better: &dyn Fn(&Found),
    ) -> Result<(), Stopped> {
        let mut own = start.clone();
        own.calls.clear();
        let own = found(self.level, own, self.monitor)?;
        if own.wins() {
            *best = own;
        }
        let aims = aim.map_or(vec![Category::Nodes, Category::Traitors], |aim| vec![aim]);
        for (index, &aim) in aims.iter().enumerate() {
            let keeps_harm = index > 0;
            for setting in settings(self.level, self.defence, start) {
                while let Some(demand) = self.demand(&best.verdict, aim, keeps_harm) {
                    let mut choices = setting.clone();
                    if !self.mend(&mut choices, &demand, &mut Vec::new(), &mut Vec::new())? {
                        break;
                    }
                    choices.guards.sort_unstable();
                    let better = found(self.level, choices, self.monitor)?;
                    // Scoring has an allowance of its own, which may fall short of this proof.
                    if !demand.is_met_by(&better.verdict) {
                        self.has_doubt = true;
                        break;
                    }
                    on_better(&better);
                    *best = better;
                }
                if self.demand(&best.verdict, aim, keeps_harm).is_none() {
                    break;
                }
            }
        }
        Ok(())
    }

    /// What would beat `best` at `aim`, or `None` if nothing could. With `keeps_harm`, it must also
    /// allow no more harm than `best` does.
    fn demand(&self, best: &Verdict, aim: Category, keeps_harm: bool) -> Option<Demand> {
        let goals = self.level.goals().iter();
        let mut demand = Demand {
            limits: goals.map(|goal| goal.at_most.unwrap_or(u64::MAX)).collect(),
            guards: self.defence.guards,
        };
        let Some(reply) = best.reply.as_ref().filter(|_| best.won() == Some(true)) else {
            return (!keeps_harm).then_some(demand);
        };
        let harm = reply.worst[0].ceiling;
        match aim {
            Category::Nodes => demand.limits[0] = harm.checked_sub(1)?,
            Category::Traitors => demand.guards = best.traitors_used.checked_sub(1)?,
            Category::Packets => return None,
        }
        if keeps_harm {
            demand.limits[0] = harm;
        }
        Some(demand)
    }

    /// Adds guards to `choices` until no hole is left, if that can be done. An earlier branch has
    /// tried every defence with a guard on one of the `tried` nodes.
    fn mend(
        &mut self,
        choices: &mut Choices,
        demand: &Demand,
        holes: &mut Vec<Hole>,
        tried: &mut Vec<Pos>,
    ) -> Result<bool, Stopped> {
        self.step()?;
        let is_open = |hole: &&Hole| !hole.iter().any(|at| choices.guards.contains(at));
        if !holes.iter().any(|hole| is_open(&hole)) {
            match self.next_hole(choices, demand)? {
                Some(hole) => holes.push(hole),
                None => return Ok(true),
            }
        }
        let mut open: Vec<Hole> = holes.iter().filter(is_open).cloned().collect();
        for hole in &mut open {
            hole.retain(|at| !tried.contains(at));
        }
        open.sort_by_key(Vec::len);
        if choices.guards.len() as u64 + count_apart(&open) > demand.guards {
            return Ok(false);
        }
        let mut nodes = open[0].clone();
        let before = tried.len();
        nodes.sort_by_key(|at| open.iter().filter(|hole| !hole.contains(at)).count());
        for at in nodes {
            choices.guards.push(at);
            if self.mend(choices, demand, holes, tried)? {
                return Ok(true);
            }
            choices.guards.pop();
            tried.push(at);
        }
        tried.truncate(before);
        Ok(false)
    }

    /// A hole that `choices` leave, with no traitor to spare. `None` only after a complete search.
    fn next_hole(&mut self, choices: &Choices, demand: &Demand) -> Result<Option<Hole>, Stopped> {
        let level = self.level.defended(choices);
        let monitor = self.monitor;
        let ask = |goal| Question::of(&level, goal).expect("the level is valid");
        let questions: Vec<Question> = level.goals().iter().map(ask).collect();
        for (question, limit) in questions.iter().zip(&demand.limits) {
            for hole in self.known.iter().filter(|hole| question.admits(hole)) {
                self.work = self.work.checked_sub(1).ok_or(Stopped)?;
                if question.count(hole, monitor)? > *limit {
                    return Ok(Some(hole.clone()));
                }
            }
        }
        for (question, limit) in questions.iter().zip(&demand.limits) {
            let mut allowance = Allowance::new(monitor, self.work, Some(limit.saturating_add(1)));
            let worst = worst_case(question, &[], &mut allowance, monitor);
            self.work = allowance.left;
            if worst.count > *limit {
                let hole = question.needed(worst.traitors, limit + 1, monitor)?;
                self.known.push(hole.clone());
                return Ok(Some(hole));
            }
            if worst.ceiling > *limit {
                return Err(Stopped);
            }
        }
        Ok(None)
    }

    fn step(&mut self) -> Result<(), Stopped> {
        self.work = self.work.checked_sub(1).ok_or(Stopped)?;
        self.monitor.check()
    }
}

impl Demand {
    fn is_met_by(&self, verdict: &Verdict) -> bool {
        let worst = verdict.reply.iter().flat_map(|reply| &reply.worst);
        worst
            .zip(&self.limits)
            .all(|(worst, limit)| worst.ceiling <= *limit)
    }
}

/// Every choice of the source's seat with every quorum, and no guards. That of `start` comes first,
/// then the level's own.
fn settings(level: &Level, defence: Defence, start: &Choices) -> impl Iterator<Item = Choices> {
    let usual = level.rules().quorum;
    let given = level.given_traitors();
    let is_choice = move |&quorum: &u32| defence.quorum && quorum != usual;
    let quorums = once(None).chain((1..=level.n).rev().filter(is_choice).map(Some));
    let seats = defence.source.into_iter().flat_map(Rect::positions);
    let seats = seats.filter(move |seat| *seat != level.source && !given.contains(seat));
    let setting = |source, quorum| Choices {
        source,
        quorum,
        ..Choices::default()
    };
    let seats = once(None).chain(seats.map(Some));
    let all = seats.flat_map(move |seat| quorums.clone().map(move |quorum| setting(seat, quorum)));
    let seat = start.source.filter(|&seat| defence.seats(seat));
    let first = setting(seat, start.quorum.filter(|_| defence.quorum));
    once(first.clone()).chain(all.filter(move |setting| *setting != first))
}

/// A lower bound on the guards that `holes` need: holes that share no node take one each.
fn count_apart(holes: &[Hole]) -> u64 {
    let mut taken = Vec::new();
    let mut count = 0;
    for hole in holes {
        if !hole.iter().any(|at| taken.contains(at)) {
            taken.extend(hole);
            count += 1;
        }
    }
    count
}

fn found(level: &Level, choices: Choices, monitor: &Monitor) -> Result<Found, Stopped> {
    let plan = of_choices(choices);
    let verdict = judged(level, &plan, monitor)?;
    Ok(Found::unproved(plan, verdict))
}
