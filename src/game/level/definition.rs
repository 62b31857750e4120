//! A level: the grid, the limits, the goals, and the words round them (`docs/levels.md`).

use serde::{Deserialize, Serialize};

use super::faults::Faults;
use super::frontier::Point;
use super::points::Points;
use super::task::{Budget, Defence, Task};
use crate::game::{Choices, Goal, Measure, Plan, Term, Verb, is_default};
use crate::grid::{Grid, Pos, Rect};
use crate::protocol::Rules;
use crate::rivals::Contender;
use crate::words::figure;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Level {
    /// Progress is kept under this name, so it never changes.
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) briefing: String,
    pub(crate) debriefing: String,
    /// The tiers of the grid.
    pub(crate) k: u32,
    /// The side of a block, in members.
    pub(crate) n: u32,
    pub(crate) source: Pos,
    /// Where the cursor starts.
    pub(crate) start: Option<Pos>,
    pub(crate) protocol: Protocol,
    /// The protocol that is played in place of `protocol`. Traitors then take no orders, and do their worst.
    pub(crate) rival: Option<Contender>,
    pub(crate) task: Task,
    /// The plan must win whichever of the player's traitors are arrested, up to this many.
    pub(crate) arrests: u32,
    /// The ground where the player may put no traitor.
    pub(crate) barred: Vec<Rect>,
    /// Traitors that come with the level. They take orders, cost nothing and cannot move.
    pub(crate) placed: Vec<Pos>,
    pub(crate) faults: Option<Faults>,
    /// Those that a script may use. By default, all.
    pub(crate) verbs: Option<Vec<Verb>>,
    /// What the first of the three records counts.
    pub(crate) score: Measure,
    /// What a win is worth in a gradebook.
    pub(crate) points: Points,
    /// Whether the game offers the solver and the solution.
    pub(crate) solver: bool,
    /// In the campaign, the signs, words and keys that are first shown here.
    pub(crate) introduces: Vec<Term>,
    pub(crate) prompts: Vec<Prompt>,
    pub(crate) hints: Vec<String>,
    pub(crate) solution: Option<Plan>,
    pub(crate) par: Pars,
    /// The records to beat: attacks that pass par, but are too long to ask for by hand.
    pub(crate) best: Pars,
    /// The best trades known between traitors and packets, from the fewest traitors up.
    pub(crate) frontier: Vec<Point>,
}

/// Ways to weaken the protocol, to show what a defence is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Protocol {
    pub(crate) zones: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) quorum: Option<u32>,
}

impl Default for Protocol {
    fn default() -> Self {
        Self {
            zones: true,
            quorum: None,
        }
    }
}

/// A figure to reach for each record. See [`crate::game::Category`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Pars {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) nodes: Option<Par>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) traitors: Option<Par>,
    /// On a level of defence, in place of `traitors`.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) guards: Option<Par>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) packets: Option<Par>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Par {
    pub(crate) value: u64,
    /// A complete search found nothing better. Otherwise this is only the best found.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) optimal: bool,
    /// The attack that reaches it, if the solution does not.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) by: Option<Plan>,
}

/// One step of a tutorial. In `say`, an action's name in braces stands for its key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Prompt {
    pub(crate) say: String,
    pub(crate) until: Cue,
}

/// What a step of a tutorial waits for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Cue {
    TraitorAt(u32, u32),
    /// The player has placed at least this many.
    Traitors(usize),
    /// The script has at least this many.
    Lines(usize),
    /// The player has used the action of this name.
    Used(String),
    /// Every goal is met.
    Winning,
}

impl Level {
    /// No budget and no goals.
    pub(crate) fn new(grid: Grid, source: Pos) -> Self {
        Self {
            name: String::new(),
            title: String::new(),
            briefing: String::new(),
            debriefing: String::new(),
            k: grid.k,
            n: grid.n,
            source,
            start: None,
            protocol: Protocol::default(),
            rival: None,
            task: Task::default(),
            arrests: 0,
            barred: Vec::new(),
            placed: Vec::new(),
            faults: None,
            verbs: None,
            score: Measure::default(),
            points: Points::default(),
            solver: true,
            introduces: Vec::new(),
            prompts: Vec::new(),
            hints: Vec::new(),
            solution: None,
            par: Pars::default(),
            best: Pars::default(),
            frontier: Vec::new(),
        }
    }

