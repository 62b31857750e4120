//! Chooses one hint, a *nudge*, that keeps as much of the player's plan as it can.
//!
//! Nothing is remembered between nudges, so each must aim at the same winning plan as the one before,
//! or they could go round in circles. That is why the script aimed at depends only on where the
//! traitors stand, and the last resort only on the level.

use super::choices::{next_call, next_defence};
use super::steps::{self, Nudge, bundles, only_in, own, removing, towards, without};
use super::trim::{keeps, trim_within};
use crate::engine::Monitor;
use crate::game::{Category, Level, Line, Plan, Verb, Verdict, script};
use crate::grid::Pos;
use crate::solver::model::calls::{after_calls, right_calls, with_calls};
use crate::solver::model::lines::in_recipes;
use crate::solver::model::plans::{forges, judged, lines_on, with_lines_off};
use crate::solver::search::{Found, SearchOptions, solve_within};
use crate::words::{figure, plural};

/// The single changes to the player's plan that are tried one by one.
const MOST_TRIALS: usize = 40;

/// The runs of the engine that one search on a single block may take.
const WORK: u64 = 12_000;

/// A step towards a win, or from a win towards a better record. `None` if a short search sees none.
pub(crate) fn nudge(level: &Level, plan: &Plan, monitor: &Monitor) -> Option<Nudge> {
    if level.has_calls() {
        let right = right_calls(level, monitor);
        monitor.check().ok()?;
        if let Some(call) = next_call(level, plan, &right) {
            return Some(call);
        }
        let attack = with_calls(plan.clone(), &[]);
        let mut step = nudge(&after_calls(level, &right), &attack, monitor)?;
        step.plan = with_calls(step.plan, &plan.choices.calls);
        return Some(step);
    }
    let verdict = judged(level, plan, monitor).ok()?;
    if level.is_defence() {
        return next_defence(level, plan, &verdict, monitor).filter(|_| !monitor.is_stopped());
    }
    // A run costs more on a larger grid, and with every cluster that has a traitor in it.
    let crowd = 1 + verdict.counts.traitors / if level.k == 1 { 50 } else { 12 };
    let coach = Coach {
        level,
        plan,
        own: own(level, plan),
        verdict,
        monitor,
        work: WORK / 6_u64.pow(level.k - 1) / crowd,
    };
    let refine = || coach.spare_packets(false).or_else(|| coach.improve());
    let nudge = coach.keep_rules().or_else(|| match coach.verdict.won() {
        Some(false) => coach.win(),
        Some(true) => coach.spare_traitor().or_else(refine),
        None => coach.harm_more().or_else(refine),
    });
    nudge.filter(|_| !monitor.is_stopped())
}

struct Coach<'a> {
    level: &'a Level,
    plan: &'a Plan,
    /// The plan's traitors, without those that the level gives.
    own: Vec<Pos>,
    verdict: Verdict,
    monitor: &'a Monitor,
    work: u64,
}

