//! From lines back up to recipes: the inverse of unfolding.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::address::forged_hearings;
use super::fit::Fitter;
use super::lanes;
use super::line::{Line, Order, Stuff};
use super::placement::Placement;
use super::recipe::{Arrow, Pose, Recipe, Route, Symmetry, Usage, Votes};
use super::unfold::unfold;
use crate::game::ScriptError;
use crate::grid::Place;
use crate::protocol::{Broadcast, Hearing, Rules, Value};

/// All that `script` forges for `value` about one broadcast, as a recipe.
pub(crate) fn recipe_of(
    placement: &Placement,
    script: &[Line],
    value: &Value,
    about: Broadcast,
    name: Arc<str>,
) -> Result<Arc<Recipe>, ScriptError> {
    let rules = &placement.rules;
    let grid = rules.grid;
    let part_name = |_| format!("{name} lane");
    let mut folder = Folder::new(placement, &part_name);
    for line in script {
        if line.value() != value || !line.is_near(grid, about.block) {
            continue;
        }
        if let Line::By(by, Order::Flood(_)) = *line
            && grid.holder(by, 1) == about.block
        {
            for hearing in forged_hearings(rules, by, about.topic) {
                folder.add_hearing(hearing);
            }
        }
        folder.add_line(line)?;
    }
    let above = Vec::from_iter(about.upwards(grid).skip(1));
    for above in above.into_iter().rev() {
        folder.open(above)?;
    }
    let mut arrows = folder.arrows(about)?;
    for arrow in &mut arrows {
        let receiver = arrow.route.hearing(rules, about)?.at;
        if let Some(Votes { lanes, by }) = &mut arrow.votes {
            *lanes = lanes.take().and_then(|lanes| lanes::written(rules, lanes));
            *by = Fitter::new(placement).plainest(by.clone(), receiver);
        }
    }
    Ok(Recipe::new(name.clone(), arrows))
}

/// `script`, with `Send`s that repeat from lane to lane written once, as recipes, if that is shorter.
/// It forges the same packets.
pub(crate) fn fold(placement: &Placement, script: &[Line]) -> Result<Vec<Line>, ScriptError> {
    let (sends, others): (Vec<&Line>, Vec<&Line>) = script
        .iter()
        .partition(|line| matches!(line, Line::By(_, Order::Send(..))));
    let mut folded: Vec<Line> = others.into_iter().cloned().collect();
    let part_name = |tier| format!("{} vote", Place::noun(tier + 1));
    let mut folder = Folder::new(placement, &part_name);
    let mut done = Vec::new();
    for value in sends.iter().map(|line| line.value()) {
        if done.contains(&value) {
            continue;
        }
        done.push(value);
        folder.broadcasts.clear();
        for line in sends.iter().filter(|line| line.value() == value) {
            folder.add_line(line)?;
        }
        folded.extend(folder.all_lines(value)?);
    }
    let recipes = Recipe::closure(folded.iter().filter_map(|line| Some(&line.usage()?.recipe)));
    let in_recipes: usize = recipes.iter().map(|recipe| recipe.arrows.len()).sum();
    if folded.len() + in_recipes < script.len() {
        Ok(folded)
    } else {
        Ok(script.to_vec())
    }
}

/// What is forged about one broadcast.
#[derive(Default)]
struct ForgedHere {
    /// Each with its pose.
    usages: Vec<Usage>,
    hearings: BTreeSet<Hearing>,
}

/// Sorts the lines about one value by the broadcast that each packet serves, and reads them back
/// as recipes.
struct Folder<'a> {
    rules: &'a Rules,
    fitter: Fitter<'a>,
    broadcasts: BTreeMap<Broadcast, ForgedHere>,
    /// The recipes made for lanes that had arrows of their own.
    parts: Vec<Arc<Recipe>>,
    /// Names such a recipe, given its tier.
    part_name: &'a dyn Fn(u32) -> String,
}

impl<'a> Folder<'a> {
    fn new(placement: &'a Placement, part_name: &'a dyn Fn(u32) -> String) -> Self {
        Self {
            rules: &placement.rules,
            fitter: Fitter::new(placement),
            broadcasts: BTreeMap::new(),
            parts: Vec::new(),
            part_name,
        }
    }

