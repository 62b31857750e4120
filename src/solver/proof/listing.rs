//! The exhaustive side of the search: it rules out every placement that might beat the best attack.
//!
//! A placement that it cannot rule out is a candidate, which the local search then tries to make good.
//! The best only improves, so what was ruled out once stays so.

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

pub(crate) struct Listing<'a> {
    problem: &'a Problem,
    bounds: Bounds<'a>,
    proved: &'a Proved,
    /// The symmetries of the grid that leave the level as it is, the identity aside.
    symmetries: Vec<u32>,
    /// Every smaller placement is ruled out or among the candidates.
    size: u64,
    listing: Option<Placements<'a>>,
    /// The listing goes a tier at a time.
    tiered: bool,
    /// Each with the turns that the local search has had at it.
    candidates: Vec<(Vec<Pos>, Bound, u64)>,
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
        mut steps: u64,
    ) -> Result<bool, Stopped> {
        let bounds = &self.bounds;
        let is_open = |size| bounds.may_beat(&bounds.by_ceilings(size, self.proved), best);
        self.candidates.retain(|(placement, bound, _)| {
            bounds.may_beat(bound, best) && is_open(placement.len() as u64)
        });
        // More traitors only leave fewer nodes to harm, so the first futile size is the last to look at.
        while self.size <= self.problem.most_traitors()
            && bounds.may_beat(&bounds.by_counting(self.size), best)
        {
            if is_open(self.size)
                && bounds
                    .by_theorem(self.size)
                    .is_none_or(|bound| bounds.may_beat(&bound, best))
            {
                if let Some(shorter) = (!self.tiered).then(|| self.by_cluster(best)).flatten() {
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
                    if self
                        .symmetries
                        .iter()
                        .any(|&symmetry| image(self.problem, symmetry, &placement) < placement)
                    {
                        continue;
                    }
                    steps -= 1;
                    scorer.step()?;
                    let bound = bounds.of(&placement, scorer.monitor)?;
                    if bounds.may_beat(&bound, best) {
                        self.candidates.push((placement, bound, 0));
                    }
                }
            }
            self.size = self.size + 1;
            self.listing = None;
            self.tiered = false;
        }
        Ok(self.candidates.is_empty() && best.succeeds(self.problem))
    }

    /// Of the candidates that the local search has tried the least, the most promising.
    pub(crate) fn next_candidate(&mut self) -> Option<Vec<Pos>> {
        let candidates = self.candidates.iter_mut();
        let (placement, _, turns) =
            candidates.max_by_key(|(_, bound, turns)| (Reverse(*turns), bound.most_nodes()))?;
        *turns += 1;
        Some(placement.clone())
    }

    /// The placements of the present size, each in row order. `None` if they are too many.
    fn all(&self) -> Option<Placements<'a>> {
        let problem = self.problem;
        let open: u64 = problem.open.iter().map(|rect| rect.area()).sum();
        (0..self.size).try_fold(1, |count: u64, taken| {
            Some(count * (open - taken) / (taken + 1)).filter(|&count| count <= MOST_PLACEMENTS)
        })?;
        if self.size == 0 {
            return Some(Box::new(std::iter::once(Vec::new())));
        }
        let nodes = problem.open.iter().flat_map(|rect| rect.positions());
        Some(Box::new(subsets(
            nodes.filter(|&at| !problem.is_given(at)).collect(),
            self.size as usize,
        )))
    }

    /// A tier at a time, for one or two traitors. While every cluster is correct, Theorem 1 keeps the
    /// harm to the few unreliable nodes beside them. If that is too little, only the patterns that
    /// make one cluster incorrect are left, in each cluster.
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
                pattern
                    .iter()
                    .map(|&cell| grid.child(Place::new(1, at), cell).pos)
                    .collect()
            })
        };
        Some(Box::new(
            patterns
                .into_iter()
                .flat_map(everywhere)
                .filter(|placement: &Vec<Pos>| problem.admits(placement)),
        ))
    }
}

fn image(problem: &Problem, symmetry: u32, nodes: &[Pos]) -> Vec<Pos> {
    let mut image: Vec<Pos> = nodes
        .iter()
        .map(|&at| mirrored(problem.grid.bounds(), symmetry, at))
        .collect();
    image.sort_unstable();
    image
}

fn is_symmetric(problem: &Problem, symmetry: u32) -> bool {
    let level = &problem.level;
    let mirror = |at| mirrored(problem.grid.bounds(), symmetry, at);
    let mirror_rect = |rect: Rect| Rect::spanning(mirror(rect.from), mirror(rect.to));
    // The reliable set breaks its ties in row order, which no symmetry keeps.
    !problem.counts(Measure::is_theory)
        && mirror(level.source) == level.source
        && level
            .barred
            .iter()
            .all(|&rect| level.barred.contains(&mirror_rect(rect)))
        && level
            .goals()
            .iter()
            .filter_map(|goal| goal.region)
            .all(|rect| mirror_rect(rect) == rect)
        && image(problem, symmetry, &problem.given) == problem.given
}
