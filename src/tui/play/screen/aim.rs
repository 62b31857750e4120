//! An arrow on its way to being drawn: a side, then for a vouch a ring, then above the nodes its ballot.
//!
//! Nothing here runs the protocol. The player sees what an arrow costs, and learns what it does by drawing it.

use super::offer::BallotOffer;
use crate::game::{Change, NewArrow, Verb};
use crate::grid::{Place, Side};
use crate::protocol::Hearing;
use crate::tui::actions::{Action, Offer, unlabelled};
use crate::tui::play::desk::Desk;

pub(super) struct Aim {
    pub(super) is_vouch: bool,
    /// The arrow that it will replace.
    pub(super) replacing: Option<Hearing>,
    pub(super) step: Step,
}

pub(super) enum Step {
    Side,
    /// The vouches that the link can carry, each with whom it is for, and the one that is lit.
    Ring(Vec<(Hearing, Place)>, usize),
    Ballot(BallotOffer),
}

/// What became of a gesture.
pub(super) enum Progress {
    Pending,
    Refused(String),
    Done(Change),
}

impl Aim {
    /// At the cursor, or why no arrow can start there.
    pub(super) fn start(desk: &Desk, is_vouch: bool, replacing: Option<Hearing>) -> Result<Self, String> {
        let member = desk.focus.view.member();
        let may_stuff = member.tier > 0 && desk.level.allows(Verb::Stuff);
        match () {
            () if !desk.level.allows(Verb::Send) && !may_stuff => {
                Err(match Verb::ALL.into_iter().any(|verb| desk.level.allows(verb)) {
                    true => "This level allows no single packets. {orders} lists what it does allow.".into(),
                    false => "On this level your traitors can only keep silent.".into(),
                })
            }
            () if is_vouch && !desk.stage.rules.zones => {
                Err("This level has no control zones, so there are no vouches.".into())
            }
            () if member.tier == 0 && !desk.stage.has_traitor(member.pos) => {
                Err("Only a traitor forges packets. Move to one, or press {place} to place one here.".into())
            }
            () => Ok(Self { is_vouch, replacing, step: Step::Side }),
        }
    }

    pub(super) fn of_ballot(offer: BallotOffer, desk: &Desk, replacing: Option<Hearing>) -> Self {
        Self {
            is_vouch: offer.hearing.centre(desk.level.grid()).is_some(),
            replacing,
            step: Step::Ballot(offer),
        }
    }

    /// The sender and its side, for an arrow on the link from the cursor towards `side`.
    /// A node forges what it sends, and a block's traitors forge what it hears.
    pub(super) fn link(desk: &Desk, side: Side) -> Option<(Place, Side)> {
        let member = desk.focus.view.member();
        let other = desk.level.grid().neighbour(member, side)?;
        Some(if member.tier == 0 { (member, side) } else { (other, side.opposite()) })
    }

    pub(super) fn is_at_ballot(&self) -> bool {
        matches!(self.step, Step::Ballot(_))
    }

    pub(super) fn offers(&self) -> Vec<Offer> {
        use Action::{Back, Claim, Confirm, Vouch};
        let arrows = |label| Action::ARROWS.map(|action| (action, label));
        let own: Vec<Offer> = match &self.step {
            Step::Side => arrows("choose a side").into(),
            Step::Ring(..) => {
                [(Confirm, "take the lit one")].into_iter().chain(arrows("light another")).collect()
            }
            Step::Ballot(offer) => offer.offers(),
        };
        own.into_iter().chain([(Back, "cancel")]).chain(unlabelled(&[Claim, Vouch])).collect()
    }

    pub(super) fn act(&mut self, action: Action, desk: &Desk) -> Progress {
        let step = action.direction().map(|(step, _)| step);
        match (&mut self.step, step) {
            (Step::Side, Some(step)) => {
                return self.towards(
                    Side::ALL.into_iter().find(|side| side.offset() == step).expect("it is one of the four"),
                    desk,
                );
            }
            (Step::Ring(rings, lit), Some((down, right))) => {
                *lit = (*lit + if down + right > 0 { 1 } else { rings.len() - 1 }) % rings.len()
            }
            (Step::Ring(rings, lit), None) => {
                let hearing = rings[*lit].0;
                return self.settle(hearing, desk);
            }
            (Step::Ballot(offer), _) if action == Action::Confirm => {
                return offer.arrow().map_or_else(Progress::Refused, |arrow| self.done(arrow, desk));
            }
            (Step::Ballot(offer), _) => offer.act(action, desk),
            (Step::Side, None) => {}
        }
        Progress::Pending
    }

    pub(super) fn digit(&mut self, digit: u32, desk: &Desk) -> Progress {
        match &mut self.step {
            Step::Ring(rings, _) if (1..=rings.len()).contains(&(digit as usize)) => {
                let hearing = rings[digit as usize - 1].0;
                return self.settle(hearing, desk);
            }
            Step::Ballot(offer) if digit < desk.level.n => offer.switch(digit, desk),
            _ => {}
        }
        Progress::Pending
    }

    pub(super) fn towards(&mut self, side: Side, desk: &Desk) -> Progress {
        let Some((sender, side)) = Self::link(desk, side) else {
            return Progress::Refused("The grid ends there.".into());
        };
        let sendable = desk.stage.sendable(desk.focus.about, sender, side);
        if !self.is_vouch {
            return self.settle(sendable[0], desk);
        }
        let mut rings = Vec::from_iter(
            sendable.into_iter().filter_map(|hearing| Some((hearing, hearing.centre(desk.level.grid())?))),
        );
        rings.sort_by_key(|(_, centre)| *centre);
        let claimant = rings.iter().position(|(_, centre)| desk.focus.has_claim_by(*centre));
        self.step = Step::Ring(rings, claimant.unwrap_or(0));
        Progress::Pending
    }

    /// Chooses the ring of `centre`, if it is on offer.
    pub(super) fn round(&mut self, centre: Place, desk: &Desk) -> Option<Progress> {
        let Step::Ring(rings, _) = &self.step else { return None };
        let hearing = rings.iter().find(|(_, other)| *other == centre)?.0;
        Some(self.settle(hearing, desk))
    }

    fn settle(&mut self, hearing: Hearing, desk: &Desk) -> Progress {
        if hearing.at.tier == 0 {
            return self.done(NewArrow::packet(hearing), desk);
        }
        self.step = Step::Ballot(BallotOffer::new(desk, hearing, desk.stage.default_lanes(), self.replacing));
        Progress::Pending
    }

    fn done(&self, arrow: NewArrow, desk: &Desk) -> Progress {
        let erase = self
            .replacing
            .map(|old| (old, (old == arrow.hearing && old.at.tier > 0).then(|| desk.shared_lanes(old))));
        Progress::Done(desk.change(erase, Some(arrow)))
    }
}