    pub(crate) fn sandbox(k: u32) -> Self {
        let grid = Grid { n: 10, k };
        let middle = grid.side() * 5 / 9;
        Self {
            name: format!("sandbox-g{k}"),
            title: format!("Sandbox: {} nodes", figure(grid.nodes())),
            ..Self::new(grid, Pos::new(middle, middle))
        }
    }

    /// The attacker's budget: the enemy's, on a defence.
    pub(crate) fn budget(&self) -> Budget {
        self.task.budget()
    }

    pub(crate) fn goals(&self) -> &[Goal] {
        self.task.goals()
    }

    /// What the player may choose, if they defend.
    pub(crate) fn defence(&self) -> Option<Defence> {
        match self.task {
            Task::Defence { powers, .. } => Some(powers),
            Task::Sandbox { .. } | Task::Attack { .. } => None,
        }
    }

    pub(crate) fn is_defence(&self) -> bool {
        matches!(self.task, Task::Defence { .. })
    }

    pub(crate) fn grid(&self) -> Grid {
        Grid {
            n: self.n,
            k: self.k,
        }
    }

    pub(crate) fn rules(&self) -> Rules {
        let standard = Rules::standard(self.grid(), self.source);
        Rules {
            zones: self.protocol.zones,
            quorum: self.protocol.quorum.unwrap_or(standard.quorum),
            ..standard
        }
    }

    /// The protocol whose rules the nodes follow, weakened or not.
    pub(crate) fn contender(&self) -> Contender {
        self.rival.unwrap_or(Contender::Hierarchy)
    }

    /// Whether its grid is flat, so that blocks, lanes and votes mean nothing on it.
    pub(crate) fn is_flat(&self) -> bool {
        self.contender() != Contender::Hierarchy
    }

    /// Whether it runs the protocol that the theorems are about.
    pub(crate) fn is_the_papers(&self) -> bool {
        !self.is_flat() && self.rules().is_standard()
    }

    pub(crate) fn allows(&self, verb: Verb) -> bool {
        self.rival.is_none()
            && self
                .verbs
                .as_ref()
                .is_none_or(|verbs| verbs.contains(&verb))
    }

    /// Whether the attacker may forge any packet at all.
    pub(crate) fn can_forge(&self) -> bool {
        let forges = |verb: Verb| verb != Verb::Relay && self.allows(verb);
        self.budget().packets != Some(0) && Verb::ALL.into_iter().any(forges)
    }

    /// Whether more traitors are known to buy fewer packets.
    pub(crate) fn has_trade(&self) -> bool {
        self.frontier.len() > 1
    }

    pub(crate) fn bars(&self, node: Pos) -> bool {
        self.barred.iter().any(|region| region.contains(node))
    }

    /// Whether the player may call some goal impossible, in place of meeting it.
    pub(crate) fn has_calls(&self) -> bool {
        self.goals().iter().any(|goal| goal.callable)
    }

    /// The level that the enemy attacks: the guards are barred ground, and the seat and quorum are set.
    pub(crate) fn defended(&self, choices: &Choices) -> Self {
        let mut level = self.clone();
        level.task = Task::attack(self.budget(), self.goals().to_vec());
        level.solution = None;
        level.par = Pars::default();
        let guarded = choices.guards.iter().map(|&guard| Rect::square(guard, 1));
        level.barred.extend(guarded);
        level.source = choices.source.unwrap_or(self.source);
        level.protocol.quorum = choices.quorum.or(self.protocol.quorum);
        level
    }

    /// The traitors that come with the level, placed or drawn, in row order.
    pub(crate) fn given_traitors(&self) -> Vec<Pos> {
        let mut given = self
            .faults
            .map_or_else(Vec::new, |faults| faults.draw(self.grid()));
        given.retain(|&node| node != self.source);
        given.extend(&self.placed);
        given.sort_unstable();
        given.dedup();
        given
    }

    /// As it is passed round: with no answers, and no hints.
    pub(crate) fn for_sharing(&self) -> Self {
        Self {
            hints: Vec::new(),
            ..self.without_answers()
        }
    }

    /// The same level with nothing that gives the answer away.
    pub(crate) fn without_answers(&self) -> Self {
        let mut level = self.clone();
        level.solution = None;
        for pars in [&mut level.par, &mut level.best] {
            let all = [
                &mut pars.nodes,
                &mut pars.traitors,
                &mut pars.guards,
                &mut pars.packets,
            ];
            for par in all.into_iter().flatten() {
                par.by = None;
            }
        }
        for point in &mut level.frontier {
            point.by = None;
        }
        level
    }
}
