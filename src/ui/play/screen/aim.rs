//! An arrow on its way to being drawn: a side, then for a vouch a ring, then above the nodes its ballot.
//! At every tier it starts at the cursor, and goes the way that the player points.
//!
//! Nothing here runs the protocol. The player sees what an arrow costs, and learns what it does by drawing it.

use super::ballot::BallotOffer;
use crate::game::script;
use crate::game::{Change, NewArrow, Verb};
use crate::grid::{Place, Side};
use crate::protocol::Hearing;
use crate::ui::actions::{Action, Offer, unlabelled};
use crate::ui::play::state::PlayState;
use crate::ui::refusal::Refusal;

pub(super) struct Aim {
    pub(super) is_vouch: bool,
    /// The arrow that it will replace.
    pub(super) replacing: Option<Hearing>,
    pub(super) step: AimStep,
}

pub(super) enum AimStep {
    Side,
    /// The vouches that the link can carry, each with whom it is for, and the one that is lit.
    Ring(Vec<(Hearing, Place)>, usize),
    Ballot(BallotOffer),
}

/// What became of a gesture.
pub(super) enum Gesture {
    Pending,
    Refused(Refusal),
    Done(Change),
}

impl Aim {
    /// At the cursor, or why no arrow can start there.
    pub(super) fn start(
        state: &PlayState,
        is_vouch: bool,
        replacing: Option<Hearing>,
    ) -> Result<Self, Refusal> {
        let member = state.focus.view.member();
        let may_stuff = member.tier > 0 && state.level.allows(Verb::Stuff);
        if !state.level.allows(Verb::Send) && !may_stuff {
            let has_orders = Verb::ALL.into_iter().any(|verb| state.level.allows(verb));
            Err(if has_orders {
                Refusal::NoPackets
            } else {
                Refusal::OnlySilence
            })
        } else if is_vouch && !state.placement.rules.zones {
            Err(Refusal::NoZones)
        } else if member.tier == 0 && !state.placement.has_traitor(member.pos) {
            Err(Refusal::NoTraitor)
        } else {
            Ok(Self {
                is_vouch,
                replacing,
                step: AimStep::Side,
            })
        }
    }

    pub(super) fn of_ballot(
        offer: BallotOffer,
        state: &PlayState,
        replacing: Option<Hearing>,
    ) -> Self {
        Self {
            is_vouch: offer.hearing.centre(state.level.grid()).is_some(),
            replacing,
            step: AimStep::Ballot(offer),
        }
    }

    pub(super) fn ballot(&self) -> Option<&BallotOffer> {
        match &self.step {
            AimStep::Ballot(offer) => Some(offer),
            AimStep::Side | AimStep::Ring(..) => None,
        }
    }

    pub(super) fn offers(&self) -> Vec<Offer> {
        use Action::{Back, Claim, Confirm, Vouch};
        let arrows = |label| Action::ARROWS.map(|action| (action, label));
        let own: Vec<Offer> = match &self.step {
            AimStep::Side => arrows("where it goes").into(),
            AimStep::Ring(..) => [(Confirm, "take the lit one")]
                .into_iter()
                .chain(arrows("light another"))
                .collect(),
            AimStep::Ballot(offer) => offer.offers(),
        };
        own.into_iter()
            .chain([(Back, "cancel")])
            .chain(unlabelled(&[Claim, Vouch]))
            .collect()
    }

    pub(super) fn act(&mut self, action: Action, state: &PlayState) -> Gesture {
        let step = action.direction().map(|(step, _)| step);
        match (&mut self.step, step) {
            (AimStep::Side, Some(step)) => {
                return self.towards(
                    Side::ALL
                        .into_iter()
                        .find(|side| side.offset() == step)
                        .expect("it is one of the four"),
                    state,
                );
            }
            (AimStep::Ring(rings, lit), Some((down, right))) => {
                *lit = (*lit + if down + right > 0 { 1 } else { rings.len() - 1 }) % rings.len()
            }
            (AimStep::Ring(rings, lit), None) => {
                let hearing = rings[*lit].0;
                return self.settle(hearing, state);
            }
            (AimStep::Ballot(offer), _) if action == Action::Confirm => {
                return offer
                    .arrow()
                    .map_or_else(Gesture::Refused, |arrow| self.done(arrow, state));
            }
            (AimStep::Ballot(offer), _) => offer.act(action, state),
            (AimStep::Side, None) => {}
        }
        Gesture::Pending
    }

    pub(super) fn digit(&mut self, digit: u32, state: &PlayState) -> Gesture {
        match &mut self.step {
            AimStep::Ring(rings, _) if (1..=rings.len()).contains(&(digit as usize)) => {
                let hearing = rings[digit as usize - 1].0;
                return self.settle(hearing, state);
            }
            AimStep::Ballot(offer) if digit < state.level.n => offer.switch(digit, state),
            _ => {}
        }
        Gesture::Pending
    }

    pub(super) fn towards(&mut self, side: Side, state: &PlayState) -> Gesture {
        let sender = state.focus.view.member();
        if state.level.grid().neighbour(sender, side).is_none() {
            return Gesture::Refused(Refusal::EdgeOfGrid);
        }
        let sendable = script::sendable(&state.placement.rules, state.focus.about, sender, side);
        if !self.is_vouch {
            return self.settle(sendable[0], state);
        }
        let mut rings = Vec::from_iter(
            sendable
                .into_iter()
                .filter_map(|hearing| Some((hearing, hearing.centre(state.level.grid())?))),
        );
        rings.sort_by_key(|(_, centre)| *centre);
        let claimant = rings
            .iter()
            .position(|(_, centre)| state.focus.has_claim_by(*centre))
            .or_else(|| {
                rings
                    .iter()
                    .position(|(_, centre)| state.focus.has_believer(*centre))
            });
        self.step = AimStep::Ring(rings, claimant.unwrap_or(0));
        Gesture::Pending
    }

    /// Chooses the ring of `centre`, if it is on offer.
    pub(super) fn round(&mut self, centre: Place, state: &PlayState) -> Option<Gesture> {
        let AimStep::Ring(rings, _) = &self.step else {
            return None;
        };
        let hearing = rings.iter().find(|(_, other)| *other == centre)?.0;
        Some(self.settle(hearing, state))
    }

    fn settle(&mut self, hearing: Hearing, state: &PlayState) -> Gesture {
        if hearing.at.tier == 0 {
            return self.done(NewArrow::packet(hearing), state);
        }
        self.step = AimStep::Ballot(BallotOffer::new(
            state,
            hearing,
            script::lanes::default(&state.placement.rules),
            self.replacing,
        ));
        Gesture::Pending
    }

    fn done(&self, arrow: NewArrow, state: &PlayState) -> Gesture {
        let erase = self.replacing.map(|old| {
            (
                old,
                (old == arrow.hearing && old.at.tier > 0).then(|| state.shared_lanes(old)),
            )
        });
        Gesture::Done(state.change(erase, Some(arrow)))
    }
}
