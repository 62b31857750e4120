//! An attack in lineup: who stands where and which lies each tells. The script follows from that.

use std::collections::BTreeSet;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::scripter::{Scripter, Style};
use super::spread::Spreader;
use crate::game::{Measure, Verb};
use crate::grid::{Grid, Place, Pos};
use crate::protocol::Value;
use crate::solver::model::compiled::{CompiledPlan, normalise};
use crate::solver::model::places::pick;
use crate::solver::model::problem::Problem;

/// A bit for each value that a traitor speaks for. For the truth, that is to relay it.
type Assignment = u32;

#[derive(Clone, Debug)]
pub(super) struct Lineup {
    pub(super) traitors: Vec<Pos>,
    /// For the player's traitors, and then for the problem's helpers.
    roles: Vec<Assignment>,
    /// How the lies are scripted. With no style they are flooded.
    pub(super) style: Option<Style>,
    /// Nobody lies, so that no step is spent on roles.
    silent: bool,
    /// The traitors are only a pattern, which is repeated in each member that it marks, at every tier.
    nested: bool,
}

pub(super) fn any_style(problem: &Problem, rng: &mut ChaCha8Rng) -> Style {
    let Grid { n, k } = problem.grid;
    let mut spare_lanes = Style::default().spare_lanes;
    // Two are drawn even where fewer are used, since a challenge's seed rests on the order of the draws.
    for spare in spare_lanes.iter_mut().take(k.max(3) as usize - 1) {
        *spare = if rng.random_ratio(1, 8 * k) {
            n
        } else {
            rng.random_ratio(3, 5).into()
        };
    }
    Style {
        spare_lanes,
        thorough: rng.random_ratio(1, 4),
        relay: problem.level.allows(Verb::Relay) && rng.random_ratio(3, 4),
        outward: problem.grid.k > 1 && problem.is_capped() && rng.random(),
        salt: rng.random_range(0..8 * problem.grid.n),
    }
}

/// The role of telling the lie that is wanted nearest to `at`.
fn nearest_lie(problem: &Problem, at: Pos) -> Option<Assignment> {
    let goals = problem
        .level
        .goals()
        .iter()
        .filter(|goal| goal.at_least.is_some());
    let (_, lie) = goals
        .filter_map(|goal| Some((goal.region?.centre().distance(at), goal.lie.clone()?)))
        .min()?;
    let index = problem
        .values
        .iter()
        .position(|value| *value == Value::Lie(lie.clone()))?;
    (index <= problem.lies).then(|| 1 << index)
}

impl Lineup {
    pub(super) fn new(
        problem: &Problem,
        rng: &mut ChaCha8Rng,
        traitors: Vec<Pos>,
        silent: bool,
    ) -> Self {
        let style = (!silent && rng.random_ratio(3, 4)).then(|| any_style(problem, rng));
        let every_lie = if silent { 0 } else { (2 << problem.lies) - 2 };
        let mut lineup = Self {
            roles: vec![every_lie; traitors.len() + problem.helpers.len()],
            traitors,
            style,
            silent,
            nested: false,
        };
        match rng.random_range(0..4) {
            _ if silent || problem.lies == 1 => {}
            0 => {}
            1 => (0..lineup.roles.len()).for_each(|_| lineup.change_roles(problem, rng)),
            _ => {
                lineup.roles = lineup
                    .speakers(problem)
                    .map(|at| nearest_lie(problem, at).unwrap_or(every_lie))
                    .collect()
            }
        }
        lineup
    }

