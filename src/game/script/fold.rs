//! From lines back up to recipes: the inverse of unfolding.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::fit::Fitter;
use super::line::{Line, Order, Stuff};
use super::placement::Placement;
use super::recipe::{Arrow, Pose, Recipe, Shape, Symmetry, Usage, Votes};
use crate::grid::Place;
use crate::protocol::{Broadcast, Forged, Hearing, Value};

/// What is forged about one broadcast.
#[derive(Default)]
struct ForgedHere {
    /// Each with its pose.
    usages: Vec<Usage>,
    hearings: BTreeSet<Hearing>,
}

/// The lines about one value, sorted by the broadcast that each packet serves.
struct SortedLines<'a> {
    placement: &'a Placement,
    fitter: Fitter<'a>,
    broadcasts: BTreeMap<Broadcast, ForgedHere>,
    /// The recipes made for lanes that had arrows of their own.
    parts: Vec<Arc<Recipe>>,
    part_name: &'a dyn Fn(u32) -> String,
}

impl<'a> SortedLines<'a> {
    fn new(placement: &'a Placement, part_name: &'a dyn Fn(u32) -> String) -> Self {
        Self {
            placement,
            fitter: Fitter::new(placement),
            broadcasts: BTreeMap::new(),
            parts: Vec::new(),
            part_name,
        }
    }

    fn add_line(&mut self, line: &Line) -> Result<(), String> {
        let placement = self.placement;
        let grid = self.placement.rules.grid;
        match line {
            Line::Off(_) | Line::By(_, Order::Flood(_) | Order::Relay(_)) => {}
            Line::By(_, Order::Send(..)) => {
                self.add_hearing(placement.hearing(line)?.expect("a Send is one arrow"))
            }
            Line::Use(using) => {
                self.add_usage(placement.used_for(using)?, &using.by, Symmetry::default())?
            }
            Line::Stuff(stuff @ Stuff { by: Some(by), .. }) => {
                let hearing = placement.stuffed(stuff)?;
                for lane in placement.lanes(stuff.lanes.as_deref())? {
                    self.add_usage(hearing.vote(grid, lane), by, Symmetry::default())?;
                }
            }
            _ => placement
                .unfold(line)?
                .iter()
                .try_for_each(|below| self.add_line(below))?,
        }
        Ok(())
    }

    fn add_hearing(&mut self, hearing: Hearing) {
        let grid = self.placement.rules.grid;
        for hearing in hearing.climb(grid) {
            self.broadcasts
                .entry(hearing.broadcast(grid))
                .or_default()
                .hearings
                .insert(hearing);
        }
    }

    fn add_usage(
        &mut self,
        about: Broadcast,
        usage: &Usage,
        first: Symmetry,
    ) -> Result<(), String> {
        let pose = Some(self.fitter.fit_or_say(usage, first, about.block)?.pose);
        let usage = Usage {
            pose,
            ..usage.clone()
        };
        let usages = &mut self.broadcasts.entry(about).or_default().usages;
        usages.extend((!usages.contains(&usage)).then_some(usage));
        about
            .serves(self.placement.rules.grid)
            .into_iter()
            .for_each(|(hearing, _)| self.add_hearing(hearing));
        Ok(())
    }

    /// Puts the arrows of the recipes that `about` uses in their place.
    fn open(&mut self, about: Broadcast) -> Result<(), String> {
        let placement = self.placement;
        let grid = self.placement.rules.grid;
        for usage in self
            .broadcasts
            .get_mut(&about)
            .map(|found| std::mem::take(&mut found.usages))
            .unwrap_or_default()
        {
            let fit = self
                .fitter
                .fit_or_say(&usage, Symmetry::default(), about.block)?;
            for arrow in &fit.arrows {
                let hearing = placement.hearing_of(arrow.shape, about)?;
                let Some(votes) = &arrow.votes else {
                    self.add_hearing(hearing);
                    continue;
                };
                for lane in placement.lanes(votes.lanes.as_deref())? {
                    self.add_usage(hearing.vote(grid, lane), &votes.by, fit.pose.symmetry())?;
                }
            }
        }
        Ok(())
    }

    fn hearings(&self, about: Broadcast) -> Vec<Hearing> {
        self.broadcasts
            .get(&about)
            .map_or_else(Vec::new, |found| found.hearings.iter().copied().collect())
    }

