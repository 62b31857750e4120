//! Lays a recipe in a block, with the recipes below it in that block's members.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::poses::{self, Candidate};
use crate::game::script::lanes;
use crate::game::script::placement::Placement;
use crate::game::script::recipe::{Arrow, Pose, Recipe, Route, Symmetry, Usage};
use crate::game::{Misfit, ScriptError};
use crate::grid::{Cell, Place, Pos, Rect, Side};
use crate::protocol::Slot;

/// The arrows that may be tried in all, which bounds the time that a hostile file can take.
const MAX_TRIES: usize = 5_000_000;

/// A recipe laid in one block.
#[derive(Debug)]
pub(crate) struct Fit {
    pub(crate) pose: Pose,
    /// In the block's own rows and columns. A ballot's recipe has its pose, unless it is a `Cross`.
    pub(crate) arrows: Vec<Arrow>,
    /// For each arrow but a `Cross`, its sender and packet.
    pub(crate) paths: Vec<Option<(Cell, Slot)>>,
    /// The traitors that it still needs, in order.
    pub(crate) missing: Vec<Pos>,
}

type Fitted = Result<Rc<Fit>, Misfit>;

/// Remembers what it has fitted, so one fitter should serve all the questions about a line.
pub(crate) struct Fitter<'a> {
    pub(crate) placement: &'a Placement,
    /// If traitors may be added, the ground where they may not.
    barred: Option<&'a [Rect]>,
    known: FxHashMap<(Usage, Symmetry, Place), Fitted>,
    tries: usize,
}

impl<'a> Fitter<'a> {
    /// Fits recipes to the traitors as they stand.
    pub(crate) fn new(placement: &'a Placement) -> Self {
        Self {
            placement,
            barred: None,
            known: FxHashMap::default(),
            tries: 0,
        }
    }

    /// Also takes poses that need more traitors, the fewer the better.
    pub(crate) fn recruiting(placement: &'a Placement, barred: &'a [Rect]) -> Self {
        Self {
            barred: Some(barred),
            ..Self::new(placement)
        }
    }

    /// Gives the next question the whole allowance of tries.
    pub(crate) fn renew_tries(&mut self) {
        if std::mem::take(&mut self.tries) > MAX_TRIES {
            // Some of the misfits may be due to the limit alone.
            self.known.clear();
        }
    }