    fn add_line(&mut self, line: &Line) -> Result<(), ScriptError> {
        let placement = self.fitter.placement;
        let first = Symmetry::default();
        match line {
            Line::Off(_) | Line::By(_, Order::Flood(_) | Order::Relay(_)) => {}
            Line::By(_, Order::Send(..)) => {
                self.add_hearing(line.hearing(placement)?.expect("a Send is one arrow"));
            }
            Line::Use(using) => self.add_usage(using.broadcast(self.rules)?, &using.by, first)?,
            Line::Stuff(stuff @ Stuff { by: Some(by), .. }) => {
                let ballot = stuff.hearing(self.rules)?;
                self.add_votes(ballot, stuff.lanes.as_deref(), by, first)?;
            }
            _ => {
                for below in unfold(placement, line)? {
                    self.add_line(&below)?;
                }
            }
        }
        Ok(())
    }

    fn add_hearing(&mut self, hearing: Hearing) {
        let grid = self.rules.grid;
        for hearing in hearing.climb(grid) {
            let here = self.broadcasts.entry(hearing.broadcast(grid)).or_default();
            here.hearings.insert(hearing);
        }
    }

    fn add_votes(
        &mut self,
        ballot: Hearing,
        named: Option<&[u32]>,
        by: &Usage,
        first: Symmetry,
    ) -> Result<(), ScriptError> {
        for lane in lanes::chosen(self.rules, named)? {
            self.add_usage(ballot.vote(self.rules.grid, lane), by, first)?;
        }
        Ok(())
    }

    fn add_usage(
        &mut self,
        about: Broadcast,
        usage: &Usage,
        first: Symmetry,
    ) -> Result<(), ScriptError> {
        let usage = self.fitter.with_pose(usage, first, about.block)?;
        let usages = &mut self.broadcasts.entry(about).or_default().usages;
        if !usages.contains(&usage) {
            usages.push(usage);
        }
        if let Some((ballot, _)) = about.serves(self.rules.grid) {
            self.add_hearing(ballot);
        }
        Ok(())
    }

    /// Replaces the recipes that `about` uses with their arrows.
    fn open(&mut self, about: Broadcast) -> Result<(), ScriptError> {
        let Some(here) = self.broadcasts.get_mut(&about) else {
            return Ok(());
        };
        for usage in std::mem::take(&mut here.usages) {
            let fit = self
                .fitter
                .fit_line(&usage, Symmetry::default(), about.block)?;
            for arrow in &fit.arrows {
                let hearing = arrow.route.hearing(self.rules, about)?;
                match &arrow.votes {
                    None => self.add_hearing(hearing),
                    Some(Votes { lanes, by }) => {
                        self.add_votes(hearing, lanes.as_deref(), by, fit.pose.symmetry())?
                    }
                }
            }
        }
        Ok(())
    }

    fn hearings(&self, about: Broadcast) -> Vec<Hearing> {
        let here = self.broadcasts.get(&about);
        here.map_or_else(Vec::new, |here| here.hearings.iter().copied().collect())
    }

    fn arrows(&mut self, about: Broadcast) -> Result<Vec<Arrow>, ScriptError> {
        let mut arrows = Vec::new();
        self.open(about)?;
        for hearing in self.hearings(about) {
            let route = Route::of_hearing(self.rules.grid, hearing);
            if hearing.at.tier == 0 {
                arrows.push(Arrow { route, votes: None });
                continue;
            }
            for (by, lanes) in self.ballot(hearing)? {
                let lanes = Some(lanes);
                let votes = Some(Votes { lanes, by });
                arrows.push(Arrow { route, votes });
            }
        }
        Ok(arrows)
    }

    /// The lanes of `hearing`, gathered by what forges their votes.
    fn ballot(&mut self, hearing: Hearing) -> Result<Vec<(Usage, Vec<u32>)>, ScriptError> {
        let grid = self.rules.grid;
        let mut groups = Vec::<(Usage, Vec<u32>)>::new();
        for lane in 0..grid.n {
            let vote = hearing.vote(grid, lane);
            let usage = match self.broadcasts.get(&vote) {
                None => continue,
                Some(here) if here.usages.len() == 1 && here.hearings.is_empty() => {
                    here.usages[0].clone()
                }
                Some(_) => {
                    let arrows = self.arrows(vote)?;
                    self.part(arrows, vote.block.tier - 1)
                }
            };
            match groups.iter_mut().find(|(known, _)| *known == usage) {
                Some((_, lanes)) => lanes.push(lane),
                None => groups.push((usage, vec![lane])),
            }
        }
        Ok(groups)
    }