impl Coach<'_> {
    fn judge(&self, plan: &Plan) -> Option<Verdict> {
        judged(self.level, plan, self.monitor).ok()
    }

    fn wins(&self, plan: &Plan) -> bool {
        self.judge(plan)
            .is_some_and(|verdict| verdict.won() == Some(true))
    }

    /// A short search in which `kept` stay where they are, and at most `more` others join them.
    fn search(&self, kept: &[Pos], more: Option<u64>, start: Option<&Plan>) -> Found {
        let mut pinned = self.level.clone();
        pinned.placed.extend(kept);
        let budget = pinned.budget().traitors;
        let room = budget.map(|most| most.saturating_sub(kept.len() as u64));
        if let Some(most) = room.into_iter().chain(more).min() {
            pinned.task.limit_traitors(most);
        }
        let work = if pinned.budget().traitors == Some(0) {
            self.work / 2
        } else {
            self.work
        };
        let options = SearchOptions {
            start: start.cloned(),
            ..SearchOptions::default()
        };
        let mut found = solve_within(&pinned, &options, self.monitor, work);
        found.plan.traitors.extend(kept);
        found.verdict.traitors_used += kept.len() as u64;
        found
    }

    /// A step towards keeping the level's rules, if the plan breaks one.
    fn keep_rules(&self) -> Option<Nudge> {
        let Self {
            level, plan, own, ..
        } = self;
        if let Some(&at) = own.iter().find(|&&at| level.bars(at)) {
            return Some(removing(plan, at, "that ground is barred"));
        }
        if let Some(most) = level.budget().traitors
            && own.len() as u64 > most
        {
            let at = self.idle_traitor().or(own.last().copied())?;
            let why = format!("the level allows {}", plural(most, "traitor"));
            return Some(removing(plan, at, &why));
        }
        let line = lines_on(plan).find(|line| !level.allows(line.verb()))?;
        let why = format!("as the level allows no {}", line.verb());
        let bundle = std::slice::from_ref(line);
        Some(steps::dropping(level, plan, bundle, &why))
    }

    /// A step from a plan that loses towards one that wins.
    fn win(&self) -> Option<Nudge> {
        let checks = &self.verdict.checks;
        let goals_met = checks.iter().all(|check| check.met || !check.is_goal);
        if goals_met && let Some(nudge) = self.spare_packets(true) {
            return Some(nudge);
        }
        self.last_step()
            .or_else(|| towards(self.level, self.plan, &self.winning_plan()?))
    }

    /// A win with the player's traitors if there is one, else with more of them, else with others.
    fn winning_plan(&self) -> Option<Plan> {
        let Self {
            level, plan, own, ..
        } = self;
        let winner = |found: Found| (found.verdict.won() != Some(false)).then_some(found.plan);
        let flood = Plan::flooding(own.clone(), "retreat");
        if self.wins(&flood) {
            return Some(flood);
        }
        if let Some(scripted) = winner(self.search(own, Some(0), None)) {
            return Some(scripted);
        }
        let solution = level.solution.clone().filter(|plan| self.wins(plan));
        let resort = solution.or_else(|| winner(self.search(&[], None, None)));
        let is_on_its_way = resort
            .as_ref()
            .is_some_and(|resort| only_in(level, plan, resort).is_empty());
        let has_room = level.budget().traitors != Some(own.len() as u64) && !own.is_empty();
        if has_room && !is_on_its_way {
            return winner(self.search(own, None, None)).or(resort);
        }
        resort
    }

    /// One change to the player's own script that wins at once.
    fn last_step(&self) -> Option<Nudge> {
        let Self { level, plan, .. } = self;
        let lines = bundles(level, lines_on(plan).cloned());
        let wins = |nudge: &Nudge| self.wins(&nudge.plan);
        let dropping = |bundle: &Vec<Line>| steps::dropping(level, plan, bundle, "and you win");
        if let Some(nudge) = lines.iter().take(MOST_TRIALS).map(dropping).find(wins) {
            return Some(nudge);
        }
        let near = (!lines.is_empty()).then(|| self.search(&self.own, Some(0), Some(plan)))?;
        let adding = |bundle: Vec<Line>| steps::adding(level, plan, &bundle);
        let missing = steps::missing(level, plan, &near.plan);
        missing.take(MOST_TRIALS).map(adding).find(wins)
    }

    /// With no goals, a step towards a higher score that moves nobody.
    fn harm_more(&self) -> Option<Nudge> {
        let Self { level, own, .. } = self;
        let higher =
            |found: Found| (found.verdict.score > self.verdict.score).then_some(found.plan);
        let flood = Some(Plan::flooding(own.clone(), "retreat")).filter(|flood| {
            self.judge(flood)
                .is_some_and(|new| new.won().is_none() && new.score > self.verdict.score)
        });
        let target = flood
            .or_else(|| higher(self.search(own, Some(0), None)))
            .or_else(|| higher(self.search(own, None, None)))?;
        towards(level, self.plan, &target)
    }

    /// A traitor without which the plan achieves as much.
    fn idle_traitor(&self) -> Option<Pos> {
        let is_idle = |&at: &Pos| {
            self.judge(&without(self.plan, at))
                .is_some_and(|new| keeps(self.level, &new, &self.verdict))
        };
        let latest_first = self.own.iter().copied().rev();
        latest_first.take(MOST_TRIALS).find(is_idle)
    }

    fn spare_traitor(&self) -> Option<Nudge> {
        let at = self.idle_traitor()?;
        Some(removing(self.plan, at, "you win without it"))
    }

    /// Trims one line. With `to_win`, only if trimming all of them would win.
    fn spare_packets(&self, to_win: bool) -> Option<Nudge> {
        let Self { level, plan, .. } = self;
        let trimmed = trim_within(level, plan, self.monitor, self.work);
        if trimmed == **plan || to_win && !self.wins(&trimmed) {
            return None;
        }
        let placement = level.placement(&plan.traitors).ok()?;
        let packets = |lines: &[&Line]| {
            script::compile(&placement, lines.iter().copied())
                .map(|all| all.packets(&placement.rules))
                .ok()
        };
        let shorten = |(index, line): (usize, &Line)| {
            let is_part = |part: &&Line| match line.verb() {
                Verb::Send => false,
                Verb::Flood => part.place() == line.place() && part.value() == line.value(),
                _ => packets(&[line, part]) == packets(&[line]),
            };
            let parts = trimmed.script.iter().filter(|part| forges(part));
            let parts: Vec<Line> = parts.filter(is_part).cloned().collect();
            let next = plan.with_lines(index..index + 1, parts.iter().cloned());
            let new = self.judge(&next).filter(|new| {
                new.packets < self.verdict.packets && keeps(level, new, &self.verdict)
            })?;
            let saved = plural(self.verdict.packets - new.packets, "packet");
            let advice = if parts.is_empty() {
                format!("Drop this, which saves {saved} and loses nothing")
            } else {
                format!("Unfold this line and drop its idle packets, which saves {saved}")
            };
            let sentence = format!("{advice}: {}.", line.sentence());
            Some(Nudge::new(sentence, steps::seat(level, line), next))
        };
        let lines = plan.script.iter().enumerate();
        let changed = lines.filter(|(_, line)| !trimmed.script.contains(line));
        changed.take(MOST_TRIALS).find_map(shorten)
    }

    /// A better record from a new script, with at most two traitors moved. It comes in one piece,
    /// since half of it would lose.
    fn improve(&self) -> Option<Nudge> {
        let mut movable = std::iter::once(&[][..]).chain(self.own.chunks(2).take(3));
        movable.find_map(|moved| self.improve_by_moving(moved))
    }

    fn improve_by_moving(&self, moved: &[Pos]) -> Option<Nudge> {
        let Self {
            level, plan, own, ..
        } = self;
        let mut kept = own.clone();
        kept.retain(|at| !moved.contains(at));
        let found = self.search(&kept, Some((own.len() - kept.len()) as u64), Some(plan));
        let figures =
            |record: Category| (record.figure(&found.verdict), record.figure(&self.verdict));
        let order = [Category::Nodes, Category::Packets, Category::Traitors];
        let record = order
            .into_iter()
            .find(|&record| figures(record).0 != figures(record).1)?;
        let (new, old) = figures(record);
        if found.verdict.won() == Some(false) || !record.beats(new, old) {
            return None;
        }
        let list = |nodes: &[Pos]| Vec::from_iter(nodes.iter().map(Pos::to_string)).join(" and ");
        let to = only_in(level, &found.plan, plan);
        let from = only_in(level, plan, &found.plan);
        let change = match (&from[..], &to[..]) {
            ([], []) => "Keep your traitors and change their orders".into(),
            (_, []) => format!("Do without {} and change the orders", list(&from)),
            _ => format!("Give up {} for {}, with new orders", list(&from), list(&to)),
        };
        let sentence = format!(
            "{change}: that makes it {} {}, not {}.",
            figure(new),
            record.words(level),
            figure(old)
        );
        let at = to.first().or(from.first()).copied();
        let plan = with_lines_off(in_recipes(level, found.plan), plan);
        Some(Nudge { sentence, at, plan })
    }
}
