//! A script as arrows on one board, whatever verbs and recipes it is written with.

use std::sync::Arc;

use super::fit::Fitter;
use super::line::{Line, Order, Stuff};
use super::placement::Placement;
use super::recipe::{Pose, Recipe, Symmetry, Usage};
use crate::grid::Place;
use crate::protocol::{Broadcast, Forged, Hearing, Value};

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

struct Reader<'a> {
    placement: &'a Placement,
    /// The broadcast on the board, then each that it is a vote for.
    chain: Vec<Broadcast>,
    line: usize,
    found: Vec<Drawn>,
    /// The recipes that are laid on the board, arrows or none.
    recipes: Vec<(usize, Arc<Recipe>, Pose)>,
}

impl Reader<'_> {
    fn push(&mut self, hearing: Hearing, origin: Origin, lanes: Vec<u32>, by: Option<Usage>) {
        self.found.push(Drawn {
            hearing,
            line: self.line,
            origin,
            lanes,
            by,
        });
    }

    fn read(&mut self, line: &Line, origin: Origin) -> Result<(), String> {
        let placement = self.placement;
        let grid = self.placement.rules.grid;
        let about = self.chain[0];
        let Some(home) = placement.broadcast_of(line, about)? else {
            let below = if matches!(line, Line::Turn(_)) {
                placement.unfold(line)?
            } else {
                Vec::new()
            };
            return below
                .iter()
                .try_for_each(|below| self.read(below, Origin::Verb));
        };
        match (line, placement.hearing(line)?) {
            (_, Some(hearing))
                if home == about || is_over_a_side(placement, hearing, about.block) =>
            {
                let Line::Stuff(Stuff { lanes, by, .. }) = line else {
                    self.push(hearing, origin, Vec::new(), None);
                    return Ok(());
                };
                self.push(
                    hearing,
                    origin,
                    placement.lanes(lanes.as_deref())?,
                    by.clone(),
                );
            }
            (Line::By(by, _), None) if home == about => {
                let forged = Forged::Local {
                    by: *by,
                    topic: about.topic,
                    slots: placement.rules.slots(Place::node(*by)),
                };
                Hearing::of_forged(grid, forged)
                    .into_iter()
                    .for_each(|hearing| self.push(hearing, Origin::Verb, Vec::new(), None));
            }
            (Line::Use(using), _) if self.chain.contains(&home) => {
                let pose = Fitter::new(placement)
                    .fit(&using.by, Symmetry::default(), home.block)?
                    .pose;
                self.recipes
                    .extend((home == about).then(|| (self.line, using.by.recipe.clone(), pose)));
                for arrow in placement.unfold(line)? {
                    self.read(&arrow, Origin::Recipe(using.by.recipe.clone(), pose))?;
                }
            }
            (Line::Stuff(stuff), Some(hearing)) if self.chain.contains(&home) => {
                let lanes = placement.lanes(stuff.lanes.as_deref())?;
                let leads_here = lanes
                    .into_iter()
                    .find(|&lane| self.chain.contains(&hearing.vote(grid, lane)));
                let vote = Line::Stuff(Stuff {
                    lanes: Some(Vec::from_iter(leads_here)),
                    ..stuff.clone()
                });
                placement
                    .unfold(&vote)?
                    .iter()
                    .try_for_each(|below| self.read(below, Origin::Verb))?;
            }
            _ => {
                let served = std::iter::successors(home.serves(grid), |(hearing, _)| {
                    hearing.broadcast(grid).serves(grid)
                });
                if let Some((hearing, lane)) = served
                    .into_iter()
                    .find(|(hearing, _)| hearing.broadcast(grid) == about)
                {
                    self.push(hearing, Origin::Below, vec![lane], None);
                }
            }
        }
        Ok(())
    }
}

/// Whether it is a `Cross` into or out of a member of `block`. Those are drawn whatever they are about.
fn is_over_a_side(placement: &Placement, hearing: Hearing, block: Place) -> bool {
    let grid = placement.rules.grid;
    hearing.slot(grid).is_none()
        && [hearing.at, hearing.sender(grid)]
            .iter()
            .any(|&end| grid.parent(end) == block)
}

impl Placement {
    fn read<'a>(&'a self, script: &[Line], value: &Value, about: Broadcast) -> Reader<'a> {
        let grid = self.rules.grid;
        let chain = std::iter::successors(Some(about), |below| {
            Some(below.serves(grid)?.0.broadcast(grid))
        })
        .collect();
        let mut reader = Reader {
            placement: self,
            chain,
            line: 0,
            found: Vec::new(),
            recipes: Vec::new(),
        };
        let is_beside = |line: &Line| {
            !line.is_off()
                && grid
                    .ancestor(line.place(), about.block.tier.max(line.place().tier))
                    .pos
                    .distance(about.block.pos)
                    <= 1
        };
        for (index, line) in script.iter().enumerate() {
            if line.value() == value && (self.is_near(line, about.block) || is_beside(line)) {
                reader.line = index;
                // A line that is ill-formed has no arrows. Scoring reports it.
                reader.read(line, Origin::Line).unwrap_or_default();
            }
        }
        reader
    }

    /// The arrows that `script` draws for `value` in one broadcast, in the order of its lines.
    pub(crate) fn drawn(&self, script: &[Line], value: &Value, about: Broadcast) -> Vec<Drawn> {
        self.read(script, value, about).found
    }

    /// The recipes that `script` lays on that board, each with its line and pose.
    pub(crate) fn laid(
        &self,
        script: &[Line],
        value: &Value,
        about: Broadcast,
    ) -> Vec<(usize, Arc<Recipe>, Pose)> {
        self.read(script, value, about).recipes
    }

    /// The broadcast that `line` draws its arrows in. A flood is about everything, so it takes the topic of `near`.
    pub(crate) fn broadcast_of(
        &self,
        line: &Line,
        near: Broadcast,
    ) -> Result<Option<Broadcast>, String> {
        let grid = self.rules.grid;
        Ok(match line {
            Line::By(by, Order::Forge(_, topic)) => {
                let block = grid.parent(self.traitor(*by)?);
                Some(Broadcast {
                    block,
                    topic: self.rules.encode_topic(block, topic)?,
                })
            }
            Line::By(by, Order::Flood(_)) => {
                Some(near).filter(|near| near.block == grid.holder(*by, 1))
            }
            Line::Use(using) => Some(self.used_for(using)?),
            _ => self.hearing(line)?.map(|hearing| hearing.broadcast(grid)),
        })
    }
}