    /// `first` is the symmetry to try first: that of the recipe above.
    fn fit(&mut self, usage: &Usage, first: Symmetry, block: Place) -> Fitted {
        let key = (usage.clone(), first, block);
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }
        let fitted = self
            .check(&usage.recipe, block)
            .and_then(|()| match usage.pose {
                Some(pose) => self.lay(&usage.recipe, pose, block),
                None => self.search(&usage.recipe, first, block),
            });
        self.known.insert(key, fitted.clone());
        fitted
    }

    /// Fits a recipe for a line of a script, whose error must name the recipe and the block.
    pub(crate) fn fit_line(
        &mut self,
        usage: &Usage,
        first: Symmetry,
        block: Place,
    ) -> Result<Rc<Fit>, ScriptError> {
        self.fit(usage, first, block).map_err(|why| match why {
            Misfit::Flaw(flaw) => ScriptError::Flaw(flaw),
            why => ScriptError::Misfit {
                recipe: usage.recipe.name.clone(),
                grid: self.placement.rules.grid,
                block,
                why: Box::new(why),
            },
        })
    }

    /// `usage`, with the pose that it takes in `block`.
    pub(crate) fn with_pose(
        &mut self,
        usage: &Usage,
        first: Symmetry,
        block: Place,
    ) -> Result<Usage, ScriptError> {
        let pose = self.fit_line(usage, first, block)?.pose;
        Ok(Usage::posed(usage.recipe.clone(), pose))
    }

    /// `usage` without its pose, if it would take that pose anyway.
    pub(crate) fn plainest(&mut self, usage: Usage, block: Place) -> Usage {
        self.renew_tries();
        let bare = Usage::of(usage.recipe.clone());
        let posed = self.fit(&usage, Symmetry::default(), block);
        match (posed, self.fit(&bare, Symmetry::default(), block)) {
            (Ok(posed), Ok(first)) if first.arrows == posed.arrows => bare,
            _ => usage,
        }
    }

    /// Every way in which `recipe` fits with no more traitors than its best does.
    pub(crate) fn every_fit(
        &mut self,
        recipe: &Arc<Recipe>,
        block: Place,
    ) -> Result<Vec<Rc<Fit>>, Misfit> {
        let best = self.fit(&Usage::of(recipe.clone()), Symmetry::default(), block)?;
        let poses = self.poses(recipe, Symmetry::default(), block);
        let chosen = poses.iter().find(|other| other.pose == best.pose);
        let least_vacant = chosen.map(|chosen| chosen.vacant);
        let mut fits = vec![best.clone()];
        for Candidate { vacant, pose, .. } in poses {
            // While it lacks traitors it could stand almost anywhere, so only its turns are offered.
            let is_only_moved = !best.missing.is_empty()
                && fits
                    .iter()
                    .any(|known| known.pose.symmetry() == pose.symmetry());
            if Some(vacant) == least_vacant
                && !is_only_moved
                && let Ok(fit) = self.lay(recipe, pose, block)
                && fit.missing.len() == best.missing.len()
                && fits.iter().all(|known| known.arrows != fit.arrows)
            {
                fits.push(fit);
            }
        }
        Ok(fits)
    }

    /// What stops it in every pose.
    fn check(&self, recipe: &Recipe, block: Place) -> Result<(), Misfit> {
        let rules = &self.placement.rules;
        let tier = block.tier - 1;
        let area = rules.grid.rect(block);
        let mut barred = self.barred.into_iter().flatten();
        if let Some(flaw) = &recipe.flaw {
            Err(Misfit::Flaw(flaw.clone()))
        } else if recipe.arrows.is_empty() {
            Ok(())
        } else if recipe.tier != tier {
            Err(Misfit::WrongTier {
                drawn: recipe.tier,
                found: tier,
            })
        } else if tier > 0 && recipe.arrows.iter().any(|arrow| arrow.votes.is_none()) {
            Err(Misfit::NoVotes)
        } else if !rules.zones && recipe.arrows.iter().any(|arrow| arrow.route.is_vouch()) {
            Err(Misfit::NoZones)
        } else if barred.any(|region| region.overlap(area) == Some(area))
            && self.placement.occupied(block).is_empty()
        {
            Err(Misfit::Barred)
        } else {
            Ok(())
        }
    }

    /// Among the poses with the fewest vacant members that fit, the first that needs the fewest traitors.
    fn search(&mut self, recipe: &Recipe, first: Symmetry, block: Place) -> Fitted {
        let mut best: Option<(u32, Rc<Fit>)> = None;
        let mut first_misfit = None;
        let poses = self.poses(recipe, first, block);
        let most_vacant = poses.last().map_or(0, |last| last.vacant);
        for Candidate { vacant, pose, .. } in poses {
            if let Some((least, fit)) = &best
                && (vacant > *least
                    || fit.missing.is_empty()
                    || vacant > 0 && vacant == most_vacant)
            {
                break;
            }
            match self.lay(recipe, pose, block) {
                Ok(fit) => {
                    if best
                        .as_ref()
                        .is_none_or(|(_, best)| fit.missing.len() < best.missing.len())
                    {
                        best = Some((vacant, fit));
                    }
                }
                Err(misfit) if self.tries > MAX_TRIES => return Err(misfit),
                Err(misfit) => first_misfit = first_misfit.or(Some(misfit)),
            }
        }
        best.map(|(_, fit)| fit)
            .ok_or(first_misfit.unwrap_or(Misfit::TooWide))
    }

    /// The poses worth trying, in order.
    fn poses(&mut self, recipe: &Recipe, first: Symmetry, block: Place) -> Vec<Candidate> {
        let n = self.placement.rules.grid.n;
        let occupied = self.placement.occupied(block);
        self.tries += 8 * recipe.arrows.len() + 100;
        if self.barred.is_some() {
            return poses::all(recipe, first, n, occupied);
        }
        let mut found = poses::manned(recipe, first, n, occupied);
        if found.is_empty() {
            // The nearest miss tells the player which traitor is lacking.
            found.extend(poses::all(recipe, first, n, occupied).first());
        }
        found
    }

    fn lay(&mut self, recipe: &Recipe, pose: Pose, block: Place) -> Fitted {
        let rules = &self.placement.rules;
        let grid = rules.grid;
        self.try_more(recipe.arrows.len())?;
        let mut arrows = Vec::new();
        let mut paths = Vec::new();
        let mut missing = Vec::new();
        for arrow in &recipe.arrows {
            let mut arrow = arrow.posed(grid.n, pose)?;
            if let Some(votes) = &arrow.votes {
                lanes::chosen(rules, votes.lanes.as_deref())?;
            }
            let path = arrow.route.laid(grid.n, Pose::default())?;
            match (path, &mut arrow.votes) {
                (None, _) => {}
                (Some((from, _)), None) => {
                    missing.extend(self.recruit(grid.child(block, from).pos)?)
                }
                (Some((from, slot)), Some(votes)) => {
                    let receiver = grid.child(block, from.moved(slot.side().offset()));
                    let inner = self.fit(&votes.by, pose.symmetry(), receiver)?;
                    votes.by.pose = Some(inner.pose);
                    let side = slot.side().opposite();
                    let lanes = votes.lanes.as_deref();
                    missing.extend(self.ballot_needs(&inner, receiver, side, lanes)?);
                }
            }
            paths.push(path);
            arrows.push(arrow);
        }
        missing.sort_unstable();
        missing.dedup();
        Ok(Rc::new(Fit {
            pose,
            arrows,
            paths,
            missing,
        }))
    }

    /// The traitors that a ballot by `fit` still needs: the recipe's own, and those who send its `Cross`es.
    pub(crate) fn ballot_needs(
        &mut self,
        fit: &Fit,
        block: Place,
        side: Side,
        named_lanes: Option<&[u32]>,
    ) -> Result<Vec<Pos>, Misfit> {
        let rules = &self.placement.rules;
        let grid = rules.grid;
        let mut missing = fit.missing.clone();
        for cross in fit.crosses() {
            for lane in lanes::chosen(rules, named_lanes)? {
                let voter = grid.child(block, Cell::on_side(grid.n, side, lane));
                let sender = grid.neighbour(voter, side).ok_or(Misfit::NoSender)?;
                self.try_more(1)?;
                missing.extend(match &cross.votes {
                    None => Vec::from_iter(self.recruit(sender.pos)?),
                    Some(votes) => {
                        let inner = self.fit(&votes.by, fit.pose.symmetry(), voter)?;
                        self.ballot_needs(&inner, voter, side, votes.lanes.as_deref())?
                    }
                });
            }
        }
        missing.sort_unstable();
        missing.dedup();
        Ok(missing)
    }

    fn try_more(&mut self, tries: usize) -> Result<(), Misfit> {
        self.tries += tries;
        if self.tries > MAX_TRIES {
            return Err(Misfit::TooManyTries { limit: MAX_TRIES });
        }
        Ok(())
    }

    /// `node`, if a traitor must be placed there.
    fn recruit(&self, node: Pos) -> Result<Option<Pos>, Misfit> {
        if self.placement.has_traitor(node) {
            return Ok(None);
        }
        let barred = self.barred.ok_or(Misfit::NeedsTraitor(node))?;
        if node == self.placement.rules.source {
            Err(Misfit::NeedsSource(node))
        } else if barred.iter().any(|region| region.contains(node)) {
            Err(Misfit::NeedsBarred(node))
        } else {
            Ok(Some(node))
        }
    }
}

impl Fit {
    pub(crate) fn crosses(&self) -> impl Iterator<Item = &Arrow> {
        self.arrows
            .iter()
            .filter(|arrow| arrow.route == Route::Cross)
    }
}
