//! What the board is showing: a block, one broadcast in it (the *topic in hand*), the arrows that
//! the script forges on that topic, and the arrow that is picked.

use std::sync::Arc;

use crate::engine::{Monitor, Outcome, Stopped};
use crate::explain::{Lanes, Survey};
use crate::game::script;
use crate::game::{Cue, Drawn, Level, Line, Origin, Placement, Plan, Verdict};
use crate::grid::{Place, Pos, Rect};
use crate::protocol::{Broadcast, Hearing, TopicCode, Value};
use crate::ui::board::Viewport;
use crate::ui::job::Job;
use crate::ui::screen::Context;

/// All that a survey depends on, the verdict aside.
type Question = (Value, Broadcast, Option<Hearing>);

pub(crate) struct Focus {
    pub(crate) view: Viewport,
    /// What the next arrow will carry.
    pub(crate) value: Value,
    /// The topic in hand, in the block on the board.
    pub(crate) about: Broadcast,
    pub(crate) arrows: Vec<Drawn>,
    pub(crate) picked: Option<Hearing>,
    /// The value in hand, or the truth while the script says nothing about that.
    pub(crate) shown: Value,
    /// The player has chosen a lane or a ballot, and so wants to see even an uneventful one.
    pub(super) follows_ballots: bool,
    /// What `arrows` were read from.
    read: Option<(Arc<Plan>, Value, Broadcast)>,
    /// It stays on screen until the next is ready.
    surveyed: Option<(Survey, Lanes)>,
    surveying: Job<(Survey, Lanes)>,
    asked: Option<(Arc<Verdict>, Question)>,
}

impl Focus {
    /// On the plan's first line, or else on the level's puzzle.
    pub(super) fn new(level: &Level, placement: &Placement, plan: &Plan, value: Value) -> Self {
        let grid = level.grid();
        let start = plan
            .traitors
            .first()
            .copied()
            .or(level.start)
            .unwrap_or_else(|| default_start(level));
        let mut focus = Self {
            view: Viewport::new(grid, start, framing_tier(level, start)),
            shown: value.clone(),
            value,
            about: Broadcast {
                block: grid.top(),
                topic: TopicCode::SOURCE,
            },
            arrows: Vec::new(),
            picked: None,
            follows_ballots: false,
            read: None,
            surveyed: None,
            surveying: Job::default(),
            asked: None,
        };
        focus.look_at_plan(placement, plan);
        focus
    }

    pub(super) fn look_at_plan(&mut self, placement: &Placement, plan: &Plan) {
        self.view.cursor = plan.traitors.first().copied().unwrap_or(self.view.cursor);
        let lines = plan.script.iter().filter(|line| !line.is_off());
        if let Some(highest) = lines
            .rev()
            .max_by_key(|line| (*line.value() != Value::Truth, line.place().tier))
        {
            self.look_at(placement, highest);
        }
    }

    /// Goes to the board that `line` is drawn on, and picks its first arrow.
    pub(super) fn look_at(&mut self, placement: &Placement, line: &Line) {
        let grid = placement.rules.grid;
        let line = line.switched_on();
        self.value = line.value().clone();
        let Some(home) = script::home_of(placement, line) else {
            if grid.has(line.place()) {
                self.view.go_to(line.place());
            }
            return;
        };
        let first = script::drawn(placement, std::slice::from_ref(line), line.value(), home)
            .first()
            .map(|arrow| arrow.hearing);
        self.view.go_to(first.map_or_else(
            || home.author(&placement.rules),
            |arrow| forger(placement, arrow),
        ));
        self.picked = first;
        if self.view.block() == home.block {
            self.about = home;
        }
    }

