//! Builds the tree of forgeries that a verb or a recipe stands for.
//!
//! What either forges in a block does not depend on the packet that it is for, so each is worked out
//! once for a block and side, however many lanes above use it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fit::{Fit, Fitter};
use super::lanes;
use super::placement::Placement;
use super::recipe::{Symmetry, Usage};
use super::unfold::sides_to_turn;
use crate::engine::{ForgedBallot, ForgedTopic, Interned, Interner};
use crate::game::ScriptError;
use crate::grid::{Cell, Grid, Place, Pos, Side};
use crate::protocol::{Fact, Rules, Slot, Slots};

#[derive(Clone)]
pub(super) struct Branch<T> {
    /// `None` if it has no packet.
    pub(super) forgery: Option<Interned<T>>,
    /// The `Forge`s and arrows that it unfolds into.
    pub(super) forges: usize,
}

/// A block, the side that it hears from, and a bit for each lane whose vote is forged.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ballot {
    block: Place,
    side: Side,
    lanes: u16,
}

/// A ballot, and the recipe for its votes with the symmetry to try first.
type Stuffing = (Ballot, Option<(Usage, Symmetry)>);

/// What the values of one script share.
pub(super) struct Shared<'a> {
    pub(super) placement: &'a Placement,
    pub(super) interner: Interner,
    fitter: Fitter<'a>,
    agents: FxHashMap<Place, Rc<[Place]>>,
}

/// Builds the branches of one value.
#[derive(Default)]
pub(super) struct Nester {
    /// They send everything anyway, so they are left out. The set is complete before any branch is built.
    pub(super) flooders: FxHashSet<Pos>,
    known: FxHashMap<Stuffing, Branch<ForgedBallot>>,
}

impl<'a> Shared<'a> {
    pub(super) fn new(placement: &'a Placement) -> Self {
        Self {
            placement,
            interner: Interner::default(),
            fitter: Fitter::new(placement),
            agents: FxHashMap::default(),
        }
    }

    fn agents(&mut self, block: Place) -> Rc<[Place]> {
        self.agents
            .entry(block)
            .or_insert_with(|| self.placement.agents(block).into())
            .clone()
    }

    fn topic(&mut self, topic: ForgedTopic) -> Option<Interned<ForgedTopic>> {
        (topic != ForgedTopic::default()).then(|| self.interner.topic(topic))
    }
}

impl Ballot {
    /// On the `named` lanes, or the default ones.
    pub(super) fn new(
        rules: &Rules,
        block: Place,
        side: Side,
        named: Option<&[u32]>,
    ) -> Result<Self, ScriptError> {
        let chosen = lanes::chosen(rules, named)?;
        let lanes = chosen.iter().map(|lane| 1 << lane).sum();
        Ok(Self { block, side, lanes })
    }

    /// Each chosen lane, with its voter.
    fn voters(self, grid: Grid) -> impl Iterator<Item = (u32, Place)> {
        let voter = move |lane| grid.child(self.block, Cell::on_side(grid.n, self.side, lane));
        let lanes = (0..grid.n).filter(move |lane| self.lanes >> lane & 1 == 1);
        lanes.map(move |lane| (lane, voter(lane)))
    }
}

impl Nester {
    /// A `Stuff`: `by` a recipe, with the symmetry to try first, or else by the plain verbs.
    pub(super) fn stuff(
        &mut self,
        cx: &mut Shared,
        ballot: Ballot,
        by: Option<(&Usage, Symmetry)>,
    ) -> Result<Branch<ForgedBallot>, ScriptError> {
        let key = (ballot, by.map(|(usage, first)| (usage.clone(), first)));
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let mut forged = ForgedBallot::default();
        let forges = match by {
            Some((usage, first)) => {
                let fit = cx.fitter.fit_line(usage, first, ballot.block)?;
                self.by_recipe(cx, ballot, &fit, &mut forged)?
            }
            None if ballot.block.tier == 1 => self.by_forging(cx, ballot, &mut forged),
            None => self.by_turning(cx, ballot, &mut forged)?,
        };
        let forgery = (forged != ForgedBallot::default()).then(|| cx.interner.ballot(forged));
        let branch = Branch { forgery, forges };
        self.known.insert(key, branch.clone());
        Ok(branch)
    }

    /// A `Use` for the topic `Source`.
    pub(super) fn source(
        &mut self,
        cx: &mut Shared,
        block: Place,
        by: &Usage,
    ) -> Result<Branch<ForgedTopic>, ScriptError> {
        let fit = cx.fitter.fit_line(by, Symmetry::default(), block)?;
        if fit.crosses().next().is_some() {
            return Err(ScriptError::CrossWithoutVote);
        }
        self.arrows_inside(cx, block, &fit)
    }

