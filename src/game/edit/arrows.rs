//! Drawing, changing and deleting the arrows of one board, in the script or in the recipe that they are from.

use std::sync::Arc;

use crate::game::script::{Arrow, Drawn, Fitter, Origin, Pose, Shape, Symmetry, Votes};
use crate::game::{Level, Line, Order, Placement, Plan, Recipe, Stuff, Usage, Verb};
use crate::grid::Pos;
use crate::protocol::{Broadcast, Hearing, Value};

/// One arrow to draw. Above the nodes it is a ballot.
#[derive(Clone, Debug)]
pub(crate) struct NewArrow {
    pub(crate) hearing: Hearing,
    pub(crate) lanes: Vec<u32>,
    pub(crate) by: Option<Usage>,
    /// The traitors that its recipe needs placed.
    pub(crate) recruits: Vec<Pos>,
}

/// What one gesture does to a board.
#[derive(Clone, Debug)]
pub(crate) struct Change {
    pub(crate) value: Value,
    pub(crate) about: Broadcast,
    /// An arrow to delete: all of it, or only these lanes of its ballot.
    pub(crate) erase: Option<(Hearing, Option<Vec<u32>>)>,
    pub(crate) draw: Option<NewArrow>,
}

impl NewArrow {
    pub(crate) fn packet(hearing: Hearing) -> Self {
        Self {
            hearing,
            lanes: Vec::new(),
            by: None,
            recruits: Vec::new(),
        }
    }
}

impl Change {
    /// Whether `line` is that very arrow.
    fn is(&self, placement: &Placement, line: &Line, hearing: Hearing) -> bool {
        !line.is_off()
            && *line.value() == self.value
            && line.place().tier == hearing.at.tier
            && placement.hearing(line) == Ok(Some(hearing))
    }

    /// Takes `lanes` away from the lines that are `hearing`, and with no lanes named the lines themselves.
    fn erase_from(
        &self,
        placement: &Placement,
        lines: &mut Vec<Line>,
        hearing: Hearing,
        lanes: Option<&[u32]>,
    ) {
        lines.retain_mut(
            |line| match (self.is(placement, line, hearing), line, lanes) {
                (false, ..) => true,
                (_, Line::Stuff(stuff), Some(gone)) => {
                    let mut left = placement.lanes(stuff.lanes.as_deref()).unwrap_or_default();
                    left.retain(|lane| !gone.contains(lane));
                    stuff.lanes = placement.written_lanes(left.clone());
                    !left.is_empty()
                }
                _ => false,
            },
        );
    }

    /// Makes the change to lines among which the board's arrows stand one to a line.
    fn make(&self, placement: &Placement, lines: &mut Vec<Line>) {
        let erased = self.erase.as_ref().and_then(|(hearing, _)| {
            lines
                .iter()
                .position(|line| self.is(placement, line, *hearing))
        });
        self.erase.iter().for_each(|(hearing, lanes)| {
            self.erase_from(placement, lines, *hearing, lanes.as_deref())
        });
        let Some(NewArrow {
            hearing, lanes, by, ..
        }) = &self.draw
        else {
            return;
        };
        // A lane is forged in one way, and the lanes that are forged in the same way share a line.
        let mut lanes = lanes.clone();
        let mut place = erased;
        for (index, line) in lines
            .iter()
            .enumerate()
            .filter(|(_, line)| self.is(placement, line, *hearing))
        {
            if let Line::Stuff(stuff) = line
                && stuff.by == *by
            {
                lanes.extend(placement.lanes(stuff.lanes.as_deref()).unwrap_or_default());
                place = Some(index);
            }
        }
        let lanes = placement
            .lanes(Some(&lanes))
            .expect("they are lanes of the board");
        self.erase_from(placement, lines, *hearing, Some(&lanes));
        let line = placement.line_of(
            *hearing,
            &self.value,
            placement.written_lanes(lanes),
            by.clone(),
        );
        lines.insert(place.unwrap_or(usize::MAX).min(lines.len()), line);
    }

    fn touches(&self, arrow: &Drawn) -> bool {
        let erased = self.erase.as_ref().map(|(hearing, _)| *hearing);
        [erased, self.draw.as_ref().map(|new| new.hearing)].contains(&Some(arrow.hearing))
    }
}

