//! The five protocols by name, and how to run any of them.

use serde::{Deserialize, Serialize};

use super::automaton::{Automaton, delivered, settled, waves};
use super::flat_zones::FlatZones;
use super::flooding::Flooding;
use super::local_vote::LocalVote;
use super::mesh::Mesh;
use super::scenario::{Scenario, TooLarge};
use super::two_paths::TwoPaths;
use crate::engine::literal::{self, Delivery, LiteralRun};
use crate::engine::{Monitor, Outcome, Stopped, folded};
use crate::grid::Grid;

/// One of the four protocols that the paper argues against, or its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Contender {
    Flooding,
    LocalVote,
    TwoPaths,
    FlatZones,
    Hierarchy,
}

impl Contender {
    pub(crate) const ALL: [Self; 5] = [
        Self::Flooding,
        Self::LocalVote,
        Self::TwoPaths,
        Self::FlatZones,
        Self::Hierarchy,
    ];

    /// As programs know it.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Flooding => "flooding",
            Self::LocalVote => "local_vote",
            Self::TwoPaths => "two_paths",
            Self::FlatZones => "flat_zones",
            Self::Hierarchy => "hierarchy",
        }
    }

    pub(crate) fn name(self) -> String {
        self.key().replace('_', " ")
    }

    /// When a correct node accepts a value, for a player who has read nothing else.
    pub(crate) fn rule(self) -> &'static str {
        match self {
            Self::Flooding => "A node believes any neighbour.",
            Self::LocalVote => "A node believes the source itself, or two neighbours that agree.",
            Self::TwoPaths => {
                "A node believes the source itself, or what comes by two routes that share no node."
            }
            Self::FlatZones => {
                "A node believes the source itself, or a neighbour that someone beside that neighbour vouches for."
            }
            Self::Hierarchy => {
                "Control zones in each cluster, and again between clusters, each acting as one node."
            }
        }
    }

    /// The shortcut of a rival. The paper's protocol has the folded engine.
    fn settle(self) -> Option<fn(&mut Mesh)> {
        match self {
            Self::Flooding => Some(Flooding::settle),
            Self::LocalVote => Some(LocalVote::settle),
            Self::TwoPaths => Some(TwoPaths::settle),
            Self::FlatZones => Some(FlatZones::settle),
            Self::Hierarchy => None,
        }
    }

    /// Whether it can be run on `grid`.
    pub(crate) fn check(self, grid: Grid) -> Result<(), TooLarge> {
        self.settle().map_or(Ok(()), |_| TooLarge::check(grid))
    }

    /// The exact end state, or a refusal at once.
    pub(crate) fn outcome(self, scenario: &Scenario) -> Result<Outcome, TooLarge> {
        self.check(scenario.grid)?;
        Ok(Monitor::unstopped(|monitor| {
            self.monitored(scenario, monitor)
        }))
    }

    /// The grid has passed [`Contender::check`].
    pub(crate) fn monitored(
        self,
        scenario: &Scenario,
        monitor: &Monitor,
    ) -> Result<Outcome, Stopped> {
        assert!(self.check(scenario.grid).is_ok());
        monitor.check()?;
        match self.settle() {
            Some(settle) => Ok(settled(scenario, settle)),
            None => folded::run_monitored(&scenario.rules(), &scenario.adversary(), monitor),
        }
    }

    /// Who believes what as a rival's values spread, in at most about `most` steps. The last is the
    /// end state. `None` for the paper's protocol, whose film the engine makes.
    pub(crate) fn waves(self, scenario: &Scenario, most: usize) -> Option<Vec<Outcome>> {
        Some(waves(scenario, self.settle()?, most))
    }

    /// The same end state, by passing every message.
    pub(crate) fn literally(
        self,
        scenario: &Scenario,
        delivery: Delivery,
    ) -> Result<LiteralRun, TooLarge> {
        match self {
            Self::Flooding => self.deliver::<Flooding>(scenario, delivery),
            Self::LocalVote => self.deliver::<LocalVote>(scenario, delivery),
            Self::TwoPaths => self.deliver::<TwoPaths>(scenario, delivery),
            Self::FlatZones => self.deliver::<FlatZones>(scenario, delivery),
            Self::Hierarchy => Ok(literal::run(
                &scenario.rules(),
                &scenario.adversary(),
                delivery,
            )?),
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
