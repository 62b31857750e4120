//! The ballot that decides the level's goal, which the panel shows while the player has no other in hand.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::engine::{Monitor, Stopped};
use crate::explain::{Count, Lane};
use crate::game::{Goal, Level, Measure, Placement, Plan, Verdict, script};
use crate::grid::{Place, Pos, Rect, Side};
use crate::protocol::{Broadcast, Hearing, Slot, Value};
use crate::ui::job::Job;
use crate::ui::screen::Context;

/// No more blocks or forged ballots than this are counted, since each takes a run of its own.
const MOST_TRIED: usize = 4;

#[derive(Debug)]
pub(super) struct Deciding {
    pub(super) count: Count,
    pub(super) value: Value,
    /// The goal is about this one node, so its count is the one that matters.
    pub(super) listener: Option<Pos>,
}

#[derive(Default)]
pub(super) struct Stake {
    /// It stays on screen until the next is ready.
    pub(super) deciding: Option<Deciding>,
    counting: Job<Option<Deciding>>,
    asked: Option<(Arc<Verdict>, Value, Place)>,
}

/// A plan with its score, and where the player is looking.
pub(super) struct Situation {
    pub(super) level: Arc<Level>,
    pub(super) placement: Arc<Placement>,
    pub(super) plan: Arc<Plan>,
    pub(super) verdict: Arc<Verdict>,
    pub(super) in_hand: Value,
    /// The member of the whole grid that the cursor is in.
    pub(super) here: Place,
}

impl Stake {
    /// `now` is `None` while the plan has no score. True if there is something new to draw.
    pub(super) fn poll(&mut self, now: Option<Situation>, cx: &Context) -> bool {
        let arrived = self.counting.take().map(|new| self.deciding = new);
        let is_asked = |now: &Situation| {
            self.asked.as_ref().is_some_and(|(verdict, value, here)| {
                Arc::ptr_eq(verdict, &now.verdict) && (value, *here) == (&now.in_hand, now.here)
            })
        };
        if let Some(now) = now.filter(|now| now.has_ballots() && !is_asked(now)) {
            self.asked = Some((now.verdict.clone(), now.in_hand.clone(), now.here));
            self.counting = Job::start(cx, move |monitor| now.deciding(monitor));
        }
        arrived.is_some()
    }
}

fn votes(count: &Count) -> u32 {
    count.commonest().count_ones()
}

fn is_used(count: &Count) -> bool {
    count.lanes.iter().any(|lane| *lane != Lane::Empty)
}

impl Situation {
    /// On the large grids, counting is worth its time only for a goal.
    fn has_ballots(&self) -> bool {
        let level = &self.level;
        level.rival.is_none() && (level.k == 2 || level.k > 2 && self.target().is_some())
    }

    fn wanted(&self) -> impl Iterator<Item = &Goal> {
        self.level.goals().iter().filter(|goal| !goal.protects())
    }

    /// The region of a goal that lies within one member of the whole grid, and that member.
    fn target(&self) -> Option<(Rect, Place)> {
        let grid = self.level.grid();
        self.wanted()
            .filter_map(|goal| goal.region)
            .map(|region| (region, grid.holder(region.from, grid.k - 1)))
            .filter(|(region, block)| grid.rect(*block).contains(region.to))
            .min_by_key(|(_, block)| *block != self.here)
    }

    /// A lie if the goal, the plan or the enemy has one, and else the truth.
    fn value(&self) -> Value {
        use Measure::{Captive, Confused, Fooled, Torn};
        if self.level.is_defence() {
            let told = self.verdict.outcome.lie_names().into_iter().next();
            let believed = told.filter(|_| self.verdict.counts.fooled() > 0);
            return believed.map_or(Value::Truth, Value::Lie);
        }
        let wants_lie = |goal: &Goal| matches!(goal.count, Fooled | Torn | Captive | Confused);
        let mut lines = self.plan.script.iter().filter(|line| !line.is_off());
        if self.wanted().any(wants_lie) || lines.any(|line| *line.value() == self.in_hand) {
            self.in_hand.clone()
        } else {
            Value::Truth
        }
    }