impl Plan {
    /// Makes the change for this board alone. Where its arrows come from a recipe or a verb, they become its own.
    pub(crate) fn with_change(&self, level: &Level, change: &Change) -> Result<Self, String> {
        let (mut plan, placement) = self.with_recruits(level, change)?;
        let is_shared = |arrow: &&Drawn| match arrow.origin {
            Origin::Recipe(..) => true,
            Origin::Verb => change.touches(arrow),
            Origin::Line | Origin::Below => false,
        };
        while let Some(arrow) = placement
            .drawn(&plan.script, &change.value, change.about)
            .iter()
            .find(is_shared)
        {
            let parts = parted(&placement, &plan.script[arrow.line], change.about)?;
            plan.script.splice(arrow.line..=arrow.line, parts);
        }
        if let Some((hearing, lanes)) = &change.erase {
            let is_gone = |arrow: &Drawn| {
                arrow.origin == Origin::Below
                    && arrow.hearing == *hearing
                    && lanes
                        .as_ref()
                        .is_none_or(|lanes| lanes.contains(&arrow.lanes[0]))
            };
            let drawn = placement.drawn(&plan.script, &change.value, change.about);
            let gone = Vec::from_iter(
                drawn
                    .iter()
                    .filter(|arrow| is_gone(arrow))
                    .map(|arrow| arrow.line),
            );
            let kept = plan
                .script
                .into_iter()
                .enumerate()
                .filter(|(index, _)| gone.binary_search(index).is_err());
            plan.script = kept.map(|(_, line)| line).collect();
        }
        plan.script.pop_if(|line| change.outgrows(&placement, line));
        change.make(&placement, &mut plan.script);
        let uses = |plan: &Self, verb| {
            plan.script
                .iter()
                .filter(|line| line.verb() == verb)
                .count()
        };
        match Verb::ALL
            .into_iter()
            .find(|&verb| !level.allows(verb) && uses(&plan, verb) > uses(self, verb))
        {
            Some(verb) => Err(format!(
                "That takes a {verb}, which this level does not allow."
            )),
            None => Ok(plan),
        }
    }

    /// Makes the change in `recipe`, which lies on the board in `pose`, and so wherever it is used.
    pub(crate) fn with_recipe_changed(
        &self,
        level: &Level,
        change: &Change,
        recipe: &Arc<Recipe>,
        pose: Pose,
    ) -> Result<Self, String> {
        let (plan, placement) = self.with_recruits(level, change)?;
        let usage = Usage {
            recipe: recipe.clone(),
            pose: Some(pose),
        };
        let before = placement.unfold(&placement.use_of(change.about, &change.value, usage))?;
        let mut lines = before.clone();
        change.make(&placement, &mut lines);
        let arrow = |line: &Line| match before.iter().position(|old| old == line) {
            Some(untouched) => Ok(recipe.arrows[untouched].clone()),
            None => arrow_of(&placement, line, change.about)?
                .posed(placement.rules.grid.n, pose.inverse()),
        };
        let changed = Recipe::new(
            recipe.name.clone(),
            lines.iter().map(arrow).collect::<Result<_, _>>()?,
        );
        let plan = plan.with_recipe_replaced(recipe, &changed);
        plan.adversary(level)
            .map_err(|invalid| format!("Another use could not follow: {invalid}."))?;
        Ok(plan)
    }

    fn with_recipe_replaced(mut self, old: &Arc<Recipe>, new: &Arc<Recipe>) -> Self {
        let replaced = Recipe::rewritten(&self.recipes(), |recipe| {
            if recipe == *old { new.clone() } else { recipe }
        });
        self.script
            .iter_mut()
            .filter_map(Line::usage_mut)
            .for_each(|usage| usage.recipe = replaced[&usage.recipe].clone());
        self
    }