    /// Brings the topic, the arrows and the pick up to date with the cursor and the plan.
    pub(super) fn refresh(&mut self, placement: &Placement, plan: &Arc<Plan>) {
        let grid = placement.rules.grid;
        let block = self.view.block();
        if block != self.about.block {
            // A dive goes into the ballot of the arrow that is picked.
            let opened = self
                .arrows
                .iter()
                .find(|arrow| Some(arrow.hearing) == self.picked && arrow.hearing.at == block);
            self.about = match opened {
                Some(arrow) => arrow
                    .hearing
                    .vote(grid, arrow.lanes.first().copied().unwrap_or(grid.n / 2)),
                None => {
                    script::broadcast_in(placement, &plan.script, &self.value, self.about, block)
                }
            };
        }
        let is_read = |(read, value, about): &(Arc<Plan>, Value, Broadcast)| {
            Arc::ptr_eq(read, plan) && (value, about) == (&self.value, &self.about)
        };
        if !self.read.as_ref().is_some_and(is_read) {
            self.arrows = script::drawn(placement, &plan.script, &self.value, self.about);
            let is_told = plan
                .script
                .iter()
                .any(|line| !line.is_off() && *line.value() == self.value);
            self.shown = if is_told {
                self.value.clone()
            } else {
                Value::Truth
            };
            self.read = Some((plan.clone(), self.value.clone(), self.about));
        }
        // A ballot can be picked where it starts too, but those that end here come first.
        let member = self.view.member();
        let arrows = self.arrows.iter().map(|arrow| arrow.hearing);
        let leaving = arrows
            .clone()
            .filter(|arrow| arrow.at.tier > 0 && arrow.sender(grid) == member);
        let anchored = arrows.filter(|&arrow| self.anchor(arrow) == member);
        let mut here = Vec::from_iter(leaving.chain(anchored));
        // Most of a flood's vouches do nothing, so one of its claims stands for it.
        let mut drawn = self.arrows.iter();
        if member.tier == 0 && drawn.all(|arrow| arrow.origin == Origin::Verb) {
            here.sort_by_key(|arrow| arrow.centre(grid).is_none());
        }
        self.picked = self
            .picked
            .filter(|picked| here.contains(picked))
            .or(here.last().copied());
    }

    /// The member at which an arrow is picked: the one whose traitors forge it, if that is on the board.
    pub(super) fn anchor(&self, arrow: Hearing) -> Place {
        let grid = self.view.grid;
        let ends = [arrow.at, arrow.sender(self.view.grid)];
        let [forger, other] = if arrow.at.tier == 0 {
            [ends[1], ends[0]]
        } else {
            ends
        };
        if grid.parent(forger) == self.about.block {
            forger
        } else {
            other
        }
    }

    pub(super) fn pick(&mut self, arrow: Hearing) {
        self.view.go_to(self.anchor(arrow));
        self.picked = Some(arrow);
    }

    /// False if the board has no arrows.
    pub(super) fn pick_next(&mut self) -> bool {
        let mut arrows: Vec<Hearing> = Vec::new();
        for arrow in &self.arrows {
            if !arrows.contains(&arrow.hearing) {
                arrows.push(arrow.hearing);
            }
        }
        let next = arrows
            .iter()
            .position(|&arrow| Some(arrow) == self.picked)
            .map_or(0, |at| (at + 1) % arrows.len());
        if let Some(&arrow) = arrows.get(next) {
            self.pick(arrow);
        }
        !arrows.is_empty()
    }

    /// Where several lines forge one ballot, the one with the most lanes.
    pub(super) fn picked_arrow(&self) -> Option<&Drawn> {
        let picked = self
            .arrows
            .iter()
            .filter(|arrow| Some(arrow.hearing) == self.picked);
        picked.rev().max_by_key(|arrow| arrow.lanes.len())
    }

    /// Whether one of the board's arrows is a claim in the name of `member`.
    pub(super) fn has_claim_by(&self, member: Place) -> bool {
        let grid = self.view.grid;
        let mut arrows = self.arrows.iter().map(|arrow| arrow.hearing);
        arrows.any(|arrow| {
            arrow.centre(grid).is_none() && arrow.uncrossed(grid).sender(grid) == member
        })
    }

    /// Whether `member` claims the topic in hand in good faith.
    pub(super) fn has_believer(&self, member: Place) -> bool {
        let grid = self.view.grid;
        let survey = self.survey().filter(|survey| survey.value == self.value);
        survey.is_some_and(|survey| {
            let mut believers = survey.believers.iter();
            believers.any(|(cell, _)| grid.child(survey.about.block, *cell) == member)
        })
    }

    /// The ballot whose lanes are shown: that of the picked arrow, or else the one that the topic is a vote in.
    pub(super) fn ballot(&self) -> Option<Hearing> {
        let grid = self.view.grid;
        match self.picked {
            Some(arrow) if arrow.at.tier > 0 => Some(arrow),
            picked => Some(
                picked
                    .map_or(self.about, |arrow| arrow.broadcast(grid))
                    .serves(grid)?
                    .0,
            ),
        }
    }

    /// Takes up a topic of the block on the board, at the player's word.
    pub(super) fn take_up(&mut self, about: Broadcast) {
        self.about = about;
        self.follows_ballots = true;
    }

