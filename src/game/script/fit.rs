//! Where a recipe lies in a block, and why it does not fit if it does not.
//!
//! A use with no pose takes the first that fits, so the order of trying is part of the file format:
//! as drawn before turned before mirrored, and within each the shortest move first.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::placement::Placement;
use super::recipe::{Arrow, Pose, Recipe, Shape, Symmetry, Usage};
use crate::grid::{Cell, CellSet, Place, Pos, Rect, Side};
use crate::protocol::{Broadcast, Hearing, Slot};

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

type Fitted = Result<Rc<Fit>, String>;

pub(crate) struct Fitter<'a> {
    placement: &'a Placement,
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

    /// `first` is the symmetry to try first: that of the recipe above.
    pub(crate) fn fit(&mut self, usage: &Usage, first: Symmetry, block: Place) -> Fitted {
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

    /// As [`Fitter::fit`], with an error that is a whole sentence.
    pub(crate) fn fit_or_say(&mut self, usage: &Usage, first: Symmetry, block: Place) -> Fitted {
        let recipe = &usage.recipe;
        let place = self.placement.rules.grid.name(block);
        self.fit(usage, first, block)
            .map_err(|reason| match recipe.flaw {
                Some(_) => reason,
                None => format!(
                    "the recipe {} does not fit {place}: {reason}",
                    recipe.quoted()
                ),
            })
    }

    /// Every way in which `recipe` fits with no more traitors than its best does.
    pub(crate) fn every_fit(
        &mut self,
        recipe: &Arc<Recipe>,
        block: Place,
    ) -> Result<Vec<Rc<Fit>>, String> {
        let best = self.fit(&Usage::of(recipe.clone()), Symmetry::default(), block)?;
        let poses = self.poses(recipe, Symmetry::default(), block);
        let vacant = poses
            .iter()
            .find(|(_, pose)| *pose == best.pose)
            .map(|(vacant, _)| *vacant);
        let mut fits = vec![best.clone()];
        for (_, pose) in poses
            .into_iter()
            .filter(|(others, _)| Some(*others) == vacant)
        {
            // With all its traitors still to place, it could stand anywhere: only its turns are a choice.
            let is_new = |fit: &Rc<Fit>| fits.iter().all(|known| known.arrows != fit.arrows);
            if !best.missing.is_empty()
                && fits
                    .iter()
                    .any(|known| known.pose.symmetry() == pose.symmetry())
            {
                continue;
            }
            let fit = self.lay(recipe, pose, block).ok();
            let fit = fit.filter(|fit| fit.missing.len() == best.missing.len() && is_new(fit));
            fits.extend(fit);
        }
        Ok(fits)
    }

    /// What stops it in every pose.
    fn check(&self, recipe: &Recipe, block: Place) -> Result<(), String> {
        let rules = &self.placement.rules;
        let tier = block.tier - 1;
        let is_vouch = |arrow: &Arrow| {
            matches!(
                arrow.shape,
                Shape::Inside {
                    centre: Some(_),
                    ..
                }
            )
        };
        let bars_all =
            |region: &Rect| region.overlap(rules.grid.rect(block)) == Some(rules.grid.rect(block));
        let is_closed = self
            .barred
            .is_some_and(|barred| barred.iter().any(bars_all));
        match &recipe.flaw {
            Some(flaw) => Err(flaw.clone()),
            _ if recipe.arrows.is_empty() => Ok(()),
            _ if recipe.tier != tier => Err(format!(
                "its arrows join {}s, and these are {}s",
                Place::noun(recipe.tier),
                Place::noun(tier)
            )),
            _ if tier > 0 && recipe.arrows.iter().any(|arrow| arrow.votes.is_none()) => {
                Err("above the nodes, every arrow needs a recipe to forge its votes `by`".into())
            }
            _ if !rules.zones && recipe.arrows.iter().any(is_vouch) => {
                Err("it has a vouch, and this level has no control zones".into())
            }
            _ if is_closed && self.placement.occupied(block).is_empty() => {
                Err("the ground is barred".into())
            }
            _ => Ok(()),
        }
    }

    fn search(&mut self, recipe: &Recipe, first: Symmetry, block: Place) -> Fitted {
        let mut best: Option<(u32, Rc<Fit>)> = None;
        let mut complaint = None;
        let poses = self.poses(recipe, first, block);
        let most_vacant = poses.last().map_or(0, |(vacant, _)| *vacant);
        for (vacant, pose) in poses {
            let is_settled = |(least, fit): &(u32, Rc<Fit>)| {
                vacant > *least || fit.missing.is_empty() || vacant > 0 && vacant == most_vacant
            };
            let is_hopeless = vacant > 0 && self.barred.is_none() && complaint.is_some();
            if best.as_ref().is_some_and(is_settled) || is_hopeless {
                break;
            }
            match self.lay(recipe, pose, block) {
                Ok(fit)
                    if best
                        .as_ref()
                        .is_none_or(|(_, best)| fit.missing.len() < best.missing.len()) =>
                {
                    best = Some((vacant, fit));
                }
                Ok(_) => {}
                Err(reason) if self.tries > MAX_TRIES => return Err(reason),
                Err(reason) => drop(complaint.get_or_insert(reason)),
            }
        }
        best.map(|(_, fit)| fit)
            .ok_or_else(|| complaint.unwrap_or("it is wider than the block".into()))
    }

    /// The poses inside the block, each with how many of its forgers would stand where no traitor is.
    fn poses(&mut self, recipe: &Recipe, first: Symmetry, block: Place) -> Vec<(u32, Pose)> {
        let n = self.placement.rules.grid.n;
        let occupied = self.placement.occupied(block);
        self.tries += 8 * recipe.arrows.len() + 100;
        let mut poses = Vec::new();
        for (turn, symmetry) in first.all().enumerate() {
            let mut forgers = Vec::new();
            let mut points = Vec::new();
            for arrow in &recipe.arrows {
                let Shape::Inside { from, to, centre } = arrow.shape else {
                    continue;
                };
                let sender = symmetry.moved((0, 0)).point(n, from);
                let step = symmetry.side(to).offset();
                let receiver = (sender.0 + i64::from(step.0), sender.1 + i64::from(step.1));
                // A node forges what it sends. A block's traitors forge what it hears.
                match &arrow.votes {
                    None => forgers.push(sender),
                    Some(votes) => forgers.extend(votes.by.recipe.is_inside.then_some(receiver)),
                }
                points.extend([sender, receiver]);
                points.extend(centre.map(|centre| symmetry.moved((0, 0)).point(n, centre)));
            }
            forgers.sort_unstable();
            forgers.dedup();
            let moves = |along: fn(&(i64, i64)) -> i64| match points.iter().map(along).min() {
                Some(least) => -least..i64::from(n) - points.iter().map(along).max().unwrap_or(0),
                None => 0..1,
            };
            let downs = moves(|point| point.0);
            let rights = moves(|point| point.1);
            for (down, right) in
                downs.flat_map(|down| rights.clone().map(move |right| (down, right)))
            {
                let cell =
                    |(row, col): &(i64, i64)| Cell::new((row + down) as u32, (col + right) as u32);
                let vacant = (forgers.iter().map(cell).collect::<CellSet>() - occupied).count();
                let order = (vacant, turn, down.abs() + right.abs(), down, right);
                poses.push((order, symmetry.moved((down as i32, right as i32))));
            }
        }
        // With no traitors to add, one pose that lacks some is enough: it gives the complaint.
        if self.barred.is_none() {
            let orders = poses.iter().map(|(order, _)| *order);
            let nearest_miss = orders.filter(|(vacant, ..)| *vacant > 0).min();
            poses.retain(|(order, _)| order.0 == 0 || Some(*order) == nearest_miss);
        }
        poses.sort_unstable_by_key(|(order, _)| *order);
        Vec::from_iter(poses.into_iter().map(|((vacant, ..), pose)| (vacant, pose)))
    }

    fn lay(&mut self, recipe: &Recipe, pose: Pose, block: Place) -> Fitted {
        let placement = self.placement;
        let grid = self.placement.rules.grid;
        self.try_more(recipe.arrows.len())?;
        let mut arrows = Vec::new();
        let mut paths = Vec::new();
        let mut missing = Vec::new();
        for arrow in &recipe.arrows {
            let mut arrow = arrow.posed(grid.n, pose)?;
            if let Some(votes) = &arrow.votes {
                placement.lanes(votes.lanes.as_deref())?;
            }
            let path = arrow.shape.laid(grid.n, Pose::default())?;
            paths.push(path);
            if let Some((from, slot)) = path {
                match &mut arrow.votes {
                    None => missing.extend(self.recruit(grid.child(block, from).pos)?),
                    Some(votes) => {
                        let receiver = grid.child(block, from.moved(slot.side().offset()));
                        let inner = self.fit(&votes.by, pose.symmetry(), receiver)?;
                        votes.by.pose = Some(inner.pose);
                        missing.extend(self.ballot_needs(
                            &inner,
                            receiver,
                            slot.side().opposite(),
                            votes.lanes.as_deref(),
                        )?);
                    }
                }
            }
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
        lanes: Option<&[u32]>,
    ) -> Result<Vec<Pos>, String> {
        let grid = self.placement.rules.grid;
        let mut missing = fit.missing.clone();
        for arrow in fit
            .arrows
            .iter()
            .filter(|arrow| arrow.shape == Shape::Cross)
        {
            for lane in self.placement.lanes(lanes)? {
                let voter = grid.child(block, Cell::on_side(grid.n, side, lane));
                let sender = grid
                    .neighbour(voter, side)
                    .ok_or("nothing comes over that side")?;
                self.try_more(1)?;
                match &arrow.votes {
                    None => missing.extend(self.recruit(sender.pos)?),
                    Some(votes) => {
                        let inner = self.fit(&votes.by, fit.pose.symmetry(), voter)?;
                        missing.extend(self.ballot_needs(
                            &inner,
                            voter,
                            side,
                            votes.lanes.as_deref(),
                        )?);
                    }
                }
            }
        }
        missing.sort_unstable();
        missing.dedup();
        Ok(missing)
    }

    fn try_more(&mut self, tries: usize) -> Result<(), String> {
        self.tries += tries;
        if self.tries > MAX_TRIES {
            Err("finding its place takes more than 5,000,000 tries, which is the limit".into())
        } else {
            Ok(())
        }
    }

    /// `node`, if a traitor must be placed there.
    fn recruit(&self, node: Pos) -> Result<Option<Pos>, String> {
        match self.barred {
            _ if self.placement.has_traitor(node) => Ok(None),
            None => Err(format!("it needs a traitor at {node}")),
            Some(_) if node == self.placement.rules.source => {
                Err(format!("it needs a traitor on the source, {node}"))
            }
            Some(barred) if barred.iter().any(|region| region.contains(node)) => {
                Err(format!("it needs a traitor at {node}, which is barred"))
            }
            Some(_) => Ok(Some(node)),
        }
    }
}

impl Placement {
    /// The hearing that a laid arrow stands for, once its topic is known.
    pub(crate) fn hearing_of(&self, shape: Shape, about: Broadcast) -> Result<Hearing, String> {
        let grid = self.rules.grid;
        match shape.laid(grid.n, Pose::default())? {
            Some((from, slot)) => Ok(about.hearing(grid, grid.child(about.block, from), slot)),
            None => about
                .crossing(&self.rules)
                .ok_or_else(|| "a Cross can only start a vote".into()),
        }
    }
}
