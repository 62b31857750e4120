//! A *lineup* says only where the traitors stand and which values each speaks for. Its script is
//! derived from that, so the search can move a traitor without mending a script by hand.

use std::collections::BTreeSet;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::scripter::{Scripter, Style};
use super::spread::Spreader;
use crate::game::Measure::{Captive, Confused, Fooled, Harmed, Informed, Torn};
use crate::game::Verb;
use crate::grid::{Grid, Place, Pos};
use crate::protocol::{Forged, Value};
use crate::solver::model::compiled::{CompiledPlan, normalise};
use crate::solver::model::places::pick;
use crate::solver::model::problem::Problem;

/// A bit for each value that a traitor speaks for. For the truth, that is to relay it.
type Role = u32;

#[derive(Clone, Debug)]
pub(super) struct Lineup {
    pub(super) traitors: Vec<Pos>,
    /// For the player's traitors, and then for the problem's helpers.
    roles: Vec<Role>,
    /// How the lies are scripted. With no style they are flooded.
    pub(super) style: Option<Style>,
    /// Nobody lies, so that no step is spent on roles.
    silent: bool,
    /// The traitors are only a pattern, which is repeated in each member that it marks, at every tier.
    nested: bool,
}

/// A random style of script that the level allows.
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
fn nearest_lie(problem: &Problem, at: Pos) -> Option<Role> {
    let goals = problem.level.goals().iter();
    let (_, lie) = goals
        .filter(|goal| goal.at_least.is_some())
        .filter_map(|goal| Some((goal.region?.centre().distance(at), goal.lie.clone()?)))
        .min()?;
    let lie = Value::Lie(lie);
    let index = problem.values.iter().position(|value| *value == lie)?;
    (index <= problem.lies).then(|| 1 << index)
}

impl Lineup {
    /// Gives `traitors` a random style and random roles.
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
        let roll = rng.random_range(0..4);
        if silent || problem.lies == 1 || roll == 0 {
            return lineup;
        }
        if roll == 1 {
            for _ in 0..lineup.roles.len() {
                lineup.change_roles(problem, rng);
            }
        } else {
            let role = |at| nearest_lie(problem, at).unwrap_or(every_lie);
            lineup.roles = lineup.speakers(problem).map(role).collect();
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
        let role = lies | Role::from(problem.wants_truth_relayed() && rng.random());
        for (&at, old) in speakers.iter().zip(&mut self.roles) {
            if problem.grid.rect(block).contains(at) {
                *old = role;
            }
        }
    }

    /// Makes the traitors a pattern that is repeated at every tier. What silences a cluster
    /// silences a district too, with silenced clusters in the place of traitors. The pattern is cut
    /// short, so that repeating it takes no more traitors than there were.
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
        let can_move = may_move && !self.traitors.is_empty();
        match rng.random_range(if can_move { 0..20 } else { 0..4 }) {
            0..3 if self.style.is_some() => {
                let old = self.style?;
                let new = any_style(problem, rng);
                let mixed = |style: Style, salt| Style { salt, ..style };
                let styles = [new, mixed(old, new.salt), mixed(new, old.salt)];
                next.style = Some(pick(rng, &styles));
            }
            0..4 if has_roles => next.change_roles(problem, rng),
            _ if !can_move => return None,
            4 => return Some(self.afresh(problem, rng)),
            _ => problem.shift(rng, &mut next.traitors),
        }
        problem.admits(&next.traitors).then_some(next)
    }

    /// The free nodes that the pattern marks, when it is repeated at every tier.
    fn nested_traitors(&self, problem: &Problem) -> Vec<Pos> {
        let grid = problem.grid;
        let pattern = self.traitors.iter();
        let member = |block: Place, at: Pos| grid.child(block, grid.cell(Place::node(at)));
        let top = |&at: &Pos| member(grid.holder(at, grid.k - 1), at);
        let mut places: Vec<Place> = pattern.clone().map(top).collect();
        for _ in 2..grid.k {
            let within = |block| pattern.clone().map(move |&at| member(block, at));
            places = places.into_iter().flat_map(within).collect();
        }
        let nodes = places.into_iter().map(|node| node.pos);
        let free: BTreeSet<Pos> = nodes.filter(|&at| problem.is_free(at)).collect();
        free.into_iter().collect()
    }

    /// The plan in which each traitor plays its role.
    pub(super) fn compiled(&self, problem: &Problem, spreader: &mut Spreader) -> CompiledPlan {
        if self.nested {
            return CompiledPlan::silent(problem, self.nested_traitors(problem));
        }
        let mut compiled = CompiledPlan::silent(problem, self.traitors.clone());
        let traitors = self.style.map(|_| problem.all_traitors(&self.traitors));
        for (index, conduct) in (0..=problem.lies).zip(&mut compiled.conducts) {
            let speaks = self
                .speakers(problem)
                .zip(&self.roles)
                .filter(|(_, role)| *role >> index & 1 == 1);
            let mut speakers: Vec<Pos> = speaks.map(|(at, _)| at).collect();
            if problem.helpers.len() < problem.given.len() {
                // A given traitor with no role of its own joins the one that it touches.
                for at in speakers.clone() {
                    let near = problem.grid.ring(Place::node(at)).map(|near| near.pos);
                    speakers.extend(near.filter(|&at| problem.is_given(at)));
                }
            }
            match self.style.zip(traitors.as_ref()) {
                _ if index == 0 => conduct.relays = speakers,
                None => conduct.floods = speakers,
                Some((style, traitors)) => {
                    *conduct = Scripter::new(problem, traitors, &speakers, style, spreader).lie();
                    let spares = self.spares(problem, &speakers, style, spreader);
                    conduct.forged.extend(spares);
                }
            }
            normalise(conduct);
        }
        compiled
    }

    /// On a level with arrests, the packets by which the `speakers` who are left would carry on.
    fn spares(
        &self,
        problem: &Problem,
        speakers: &[Pos],
        style: Style,
        spreader: &mut Spreader,
    ) -> Vec<Forged> {
        let mut spares = Vec::new();
        for arrested in problem.level.ways_to_arrest(&self.traitors).skip(1) {
            let rest = |all: &[Pos]| {
                Vec::from_iter(all.iter().copied().filter(|at| !arrested.contains(at)))
            };
            let traitors = problem.all_traitors(&rest(&self.traitors));
            spares.extend(
                Scripter::new(problem, &traitors, &rest(speakers), style, spreader)
                    .lie()
                    .forged,
            );
        }
        spares
    }
}

impl Problem {
    /// Whether more of the truth could help with a goal or the score.
    pub(super) fn wants_truth_relayed(&self) -> bool {
        let counts_truth = self.counts(|measure| matches!(measure, Informed | Torn));
        self.level.allows(Verb::Relay) && (self.is_capped() || counts_truth)
    }

    /// Out of eight walks, how many should tell no lie.
    pub(super) fn silent_eighths(&self) -> u32 {
        let by_lies = |measure| matches!(measure, Fooled | Torn | Captive | Confused);
        let goals = || self.level.goals().iter();
        let may_gain = self.counts(|measure| by_lies(measure) || measure == Harmed)
            || goals().any(|goal| goal.at_most.is_some() && !goal.count.is_theory());
        if !self.level.can_forge() || !may_gain {
            8
        } else if goals().any(|goal| by_lies(goal.count) && goal.at_least > Some(0)) {
            0
        } else if goals().any(|goal| goal.count != Harmed) {
            6
        } else if by_lies(self.level.score) || self.most_traitors() >= 1 << self.grid.k {
            1
        } else {
            3
        }
    }
}
