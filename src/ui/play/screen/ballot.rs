//! A ballot before it is stuffed: its lanes, the ways to forge their votes, and what each would cost.

use std::cmp::Reverse;

use super::methods::{Method, Methods};
use crate::game::script;
use crate::game::{Laying, Line, NewArrow, Origin, Usage, Verb};
use crate::protocol::Hearing;
use crate::ui::actions::{Action, Offer};
use crate::ui::play::recipes::laying_words;
use crate::ui::play::state::PlayState;
use crate::ui::refusal::{Refusal, Unfit};

pub(super) struct BallotOffer {
    pub(super) hearing: Hearing,
    pub(super) lanes: Vec<u32>,
    pub(super) methods: Methods,
    replacing: Option<Hearing>,
    /// The packets of the whole plan, if this were drawn.
    pub(super) total: Option<u64>,
}

impl PlayState {
    /// The lanes of a ballot that its own line or recipe forges, and not arrows on the board below.
    pub(super) fn shared_lanes(&self, ballot: Hearing) -> Vec<u32> {
        let drawn = script::drawn(
            &self.placement,
            &self.plan().script,
            &self.focus.value,
            ballot.broadcast(self.level.grid()),
        );
        let shared = drawn
            .into_iter()
            .filter(|arrow| arrow.hearing == ballot && arrow.origin != Origin::Below);
        script::lanes::chosen(
            &self.placement.rules,
            Some(&Vec::from_iter(shared.flat_map(|arrow| arrow.lanes))),
        )
        .unwrap_or_default()
    }
}

impl BallotOffer {
    pub(super) fn new(
        state: &PlayState,
        hearing: Hearing,
        lanes: Vec<u32>,
        replacing: Option<Hearing>,
    ) -> Self {
        let mut offer = Self {
            hearing,
            lanes,
            methods: Methods::default(),
            replacing,
            total: None,
        };
        offer.price(state);
        // A recipe that the traitors already stand for comes before one that would place more, and
        // one that puts them all to work before one that leaves some idle.
        let rank = |method: &Method| match method.fit.as_ref().map(|(_, layings)| layings.first()) {
            Ok(Some(Laying { usage, recruits })) => {
                (recruits.len(), Reverse(usage.recipe.actors()))
            }
            Ok(None) => (usize::MAX - 1, Reverse(0)),
            Err(_) => (usize::MAX, Reverse(0)),
        };
        let present = state
            .focus
            .picked_arrow()
            .filter(|_| replacing.is_some())
            .and_then(|arrow| Some(&arrow.by.as_ref()?.recipe));
        let is_present = |method: &Method| present.is_some() && method.recipe.as_ref() == present;
        let methods = offer.methods.list.iter().enumerate();
        let best = methods.min_by_key(|(_, method)| (!is_present(method), rank(method)));
        offer.methods.chosen = best.map_or(0, |(index, _)| index);
        // A recipe stays turned as it last was in this block.
        let lines = state.plan().script.iter().rev();
        let mut usages = lines
            .filter(|line| line.place() == hearing.at)
            .filter_map(Line::usage);
        let pose_of = |usage: &Usage| {
            offer
                .methods
                .layings()
                .iter()
                .position(|laying| laying.usage == *usage)
        };
        offer.methods.pose = usages.find_map(pose_of).unwrap_or(0);
        offer.sum(state);
        offer
    }

    fn price(&mut self, state: &PlayState) {
        let level = &state.level;
        let plan = state.plan();
        let Hearing { at, side, .. } = self.hearing;
        let cost = |by: Option<Usage>, recruits: &[_]| {
            let placement = level.placement(&[&plan.traitors, recruits].concat())?;
            let line = Line::arrow(
                &placement.rules,
                self.hearing,
                &state.focus.value,
                Some(self.lanes.clone()),
                by,
            );
            Ok::<_, crate::game::EditError>(script::cost(&placement, &line)?)
        };
        let recipes = state
            .recipes_on_offer(at.tier - 1)
            .into_iter()
            .filter(|_| level.allows(Verb::Send));
        let by_recipe = recipes.map(|recipe| {
            let layings = plan
                .edit(level)
                .layings(&recipe, at, Some((side, &self.lanes)));
            let fit = layings.and_then(|layings| {
                Ok((
                    cost(Some(layings[0].usage.clone()), &layings[0].recruits)?,
                    layings,
                ))
            });
            Method {
                recipe: Some(recipe),
                fit: fit.map_err(Unfit::Edit),
            }
        });
        let plain = level.allows(Verb::Stuff).then(|| Method {
            recipe: None,
            fit: if state.placement.agents(at).is_empty() {
                Err(Unfit::TooFewTraitors(at))
            } else {
                cost(None, &[])
                    .map(|packets| (packets, Vec::new()))
                    .map_err(Unfit::Edit)
            },
        });
        self.methods.list = by_recipe.chain(plain).collect();
    }

    fn sum(&mut self, state: &PlayState) {
        let change = self.arrow().ok().map(|arrow| {
            state.change(
                self.replacing
                    .map(|old| (old, Some(state.shared_lanes(old)))),
                Some(arrow),
            )
        });
        let plan =
            change.and_then(|change| state.plan().edit(&state.level).with_change(&change).ok());
        self.total = plan
            .and_then(|plan| plan.adversary(&state.level).ok())
            .map(|adversary| adversary.packets(&state.placement.rules));
    }

    /// What the chosen method would do beyond its cost, or why it cannot be used.
    pub(super) fn remark(&self) -> Result<String, Refusal> {
        self.arrow()?;
        let Some(laying) = self.methods.laying() else {
            return Ok(String::new());
        };
        Ok(self.methods.pose_words(laying_words(laying)))
    }

    pub(super) fn arrow(&self) -> Result<NewArrow, Refusal> {
        let method = self.methods.list.get(self.methods.chosen);
        let method = method.ok_or(Refusal::NoRecipe)?;
        method
            .fit
            .as_ref()
            .map_err(|reason| Refusal::Unfit(reason.clone()))?;
        if self.lanes.is_empty() {
            return Err(Refusal::NoLanes);
        }
        let (by, recruits) = self
            .methods
            .laying()
            .cloned()
            .map_or((None, Vec::new()), |laying| {
                (Some(laying.usage), laying.recruits)
            });
        Ok(NewArrow {
            hearing: self.hearing,
            lanes: self.lanes.clone(),
            by,
            recruits,
        })
    }

    pub(super) fn offers(&self) -> Vec<Offer> {
        let mut offers = vec![(Action::Confirm, "stuff it")];
        offers.extend(self.methods.offers());
        offers
    }

    pub(super) fn act(&mut self, action: Action, state: &PlayState) {
        self.methods.act(action);
        self.sum(state);
    }

    pub(super) fn choose(&mut self, method: usize, state: &PlayState) {
        self.methods.choose(method);
        self.sum(state);
    }

    pub(super) fn switch(&mut self, lane: u32, state: &PlayState) {
        match self.lanes.binary_search(&lane) {
            Ok(at) => drop(self.lanes.remove(at)),
            Err(at) => self.lanes.insert(at, lane),
        }
        self.price(state);
        let methods = &mut self.methods;
        methods.pose = methods.pose.min(methods.layings().len().saturating_sub(1));
        self.sum(state);
    }
}