    fn speakers<'a>(&'a self, problem: &'a Problem) -> impl Iterator<Item = Pos> {
        self.traitors.iter().chain(&problem.helpers).copied()
    }

    /// Gives a new role to one traitor, or to all in its cluster or district.
    fn change_roles(&mut self, problem: &Problem, rng: &mut ChaCha8Rng) {
        let speakers: Vec<Pos> = self.speakers(problem).collect();
        if speakers.is_empty() {
            return;
        }
        let block = problem
            .grid
            .holder(pick(rng, &speakers), rng.random_range(0..=problem.grid.k));
        let lies = match rng.random_range(0..6) {
            _ if self.silent => 0,
            0 => 0,
            1 => (2 << problem.lies) - 2,
            _ => 2 << rng.random_range(0..problem.lies as u32),
        };
        let role = lies | Assignment::from(problem.wants_truth_relayed() && rng.random());
        let members = speakers
            .iter()
            .zip(&mut self.roles)
            .filter(|(at, _)| problem.grid.rect(block).contains(**at));
        members.for_each(|(_, old)| *old = role);
    }

    /// What silences a cluster silences a district, with silenced clusters in the place of traitors.
    /// It keeps few enough traitors that the repeated pattern has no more than this lineup.
    pub(super) fn nest(&mut self, problem: &Problem) {
        let fits = |size: &usize| size.pow(problem.grid.k - 1) <= self.traitors.len();
        self.traitors
            .truncate((0..).take_while(fits).last().unwrap_or(0));
        self.nested = true;
    }

    /// As many traitors in a new formation, scripted in the same manner.
    pub(super) fn afresh(&self, problem: &Problem, rng: &mut ChaCha8Rng) -> Self {
        let traitors = problem.formation(rng, self.traitors.len());
        let style = self.style.map(|_| any_style(problem, rng));
        Self {
            style,
            nested: self.nested,
            ..Self::new(problem, rng, traitors, self.silent)
        }
    }

    /// A lineup one change away, if the level admits it.
    pub(super) fn varied(
        &self,
        problem: &Problem,
        rng: &mut ChaCha8Rng,
        may_move: bool,
    ) -> Option<Self> {
        let mut next = self.clone();
        let has_roles = !self.silent || problem.wants_truth_relayed();
        match rng.random_range(if may_move && !self.traitors.is_empty() {
            0..20
        } else {
            0..4
        }) {
            0..3 if self.style.is_some() => {
                let old = self.style?;
                let new = any_style(problem, rng);
                next.style = Some(pick(
                    rng,
                    &[
                        new,
                        Style {
                            salt: new.salt,
                            ..old
                        },
                        Style {
                            salt: old.salt,
                            ..new
                        },
                    ],
                ));
            }
            0..4 if has_roles => next.change_roles(problem, rng),
            _ if !may_move || self.traitors.is_empty() => return None,
            4 => return Some(self.afresh(problem, rng)),
            _ => problem.shift(rng, &mut next.traitors),
        }
        problem.admits(&next.traitors).then_some(next)
    }

    pub(super) fn compiled(&self, problem: &Problem, spreader: &mut Spreader) -> CompiledPlan {
        if self.nested {
            let grid = problem.grid;
            let cell = |at: Pos| problem.grid.cell(Place::node(at));
            let within = |block: Place| {
                self.traitors
                    .iter()
                    .map(move |&at| grid.child(block, cell(at)))
            };
            let first = self
                .traitors
                .iter()
                .map(|&at| grid.child(grid.holder(at, grid.k - 1), cell(at)));
            let places = (2..grid.k).fold(Vec::from_iter(first), |blocks, _| {
                blocks.into_iter().flat_map(within).collect()
            });
            let nodes = places.into_iter().map(|node| node.pos);
            let free: BTreeSet<Pos> = nodes.filter(|&at| problem.is_free(at)).collect();
            return CompiledPlan::silent(problem, free.into_iter().collect());
        }
        let mut compiled = CompiledPlan::silent(problem, self.traitors.clone());
        let traitors = self.style.map(|_| problem.all_traitors(&self.traitors));
        for (index, conduct) in compiled
            .conducts
            .iter_mut()
            .enumerate()
            .take(1 + problem.lies)
        {
            let speaks = self
                .speakers(problem)
                .zip(&self.roles)
                .filter(|(_, role)| *role >> index & 1 == 1);
            let mut speakers: Vec<Pos> = speaks.map(|(at, _)| at).collect();
            if problem.helpers.len() < problem.given.len() {
                // A given traitor with no role of its own joins the one that it touches.
                let near = speakers
                    .iter()
                    .flat_map(|&at| problem.grid.ring(Place::node(at)));
                let recruits: Vec<Pos> = near
                    .map(|near| near.pos)
                    .filter(|&at| problem.is_given(at))
                    .collect();
                speakers.extend(recruits);
            }
            match self.style.zip(traitors.as_ref()) {
                _ if index == 0 => conduct.relays = speakers,
                None => conduct.floods = speakers,
                Some((style, traitors)) => {
                    *conduct =
                        Scripter::new(&problem.rules, traitors, &speakers, style, spreader).lie()
                }
            }
            normalise(conduct);
        }
        compiled
    }
}

impl Problem {
    /// Whether more of the truth could help with a goal or the score.
    pub(super) fn wants_truth_relayed(&self) -> bool {
        let counts_truth =
            self.counts(|measure| matches!(measure, Measure::Informed | Measure::Torn));
        self.level.allows(Verb::Relay) && (self.is_capped() || counts_truth)
    }

    /// Out of eight walks, how many should tell no lie.
    pub(super) fn silent_eighths(&self) -> u32 {
        let by_lies = |measure| {
            matches!(
                measure,
                Measure::Fooled | Measure::Torn | Measure::Captive | Measure::Confused
            )
        };
        let goals = || self.level.goals().iter();
        let may_gain = self.counts(|measure| by_lies(measure) || measure == Measure::Harmed)
            || goals().any(|goal| goal.at_most.is_some() && !goal.count.is_theory());
        match () {
            () if !self.level.can_forge() || !may_gain => 8,
            () if goals().any(|goal| by_lies(goal.count) && goal.at_least > Some(0)) => 0,
            () if goals().any(|goal| goal.count != Measure::Harmed) => 6,
            () if by_lies(self.level.score) || self.most_traitors() >= 1 << self.grid.k => 1,
            () => 3,
        }
    }
}