    /// The claims that `block` can hear, first those from the side of `near`. The source's block hears none.
    fn claims_into(&self, block: Place, near: Place) -> Vec<Hearing> {
        let rules = &self.placement.rules;
        let grid = rules.grid;
        if block == rules.source_at(block.tier) {
            return Vec::new();
        }
        let claim = |side: Side| {
            let sender = grid.sibling(block, side)?;
            Some(Broadcast::source(grid.top()).hearing(grid, sender, Slot::claim(side.opposite())))
        };
        let mut claims = Vec::from_iter(Side::ALL.into_iter().filter_map(claim));
        claims.sort_by_key(|claim| {
            let (down, right) = claim.sender(grid).pos.offset_to(near.pos);
            down.abs() + right.abs()
        });
        claims
    }

    fn count(
        &self,
        value: &Value,
        hearings: &[Hearing],
        monitor: &Monitor,
    ) -> Result<Vec<Count>, Stopped> {
        let rules = &self.placement.rules;
        Count::of_value(rules, &self.verdict.adversary, value, hearings, monitor)
    }

    fn deciding(&self, monitor: &Monitor) -> Result<Option<Deciding>, Stopped> {
        let value = self.value();
        let count = match value {
            Value::Truth => self.weakest_border(monitor)?,
            Value::Lie(_) => self.nearest_to_heard(&value, monitor)?,
        };
        Ok(count.map(|count| Deciding {
            listener: self
                .target()
                .filter(|(region, block)| region.area() == 1 && *block == count.hearing.at)
                .map(|(region, _)| region.from),
            count,
            value,
        }))
    }

    /// The border that lets the fewest votes for the truth into the target. If the target has lost
    /// none, the worst border of a block with traitors, since the target may depend on that block.
    fn weakest_border(&self, monitor: &Monitor) -> Result<Option<Count>, Stopped> {
        let grid = self.level.grid();
        let sent = |hearings: &[Hearing]| {
            let mut counts = self.count(&Value::Truth, hearings, monitor)?;
            counts.retain(is_used);
            Ok(counts.into_iter().min_by_key(votes))
        };
        let into_target = self
            .target()
            .map_or(Vec::new(), |(_, block)| self.claims_into(block, self.here));
        let own = sent(&into_target)?;
        if own.as_ref().is_some_and(|count| votes(count) < grid.n) {
            return Ok(own);
        }
        let occupied = self.placement.occupied(grid.top()).cells();
        let mut blocks = Vec::from_iter(occupied.map(|cell| grid.child(grid.top(), cell)));
        blocks.sort_by_key(|block| block.pos.distance(self.here.pos));
        blocks.truncate(if grid.k == 2 { MOST_TRIED } else { 1 });
        let claims = |&block: &Place| self.claims_into(block, self.here);
        let other = sent(&Vec::from_iter(blocks.iter().flat_map(claims)))?;
        Ok(other.filter(|count| votes(count) < grid.n).or(own))
    }

    /// Of the ballots that carry `lie` to the target, the fullest that still falls short.
    fn nearest_to_heard(&self, lie: &Value, monitor: &Monitor) -> Result<Option<Count>, Stopped> {
        let rules = &self.placement.rules;
        let top = Broadcast::source(rules.grid.top());
        let target = self.target().map(|(_, block)| block);
        let block = target.unwrap_or(self.here);
        let mut hearings: Vec<Hearing> = Vec::new();
        for arrow in script::drawn(&self.placement, &self.plan.script, lie, top) {
            if !hearings.contains(&arrow.hearing) {
                hearings.push(arrow.hearing);
            }
        }
        if hearings.iter().any(|hearing| hearing.at == block) {
            hearings.retain(|hearing| hearing.at == block);
        } else if hearings.is_empty() {
            hearings = self.claims_into(block, rules.source_at(block.tier));
        }
        hearings.truncate(MOST_TRIED);
        let counts = self.count(lie, &hearings, monitor)?.into_iter();
        let best = counts.min_by_key(|count| {
            let votes = votes(count);
            (!is_used(count), votes >= rules.quorum, Reverse(votes))
        });
        Ok(best.filter(|count| target.is_some() || is_used(count)))
    }
}
