//! The five protocols by name, and how to run any of them.

use serde::{Deserialize, Serialize};

use super::automaton::{Automaton, delivered, settled};
use super::flat_zones::FlatZones;
use super::flooding::Flooding;
use super::local_vote::LocalVote;
use super::scenario::{Scenario, TooLarge};
use super::two_paths::TwoPaths;
use crate::engine::literal::{self, Delivery, LiteralRun};
use crate::engine::{Adversary, Monitor, Outcome, Stopped, folded};
use crate::protocol::Rules;

/// A protocol that the paper argues against.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Rival {
    Flooding,
    LocalVote,
    TwoPaths,
    FlatZones,
}

impl Rival {
    /// The exact end state. The grid has passed [`TooLarge::check`].
    pub(crate) fn outcome(self, scenario: &Scenario) -> Outcome {
        assert!(TooLarge::check(scenario.grid).is_ok());
        let settle = match self {
            Self::Flooding => Flooding::settle,
            Self::LocalVote => LocalVote::settle,
            Self::TwoPaths => TwoPaths::settle,
            Self::FlatZones => FlatZones::settle,
        };
        settled(scenario, settle)
    }
}

/// A rival, or the paper's own protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Contender {
    Rival(Rival),
    Hierarchy,
}

impl Contender {
    pub(crate) const ALL: [Self; 5] = [
        Self::Rival(Rival::Flooding),
        Self::Rival(Rival::LocalVote),
        Self::Rival(Rival::TwoPaths),
        Self::Rival(Rival::FlatZones),
        Self::Hierarchy,
    ];

    /// As programs know it.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Rival(Rival::Flooding) => "flooding",
            Self::Rival(Rival::LocalVote) => "local_vote",
            Self::Rival(Rival::TwoPaths) => "two_paths",
            Self::Rival(Rival::FlatZones) => "flat_zones",
            Self::Hierarchy => "hierarchy",
        }
    }

    pub(crate) fn name(self) -> String {
        self.key().replace('_', " ")
    }

    /// The exact end state, or a refusal at once.
    pub(crate) fn outcome(self, scenario: &Scenario) -> Result<Outcome, TooLarge> {
        if self != Self::Hierarchy {
            TooLarge::check(scenario.grid)?;
        }
        Ok(Monitor::unstopped(|monitor| {
            self.monitored(scenario, monitor)
        }))
    }

    fn monitored(self, scenario: &Scenario, monitor: &Monitor) -> Result<Outcome, Stopped> {
        monitor.check()?;
        match self {
            Self::Rival(rival) => Ok(rival.outcome(scenario)),
            Self::Hierarchy => {
                let (rules, adversary) = against_the_paper(scenario);
                folded::run_monitored(&rules, &adversary, monitor)
            }
        }
    }

    /// The same end state, by passing every message.
    pub(crate) fn literally(
        self,
        scenario: &Scenario,
        delivery: Delivery,
    ) -> Result<LiteralRun, TooLarge> {
        match self {
            Self::Rival(Rival::Flooding) => self.deliver::<Flooding>(scenario, delivery),
            Self::Rival(Rival::LocalVote) => self.deliver::<LocalVote>(scenario, delivery),
            Self::Rival(Rival::TwoPaths) => self.deliver::<TwoPaths>(scenario, delivery),
            Self::Rival(Rival::FlatZones) => self.deliver::<FlatZones>(scenario, delivery),
            Self::Hierarchy => {
                let (rules, adversary) = against_the_paper(scenario);
                Ok(literal::run(&rules, &adversary, delivery)?)
            }
        }
    }

    fn deliver<A: Automaton>(
        self,
        scenario: &Scenario,
        delivery: Delivery,
    ) -> Result<LiteralRun, TooLarge> {
        let nodes = scenario.grid.nodes();
        if nodes > A::MAX_LITERAL_NODES {
            return Err(TooLarge::Literal {
                protocol: self.key(),
                most: A::MAX_LITERAL_NODES,
                nodes,
            });
        }
        Ok(delivered::<A>(scenario, delivery))
    }
}

fn against_the_paper(scenario: &Scenario) -> (Rules, Adversary) {
    let rules = Rules::standard(scenario.grid, scenario.source);
    let silent = Adversary {
        traitors: scenario.traitors.clone(),
        ..Adversary::default()
    };
    (rules, silent.worst(&rules))
}

/// One placement under all five, in the order of [`Contender::ALL`]. The grid has passed [`TooLarge::check`].
pub(crate) fn compare(
    scenario: &Scenario,
    monitor: &Monitor,
) -> Result<Vec<(Contender, Outcome)>, Stopped> {
    let run = |contender: Contender| Ok((contender, contender.monitored(scenario, monitor)?));
    Contender::ALL.into_iter().map(run).collect()
}
