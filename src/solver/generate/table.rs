//! The table of every kind of challenge.

use Method::WithAnswer;

use super::kinds::{defences, lies, reliable_set, silence};
use super::sketch::Sketch;
use crate::game::Plan;

#[derive(Debug)]
pub(crate) struct Kind {
    /// Records are kept under it, so it never changes.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) about: &'static str,
    pub(super) method: Method,
}

/// How a level and its solution are made. The number also selects the seed's stream of random numbers,
/// so each kind has its own.
#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    /// The function draws the level together with its answer.
    WithAnswer(u32, fn(&mut Sketch) -> Option<Plan>),
    /// One of the exercises of this difficulty is drawn, and the solver finds its answer.
    Exercise(u32),
}

/// In the order of the menu.
pub(crate) const KINDS: &[Kind] = &[
    Kind {
        name: "fence",
        title: "The fence",
        about: "Starve a part of G_1, from the few nodes that are open",
        method: WithAnswer(100, silence::fence),
    },
    Kind {
        name: "forensics",
        title: "Forensics",
        about: "Find three silent traitors from the harm that they did",
        method: WithAnswer(101, silence::forensics),
    },
    Kind {
        name: "generals",
        title: "Four generals",
        about: "Tell two lies to four nodes, and to nobody else",
        method: WithAnswer(102, lies::generals),
    },
    Kind {
        name: "quarantine",
        title: "Quarantine",
        about: "Pen a lie in a corner that the truth still reaches",
        method: WithAnswer(103, lies::quarantine),
    },
    Kind {
        name: "calls",
        title: "Five targets",
        about: "Starve those that can be, and call the rest impossible",
        method: WithAnswer(104, silence::calls),
    },
    Kind {
        name: "blockade",
        title: "The blockade",
        about: "Cut a cluster off, with fewer traitors than lanes",
        method: WithAnswer(105, silence::blockade),
    },
    Kind {
        name: "two-watches",
        title: "Two watches",
        about: "Fool a cluster, but not those who watch two of its borders",
        method: WithAnswer(106, lies::two_watches),
    },
    Kind {
        name: "lodgers",
        title: "Lodgers",
        about: "Fill a cluster with traitors, and keep it correct",
        method: WithAnswer(107, reliable_set::lodgers),
    },
    Kind {
        name: "invoice",
        title: "The invoice",
        about: "Cost the reliable set of G_3 an exact figure",
        method: WithAnswer(108, reliable_set::invoice),
    },
    Kind {
        name: "conspiracy",
        title: "The conspiracy",
        about: "Take G_3, with sleepers and three traitors more",
        method: WithAnswer(109, lies::conspiracy),
    },
    Kind {
        name: "curfew",
        title: "Curfew",
        about: "Defend G_1 against a pair of liars",
        method: WithAnswer(110, defences::curfew),
    },
    Kind {
        name: "breakwater",
        title: "The breakwater",
        about: "Defend G_1 against a silent fence",
        method: WithAnswer(111, defences::breakwater),
    },
    Kind {
        name: "customs",
        title: "Customs",
        about: "Defend a border, with guards and a quorum of your choice",
        method: WithAnswer(112, defences::customs),
    },
    Kind {
        name: "marches",
        title: "The marches",
        about: "Defend G_2, by choosing which clusters to give up",
        method: WithAnswer(113, defences::marches),
    },
    exercise("1", "Difficulty 1: gentle", 1),
    exercise("2", "Difficulty 2: easy", 2),
    exercise("3", "Difficulty 3: fair", 3),
    exercise("4", "Difficulty 4: hard", 4),
    exercise("5", "Difficulty 5: cruel", 5),
];

const fn exercise(name: &'static str, title: &'static str, difficulty: u32) -> Kind {
    Kind {
        name,
        title,
        about: "An exercise in rumours, droughts and takeovers",
        method: Method::Exercise(difficulty),
    }
}

impl Kind {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        KINDS.iter().find(|kind| kind.name == name)
    }

    /// The exercises of a difficulty from 1 to 5.
    pub(crate) fn of_difficulty(difficulty: u32) -> &'static Self {
        let kind = KINDS
            .iter()
            .find(|kind| kind.difficulty() == Some(difficulty));
        kind.expect("a difficulty is from 1 to 5")
    }

    /// Only exercises have one.
    pub(crate) fn difficulty(&self) -> Option<u32> {
        match self.method {
            WithAnswer(..) => None,
            Method::Exercise(difficulty) => Some(difficulty),
        }
    }
}
