//! A level: the grid, the limits, the goals, and the words round them (`docs/levels.md`).

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use super::task::{Budget, Defence, Task};
use crate::game::{Goal, Measure, Plan, Verb, is_default};
use crate::grid::{Grid, Pos, Rect};
use crate::protocol::Rules;
use crate::words::figure;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(into = "super::WrittenLevel")]
pub(crate) struct Level {
    /// Progress is kept under this name, so it never changes.
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) briefing: String,
    pub(crate) debriefing: String,
    pub(crate) k: u32,
    pub(crate) n: u32,
    pub(crate) source: Pos,
    /// Where the cursor starts.
    pub(crate) start: Option<Pos>,
    pub(crate) protocol: Protocol,
    pub(crate) task: Task,
    pub(crate) barred: Vec<Rect>,
    /// Traitors that come with the level. They take orders, cost nothing and cannot move.
    pub(crate) placed: Vec<Pos>,
    pub(crate) faults: Option<Faults>,
    pub(crate) verbs: Option<Vec<Verb>>,
    /// What the first of the three records counts.
    pub(crate) score: Measure,
    pub(crate) prompts: Vec<Prompt>,
    pub(crate) hints: Vec<String>,
    pub(crate) solution: Option<Plan>,
    pub(crate) par: Pars,
    /// The records to beat: attacks that pass par, but are too long to ask for by hand.
    pub(crate) best: Pars,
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

/// Each node but the source comes as a traitor with probability `rate`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Faults {
    pub(crate) rate: f64,
    pub(crate) seed: u64,
}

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
            task: Task::default(),
            barred: Vec::new(),
            placed: Vec::new(),
            faults: None,
            verbs: None,
            score: Measure::default(),
            prompts: Vec::new(),
            hints: Vec::new(),
            solution: None,
            par: Pars::default(),
            best: Pars::default(),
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

    pub(crate) fn allows(&self, verb: Verb) -> bool {
        self.verbs
            .as_ref()
            .is_none_or(|verbs| verbs.contains(&verb))
    }

    /// Whether the attacker may forge any packet at all.
    pub(crate) fn can_forge(&self) -> bool {
        let forges = |verb: Verb| verb != Verb::Relay && self.allows(verb);
        self.budget().packets != Some(0) && Verb::ALL.into_iter().any(forges)
    }

    pub(crate) fn bars(&self, node: Pos) -> bool {
        self.barred.iter().any(|region| region.contains(node))
    }

    /// The title, or failing that the name, or failing that the grid.
    pub(crate) fn heading(&self) -> String {
        let given = [&self.title, &self.name]
            .into_iter()
            .find(|words| !words.is_empty());
        given.map_or_else(
            || format!("Untitled, on {}", self.grid()),
            |words| crate::words::plain(words),
        )
    }

    /// The goals and every limit, a sentence each.
    pub(crate) fn terms(&self) -> Vec<String> {
        let budgets = [
            (self.budget().traitors, "traitor"),
            (self.budget().packets, "packet"),
        ];
        let has_given = !self.is_defence() && !self.placed.is_empty();
        let budgets = budgets
            .into_iter()
            .filter_map(|(most, noun)| Some(Budget::own_sentence(most?, noun, has_given)));
        let whose = if self.is_defence() {
            " for the enemy"
        } else {
            ""
        };
        let budgets = budgets
            .map(|budget| budget + whose)
            .chain(self.defence().into_iter().flat_map(Defence::terms));
        let calls = self
            .has_calls()
            .then(|| "Call the targets that cannot be harmed".into());
        let verbs = self.verbs.iter().map(|verbs| {
            match verbs
                .iter()
                .map(Verb::to_string)
                .collect::<Vec<_>>()
                .join(", ")
            {
                names if names.is_empty() => "No orders: traitors can only keep silent".into(),
                names => format!("Orders allowed: {names}"),
            }
        });
        let barred =
            (!self.barred.is_empty()).then(|| "No traitor on barred ground, marked /".into());
        self.goals()
            .iter()
            .map(Goal::sentence)
            .chain(calls)
            .chain(budgets)
            .chain(verbs)
            .chain(barred)
            .collect()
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

    /// The same level with nothing that gives the answer away.
    pub(crate) fn without_answers(&self) -> Self {
        let bare = |par: &Option<Par>| {
            par.as_ref().map(|&Par { value, optimal, .. }| Par {
                value,
                optimal,
                by: None,
            })
        };
        let figures = |pars: &Pars| Pars {
            nodes: bare(&pars.nodes),
            traitors: bare(&pars.traitors),
            guards: bare(&pars.guards),
            packets: bare(&pars.packets),
        };
        Self {
            solution: None,
            par: figures(&self.par),
            best: figures(&self.best),
            ..self.clone()
        }
    }
}

impl Faults {
    /// Jumps from one traitor to the next. It only multiplies, since `ln` differs between machines.
    fn draw(self, grid: Grid) -> Vec<Pos> {
        let mut rng = ChaCha8Rng::seed_from_u64(self.seed);
        // Enough doublings to leap over the grid. Stored draws up to G_3 were made with 21.
        let doublings = (grid.nodes().ilog2() as usize + 1).max(21);
        let all_correct: Vec<f64> =
            std::iter::successors(Some(1.0 - self.rate), |odds| Some(odds * odds))
                .take(doublings)
                .collect();
        let mut drawn = Vec::new();
        let mut next = 0;
        loop {
            let luck: f64 = rng.random();
            let mut odds: f64 = 1.0;
            for (power, run) in all_correct.iter().enumerate().rev() {
                if odds * run > luck {
                    odds *= run;
                    next += 1 << power;
                }
            }
            if u64::from(next) >= grid.nodes() {
                return drawn;
            }
            drawn.push(Pos::new(next / grid.side(), next % grid.side()));
            next += 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stored levels rely on these draws, so they must never move.
    #[test]
    fn the_draw_of_random_faults_is_pinned() {
        let summary = |(n, k, rate, seed)| {
            let drawn = Faults { rate, seed }.draw(Grid { n, k });
            let mix = |sum: u64, node: &Pos| {
                sum.wrapping_mul(1_000_003) ^ u64::from(node.row << 16 | node.col)
            };
            (drawn.len(), drawn.iter().fold(0, mix))
        };
        let draws = [
            (10, 1, 0.1, 1),
            (10, 2, 0.01, 2),
            (4, 3, 1.0, 3),
            (10, 3, 0.05, 4),
            (10, 3, 2e-6, 5),
            (10, 3, 0.0, 6),
        ];
        let pinned = [
            (9, 13911916360623435451),
            (79, 17428391159685855434),
            (4096, 2358714469750374400),
            (50066, 4807267800311233510),
            (2, 52495042548484),
            (0, 0),
        ];
        assert_eq!(draws.map(summary), pinned);
    }

    #[test]
    fn rare_faults_on_g4_come_at_their_rate() {
        let drawn = |rate, seed| Faults { rate, seed }.draw(Grid { n: 10, k: 4 }).len();
        assert_eq!(drawn(0.0, 1), 0);
        // One in each draw on average, so 1,000 give or take 32.
        assert!((900..1100).contains(&(0..1000).map(|seed| drawn(1e-8, seed)).sum::<usize>()));
    }
}
