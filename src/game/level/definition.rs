//! A level: the grid, the limits, the goals, and the words round them (`docs/levels.md`).

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::{Deserialize, Serialize};

use crate::game::{FORMAT_VERSION, Goal, Measure, Plan, Verb, is_default};
use crate::grid::{Grid, Pos, Rect};
use crate::protocol::Rules;
use crate::words::figure;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Level {
    #[serde(default = "first_version")]
    pub(crate) version: u32,
    /// Progress is kept under this name, so it never changes.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) title: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) briefing: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) debriefing: String,
    pub(crate) k: u32,
    #[serde(default = "ten", skip_serializing_if = "is_ten")]
    pub(crate) n: u32,
    pub(crate) source: Pos,
    /// Where the cursor starts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) start: Option<Pos>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) protocol: Protocol,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) budget: Budget,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) barred: Vec<Rect>,
    /// Traitors that come with the level. They take orders, cost nothing and cannot move.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) placed: Vec<Pos>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) faults: Option<Faults>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) verbs: Option<Vec<Verb>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) goals: Vec<Goal>,
    /// The player defends: the budget is the enemy's, and the goals are limits on its harm.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) defence: Option<Defence>,
    /// What the first of the three records counts.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) score: Measure,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) prompts: Vec<Prompt>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) hints: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) solution: Option<Plan>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) par: Pars,
    /// The records to beat: attacks that pass par, but are too long to ask for by hand.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) best: Pars,
}

fn first_version() -> u32 {
    1
}

fn ten() -> u32 {
    10
}

fn is_ten(n: &u32) -> bool {
    *n == 10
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

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Budget {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) traitors: Option<u64>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) packets: Option<u64>,
}

/// What a defender may choose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Defence {
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) guards: u64,
    /// Where the source may be seated.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) source: Option<Rect>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) quorum: bool,
}

impl Defence {
    pub(crate) fn seats(&self, source: Pos) -> bool {
        self.source.is_some_and(|seats| seats.contains(source))
    }

    /// A sentence for each choice.
    pub(crate) fn terms(&self) -> impl Iterator<Item = String> {
        let guards = (self.guards > 0).then(|| Budget::sentence(self.guards, "guard"));
        let seat = self
            .source
            .map(|seats| format!("The source may sit in {seats}"));
        guards
            .into_iter()
            .chain(seat)
            .chain(self.quorum.then(|| "You set the quorum".into()))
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
            version: FORMAT_VERSION,
            name: String::new(),
            title: String::new(),
            briefing: String::new(),
            debriefing: String::new(),
            k: grid.k,
            n: grid.n,
            source,
            start: None,
            protocol: Protocol::default(),
            budget: Budget::default(),
            barred: Vec::new(),
            placed: Vec::new(),
            faults: None,
            verbs: None,
            goals: Vec::new(),
            defence: None,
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
        self.budget.packets != Some(0) && Verb::ALL.into_iter().any(forges)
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
            (self.budget.traitors, "traitor"),
            (self.budget.packets, "packet"),
        ];
        let has_given = self.defence.is_none() && !self.placed.is_empty();
        let budgets = budgets
            .into_iter()
            .filter_map(|(most, noun)| Some(Budget::own_sentence(most?, noun, has_given)));
        let whose = if self.defence.is_some() {
            " for the enemy"
        } else {
            ""
        };
        let budgets = budgets
            .map(|budget| budget + whose)
            .chain(self.defence.iter().flat_map(Defence::terms));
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
        self.goals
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

impl Budget {
    /// Traitors that come with the level do not count, so where it `has_given` some, this says whose do.
    pub(crate) fn own_sentence(most: u64, noun: &str, has_given: bool) -> String {
        let is_own = has_given && noun == "traitor";
        Self::sentence(most, noun) + if is_own { " of yours" } else { "" }
    }

    pub(crate) fn sentence(most: u64, noun: &str) -> String {
        if most == 0 {
            format!("No {noun}s")
        } else {
            format!("At most {}", crate::words::plural(most, noun))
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
