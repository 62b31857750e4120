//! Proves the best attack optimal, by listing placements from the smallest up and ruling each out.
//!
//! A placement whose bound might beat the best attack is kept as a *candidate*, and the local search
//! looks for a script for it. The best attack only improves, so what is ruled out once stays so.

use std::cmp::Reverse;

use super::bounds::{Bound, Bounds, Proved};
use crate::engine::Stopped;
use crate::game::Measure;
use crate::grid::{CellSet, Place, Pos, Rect, subsets};
use crate::solver::model::places::mirrored;
use crate::solver::model::problem::Problem;
use crate::solver::model::scorer::{Score, Scorer};
use crate::theory::Standing;

/// No size of placement with more than this many is listed.
const MOST_PLACEMENTS: u64 = 8_000_000;
/// The listing waits while it has this many candidates.
const MOST_CANDIDATES: usize = 400;

type Placements<'a> = Box<dyn Iterator<Item = Vec<Pos>> + 'a>;

struct Candidate {
    traitors: Vec<Pos>,
    bound: Bound,
    /// How often the local search has tried it.
    turns: u64,
}

pub(crate) struct Listing<'a> {
    problem: &'a Problem,
    bounds: Bounds<'a>,
    proved: &'a Proved,
    /// The symmetries of the grid that leave the level as it is, the identity aside.
    symmetries: Vec<u32>,
    /// Every smaller placement is ruled out or among the candidates.
    size: u64,
    /// The placements of the present size that are still to be looked at.
    listing: Option<Placements<'a>>,
    /// Those are the short list of [`Self::by_cluster`].
    tiered: bool,
    candidates: Vec<Candidate>,
}

impl<'a> Listing<'a> {
    pub(crate) fn new(problem: &'a Problem, proved: &'a Proved) -> Self {
        let symmetries = (1..8)
            .filter(|&symmetry| is_symmetric(problem, symmetry))
            .collect();
        Self {
            problem,
            bounds: Bounds::new(problem),
            proved,
            symmetries,
            size: 0,
            listing: None,
            tiered: false,
            candidates: Vec::new(),
        }
    }

    /// Looks at up to `steps` more placements. True once nothing can beat `best`.
    pub(crate) fn advance(
        &mut self,
        scorer: &mut Scorer,
        best: &Score,
        steps: u64,
    ) -> Result<bool, Stopped> {
        Ok(self.rule_out(scorer, best, steps)? && best.succeeds(self.problem))
    }

    /// As [`Self::advance`], but also true if `best` loses and nothing can win.
    pub(crate) fn rule_out(
        &mut self,
        scorer: &mut Scorer,
        best: &Score,
        mut steps: u64,
    ) -> Result<bool, Stopped> {
        let bounds = &self.bounds;
        let is_open = |size| bounds.may_beat(&bounds.by_ceilings(size, self.proved), best);
        self.candidates
            .retain(|it| bounds.may_beat(&it.bound, best) && is_open(it.traitors.len() as u64));
        // More traitors only leave fewer nodes to harm, so the first futile size is the last to look at.
        while self.size <= self.problem.most_traitors()
            && bounds.may_beat(&bounds.by_counting(self.size), best)
        {
            if is_open(self.size)
                && bounds
                    .by_theorem(self.size)
                    .is_none_or(|bound| bounds.may_beat(&bound, best))
            {
                if !self.tiered
                    && let Some(shorter) = self.by_cluster(best)
                {
                    self.listing = Some(shorter);
                    self.tiered = true;
                }
                self.listing = self.listing.take().or_else(|| self.all());
                let Some(listing) = &mut self.listing else {
                    return Ok(false);
                };
                loop {
                    if steps == 0 || self.candidates.len() >= MOST_CANDIDATES {
                        return Ok(false);
                    }
                    let Some(placement) = listing.next() else {
                        break;
                    };
                    // Of placements that mirror each other, only the first is looked at.
                    let is_earlier =
                        |&symmetry: &u32| image(self.problem, symmetry, &placement) < placement;
                    if self.symmetries.iter().any(is_earlier) {
                        continue;
                    }
                    steps -= 1;
                    scorer.step()?;
                    let bound = bounds.of(&placement, scorer.monitor)?;
                    if bounds.may_beat(&bound, best) {
                        self.candidates.push(Candidate {
                            traitors: placement,
                            bound,
                            turns: 0,
                        });
                    }
                }
            }
            self.size += 1;
            self.listing = None;
            self.tiered = false;
        }
        Ok(self.candidates.is_empty())
    }

