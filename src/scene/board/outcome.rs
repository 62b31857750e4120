//! Fills a board's members from the traitors, and from who believes what in a run.

use std::sync::Arc;

use super::content::Board;
use super::member::{Look, Role};
use crate::engine::Outcome;
use crate::grid::{NodeSet, Place, Pos};
use crate::scene::colour::Ink;
use crate::theory::Reliability;

impl Board {
    /// With no `reliability`, no block is shown as incorrect.
    pub(crate) fn show_traitors(
        &mut self,
        traitors: &NodeSet,
        source: Pos,
        reliability: Option<&Reliability>,
    ) {
        let grid = self.grid;
        for place in self.places() {
            let is_incorrect =
                || reliability.is_some_and(|reliability| !reliability.block(place).1.correct);
            let member = self.member(place);
            member.is_source = grid.holder(source, place.tier) == place;
            member.role = if traitors.share(grid, place).is_empty() {
                Role::Clean
            } else if place.tier == 0 || is_incorrect() {
                Role::Traitor
            } else {
                Role::HoldsTraitors
            };
        }
    }

    pub(crate) fn show_guards(&mut self, guards: &[Pos]) {
        for &guard in guards {
            self.member(self.grid.holder(guard, self.block.tier - 1))
                .is_guarded = true;
        }
    }

    /// In a run that is still going, a member that has heard nothing is not yet starved.
    pub(crate) fn show_waiting(&mut self) {
        for member in self.members.values_mut() {
            if [Look::Starved, Look::Partly(Ink::Starved)].contains(&member.look) {
                member.look = Look::Waiting;
            }
        }
    }

    /// A block is shown as reliable if any of its nodes is.
    pub(crate) fn show_reliable(&mut self, reliable: &NodeSet) {
        for place in self.places() {
            self.member(place).look = Look::Reliable(!reliable.share(self.grid, place).is_empty());
        }
    }

    /// Each lie takes its colour from its place in `lies`.
    pub(crate) fn show_outcome(&mut self, outcome: &Outcome, lies: &[Arc<str>]) {
        for place in self.places() {
            self.member(place).look = look(outcome, place, lies);
        }
    }
}

fn look(outcome: &Outcome, place: Place, lies: &[Arc<str>]) -> Look {
    let grid = outcome.grid;
    let [truth, fooled, traitors] =
        [&outcome.truth, &outcome.fooled, &outcome.traitors].map(|set| set.share(grid, place));
    let count = |set: &NodeSet| set.count_at(grid, place.tier);
    let correct = grid.rect(place).area() - count(&traitors);
    let torn = count(&truth.intersection(&fooled));
    let fooled = count(&fooled);
    let starved = correct + torn - count(&truth) - fooled;
    let commonest_lie = || {
        let told = outcome.lies.iter().rev();
        told.max_by_key(|(_, believers)| count(&believers.share(grid, place)))
            .map_or(Ink::Lie(0), |(words, _)| Ink::of_lie(words, lies))
    };
    if fooled + starved == 0 {
        Look::Informed
    } else if 2 * (fooled + starved) <= correct {
        Look::Partly(if fooled > 0 {
            commonest_lie()
        } else {
            Ink::Starved
        })
    } else if starved > fooled {
        Look::Starved
    } else if 2 * torn > fooled {
        Look::Torn(commonest_lie())
    } else {
        Look::Captive(commonest_lie())
    }
}