    /// A recipe with these arrows: one already made, in some pose, or else a new one.
    fn part(&mut self, arrows: Vec<Arrow>, tier: u32) -> Usage {
        for recipe in &self.parts {
            if let Some(pose) = pose_between(self.rules.grid.n, &recipe.arrows, &arrows) {
                return Usage::posed(recipe.clone(), pose);
            }
        }
        let is_taken = |name: &str| self.parts.iter().any(|part| *part.name == *name);
        let name = Recipe::unused_name(&(self.part_name)(tier), is_taken);
        let recipe = Recipe::new(name, arrows);
        self.parts.push(recipe.clone());
        Usage::posed(recipe, Pose::default())
    }

    /// The lines for all that was added. Only a recipe that forges two lanes or more is worth a name.
    fn all_lines(&mut self, value: &Value) -> Result<Vec<Line>, ScriptError> {
        let mut roots = Vec::from_iter(self.broadcasts.keys().copied());
        roots.retain(|about| about.serves(self.rules.grid).is_none());
        // A first pass counts the lanes that each recipe would forge.
        let mut uses = Vec::new();
        for &root in &roots {
            self.lines(root, value, &mut |recipe, lanes| {
                uses.extend(std::iter::repeat_n(recipe.clone(), lanes));
                lanes > 1
            })?;
        }
        let mut lines = Vec::new();
        for root in roots {
            lines.extend(self.lines(root, value, &mut |recipe, _| {
                uses.iter().filter(|used| *used == recipe).count() > 1
            })?);
        }
        Ok(lines)
    }

    /// The lines for `about`. `is_kept` is asked of each recipe, with the lanes that it forges in
    /// one ballot. A lane whose recipe is not kept gets its own arrows back.
    fn lines(
        &mut self,
        about: Broadcast,
        value: &Value,
        is_kept: &mut dyn FnMut(&Arc<Recipe>, usize) -> bool,
    ) -> Result<Vec<Line>, ScriptError> {
        let rules = self.rules;
        let mut lines = Vec::new();
        for hearing in self.hearings(about) {
            if hearing.at.tier == 0 {
                lines.push(Line::arrow(rules, hearing, value, None, None));
                continue;
            }
            for (by, lanes) in self.ballot(hearing)? {
                if is_kept(&by.recipe, lanes.len()) {
                    let by = Fitter::new(self.fitter.placement).plainest(by, hearing.at);
                    let lanes = lanes::written(rules, lanes);
                    lines.push(Line::arrow(rules, hearing, value, lanes, Some(by)));
                } else {
                    lines.extend(self.lines(hearing.vote(rules.grid, lanes[0]), value, is_kept)?);
                }
            }
        }
        Ok(lines)
    }
}

/// The first pose that lays the arrows `from` on the arrows `to`, in a block of side `n`.
fn pose_between(n: u32, from: &[Arrow], to: &[Arrow]) -> Option<Pose> {
    if from.len() != to.len() {
        return None;
    }
    let first_sender = |arrows: &[Arrow], pose: Pose| {
        let sender = |arrow: &Arrow| match arrow.route {
            Route::Inside { from, .. } => Some(pose.point(n, from)),
            Route::Cross => None,
        };
        arrows.iter().filter_map(sender).min().unwrap_or_default()
    };
    let end = first_sender(to, Pose::default());
    let mut poses = Symmetry::default().all().map(|symmetry| {
        let start = first_sender(from, symmetry.moved((0, 0)));
        symmetry.moved(((end.0 - start.0) as i32, (end.1 - start.1) as i32))
    });
    poses.find(|&pose| {
        from.iter()
            .all(|arrow| arrow.posed(n, pose).is_ok_and(|arrow| to.contains(&arrow)))
    })
}
