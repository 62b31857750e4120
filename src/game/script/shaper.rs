//! Verbs and recipes as nested forgeries. What either forges in a block does not depend on the packet
//! that it is for, so each is worked out once for a block and side, however many lanes above use it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::{Fit, Fitter};
use super::placement::Placement;
use super::recipe::{Symmetry, Usage};
use crate::engine::{ForgedBallot, ForgedTopic, Interned, Interner};
use crate::grid::{Cell, Place, Pos, Side};
use crate::protocol::{Fact, Slot, Slots};

/// A forgery, if it has any packet, and the `Forge`s and arrows that it unfolds into.
#[derive(Clone)]
pub(super) struct Shaped<T> {
    pub(super) shape: Option<Interned<T>>,
    pub(super) forges: usize,
}

/// A block, the side that it hears from, and a bit for each lane whose vote is forged.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Target {
    pub(super) block: Place,
    pub(super) side: Side,
    pub(super) lanes: u16,
}

/// A ballot, and the recipe for its votes with the symmetry to try first.
type Stuffing = (Target, Option<(Usage, Symmetry)>);

/// What the values of one script share.
pub(super) struct ShapingContext<'a> {
    pub(super) placement: &'a Placement,
    pub(super) shapes: Interner,
    fitter: Fitter<'a>,
    agents: FxHashMap<Place, Rc<[Place]>>,
}

/// Shapes the forgeries of one value.
#[derive(Default)]
pub(super) struct Shaper {
    /// They send everything anyway, so they are left out. The set is complete before any shape is made.
    pub(super) flooders: FxHashSet<Pos>,
    ballots: FxHashMap<Stuffing, Shaped<ForgedBallot>>,
}

impl<'a> ShapingContext<'a> {
    pub(super) fn new(placement: &'a Placement) -> Self {
        Self {
            placement,
            shapes: Interner::default(),
            fitter: Fitter::new(placement),
            agents: FxHashMap::default(),
        }
    }

    /// With the `chosen` lanes, or the default ones.
    pub(super) fn target(
        &self,
        block: Place,
        side: Side,
        chosen: Option<&[u32]>,
    ) -> Result<Target, String> {
        Ok(Target {
            block,
            side,
            lanes: self
                .placement
                .lanes(chosen)?
                .iter()
                .map(|lane| 1 << lane)
                .sum(),
        })
    }

    fn agents(&mut self, block: Place) -> Rc<[Place]> {
        self.agents
            .entry(block)
            .or_insert_with(|| self.placement.agents(block).into())
            .clone()
    }

    fn topic(&mut self, topic: ForgedTopic) -> Option<Interned<ForgedTopic>> {
        (topic != ForgedTopic::default()).then(|| self.shapes.topic(topic))
    }
}

impl Target {
    /// Each chosen lane, with its voter.
    fn voters(self, placement: &Placement) -> impl Iterator<Item = (u32, Place)> + use<> {
        let grid = placement.rules.grid;
        let lanes = (0..grid.n).filter(move |lane| self.lanes >> lane & 1 == 1);
        lanes.map(move |lane| {
            (
                lane,
                grid.child(self.block, Cell::on_side(grid.n, self.side, lane)),
            )
        })
    }
}

impl Shaper {
    /// A `Stuff`: `by` a recipe, with the symmetry to try first, or else by the plain verbs.
    pub(super) fn ballot(
        &mut self,
        cx: &mut ShapingContext,
        target: Target,
        by: Option<(&Usage, Symmetry)>,
    ) -> Result<Shaped<ForgedBallot>, String> {
        let key = (target, by.map(|(usage, first)| (usage.clone(), first)));
        if let Some(known) = self.ballots.get(&key) {
            return Ok(known.clone());
        }
        let (ballot, forges) = match by {
            Some((usage, first)) => {
                let fit = cx.fitter.fit_or_say(usage, first, target.block)?;
                self.by_recipe(cx, target, &fit)?
            }
            None if target.block.tier == 1 => self.by_forging(cx, target),
            None => self.by_turning(cx, target)?,
        };
        let shape = (ballot != ForgedBallot::default()).then(|| cx.shapes.ballot(ballot));
        Ok(self
            .ballots
            .entry(key)
            .or_insert(Shaped { shape, forges })
            .clone())
    }

    /// A `Use` for the topic `Source`.
    pub(super) fn source(
        &mut self,
        cx: &mut ShapingContext,
        block: Place,
        by: &Usage,
    ) -> Result<Shaped<ForgedTopic>, String> {
        let fit = cx.fitter.fit_or_say(by, Symmetry::default(), block)?;
        if fit.paths.contains(&None) {
            Err("a Cross can only start a vote".into())
        } else {
            self.arrows_inside(cx, block, &fit)
        }
    }

