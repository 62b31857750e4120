//! A level in words: its heading, and a sentence for each goal and limit.

use super::definition::Level;
use super::goal::Goal;
use super::task::Task;
use crate::game::{Term, Verb, Vocabulary};
use crate::words::{plain, plural};

impl Level {
    /// The title, or failing that the name, or failing that the grid.
    pub(crate) fn heading(&self) -> String {
        let mut names = [&self.title, &self.name].into_iter();
        match names.find(|words| !words.is_empty()) {
            Some(words) => plain(words),
            None => format!("Untitled, on {}", self.grid()),
        }
    }

    /// The goals and every limit, a sentence each.
    /// Orders that the player has not met are not listed.
    pub(crate) fn terms(&self, vocabulary: Vocabulary) -> Vec<String> {
        let mut terms: Vec<String> = self.goals().iter().map(Goal::sentence).collect();
        if self.has_calls() {
            terms.push("Call impossible each goal that cannot be met".into());
        }
        let budget = self.budget();
        let packets = budget.packets.map(|most| at_most(most, "packet"));
        if let Task::Defence { powers, .. } = &self.task {
            let traitors = budget.traitors.map(|most| at_most(most, "traitor"));
            let limits = traitors.into_iter().chain(packets);
            terms.extend(limits.map(|limit| limit + " for the enemy"));
            terms.extend((powers.guards > 0).then(|| at_most(powers.guards, "guard")));
            if let Some(seats) = powers.source {
                terms.push(format!("The source may sit in {seats}"));
            }
            terms.extend(powers.quorum.then(|| "You set the quorum".into()));
        } else {
            let has_given = !self.placed.is_empty();
            terms.extend(budget.traitors.map(|most| own_traitors(most, has_given)));
            terms.extend(packets);
            if self.arrests > 0 {
                terms.push(format!("Survive the arrest of {}", self.arrestable()));
            }
        }
        match self.verbs.as_deref() {
            _ if let Some(rival) = self.rival => {
                terms.push(format!(
                    "Protocol: {}. {}",
                    rival.name(),
                    rival.rule().trim_end_matches('.')
                ));
                terms.push("No orders: traitors do their worst by themselves".into());
            }
            None => {}
            Some([Verb::Send]) if vocabulary.knows(Term::Flood) => {
                terms.push("No orders: draw each packet as an arrow".into())
            }
            Some(_) if !vocabulary.knows(Term::Script) => {}
            Some([]) => terms.push("No orders: traitors can only keep silent".into()),
            Some(verbs) => {
                let names: Vec<String> = verbs.iter().map(Verb::to_string).collect();
                terms.push(format!("Orders allowed: {}", names.join(", ")));
            }
        }
        if !self.barred.is_empty() {
            terms.push("No traitor on barred ground".into());
        }
        terms
    }
}

/// "At most 2 guards", or "No guards".
pub(in crate::game) fn at_most(most: u64, noun: &str) -> String {
    match most {
        0 => format!("No {noun}s"),
        _ => format!("At most {}", plural(most, noun)),
    }
}

/// Traitors that come with the level do not count, so where it `has_given` some, this says whose do.
pub(in crate::game) fn own_traitors(most: u64, has_given: bool) -> String {
    at_most(most, "traitor") + if has_given { " of yours" } else { "" }
}
