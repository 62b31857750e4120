//! Fills a drawing's members from the traitors and from the end state of a run.

use std::sync::Arc;

use super::drawing::{Drawing, Look, Role};
use crate::engine::Outcome;
use crate::grid::{NodeSet, Pos};
use crate::theory::Reliability;
use crate::ui::theme::Theme;

impl Drawing {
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
            member.role = match traitors.share(grid, place).is_empty() {
                true => Role::Clean,
                false if place.tier == 0 || is_incorrect() => Role::Traitor,
                false => Role::HoldsTraitors,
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
    pub(crate) fn show_waiting(&mut self, theme: &Theme) {
        for member in self.members.values_mut() {
            if [Look::Starved, Look::Partly(theme.starved)].contains(&member.look) {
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
    pub(crate) fn show_outcome(&mut self, outcome: &Outcome, lies: &[Arc<str>], theme: &Theme) {
        let grid = self.grid;
        for place in self.places() {
            let [truth, fooled, traitors] = [&outcome.truth, &outcome.fooled, &outcome.traitors]
                .map(|set| set.share(grid, place));
            let count = |set: &NodeSet| set.count_at(grid, place.tier);
            let correct = grid.rect(place).area() - count(&traitors);
            let torn = count(&truth.intersection(&fooled));
            let (fooled, starved) = (
                count(&fooled),
                correct + torn - count(&truth) - count(&fooled),
            );
            let colour = || {
                let believed = outcome
                    .lies
                    .iter()
                    .rev()
                    .max_by_key(|(_, believers)| count(&believers.share(grid, place)));
                theme.lie(
                    believed
                        .and_then(|(words, _)| lies.iter().position(|lie| lie == words))
                        .unwrap_or(0),
                )
            };
            self.member(place).look = match () {
                () if fooled + starved == 0 => Look::Informed,
                () if 2 * (fooled + starved) <= correct => {
                    Look::Partly(if fooled > 0 { colour() } else { theme.starved })
                }
                () if starved > fooled => Look::Starved,
                () if 2 * torn > fooled => Look::Torn(colour()),
                () => Look::Captive(colour()),
            };
        }
    }
}