    /// Keeps the arrows of one board as a recipe, which then stands in the script in place of their lines.
    pub(crate) fn with_recipe_kept(
        &self,
        placement: &Placement,
        value: &Value,
        about: Broadcast,
        name: Arc<str>,
    ) -> Result<(Self, Arc<Recipe>), String> {
        let grid = placement.rules.grid;
        let recipe = placement.recipe_of(&self.script, value, about, name)?;
        let is_inside = |line: &Line| {
            let home = placement
                .home_of(line)
                .filter(|_| !line.is_off() && line.value() == value && line.verb() == Verb::Send);
            std::iter::successors(home, |below| Some(below.serves(grid)?.0.broadcast(grid)))
                .any(|home| home == about)
        };
        let drawn = placement.drawn(&self.script, value, about);
        let is_ours = |arrow: &&Drawn| arrow.hearing.broadcast(grid) == about;
        // A verb keeps its line, as the level may allow it and not the Sends of a recipe.
        let mut plan = self.clone();
        if let Some(first) = self.script.iter().position(is_inside)
            && drawn
                .iter()
                .filter(is_ours)
                .all(|arrow| is_inside(&self.script[arrow.line]))
        {
            let usage = placement.plainest(
                Usage {
                    recipe: recipe.clone(),
                    pose: Some(Pose::default()),
                },
                about.block,
            );
            plan.script.retain(|line| !is_inside(line));
            plan.script
                .insert(first, placement.use_of(about, value, usage));
        }
        Ok((plan, recipe))
    }

    fn with_recruits(&self, level: &Level, change: &Change) -> Result<(Self, Placement), String> {
        let plan =
            self.with_traitors(level, change.draw.as_ref().map_or(&[], |new| &new.recruits))?;
        let placement = Placement::new(level, &plan.traitors).map_err(|invalid| invalid.reason)?;
        Ok((plan, placement))
    }
}

impl Change {
    /// Whether `line` is the one vote on which a recipe was drawn, and this stuffs another ballot of
    /// that block by the recipe. Left in, the sketch would cost packets and do nothing.
    fn outgrows(&self, placement: &Placement, line: &Line) -> bool {
        let (Line::Use(sketch), Some(new)) = (line, &self.draw) else {
            return false;
        };
        let serves = placement
            .home_of(line)
            .and_then(|home| home.serves(placement.rules.grid));
        sketch.value == self.value
            && new
                .by
                .as_ref()
                .is_some_and(|by| by.recipe == sketch.by.recipe)
            && serves
                .is_some_and(|(ballot, _)| ballot.at == new.hearing.at && ballot != new.hearing)
    }
}

/// `line`, unfolded one step on the way down to `about`, and no further.
fn parted(placement: &Placement, line: &Line, about: Broadcast) -> Result<Vec<Line>, String> {
    let grid = placement.rules.grid;
    match (line, placement.hearing(line)?) {
        (Line::By(_, Order::Flood(_)), _) => Err(
            "That arrow is part of a Flood, which sends everything. Remove the Flood first.".into(),
        ),
        (Line::Stuff(stuff), Some(hearing)) => {
            let mut served = std::iter::successors(about.serves(grid), |(below, _)| {
                below.broadcast(grid).serves(grid)
            });
            let (_, lane) = served
                .find(|(served, _)| *served == hearing)
                .expect("the ballot leads to the board");
            let (own, rest): (Vec<u32>, Vec<u32>) = placement
                .lanes(stuff.lanes.as_deref())?
                .into_iter()
                .partition(|&other| other == lane);
            let on = |lanes| {
                Line::Stuff(Stuff {
                    lanes: placement.written_lanes(lanes),
                    ..stuff.clone()
                })
            };
            Ok((!rest.is_empty())
                .then(|| on(rest))
                .into_iter()
                .chain(placement.unfold(&on(own))?)
                .collect())
        }
        _ => placement.unfold(line),
    }
}

/// A line that is one arrow of `about`, as a recipe in no pose would have it.
fn arrow_of(placement: &Placement, line: &Line, about: Broadcast) -> Result<Arrow, String> {
    let grid = placement.rules.grid;
    let hearing = placement.hearing(line)?.expect("the line is one arrow");
    if hearing.broadcast(grid) != about {
        return Err(
            "That packet is about another topic, so it cannot be part of this recipe.".into(),
        );
    }
    let shape = Shape::of_hearing(grid, hearing);
    let Line::Stuff(Stuff { lanes, by, .. }) = line else {
        return Ok(Arrow { shape, votes: None });
    };
    let by = by
        .as_ref()
        .ok_or("A ballot in a recipe must forge its votes by a recipe too.")?;
    let pose = Some(
        Fitter::new(placement)
            .fit_or_say(by, Symmetry::default(), hearing.at)?
            .pose,
    );
    Ok(Arrow {
        shape,
        votes: Some(Votes {
            lanes: lanes.clone(),
            by: Usage { pose, ..by.clone() },
        }),
    })
}