    fn arrows(&mut self, about: Broadcast) -> Result<Vec<Arrow>, String> {
        let grid = self.placement.rules.grid;
        let mut arrows = Vec::new();
        self.open(about)?;
        for hearing in self.hearings(about) {
            let shape = Shape::of_hearing(grid, hearing);
            match hearing.at.tier {
                0 => arrows.push(Arrow { shape, votes: None }),
                _ => arrows.extend(self.ballot(hearing)?.into_iter().map(|(by, lanes)| Arrow {
                    shape,
                    votes: Some(Votes {
                        lanes: Some(lanes),
                        by,
                    }),
                })),
            }
        }
        Ok(arrows)
    }

    /// The lanes of `hearing`, gathered by what forges their votes.
    fn ballot(&mut self, hearing: Hearing) -> Result<Vec<(Usage, Vec<u32>)>, String> {
        let grid = self.placement.rules.grid;
        let mut groups = Vec::<(Usage, Vec<u32>)>::new();
        for lane in 0..grid.n {
            let vote = hearing.vote(grid, lane);
            let usage = match self.broadcasts.get(&vote) {
                None => continue,
                Some(ForgedHere { usages, hearings })
                    if usages.len() == 1 && hearings.is_empty() =>
                {
                    usages[0].clone()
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
        let n = self.placement.rules.grid.n;
        let corner = |arrows: &[Arrow], pose: Pose| {
            let sender = |arrow: &Arrow| match arrow.shape {
                Shape::Inside { from, .. } => Some(pose.point(n, from)),
                Shape::Cross => None,
            };
            arrows.iter().filter_map(sender).min().unwrap_or_default()
        };
        let wanted = corner(&arrows, Pose::default());
        for recipe in self
            .parts
            .iter()
            .filter(|recipe| recipe.arrows.len() == arrows.len())
        {
            for symmetry in Symmetry::default().all() {
                let start = corner(&recipe.arrows, symmetry.moved((0, 0)));
                let pose =
                    symmetry.moved(((wanted.0 - start.0) as i32, (wanted.1 - start.1) as i32));
                if recipe.arrows.iter().all(|arrow| {
                    arrow
                        .posed(n, pose)
                        .is_ok_and(|arrow| arrows.contains(&arrow))
                }) {
                    return Usage {
                        recipe: recipe.clone(),
                        pose: Some(pose),
                    };
                }
            }
        }
        let is_taken = |name: &str| self.parts.iter().any(|part| *part.name == *name);
        let recipe = Recipe::new(
            Recipe::unused_name(&(self.part_name)(tier), is_taken),
            arrows,
        );
        self.parts.push(recipe.clone());
        Usage {
            recipe,
            pose: Some(Pose::default()),
        }
    }

    /// The lines for `about`. A recipe is worth its name only if `is_shared`; other lanes keep their arrows.
    fn lines(
        &mut self,
        about: Broadcast,
        value: &Value,
        is_shared: &mut dyn FnMut(&Arc<Recipe>, usize) -> bool,
    ) -> Result<Vec<Line>, String> {
        let placement = self.placement;
        let mut lines = Vec::new();
        for hearing in self.hearings(about) {
            if hearing.at.tier == 0 {
                lines.push(placement.line_of(hearing, value, None, None));
                continue;
            }
            for (by, lanes) in self.ballot(hearing)? {
                if is_shared(&by.recipe, lanes.len()) {
                    let by = placement.plainest(by, hearing.at);
                    lines.push(placement.line_of(
                        hearing,
                        value,
                        placement.written_lanes(lanes),
                        Some(by),
                    ));
                } else {
                    lines.extend(self.lines(
                        hearing.vote(placement.rules.grid, lanes[0]),
                        value,
                        is_shared,
                    )?);
                }
            }
        }
        Ok(lines)
    }
}

impl Placement {
    /// All that `script` forges for `value` about one broadcast, as a recipe.
    pub(crate) fn recipe_of(
        &self,
        script: &[Line],
        value: &Value,
        about: Broadcast,
        name: Arc<str>,
    ) -> Result<Arc<Recipe>, String> {
        let grid = self.rules.grid;
        let part_name = |_| format!("{name} lane");
        let mut tree = SortedLines::new(self, &part_name);
        for line in script
            .iter()
            .filter(|line| line.value() == value && self.is_near(line, about.block))
        {
            if let Line::By(by, Order::Flood(_)) = *line
                && grid.holder(by, 1) == about.block
            {
                let forged = Forged::Local {
                    by,
                    topic: about.topic,
                    slots: self.rules.slots(Place::node(by)),
                };
                Hearing::of_forged(grid, forged)
                    .into_iter()
                    .for_each(|hearing| tree.add_hearing(hearing));
            }
            tree.add_line(line)?;
        }
        let above: Vec<_> =
            std::iter::successors(about.above(grid), |below| below.above(grid)).collect();
        above
            .into_iter()
            .rev()
            .try_for_each(|above| tree.open(above))?;
        let mut arrows = tree.arrows(about)?;
        for arrow in &mut arrows {
            let receiver = self.hearing_of(arrow.shape, about)?.at;
            if let Some(Votes { lanes, by }) = &mut arrow.votes {
                *lanes = lanes.take().and_then(|lanes| self.written_lanes(lanes));
                *by = self.plainest(by.clone(), receiver);
            }
        }
        Ok(Recipe::new(name.clone(), arrows))
    }

    /// `script`, with `Send`s that repeat from lane to lane written once, as recipes. It forges the same packets.
    pub(crate) fn folded(&self, script: &[Line]) -> Result<Vec<Line>, String> {
        let is_send = |line: &&Line| matches!(line, Line::By(_, Order::Send(..)));
        let mut folded: Vec<Line> = script
            .iter()
            .filter(|line| !is_send(line))
            .cloned()
            .collect();
        let mut values = Vec::new();
        let part_name = |tier| format!("{} vote", Place::noun(tier + 1));
        script.iter().filter(is_send).for_each(|line| {
            values.extend((!values.contains(&line.value())).then(|| line.value()))
        });
        let mut tree = SortedLines::new(self, &part_name);
        for value in values {
            tree.broadcasts.clear();
            script
                .iter()
                .filter(is_send)
                .filter(|line| line.value() == value)
                .try_for_each(|line| tree.add_line(line))?;
            let is_root = |about: &Broadcast| about.serves(self.rules.grid).is_none();
            let roots = Vec::from_iter(tree.broadcasts.keys().copied().filter(is_root));
            let mut uses = Vec::new();
            // A first pass counts the lanes that each recipe would forge.
            for &root in &roots {
                tree.lines(root, value, &mut |recipe, lanes| {
                    uses.extend(std::iter::repeat_n(recipe.clone(), lanes));
                    lanes > 1
                })?;
            }
            let is_shared = &mut |recipe: &Arc<Recipe>, _| {
                uses.iter().filter(|used| *used == recipe).count() > 1
            };
            for root in roots {
                folded.extend(tree.lines(root, value, is_shared)?);
            }
        }
        let recipes = Recipe::closure(folded.iter().filter_map(|line| Some(&line.usage()?.recipe)));
        let length = folded.len()
            + recipes
                .iter()
                .map(|recipe| recipe.arrows.len())
                .sum::<usize>();
        Ok(if length < script.len() {
            folded
        } else {
            script.to_vec()
        })
    }

    /// `usage` without its pose, if it would take that pose anyway.
    pub(crate) fn plainest(&self, usage: Usage, block: Place) -> Usage {
        let bare = Usage::of(usage.recipe.clone());
        let mut fitter = Fitter::new(self);
        let [posed, first] =
            [&usage, &bare].map(|usage| fitter.fit(usage, Symmetry::default(), block));
        if posed.is_ok_and(|posed| first.is_ok_and(|first| first.arrows == posed.arrows)) {
            bare
        } else {
            usage
        }
    }

    /// `None` for the default lanes.
    pub(crate) fn written_lanes(&self, lanes: Vec<u32>) -> Option<Vec<u32>> {
        (lanes != self.default_lanes()).then_some(lanes)
    }

    /// Whether `line` can put a packet on a link into `block` or inside it.
    pub(crate) fn is_near(&self, line: &Line, block: Place) -> bool {
        let grid = self.rules.grid;
        let place = match line {
            Line::By(by, Order::Send(_, side, _)) => {
                by.offset(side.offset()).map_or(line.place(), Place::node)
            }
            Line::Use(using) => using.at.unwrap_or(grid.top()),
            _ => line.place(),
        };
        !line.is_off() && grid.rect(place).overlap(grid.rect(block)).is_some()
    }
}