    /// The base case: every traitor of the cluster forges each vote. Like the other two ways, it
    /// fills `forged` and returns the count for [`Branch::forges`].
    fn by_forging(&self, cx: &mut Shared, ballot: Ballot, forged: &mut ForgedBallot) -> usize {
        let rules = &cx.placement.rules;
        let traitors = cx.agents(ballot.block);
        let sent = traitors
            .iter()
            .filter(|traitor| !self.flooders.contains(&traitor.pos))
            .map(|&traitor| (rules.grid.cell(traitor), rules.slots(traitor)))
            .collect();
        let ballots = Vec::new();
        if let Some(vote) = cx.topic(ForgedTopic { sent, ballots }) {
            for (lane, _) in ballot.voters(rules.grid) {
                forged.votes.push((lane, vote.clone()));
            }
        }
        (traitors.len() * ballot.lanes.count_ones() as usize).max(1)
    }

    /// The step: every member that can be turned is turned on each vote, by ballots of its own.
    fn by_turning(
        &mut self,
        cx: &mut Shared,
        ballot: Ballot,
        forged: &mut ForgedBallot,
    ) -> Result<usize, ScriptError> {
        let rules = &cx.placement.rules;
        let agents = cx.agents(ballot.block);
        let lanes = Ballot::new(rules, ballot.block, ballot.side, None)?.lanes;
        let mut forges = 0;
        for (lane, voter) in ballot.voters(rules.grid) {
            let mut vote = ForgedTopic::default();
            for &block in agents.iter() {
                if block == voter {
                    let side = ballot.side;
                    let own = self.stuff(cx, Ballot { block, side, lanes }, None)?;
                    forges += own.forges;
                    forged.voters.extend(own.forgery.map(|own| (lane, own)));
                    continue;
                }
                let (claim, vouch) = sides_to_turn(rules, block, voter, None, None)?;
                let vouch = vouch.map(|side| (side, Fact::vouch_for(claim)));
                for (side, fact) in [(claim, Fact::claim(claim))].into_iter().chain(vouch) {
                    let packet = (rules.grid.cell(block), slot_from(side, fact));
                    let heard = self.stuff(cx, Ballot { block, side, lanes }, None)?;
                    forges += heard.forges;
                    vote.ballots
                        .extend(heard.forgery.map(|heard| (packet, heard)));
                }
            }
            forged.votes.extend(cx.topic(vote).map(|vote| (lane, vote)));
        }
        Ok(forges)
    }

    fn by_recipe(
        &mut self,
        cx: &mut Shared,
        ballot: Ballot,
        fit: &Fit,
        forged: &mut ForgedBallot,
    ) -> Result<usize, ScriptError> {
        let placement = cx.placement;
        let grid = placement.rules.grid;
        let vote = self.arrows_inside(cx, ballot.block, fit)?;
        let mut forges = 0_usize;
        for (lane, voter) in ballot.voters(grid) {
            forged
                .votes
                .extend(vote.forgery.clone().map(|vote| (lane, vote)));
            forges = forges.saturating_add(vote.forges);
            for cross in fit.crosses() {
                let Some(votes) = &cross.votes else {
                    let sender = grid
                        .neighbour(voter, ballot.side)
                        .expect("a vote has a sender");
                    if !self.flooders.contains(&placement.traitor(sender.pos)?.pos) {
                        forged.crossed |= 1 << lane;
                    }
                    continue;
                };
                let below =
                    Ballot::new(&placement.rules, voter, ballot.side, votes.lanes.as_deref())?;
                let own = self.stuff(cx, below, Some((&votes.by, fit.pose.symmetry())))?;
                forges = forges.saturating_add(own.forges);
                forged.voters.extend(own.forgery.map(|own| (lane, own)));
            }
        }
        Ok(forges)
    }

    /// All of a recipe's arrows but its `Cross`es, which alone depend on the topic's author.
    fn arrows_inside(
        &mut self,
        cx: &mut Shared,
        block: Place,
        fit: &Fit,
    ) -> Result<Branch<ForgedTopic>, ScriptError> {
        let rules = &cx.placement.rules;
        let mut topic = ForgedTopic::default();
        let mut forges = fit.arrows.len().max(1);
        for (arrow, &path) in fit.arrows.iter().zip(&fit.paths) {
            let Some((from, slot)) = path else { continue };
            if let Some(votes) = &arrow.votes {
                let receiver = from.moved(slot.side().offset());
                let member = rules.grid.child(block, receiver);
                let side = slot.side().opposite();
                let below = Ballot::new(rules, member, side, votes.lanes.as_deref())?;
                let heard = self.stuff(cx, below, Some((&votes.by, fit.pose.symmetry())))?;
                forges = forges.saturating_add(heard.forges);
                topic
                    .ballots
                    .extend(heard.forgery.map(|heard| ((receiver, slot), heard)));
            } else if !self.flooders.contains(&rules.grid.child(block, from).pos) {
                topic.sent.push((from, Slots::of(slot)));
            }
        }
        let forgery = cx.topic(topic);
        Ok(Branch { forgery, forges })
    }
}

/// The packet that comes in from `side` and teaches `fact`.
fn slot_from(side: Side, fact: Fact) -> Slot {
    let mut slots = Slots::ALL.towards(side.opposite()).iter();
    slots
        .find(|slot| slot.teaches() == fact)
        .expect("a vouch comes from a flank")
}
