//! A script as arrows on one board, whatever verbs and recipes it is written with.

use std::sync::Arc;

use super::address::forged_hearings;
use super::fit::Fitter;
use super::lanes;
use super::line::{Line, Order, Stuff};
use super::placement::Placement;
use super::recipe::{Pose, Recipe, Symmetry, Usage};
use super::unfold::{unfold, unfold_use};
use crate::game::ScriptError;
use crate::grid::{Grid, Place};
use crate::protocol::{Broadcast, Hearing, Value};

/// One forged packet between two members.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Drawn {
    pub(crate) hearing: Hearing,
    /// The line of the script that it comes from.
    pub(crate) line: usize,
    pub(crate) origin: Origin,
    /// Above the nodes, the lanes whose votes that line forges, and the recipe that it does so by.
    pub(crate) lanes: Vec<u32>,
    pub(crate) by: Option<Usage>,
}

/// How an arrow comes from its line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The line is this very arrow.
    Line,
    /// It is one of those that a verb unfolds into.
    Verb,
    Recipe(Arc<Recipe>, Pose),
    /// The line is on a board below, where it forges one lane of this arrow's ballot.
    Below,
}

/// The arrows that `script` draws for `value` in one broadcast, in the order of its lines.
pub(crate) fn drawn(
    placement: &Placement,
    script: &[Line],
    value: &Value,
    about: Broadcast,
) -> Vec<Drawn> {
    Reader::of(placement, script, value, about).arrows
}

/// The recipes that `script` lays on that board, each with its line and pose.
pub(crate) fn laid(
    placement: &Placement,
    script: &[Line],
    value: &Value,
    about: Broadcast,
) -> Vec<(usize, Arc<Recipe>, Pose)> {
    Reader::of(placement, script, value, about).recipes
}

/// Unfolds each line only along the way down to one board.
struct Reader<'a> {
    fitter: Fitter<'a>,
    about: Broadcast,
    /// The index of the line that is being read.
    line: usize,
    arrows: Vec<Drawn>,
    recipes: Vec<(usize, Arc<Recipe>, Pose)>,
}

impl<'a> Reader<'a> {
    fn of(placement: &'a Placement, script: &[Line], value: &Value, about: Broadcast) -> Self {
        let grid = placement.rules.grid;
        let mut reader = Self {
            fitter: Fitter::new(placement),
            about,
            line: 0,
            arrows: Vec::new(),
            recipes: Vec::new(),
        };
        for (index, line) in script.iter().enumerate() {
            if line.value() == value
                && (line.is_near(grid, about.block) || is_beside(grid, line, about.block))
            {
                reader.line = index;
                // A line that is ill-formed has no arrows. Scoring reports it.
                reader.read(line, Origin::Line).unwrap_or_default();
            }
        }
        reader
    }

    fn push(&mut self, hearing: Hearing, origin: Origin, lanes: Vec<u32>, by: Option<Usage>) {
        self.arrows.push(Drawn {
            hearing,
            line: self.line,
            origin,
            lanes,
            by,
        });
    }

    fn read_unfolded(&mut self, verb: &Line) -> Result<(), ScriptError> {
        for below in unfold(self.fitter.placement, verb)? {
            self.read(&below, Origin::Verb)?;
        }
        Ok(())
    }

    fn read(&mut self, line: &Line, origin: Origin) -> Result<(), ScriptError> {
        let placement = self.fitter.placement;
        let rules = &placement.rules;
        let grid = rules.grid;
        let about = self.about;
        let home = match line {
            Line::Turn(_) => return self.read_unfolded(line),
            // A flood is about every topic of its cluster.
            Line::By(by, Order::Flood(_)) => (grid.holder(*by, 1) == about.block).then_some(about),
            _ => line.broadcast(placement)?,
        };
        let Some(home) = home else { return Ok(()) };
        match (line, line.hearing(placement)?) {
            (_, Some(hearing)) if home == about || is_over_a_side(grid, hearing, about.block) => {
                if let Line::Stuff(stuff) = line {
                    let lanes = lanes::chosen(rules, stuff.lanes.as_deref())?;
                    self.push(hearing, origin, lanes, stuff.by.clone());
                } else {
                    self.push(hearing, origin, Vec::new(), None);
                }
            }
            (Line::By(by, _), None) if home == about => {
                for hearing in forged_hearings(rules, *by, about.topic) {
                    self.push(hearing, Origin::Verb, Vec::new(), None);
                }
            }
            (Line::Use(using), _) if about.leads_to(grid, home) => {
                let recipe = &using.by.recipe;
                self.fitter.renew_tries();
                let pose = self
                    .fitter
                    .fit_line(&using.by, Symmetry::default(), home.block)?
                    .pose;
                if home == about {
                    self.recipes.push((self.line, recipe.clone(), pose));
                }
                for arrow in unfold_use(&mut self.fitter, using)? {
                    self.read(&arrow, Origin::Recipe(recipe.clone(), pose))?;
                }
            }
            (Line::Stuff(stuff), Some(hearing)) if about.leads_to(grid, home) => {
                let mut lanes = lanes::chosen(rules, stuff.lanes.as_deref())?;
                lanes.retain(|&lane| about.leads_to(grid, hearing.vote(grid, lane)));
                self.read_unfolded(&Line::Stuff(Stuff {
                    lanes: Some(lanes),
                    ..stuff.clone()
                }))?;
            }
            _ => {
                let mut served = home.ballots_served(grid);
                if let Some((ballot, lane)) =
                    served.find(|(ballot, _)| ballot.broadcast(grid) == about)
                {
                    self.push(ballot, Origin::Below, vec![lane], None);
                }
            }
        }
        Ok(())
    }
}

/// Whether `line` is addressed to `block` or to one of its neighbours, which may send a `Cross` into it.
fn is_beside(grid: Grid, line: &Line, block: Place) -> bool {
    let place = line.place();
    let tier = block.tier.max(place.tier);
    !line.is_off() && grid.ancestor(place, tier).pos.distance(block.pos) <= 1
}

/// Whether it is a `Cross` into or out of a member of `block`. Those are drawn whatever they are about.
fn is_over_a_side(grid: Grid, hearing: Hearing, block: Place) -> bool {
    hearing.slot(grid).is_none()
        && (grid.parent(hearing.at) == block || grid.parent(hearing.sender(grid)) == block)
}