    /// The base case: every traitor of the cluster forges each vote.
    fn by_forging(&self, cx: &mut ShapingContext, target: Target) -> (ForgedBallot, usize) {
        let placement = cx.placement;
        let traitors = cx.agents(target.block);
        let forgers = traitors
            .iter()
            .filter(|traitor| !self.flooders.contains(&traitor.pos));
        let sent = forgers
            .map(|&traitor| {
                (
                    placement.rules.grid.cell(traitor),
                    placement.rules.slots(traitor),
                )
            })
            .collect();
        let vote = cx.topic(ForgedTopic {
            sent,
            ballots: Vec::new(),
        });
        let votes = target
            .voters(placement)
            .filter_map(|(lane, _)| Some((lane, vote.clone()?)))
            .collect();
        let forges = traitors.len() * target.lanes.count_ones() as usize;
        (
            ForgedBallot {
                votes,
                ..ForgedBallot::default()
            },
            forges.max(1),
        )
    }

    /// The step: every member that can be turned is turned on each vote, by ballots of its own.
    fn by_turning(
        &mut self,
        cx: &mut ShapingContext,
        target: Target,
    ) -> Result<(ForgedBallot, usize), String> {
        let placement = cx.placement;
        let agents = cx.agents(target.block);
        let mut ballot = ForgedBallot::default();
        let mut forges = 0;
        let default = cx.target(target.block, target.side, None)?;
        for (lane, voter) in target.voters(placement) {
            let mut vote = ForgedTopic::default();
            for &agent in agents.iter() {
                let mut stuff = |side| {
                    let stuffed = self.ballot(
                        cx,
                        Target {
                            block: agent,
                            side,
                            ..default
                        },
                        None,
                    )?;
                    forges += stuffed.forges;
                    Ok::<_, String>(stuffed.shape)
                };
                if agent == voter {
                    ballot
                        .voters
                        .extend(stuff(target.side)?.map(|own| (lane, own)));
                    continue;
                }
                let (claim, vouch) = placement.sides_to_turn(agent, voter, None, None)?;
                let packets = [(claim, Fact::claim(claim))].into_iter();
                for (side, fact) in packets.chain(vouch.map(|side| (side, Fact::vouch_for(claim))))
                {
                    let packet = (placement.rules.grid.cell(agent), slot_from(side, fact));
                    vote.ballots
                        .extend(stuff(side)?.map(|heard| (packet, heard)));
                }
            }
            ballot.votes.extend(cx.topic(vote).map(|vote| (lane, vote)));
        }
        Ok((ballot, forges))
    }

    fn by_recipe(
        &mut self,
        cx: &mut ShapingContext,
        target: Target,
        fit: &Fit,
    ) -> Result<(ForgedBallot, usize), String> {
        let placement = cx.placement;
        let vote = self.arrows_inside(cx, target.block, fit)?;
        let mut ballot = ForgedBallot::default();
        let mut forges = 0_usize;
        for (lane, voter) in target.voters(placement) {
            ballot
                .votes
                .extend(vote.shape.clone().map(|vote| (lane, vote)));
            forges = forges.saturating_add(vote.forges);
            for (cross, _) in fit
                .arrows
                .iter()
                .zip(&fit.paths)
                .filter(|(_, path)| path.is_none())
            {
                let Some(votes) = &cross.votes else {
                    let sender = placement
                        .rules
                        .grid
                        .neighbour(voter, target.side)
                        .expect("a vote has a sender");
                    let is_flooder = self.flooders.contains(&placement.traitor(sender.pos)?.pos);
                    ballot.crossed |= u16::from(!is_flooder) << lane;
                    continue;
                };
                let below = cx.target(voter, target.side, votes.lanes.as_deref())?;
                let own = self.ballot(cx, below, Some((&votes.by, fit.pose.symmetry())))?;
                forges = forges.saturating_add(own.forges);
                ballot.voters.extend(own.shape.map(|own| (lane, own)));
            }
        }
        Ok((ballot, forges))
    }

    /// All of a recipe's arrows but its `Cross`es, which alone depend on the topic's author.
    fn arrows_inside(
        &mut self,
        cx: &mut ShapingContext,
        block: Place,
        fit: &Fit,
    ) -> Result<Shaped<ForgedTopic>, String> {
        let grid = cx.placement.rules.grid;
        let mut topic = ForgedTopic::default();
        let mut forges = fit.arrows.len().max(1);
        for (arrow, path) in fit.arrows.iter().zip(&fit.paths) {
            match (&arrow.votes, *path) {
                (Some(votes), Some((from, slot))) => {
                    let receiver = from.moved(slot.side().offset());
                    let side = slot.side().opposite();
                    let below =
                        cx.target(grid.child(block, receiver), side, votes.lanes.as_deref())?;
                    let heard = self.ballot(cx, below, Some((&votes.by, fit.pose.symmetry())))?;
                    forges = forges.saturating_add(heard.forges);
                    topic
                        .ballots
                        .extend(heard.shape.map(|heard| ((receiver, slot), heard)));
                }
                (None, Some((from, slot)))
                    if !self.flooders.contains(&grid.child(block, from).pos) =>
                {
                    topic.sent.push((from, Slots::of(slot)));
                }
                _ => {}
            }
        }
        Ok(Shaped {
            shape: cx.topic(topic),
            forges,
        })
    }
}

/// The packet that comes in from `side` and teaches `fact`.
fn slot_from(side: Side, fact: Fact) -> Slot {
    let mut slots = Slots::ALL.towards(side.opposite()).iter();
    slots
        .find(|slot| slot.teaches() == fact)
        .expect("a vouch comes from a flank")
}