    /// Of the candidates that the local search has tried the least, the most promising.
    pub(crate) fn next_candidate(&mut self) -> Option<Vec<Pos>> {
        let candidates = self.candidates.iter_mut();
        let next = candidates.max_by_key(|it| (Reverse(it.turns), it.bound.most_nodes()))?;
        next.turns += 1;
        Some(next.traitors.clone())
    }

    /// The placements of the present size, each in row order. `None` if they are too many.
    fn all(&self) -> Option<Placements<'a>> {
        let problem = self.problem;
        let open = problem.open_area();
        let mut count = 1;
        for taken in 0..self.size {
            count = count * (open - taken) / (taken + 1);
            if count > MOST_PLACEMENTS {
                return None;
            }
        }
        if self.size == 0 {
            return Some(Box::new(std::iter::once(Vec::new())));
        }
        let nodes = problem.open.iter().flat_map(|rect| rect.positions());
        let free = nodes.filter(|&at| !problem.is_given(at)).collect();
        Some(Box::new(subsets(free, self.size as usize)))
    }

    /// A shorter list, for one or two traitors. While every cluster is correct, Theorem 1 keeps the
    /// harm to a few unreliable nodes. If that cannot beat `best`, only the patterns that do more
    /// to one cluster need be listed, in each cluster in turn.
    fn by_cluster(&self, best: &Score) -> Option<Placements<'a>> {
        let problem = self.problem;
        let grid = self.problem.grid;
        let size = self.size;
        let too_little = |harm| !self.bounds.may_beat(&self.bounds.by_harm(size, harm), best);
        if !(1..=2).contains(&size)
            || !problem.given.is_empty()
            || !too_little(size * self.bounds.lone_loss?)
        {
            return None;
        }
        let matters = |pattern: &Vec<_>| {
            let standing = Standing::of(grid.n, pattern.iter().copied().collect());
            !standing.correct || !too_little((grid.n.pow(2) - standing.reliable.count()).into())
        };
        let patterns: Vec<_> = subsets(CellSet::whole(grid.n).cells().collect(), size as usize)
            .filter(matters)
            .collect();
        let clusters = Rect::square(Pos::default(), grid.span(grid.k - 1));
        let everywhere = move |pattern: Vec<_>| {
            clusters.positions().map(move |at| {
                let node = |&cell| grid.child(Place::new(1, at), cell).pos;
                pattern.iter().map(node).collect()
            })
        };
        let placements = patterns.into_iter().flat_map(everywhere);
        let admitted = placements.filter(|placement: &Vec<Pos>| problem.admits(placement));
        Some(Box::new(admitted))
    }
}

/// `nodes` under a symmetry of the grid, in row order.
fn image(problem: &Problem, symmetry: u32, nodes: &[Pos]) -> Vec<Pos> {
    let mirror = |&at: &Pos| mirrored(problem.grid.bounds(), symmetry, at);
    let mut image: Vec<Pos> = nodes.iter().map(mirror).collect();
    image.sort_unstable();
    image
}

fn is_symmetric(problem: &Problem, symmetry: u32) -> bool {
    let level = &problem.level;
    let mirror = |at| mirrored(problem.grid.bounds(), symmetry, at);
    let mirror_rect = |rect: Rect| Rect::spanning(mirror(rect.from), mirror(rect.to));
    let is_barred = |&rect: &Rect| level.barred.contains(&mirror_rect(rect));
    let mut regions = level.goals().iter().filter_map(|goal| goal.region);
    // The reliable set breaks its ties in row order, which no symmetry keeps.
    !problem.counts(Measure::is_theory)
        && mirror(level.source) == level.source
        && level.barred.iter().all(is_barred)
        && regions.all(|rect| mirror_rect(rect) == rect)
        && image(problem, symmetry, &problem.given) == problem.given
}