    /// Whether the topic in hand is a vote that the player has neither forged nor asked to see.
    pub(super) fn is_idle(&self) -> bool {
        self.about.serves(self.view.grid).is_some()
            && self.arrows.is_empty()
            && !self.follows_ballots
    }

    pub(super) fn survey(&self) -> Option<&Survey> {
        self.surveyed
            .as_ref()
            .map(|(survey, _)| survey)
            .filter(|survey| survey.about.block == self.about.block)
    }

    /// Whether the lie in hand, about the topic in hand, has been believed by anyone on the board.
    pub(super) fn is_believed(&self) -> bool {
        self.survey()
            .is_some_and(|survey| survey.value == self.value && !survey.believers.is_empty())
    }

    /// If the board has no arrows, takes up a topic on which it has some.
    pub(super) fn find_arrows(&mut self, placement: &Placement, plan: &Plan) {
        if self.arrows.is_empty() {
            let top = Broadcast {
                block: self.view.grid.top(),
                topic: TopicCode::SOURCE,
            };
            self.about =
                script::broadcast_in(placement, &plan.script, &self.value, top, self.about.block);
        }
    }

    pub(super) fn lanes(&self) -> Option<&Lanes> {
        self.surveyed
            .as_ref()
            .map(|(_, lanes)| lanes)
            .filter(|lanes| lanes.block == self.about.block)
    }

    /// `verdict` is that of the plan as it is now. True if there is something new to draw.
    pub(super) fn poll(
        &mut self,
        placement: &Placement,
        verdict: Option<&Arc<Verdict>>,
        cx: &Context,
    ) -> bool {
        let arrived = self.surveying.take_into(&mut self.surveyed);
        let request = (self.shown.clone(), self.about, self.ballot());
        let is_asked = |verdict| {
            self.asked
                .as_ref()
                .is_some_and(|(old, asked)| Arc::ptr_eq(old, verdict) && *asked == request)
        };
        if let Some(verdict) = verdict.filter(|verdict| !is_asked(verdict)) {
            self.asked = Some((verdict.clone(), request.clone()));
            let rules = placement.rules;
            let verdict = verdict.clone();
            let (value, about, ballot) = request;
            self.surveying = Job::start(cx, move |monitor: &Monitor| -> Result<_, Stopped> {
                let survey =
                    Survey::of(&rules, &verdict.adversary, (&value, about), ballot, monitor)?;
                let Outcome {
                    traitors, truth, ..
                } = &verdict.outcome;
                let lanes = Lanes::of(&rules, traitors, truth, about.block, monitor)?;
                Ok((survey, lanes))
            });
        }
        arrived
    }
}

/// A node forges what it sends. A block's traitors forge what it hears.
fn forger(placement: &Placement, arrow: Hearing) -> Place {
    if arrow.at.tier == 0 {
        arrow.sender(placement.rules.grid)
    } else {
        arrow.at
    }
}

/// The lowest tier whose board holds the start and all that the goals want harmed.
/// A tutorial that begins by placing a traitor, or by rising, opens on the nodes.
fn framing_tier(level: &Level, start: Pos) -> u32 {
    let grid = level.grid();
    let holds = |tier: &u32| {
        let board = grid.rect(grid.holder(start, tier + 1));
        let is_on_it = |region: Rect| board.overlap(region) == Some(region);
        let mut wanted = level.goals().iter().filter(|goal| !goal.protects());
        wanted.all(|goal| {
            goal.region.map_or(
                goal.at_least.unwrap_or(0) <= board.area() && level.start.is_some(),
                is_on_it,
            )
        })
    };
    match level.prompts.first().map(|prompt| &prompt.until) {
        Some(Cue::TraitorAt(..) | Cue::Traitors(_)) if level.start.is_some() => 0,
        Some(Cue::Used(action)) if action == "rise" => 0,
        _ => (0..grid.k).find(holds).unwrap_or(grid.k - 1),
    }
}

/// Inside a cluster, some way from the source.
fn default_start(level: &Level) -> Pos {
    let grid = level.grid();
    let steps = |tier| match grid.k {
        1 => level.n * 3 / 10,
        k if tier + 1 == k => 1,
        _ => level.n * 2 / 5,
    };
    let offset: u32 = (0..grid.k).map(|tier| grid.span(tier) * steps(tier)).sum();
    Pos::new(offset, offset)
}
